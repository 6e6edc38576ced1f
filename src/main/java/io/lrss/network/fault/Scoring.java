package io.lrss.network.fault;

import static io.lrss.network.fault.StandardisedBlocks.clamp;

import io.lrss.network.incident.FalseAlarmBudget;

/**
 * Turns evidence into a score, and says which scores fire. The score is the evidence as a multiple
 * of what chance gives here: on this sensor, on sensors like it, and on the whole network just now.
 * The numbers were tuned on real networks, with faults of random kind, size and length.
 */
final class Scoring {
  /**
   * The evidence that chance gives, in nats: a base, plus shares of the sensor's most and usual
   * evidence, and of the usual evidence, the background and the rival among its {@link Peers}.
   *
   * @param youth how much more it is while the sensor has no past that shows what chance can do
   */
  private record Chance(
      double base,
      double most,
      double usual,
      double peers,
      double background,
      double rival,
      double youth) {}

  /** For an onset, and for the rows after it. Most sensors wander far more often than they jump. */
  private static final Chance OF_ONSET = new Chance(4.8, 0.2, 0.58, 0.85, 0.28, 0.1, 1.4);

  private static final Chance OF_LATER = new Chance(5.5, 0.36, 1.2, 3.7, 0.37, 0.36, 8);

  /** A background of this much counts twice, so that what all sensors show never fires on one. */
  private static final double COMMON_EVIDENCE = 30;

  /** An error of fewer sds counts in proportion: at its onset, and later. */
  private static final double ONSET_SDS = 0.6;

  private static final double LATER_SDS = 0.5;

  /** The doubt that neighbours add by explaining nothing, and by being of other variables. */
  private static final double UNEXPLAINED_DOUBT = 0.85;

  private static final double OTHER_VARIABLE_DOUBT = 0.65;

  /** Later evidence grows by this share for each unit of skill above the usual. */
  private static final double SKILL_GAIN = 0.5;

  private static final double USUAL_SKILL = 0.7;

  /**
   * The share of the residual that a true signature usually leaves, and the doubt that more adds.
   */
  private static final double USUAL_MISFIT = 0.25;

  private static final double MISFIT_DOUBT = 0.7;
  private static final double LIVELINESS_POWER = 0.3;

  /** A finding is plain below this doubt, from this error in sds and in scales. */
  private static final double PLAIN_DOUBT = 1.1;

  private static final double PLAIN_SDS = 0.95;

  private static final double PLAIN_SCALES = 3.4;

  /** For a step at the moment at which another probe of its site failed. */
  private static final double SITE_WEIGHT = 2;

  private static final double LONG_DELAY_WEIGHT = 1.8;

  /**
   * An error of so many sds, within so many steps, scores 1 at this multiple of the largest yet.
   */
  private static final double GROSS_SDS = 8;

  private static final int GROSS_STEPS = 16;
  private static final double RECORD_MULTIPLE = 5;

  /** While the others show more evidence than this, a record means that much less. */
  private static final double QUIET_BACKGROUND = 8;

  private static final double CALM_SURPLUS = 1.1;

  /** The threshold at {@link #BASE_RATE} false alarms a step, with up to {@link #BASE_SENSORS}. */
  private static final double BASE_THRESHOLD = 0.82;

  private static final double BASE_RATE = 0.0015;
  private static final double BASE_SENSORS = 30;

  /** False alarms fall with this power of the threshold. */
  private static final double TAIL_POWER = 3;

  /** Incidents over the allowance that are free, and the share that each further one adds. */
  private static final double FREE_INCIDENTS = 1;

  private static final double RAISE_SHARE = 0.07;

  /**
   * A finding, with what its score needs of the residuals.
   *
   * @param later its later evidence, discounted where the neighbours are poor witnesses
   * @param record the score of its size alone
   * @param plain whether it is so clear that it may fire by persisting
   */
  record Weighed(FittedFault finding, double onset, double later, double record, boolean plain) {}

  private final FalseAlarmBudget budget;

  private final Peers peers;

  Scoring(FalseAlarmBudget budget, Peers peers) {
    this.peers = peers;
    this.budget = budget;
  }

  static Weighed weigh(CheckedSensor sensor, Residuals rows, FittedFault finding) {
    Reference.Fit fit = rows.reference.fit();
    // Rain is bursty by nature, and only twins can tell a shower from a fault.
    if (fit.rests() && (rows.explained < 0.97 || rows.neighbours().size() < 2)) {
      return new Weighed(finding, 0, 0, 0, false);
    }
    double sds = Math.abs(finding.error()) / rows.sd;
    // Whatever has silenced all its neighbours may have touched it too.
    double onset =
        finding.onsetEvidence() * Math.min(1, sds / ONSET_SDS) * (rows.isDeserted() ? 0.6 : 1);
    double doubt =
        1
            + UNEXPLAINED_DOUBT * (1 - rows.explained)
            + OTHER_VARIABLE_DOUBT * (1 - rows.ownVariableShare(sensor));
    double later = weight(finding) * finding.laterEvidence() / doubt;
    if (finding.form().isLinear() || finding.form() == Signature.Form.DELAY) {
      later *= 1 + SKILL_GAIN * (rows.scales.skill() - USUAL_SKILL);
    }
    if (finding.form().shiftsLevel()) {
      double reading = rows.reading[rows.size - 1];
      // Its own past says little against a reading that it has often had.
      boolean usual =
          rows.neighbours().isEmpty() && Math.abs(reading - rows.reference.mean()) < 2 * rows.sd;
      later *= Math.min(1, sds / LATER_SDS) * (usual ? 0.3 : 1);
    }
    boolean plain =
        doubt < PLAIN_DOUBT
            && (finding.form() == Signature.Form.DELAY
                || (sds > PLAIN_SDS && finding.z() > PLAIN_SCALES));
    double clarity = clarity(rows, finding);
    return new Weighed(
        finding, onset * Math.sqrt(clarity), later * clarity, record(sensor, rows, finding), plain);
  }

