package io.lrss.network.fault;

import io.lrss.network.fault.Signature.Form;
import io.lrss.network.state.Section;
import java.time.Duration;

/**
 * Whether an {@link Episode} is still borne out. Its reference grows older with every step, so it
 * is believed only as far as the neighbours had earned before it began.
 */
final class Confirmation {
  /** The skill that neighbours need for their word on a jump to stand, and to stand for ever. */
  static final double MIN_SKILL = 0.4;

  private static final double GOOD_SKILL = 0.8;

  /** Without a significant fit for so long, lrss can no longer tell. */
  private static final int MAX_UNCONFIRMED_STEPS = 400;

  /** Up to this age, an error of half an sd needs no more than a fresh reference would. */
  private static final int MAX_LARGE_STEPS = 2500;

  /** Without a witness, a fault is believed until it has lasted both. That spans a long weekend. */
  private static final int LASTING_STEPS = 500;

  private static final Duration LASTING_AGE = Duration.ofDays(4);

  /** The same with poor witnesses. */
  private static final int OLD_STEPS = 1500;

  private static final Duration OLD_AGE = Duration.ofDays(14);

  /** An error stands while this share of it is left, in the mean over so many steps. */
  private static final double STANDING_SHARE = 0.45;

  private static final int MEAN_STEPS = 400;

  /** What removes doubt: the evidence of a fit, the size of a jump, or that of the mean error. */
  private static final double SURE_EVIDENCE = 40;

  private static final double SURE_JUMP_SDS = 1.4;
  private static final double SURE_SCALES = 6;

  /** So large an error needs no witness. */
  private static final double ABSURD_SDS = 40;

  /** Whether its evidence has left no doubt. A marginal finding must go on proving itself. */
  boolean sure;

  double meanResidual;

  /** The error and the slope of the last fit that still had the onset in view. */
  private double firstError;

  private double firstSlope;

  /** The readings since the fault was last borne out, and the recent mean of their evidence. */
  private int unconfirmed;

  private double trend;

  /** Takes a residual, and its evidence for the sensor being right; NaN if it has none. */
  void add(double residual, double evidence, Form form, long age) {
    meanResidual += (residual - meanResidual) / Math.min(MEAN_STEPS, age);
    if (!Double.isNaN(evidence)) {
      trend += (Math.max(-2, evidence) - trend) / TrustedHistory.LENGTH;
      unconfirmed = trend < -0.02 && provesItself(form) ? 0 : unconfirmed + 1;
    }
  }

  /** Takes a reading that no neighbour can check. */
  void addUnchecked() {
    unconfirmed++;
  }

  /** Takes a step without a reading, and says whether a marginal finding has now lapsed. */
  boolean lapses() {
    unconfirmed += sure ? 0 : 1;
    return !sure && unconfirmed > 2 * MAX_UNCONFIRMED_STEPS;
  }

  /** Takes a fresh fit that is significant. */
  void addFit(FittedFault fit, double sd, long age, double staleness) {
    double slope = fit.form().isGain() ? fit.signature().slope() : 0;
    if (age <= Episode.YOUNG_STEPS || firstError == 0) {
      firstError = fit.error();
      firstSlope = slope;
    }
    sure |= fit.evidence() > SURE_EVIDENCE;
    double sds = Math.abs(fit.error()) / sd;
    // Some line fits any stretch of a wandering residual. Only the same one bears a fault out.
    boolean same =
        sds > ABSURD_SDS
            || (slope / firstSlope > 0.5 && slope / firstSlope < 2)
            || (fit.error() / firstError > 0 && meanResidual / firstError > STANDING_SHARE);
    boolean large = sds > (sure ? 0.5 : 1) && fit.z() > 3 && age < MAX_LARGE_STEPS;
    if (provesItself(fit.form())
        || (fit.form().shiftsLevel() && same && (large || fit.z() > 2.5 * staleness))) {
      unconfirmed = 0;
    }
  }

  /**
   * Whether fitting at all bears a form out, however old the reference. Seasons do change noise.
   */
  private boolean provesItself(Form form) {
    return form == Form.DELAY || form == Form.CLIPPING || (sure && form == Form.NOISE);
  }

  /**
   * A jump stands until it is undone, as long as good neighbours bear it out. Without them, a
   * sensor that moves as it should at another level is known only from a past that grows ever
   * older.
   *
   * @param kin whether its best neighbour measures the same variable
   */
  boolean isUncertain(Episode episode, Residuals rows, boolean kin, long age, double stepSeconds) {
    double jump = episode.firstJump;
    boolean stands =
        Math.abs(jump) > (sure ? Math.min(2.5 * rows.levelScale, rows.sd) : SURE_JUMP_SDS * rows.sd)
            && meanResidual / jump > STANDING_SHARE;
    boolean marginal =
        !(sure || stands)
            && Math.abs(meanResidual) <= Math.max(SURE_SCALES * rows.levelScale, rows.sd);
    boolean old = age > OLD_STEPS && age * stepSeconds >= OLD_AGE.toSeconds();
    boolean witnessed =
        (kin && (episode.slow || !marginal) && rows.isWitnessed(GOOD_SKILL))
            || (stands && !old && rows.isWitnessed(MIN_SKILL));
    if (witnessed && stands && !rows.isDeserted()) {
      return false;
    }
    Form form = episode.signature.form();
    boolean patient = episode.slow || stands || (sure && jump != 0) || provesItself(form);
    boolean lasting =
        age > LASTING_STEPS && (marginal || age * stepSeconds >= LASTING_AGE.toSeconds());
    boolean plausible =
        form.isLinear()
            && rows.reading[rows.size - 1] != rows.reading[rows.size / 2]
            && Math.abs(episode.error) < ABSURD_SDS * rows.sd;
    return unconfirmed > MAX_UNCONFIRMED_STEPS * (patient ? 3 : 1)
        || (lasting && !witnessed && plausible);
  }

  void store(Section state) {
    sure = state.field("sure", sure);
    meanResidual = state.field("meanResidual", meanResidual);
    firstError = state.field("firstError", firstError);
    firstSlope = state.field("firstSlope", firstSlope);
    unconfirmed = state.field("unconfirmed", unconfirmed);
    trend = state.field("trend", trend);
  }
}
