package io.lrss.evaluation.export;

/**
 * How the export did on the planted faults that were found.
 *
 * @param flagged how many of their readings are suspect or bad
 * @param errorShares the sum, over the faults, of the value's RMS error over the raw one
 * @param corrected how many of their readings have a standard error
 * @param covered how many of those are within two of them of the truth
 */
public record ExportScores(
    int planted,
    int found,
    int readings,
    int flagged,
    double errorShares,
    int corrected,
    int covered) {
  /** Of no fault. */
  public static final ExportScores NONE = new ExportScores(0, 0, 0, 0, 0, 0, 0);

  /** These and the other's, pooled. */
  public ExportScores plus(ExportScores other) {
    return new ExportScores(
        planted + other.planted,
        found + other.found,
        readings + other.readings,
        flagged + other.flagged,
        errorShares + other.errorShares,
        corrected + other.corrected,
        covered + other.covered);
  }

  public double flaggedShare() {
    return (double) flagged / readings;
  }

  /** The error that is left, as a share of the raw one, in the mean over the faults. */
  public double errorLeft() {
    return errorShares / found;
  }

  public double coveredShare() {
    return (double) covered / corrected;
  }
}