  /**
   * About 1 for a usual fault. It is less where the signature leaves much of the residual, where
   * the sensor is livelier than usual, and where the error is dying away: weather does all that.
   */
  private static double clarity(Residuals rows, FittedFault finding) {
    Signature.Form form = finding.form();
    if (form == Signature.Form.NOISE || form == Signature.Form.SPIKES) {
      return 1;
    }
    double left = 0;
    double whole = Double.MIN_NORMAL;
    double changes = 0;
    int count = 0;
    for (int i = rows.size - 1; i > 0 && rows.at[i] > finding.onset(); i--) {
      double error = finding.signature().error(rows, i);
      if (!Double.isNaN(error)) {
        left += Math.abs(rows.residual[i] - error);
        whole += Math.abs(rows.residual[i]);
        changes += Math.abs(rows.change(i)) / rows.stepScale[i];
        count++;
      }
    }
    double clarity = Math.pow(Math.max(1, changes / Math.max(1, count)), -LIVELINESS_POWER);
    if (form.isLinear() || form == Signature.Form.DELAY) {
      clarity *= Math.exp(MISFIT_DOUBT * (USUAL_MISFIT - Math.min(1, left / whole)));
    }
    if (form.shiftsLevel() && form != Signature.Form.GAIN_ABOUT_LEVEL) {
      clarity *= Math.sqrt(clamp(rows.residual[rows.size - 1] / finding.error(), 0.3, 1));
    }
    return clarity;
  }

  /**
   * The score for a sudden error far beyond all that the sensor has had. Evidence grows only with
   * the logarithm of an error, so it cannot tell such a one from a large burst.
   */
  private static double record(CheckedSensor sensor, Residuals rows, FittedFault finding) {
    double error = Math.abs(finding.error());
    boolean gross =
        finding.form().shiftsLevel()
            && finding.length() <= GROSS_STEPS
            && error > GROSS_SDS * rows.sd
            && sensor.past.periods() > 0;
    double multiple =
        gross ? error / (sensor.past.largest(finding.error()) + rows.scale[rows.size - 1]) : 1;
    return Math.pow(Math.max(0, Math.log(multiple)) / Math.log(RECORD_MULTIPLE), 2);
  }

  /**
   * Sensors often follow each other by a few steps, and seldom by many. One that seems early may
   * have a late neighbour.
   */
  private static double weight(FittedFault finding) {
    boolean late = finding.form() == Signature.Form.DELAY && finding.signature().size() > 4;
    return finding.form().weight * (late ? LONG_DELAY_WEIGHT : 1);
  }

  /** Whether the network is within its allowance. */
  boolean isCalm() {
    return budget.surplus() < CALM_SURPLUS;
  }

  double score(CheckedSensor sensor, Weighed weighed) {
    if (sensor.past.wasDismissed(weighed.finding)) {
      return 0;
    }
    double rival = peers.rival(sensor);
    double onset =
        weighed.onset / chance(OF_ONSET, sensor, PastEvidence.onsetSort(weighed.finding), rival);
    double later =
        weighed.later / chance(OF_LATER, sensor, PastEvidence.sort(weighed.finding), rival);
    // Small jumps are common and large ones rare, so an onset counts by its square.
    boolean together =
        weighed.finding.isStep() && peers.failedAtSite(sensor, weighed.finding.length());
    return Math.max(
        (onset * Math.abs(onset) + later) * (together ? SITE_WEIGHT : 1),
        weighed.record * Math.min(1, QUIET_BACKGROUND / peers.background()));
  }

  private double chance(Chance shares, CheckedSensor sensor, int sort, double rival) {
    PastEvidence past = sensor.past;
    double own = shares.base + shares.most * past.most(sort) + shares.usual * past.usual(sort);
    double others =
        shares.peers * peers.usual(sensor, sort)
            + shares.background * peers.background() * (1 + peers.background() / COMMON_EVIDENCE)
            + shares.rival * rival;
    return (own + others) * (1 + shares.youth / Math.pow(1 + past.periods(), 2));
  }

  /** The score that opens an incident. Infinite if no false alarm is allowed. */
  double threshold(int sensors) {
    return restingThreshold(sensors)
        * (1 + RAISE_SHARE * Math.max(0, budget.surplus() - FREE_INCIDENTS));
  }

  /** The same while the network is within its allowance. */
  double restingThreshold(int sensors) {
    return BASE_THRESHOLD
        * Math.pow(
            BASE_RATE / budget.rate() * Math.sqrt(Math.max(1, sensors / BASE_SENSORS)),
            1 / TAIL_POWER);
  }
}
