package io.lrss.network.topology;

import static io.lrss.network.topology.QuantizedHistory.UNIT;
import static io.lrss.network.topology.QuantizedHistory.absence;

import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Naming;
import io.lrss.network.topology.DetectorConstants.Swap;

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

  /** Log odds, from the stretch that starts at {@code from}. */
  record Stretch(double score, long from) {}

  /** A {@link #distinctness}, with all that it depends on. It is not stored with the state. */
  record Distinctness(
      NeighbourRegression fitA, NeighbourRegression fitB, int erasures, long onset, double value) {}

  private final NeighbourRegression fitA;
  private final NeighbourRegression fitB;
  private final MonitoredSensor a;
  private final MonitoredSensor b;
  private final double sharpnessA;
  private final double sharpnessB;
  private final double normaliser;
  private final double weightOfA;
  private final double weightOfB;
  private final double stepWeight;
  private final double spread;

  SwapLikelihoodRatio(
      MonitoredSensor a, NeighbourRegression fitA, MonitoredSensor b, NeighbourRegression fitB) {
    this.fitA = fitA;
    this.fitB = fitB;
    this.a = a;
    this.b = b;
    spread = Math.max(fitA.spread(), fitB.spread());
    sharpnessA = Swap.DENSITY_SHARPNESS * UNIT * UNIT / (spread * fitA.spread());
    sharpnessB = Swap.DENSITY_SHARPNESS * UNIT * UNIT / (spread * fitB.spread());
    // The ratio of the two densities' normalising constants, to the power 1 /
    // Swap.DENSITY_EXPONENT.
    normaliser = fitA.spreadRoot() / fitB.spreadRoot();
    weightOfA = fitB.coefficientOf(a);
    weightOfB = fitA.coefficientOf(b);
    // Two that predict each other give much the same evidence twice.
    double overlap = 1 + Math.abs(weightOfA) + Math.abs(weightOfB);
    stepWeight =
        Swap.DENSITY_EXPONENT * Math.min(fitA.independence(), fitB.independence()) / overlap;
  }

  /** The stretch up to now that speaks most for a swap, or most against it. */
  Stretch bestStretch(long now, boolean against) {
    // Odds are multiplied, which spares a logarithm a step.
    double odds = 1;
    double best = 1;
    long from = now;
    for (long step = now; step > now - Alarm.EVIDENCE_STEPS && odds > Swap.MIN_SCAN_ODDS; step--) {
      odds = against ? odds / ratio(step) : odds * ratio(step);
      if (odds > best) {
        best = odds;
        from = step;
      }
    }
    return new Stretch(best == 1 ? 0 : stepWeight * StrictMath.log(best), from);
  }

  /** The {@link #distinctness}. A pair that is followed asks for the same one step after step. */
  @SuppressWarnings("ReferenceEquality") // Each fit belongs to one sensor, and to one moment.
  double rememberedDistinctness(long onset) {
    int erasures = a.innovations.erasures() + b.innovations.erasures();
    Distinctness known = a.distinctness;
    if (known != null
        && known.onset == onset
        && known.fitA == fitA
        && known.fitB == fitB
        && known.erasures == erasures) {
      return known.value;
    }
    double value = distinctness(onset);
    if (a.search.partner() == b) {
      a.distinctness = new Distinctness(fitA, fitB, erasures, onset, value);
    }
    return value;
  }

  /**
   * From 0 to 1: how clearly each sensor belonged to its own regression before the onset. Two
   * sensors side by side fit each other's regression all along, and the weather alone makes them
   * seem to swap.
   */
  private double distinctness(long onset) {
    double logOdds = 0;
    double odds = 1;
    int steps = 0;
    for (long step = onset - Swap.DISTINCTNESS_STEPS; step < onset; step++) {
      double ratio = ratio(step);
      odds *= ratio;
      steps += (int) Math.abs(Math.signum(ratio - 1));
      if (odds < 1e-200 || odds > 1e200) {
        logOdds += StrictMath.log(odds);
        odds = 1;
      }
    }
    double rate =
        -Swap.DENSITY_EXPONENT
            * (logOdds + StrictMath.log(odds))
            / Math.max(steps, Swap.MIN_DISTINCTNESS_STEPS);
    return Math.max(0, Math.min(1, rate / Swap.MIN_DISTINCT_LOG_ODDS));
  }

  /**
   * From 0 to 1: how well the sensors have fitted their new regressions since the onset. When
   * neither regression suits a sensor, the odds vary widely by chance, so they are discounted by
   * the dispersion.
   */
  double fit(long onset, long now) {
    double total = 0;
    int count = 0;
    for (long step = onset; step <= now; step++) {
      double errorA = Math.abs(movedError(a, b, weightOfA, step));
      double errorB = Math.abs(movedError(b, a, weightOfB, step));
      total += (Double.isNaN(errorA) ? 0 : errorA) + (Double.isNaN(errorB) ? 0 : errorB);
      count += (Double.isNaN(errorA) ? 0 : 1) + (Double.isNaN(errorB) ? 0 : 1);
    }
    double excess = total / (Swap.MAX_SWAPPED_ERROR_SPREADS * spread * count);
    return excess > 1 ? 1 / (excess * excess) : 1;
  }

  /**
   * From 0 to 1: how far the sensors' correlations since the onset suit a swap. One that has
   * swapped is at worst unrelated to its former neighbours. One that moves against them has an
   * event of its own, which any other regression fits better.
   */
  double plausibility(long onset, long now) {
    double least = Math.min(unexplained(a, b, onset, now), unexplained(b, a, onset, now));
    return Math.max(0, Math.min(1, 1 + least / Swap.MAX_OPPOSITION_Z));
  }

  /**
   * A sensor's negative correlation with its own regression, as far as a swap does not explain it.
   */
  private static double unexplained(
      MonitoredSensor sensor, MonitoredSensor partner, long onset, long now) {
    FisherCorrelation since =
        FisherCorrelation.between(sensor.innovations, sensor.predictions, onset, now);
    double beyondChance = since.value() + 1 / Math.sqrt(Math.max(1, since.steps()));
    if (beyondChance >= 0) {
      return 0;
    }
    double before =
        FisherCorrelation.between(
                partner.innovations, sensor.predictions, onset - Swap.DISTINCTNESS_STEPS, onset - 1)
            .value();
    return before < 0 ? 0 : beyondChance;
  }

  /** Whether each sensor has plainly followed the other's regression, and better than its own. */
  boolean isMutual(long onset, long now) {
    return follows(a, b, weightOfA, onset, now) && follows(b, a, weightOfB, onset, now);
  }

  private static boolean follows(
      MonitoredSensor sensor, MonitoredSensor partner, double weight, long onset, long now) {
    FisherCorrelation moved = new FisherCorrelation();
    for (long step = onset; step <= now; step++) {
      double innovation = sensor.innovations.at(step);
      moved.add(innovation, innovation - movedError(sensor, partner, weight, step));
    }
    double own =
        FisherCorrelation.between(sensor.innovations, sensor.predictions, onset, now).value();
    NeighbourRegression fit = partner.regression();
    return fit != null
        && moved.value() >= Math.min(Naming.MIN_SWAP_Z, Swap.MIN_RETURN_SHARE * fit.correlation())
        && moved.value() > own;
  }

  /**
   * One step's odds, to the power 1 / Swap.DENSITY_EXPONENT. Either sensor has its say without the
   * other.
   */
  private double ratio(long step) {
    // This is the detector's hottest code, and gaps come at random. So it is written with masks
    // in place of branches, on the stored integers.
    int innovationA = a.innovations.unitsAt(step);
    int innovationB = b.innovations.unitsAt(step);
    int predictionA = a.predictions.unitsAt(step);
    int predictionB = b.predictions.unitsAt(step);
    int noA = absence(innovationA);
    int noB = absence(innovationB);
    int unpredicted = absence(predictionA) | absence(predictionB);
    double ownA = innovationA - predictionA;
    double ownB = innovationB - predictionB;
    int standInForA = (innovationB & ~noB) | (predictionA & noB);
    int standInForB = (innovationA & ~noA) | (predictionB & noA);
    double movedA = innovationA - predictionB + weightOfA * (innovationA - standInForA);
    double movedB = innovationB - predictionA + weightOfB * (innovationB - standInForB);
    double forA = normaliser * (1 + sharpnessA * ownA * ownA) / (1 + sharpnessB * movedA * movedA);
    double forB =
        (1 + sharpnessB * ownB * ownB) / (normaliser * (1 + sharpnessA * movedB * movedB));
    return capped(forA, noA | unpredicted) * capped(forB, noB | unpredicted);
  }

  /**
   * A sensor's error in its partner's regression. Where that regression is predicted from the
   * sensor itself, by {@code weight}, the partner's sensor stands in for it.
   */
  private static double movedError(
      MonitoredSensor sensor, MonitoredSensor partner, double weight, long step) {
    double innovation = sensor.innovations.at(step);
    double error = innovation - partner.predictions.at(step);
    if (weight == 0) {
      return error;
    }
    double standIn = partner.innovations.at(step);
    return error
        + weight * (innovation - (Double.isNaN(standIn) ? sensor.predictions.at(step) : standIn));
  }

  /** The ratio within the limits of one step's odds, or 1 where the mask is set. */
  private static double capped(double ratio, int absent) {
    double low = 1 / Swap.MAX_STEP_ODDS;
    double high = Swap.MAX_STEP_ODDS;
    double capped = (Math.abs(ratio - low) - Math.abs(ratio - high) + (low + high)) / 2;
    return 1 + (1 + absent) * (capped - 1);
  }
}
