package io.lrss.network.fault;

import io.lrss.network.state.Section;
import java.util.Arrays;

/**
 * How much evidence of each sort of fault a sensor has shown while it was trusted. No model of the
 * residuals fits real sensors well, so evidence counts only beside this. It is what keeps a sensor
 * that is bursty by nature, or a road that jams each day, from firing.
 */
final class PastEvidence {
  /** Evidence is kept as the most of each period of so many steps. */
  static final int PERIOD_STEPS = 128;

  /** The sorts of later evidence come first, and then those of onsets upwards and downwards. */
  static final int SORTS = 9;

  private static final int GAIN_SORT = 2;

  /** Beside them stand the largest residuals upwards and downwards, which fade more slowly. */
  private static final int ENTRIES = SORTS + 2;

  /** So that one wild event does not deafen the sensor. */
  private static final float MAX_EVIDENCE = 60;

  private static final double BURST_EVIDENCE = 40;

  private static final int MEMORY_PERIODS = 16;

  /** The two newest periods do not count yet, since they may hold the start of a fault. */
  private final float[] current = new float[ENTRIES];

  private final float[] previous = new float[ENTRIES];
  private final float[] most = new float[ENTRIES];
  private final float[] usual = new float[SORTS];

  /** The largest error that a person has called harmless. */
  private final float[] dismissed = new float[SORTS];

  private int periods;

  /** Errors upwards and downwards are apart, since most sensors stray more one way. */
  static int sort(Signature.Form form, double error) {
    return switch (form) {
      case OFFSET, DRIFT, GAIN, ERRATIC -> error > 0 ? 0 : 1;
      case GAIN_ABOUT_LEVEL -> GAIN_SORT;
      case DELAY -> 3;
      case CLIPPING -> 4;
      case NOISE -> 5;
      case SPIKES -> 6;
    };
  }

  static int sort(FittedFault finding) {
    return sort(finding.form(), finding.error());
  }

  /** A gain about a level looks like an error upwards or downwards by turns. */
  static boolean mayBeOne(int sort, int other) {
    return sort == other || Math.max(sort, other) == GAIN_SORT;
  }

  static int onsetSort(FittedFault finding) {
    return finding.error() > 0 ? SORTS - 2 : SORTS - 1;
  }

  void add(FittedFault finding) {
    raise(current, sort(finding), finding.laterEvidence());
    raise(current, onsetSort(finding), finding.onsetEvidence());
  }

  /** Takes the residuals of the latest rows. A single one is a spike, and sets no record. */
  void add(Residuals rows, int latest) {
    for (int i = Math.max(1, rows.size - latest); i < rows.size; i++) {
      double a = rows.residual[i];
      double b = rows.residual[i - 1];
      int entry = a > 0 ? SORTS : SORTS + 1;
      float size = a * b > 0 ? (float) (Math.abs(a) < Math.abs(b) ? Math.abs(a) : Math.abs(b)) : 0;
      current[entry] = size > current[entry] ? size : current[entry];
    }
  }

  /** Takes an error that fired and then died away as part of the sensor's nature. */
  void addBurst(double peak) {
    int side = peak > 0 ? 0 : 1;
    most[SORTS + side] = Math.max(most[SORTS + side], (float) Math.abs(peak));
    raise(most, side, BURST_EVIDENCE);
    raise(most, SORTS - 2 + side, BURST_EVIDENCE);
  }

  /** The largest residual that it has had on the side of this error. */
  double largest(double error) {
    return most[error > 0 ? SORTS : SORTS + 1];
  }

  private static void raise(float[] values, int sort, double evidence) {
    values[sort] = Math.max(values[sort], Math.min(MAX_EVIDENCE, (float) evidence));
  }

  /** The same for all errors of level that have one sign. */
  static int broadSort(FittedFault finding) {
    return finding.form().shiftsLevel() ? onsetSort(finding) : sort(finding);
  }

  void dismiss(int broadSort, double error) {
    dismissed[broadSort] = Math.max(dismissed[broadSort], (float) error);
  }

  /** Whether its error is not clearly larger than one that was dismissed. */
  boolean wasDismissed(FittedFault finding) {
    return Math.abs(finding.error()) < 1.5 * dismissed[broadSort(finding)];
  }

  /** Ends a period, and learns from the one before it if the sensor is trusted. */
  void closePeriod(boolean trusted) {
    if (trusted) {
      periods++;
      // A young sensor cannot wait for its past. Later, one event must not pass for the usual.
      boolean young = periods <= 2;
      float[] seen = young ? current : previous;
      for (int k = 0; k < ENTRIES; k++) {
        most[k] = Math.max(seen[k], most[k] * (k >= SORTS ? 0.98f : periods < 4 ? 0.8f : 0.94f));
      }
      for (int k = 0; k < SORTS; k++) {
        float taken = Math.min(seen[k], (young ? 7 : 4) + 3 * usual[k]);
        usual[k] += (taken - usual[k]) / Math.min(MEMORY_PERIODS, periods);
        dismissed[k] *= 0.995f;
      }
    }
    System.arraycopy(current, 0, previous, 0, ENTRIES);
    Arrays.fill(current, 0);
  }

  /** Forgets the periods that do not count yet, because they held a fault. */
  void forgetLatest() {
    Arrays.fill(current, 0);
    Arrays.fill(previous, 0);
  }

  /** Makes it as cautious as a young one, for a sensor that is learned anew. */
  void restart() {
    forgetLatest();
    periods = Math.min(periods, 1);
  }

  int periods() {
    return periods;
  }

  double most(int sort) {
    return most[sort];
  }

  double usual(int sort) {
    return usual[sort];
  }

  void store(Section state) {
    state.fill("current", current);
    state.fill("previous", previous);
    state.fill("most", most);
    state.fill("usual", usual);
    state.fill("dismissed", dismissed);
    periods = state.field("periods", periods);
  }
}
