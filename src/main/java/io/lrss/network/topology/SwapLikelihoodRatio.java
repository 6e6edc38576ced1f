package io.lrss.network.topology;

/**
 * The likelihood ratio of "these two have swapped": each sensor as predicted from the other's
 * regression, against each from its own. Its highest product over a stretch up to now is Page's
 * CUSUM.
 *
 * <p>Errors follow Student's t with two degrees of freedom, and one step's say is capped, so only a
 * lasting change adds up. The calmer regression is given a wider error scale than its own, so a
 * sensor that only turns noisy gains little: its innovations must really lie nearer to the other
 * regression's.
 */
final class SwapLikelihoodRatio {
  /** An error of e spreads has a density of (1 + sharpness e²)^-exponent. */
  private static final double SHARPNESS = 0.3;

  private static final double EXPONENT = 1.5;
  private static final double MAX_STEP_ODDS = 4;

  /** The scan for an onset stops at these odds. */
  private static final double MIN_SCAN_ODDS = 0.15;

  /** Over so many steps before the onset, a pair must have had these log odds a step against. */
  static final int PAST_STEPS = 300;

  private static final double MIN_DISTINCT_LOG_ODDS = 0.2;

  /** The mean error in the new places that still counts in full. */
  private static final double MAX_MOVED_SPREADS = 1.5;

  /** The least correlation of a sensor with its new regression, in Fisher's z. */
  private static final double MIN_MOVED_Z = 0.25;

  /** Log odds, from the stretch that starts at {@code from}. */
  record Stretch(double score, long from) {}

  private final MonitoredSensor a;
  private final MonitoredSensor b;
  private final double spread;
  private final double sharpnessA;
  private final double sharpnessB;
  private final double normaliser;
  private final double weightOfA;
  private final double weightOfB;
  private final double stepWeight;

  SwapLikelihoodRatio(MonitoredSensor a, MonitoredSensor b) {
    this.a = a;
    this.b = b;
    NeighbourRegression fitA = a.regression;
    NeighbourRegression fitB = b.regression;
    spread = Math.max(fitA.spread(), fitB.spread());
    sharpnessA = SHARPNESS / (spread * fitA.spread());
    sharpnessB = SHARPNESS / (spread * fitB.spread());
    // The ratio of the two densities' normalising constants, to the power 1 / EXPONENT.
    normaliser = StrictMath.cbrt(fitA.spread() / fitB.spread());
    weightOfA = fitB.coefficientOf(a);
    weightOfB = fitA.coefficientOf(b);
    // Two that predict each other give much the same evidence twice.
    double overlap = 1 + Math.abs(weightOfA) + Math.abs(weightOfB);
    stepWeight = EXPONENT * Math.min(fitA.independence(), fitB.independence()) / overlap;
  }

  /** The stretch from {@code first} or later up to now that speaks most for a swap, or against. */
  Stretch bestStretch(long first, long now, boolean against) {
    // Odds are multiplied, which spares a logarithm a step.
    double odds = 1;
    double best = 1;
    long from = now;
    long oldest = Math.max(first, now + 1 - Finding.MAX_STEPS);
    for (long step = now; step >= oldest && odds > MIN_SCAN_ODDS; step--) {
      odds = against ? odds / ratio(step) : odds * ratio(step);
      if (odds > best) {
        best = odds;
        from = step;
      }
    }
    return new Stretch(best == 1 ? 0 : stepWeight * StrictMath.log(best), from);
  }

  /**
   * From 0 to 1: how clearly each sensor belonged to its own regression in the steps before {@code
   * to}. Two sensors side by side fit each other's regression all along, and the weather alone
   * makes them seem to swap.
   */
  double distinctness(long from, long to) {
    double logOdds = 0;
    double odds = 1;
    int steps = 0;
    for (long step = from; step < to; step++) {
      double ratio = ratio(step);
      odds *= ratio;
      steps += ratio == 1 ? 0 : 1;
      if (odds < 1e-200 || odds > 1e200) {
        logOdds += StrictMath.log(odds);
        odds = 1;
      }
    }
    double rate = -EXPONENT * (logOdds + StrictMath.log(odds)) / Math.max(steps, 30);
    return Math.max(0, Math.min(1, rate / MIN_DISTINCT_LOG_ODDS));
  }

  /**
   * From 0 to 1: how well the sensors have fitted their new regressions since the onset. When
   * neither regression suits a sensor, as in a flood, the odds vary widely by chance, so they are
   * discounted by the dispersion.
   */
  double fit(long onset, long now) {
    double total = 0;
    int count = 0;
    for (long step = onset; step <= now; step++) {
      double errorA = Math.abs(a.innovations.at(step) - moved(a, b, weightOfA, step));
      double errorB = Math.abs(b.innovations.at(step) - moved(b, a, weightOfB, step));
      total += (Double.isNaN(errorA) ? 0 : errorA) + (Double.isNaN(errorB) ? 0 : errorB);
      count += (Double.isNaN(errorA) ? 0 : 1) + (Double.isNaN(errorB) ? 0 : 1);
    }
    double excess = total / (MAX_MOVED_SPREADS * spread * count);
    return excess > 1 ? 1 / (excess * excess) : 1;
  }

  /** Whether each sensor has followed the other's regression, and better than its own. */
  boolean isMutual(long onset, long now) {
    return follows(a, b, weightOfA, onset, now) && follows(b, a, weightOfB, onset, now);
  }

  private static boolean follows(
      MonitoredSensor sensor, MonitoredSensor partner, double weight, long onset, long now) {
    FisherCorrelation moved = new FisherCorrelation();
    for (long step = onset; step <= now; step++) {
      moved.add(sensor.innovations.at(step), moved(sensor, partner, weight, step));
    }
    double own =
        FisherCorrelation.between(sensor.innovations, sensor.predictions, onset, now).value();
    return moved.value() > Math.max(MIN_MOVED_Z, own);
  }

  /** One step's odds, to the power 1 / EXPONENT. Either sensor has its say without the other. */
  private double ratio(long step) {
    double innovationA = a.innovations.at(step);
    double innovationB = b.innovations.at(step);
    double ownA = innovationA - a.predictions.at(step);
    double ownB = innovationB - b.predictions.at(step);
    double movedA = innovationA - moved(a, b, weightOfA, step);
    double movedB = innovationB - moved(b, a, weightOfB, step);
    return capped(normaliser * (1 + sharpnessA * ownA * ownA) / (1 + sharpnessB * movedA * movedA))
        * capped(
            (1 + sharpnessB * ownB * ownB) / (normaliser * (1 + sharpnessA * movedB * movedB)));
  }

  /**
   * What a sensor's partner's regression predicts for it. Where that has the sensor itself as an
   * input, with that {@code weight}, the partner stands in for it.
   */
  private static double moved(
      MonitoredSensor sensor, MonitoredSensor partner, double weight, long step) {
    double predicted = partner.predictions.at(step);
    if (weight == 0) {
      return predicted;
    }
    double other = partner.innovations.at(step);
    double standIn = Double.isNaN(other) ? sensor.predictions.at(step) : other;
    return predicted + weight * (standIn - sensor.innovations.at(step));
  }

  private static double capped(double odds) {
    return Double.isNaN(odds) ? 1 : Math.max(1 / MAX_STEP_ODDS, Math.min(MAX_STEP_ODDS, odds));
  }
}
