package io.lrss.export.fit;

import io.lrss.export.fit.ReferenceModel.Estimates;
import io.lrss.network.Alert;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * The likely corrections of a fault, averaged by their probabilities. Their disagreement is part of
 * the error, so it is honest where the form or an end is in doubt.
 */
final class CorrectionAverage {
  /** Real residuals are less regular than the likelihood assumes, so its logarithm is divided. */
  private static final double TEMPERATURE = 2;

  /** For the same reason, the fitted multiples' standard errors are widened by this factor. */
  private static final double WIDENING = 2;

  /** A step is flagged unless the fault is less likely than this to reach it. */
  private static final double DOUBT = 0.1;

  /**
   * No real fault has exactly its form, so this share of a correction is in doubt, unless the
   * neighbours rule that out.
   */
  private static final double SHARE = 0.05;

  private static final int MAX_CORRECTIONS = 150;

  /** The log odds by which a correction must beat the readings as sent for them to be bad. */
  private static final double EVIDENCE = 5;

  /** How far corrected readings may be from the neighbours, in standard errors. */
  private static final double MAX_MISFIT = 8;

  /** The factor by which they may be livelier or stiller than the sensor usually is. */
  private static final double MAX_MOVE_RATIO = 6;

  private static final int MISFIT_STEPS = 48;

  private final List<Correction> corrections;
  private final double[] weights;
  private final double evidence;
  private final double floor;
  private final double share;
  private final long[] sampled;
  private final long start;
  private final long end;

  CorrectionAverage(SampleResiduals data, FaultSample sample) {
    List<Correction> tries = new CorrectionSearch(data, sample.kind()).run();
    double least = tries.isEmpty() ? 0 : tries.get(0).cost();
    evidence = -least;
    corrections =
        tries.isEmpty() || !isCredible(tries.get(0), data, sample)
            ? List.of()
            : tries.stream()
                .takeWhile(tried -> tried.cost() < least + 7 * TEMPERATURE)
                .limit(MAX_CORRECTIONS)
                .toList();
    double[] odds =
        corrections.stream().mapToDouble(c -> Math.exp((least - c.cost()) / TEMPERATURE)).toArray();
    double total = Arrays.stream(odds).sum();
    weights = Arrays.stream(odds).map(odd -> odd / total).toArray();
    sampled = sample.times();
    start = quantile(Correction::start, DOUBT);
    end = quantile(Correction::end, 1 - DOUBT);
    // A delay is known to the nearest step, and no correction is ever exact.
    boolean delay = explains() && corrections.get(0).shape().form() == Correction.Form.DELAY;
    floor = delay ? data.move / 2 : data.filter.usualError() / 10;
    share = delay || sample.partner().length > 0 ? 0 : SHARE;
  }

  /** Whether the corrected readings look like those of a sound sensor. */
  private boolean isCredible(Correction best, SampleResiduals data, FaultSample sample) {
    double misfit = data.misfit(best);
    double ratio = data.liveliness(best);
    if (misfit > MAX_MISFIT || !(ratio < MAX_MOVE_RATIO && ratio > 1 / MAX_MOVE_RATIO)) {
      return false;
    }
    Alert.Kind kind = sample.kind();
    boolean erratic =
        sample.intermittent()
            || kind == Alert.Kind.NOISE
            || kind == Alert.Kind.SPIKES
            || kind == Alert.Kind.CLIPPING;
    // Those kinds have no form. One that is fitted must overrule the detector clearly.
    return !erratic || (isEvident() && misfit < 0.6 * data.departure(best) && ratio < 2);
  }

  private long quantile(ToLongFunction<Correction> time, double share) {
    double sum = 0;
    for (int k :
        IntStream.range(0, weights.length)
            .boxed()
            .sorted(Comparator.comparingLong(k -> time.applyAsLong(corrections.get(k))))
            .toList()) {
      sum += weights[k];
      if (sum >= share) {
        return time.applyAsLong(corrections.get(k));
      }
    }
    return 0;
  }

  /** Whether any form of fault accounts for the readings. */
  boolean explains() {
    return !corrections.isEmpty();
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  /** Whether the corrected readings are clearly likelier than those that were sent. */
  boolean isEvident() {
    return evidence > EVIDENCE;
  }

  /** Whether there is little doubt that the reading at a time is wrong. */
  boolean isSure(long time) {
    return isEvident() && corrections.get(0).covers(time);
  }

  /** The corrected readings; NaN at the steps for which it has none. */
  Estimates correct(long[] times, double[] readings, double[] partner, Estimates implied) {
    int n = times.length;
    double[] values = StepArrays.series(n, t -> Double.NaN);
    double[] errors = new double[n];
    for (int t = StepArrays.at(times, start); t < StepArrays.at(times, end); t++) {
      double weight = 0;
      double sum = 0;
      double squares = 0;
      for (int k = 0; k < weights.length; k++) {
        Correction one = corrections.get(k);
        double shift = one.value(times, readings, partner, t) - readings[t];
        if (!Double.isNaN(shift)) {
          weight += weights[k];
          sum += weights[k] * shift;
          squares +=
              weights[k]
                  * (shift * shift + WIDENING * WIDENING * one.variance(times[t], readings[t]));
        }
      }
      if (weight > 0.5) {
        values[t] = readings[t] + sum / weight;
        double variance = Math.max(squares / weight - Math.pow(sum / weight, 2), 0);
        double form = Math.min(share * Math.abs(sum / weight), implied.errors()[t] / 2);
        errors[t] = Math.sqrt(variance + floor * floor + form * form);
      }
    }
    // The middle of a long fault was not in the sample, and may have taken another course.
    double[] misfit =
        StepArrays.series(n, t -> (values[t] - implied.values()[t]) / implied.errors()[t]);
    for (int from = 0; from < n; from += MISFIT_STEPS) {
      int to = Math.min(n, from + MISFIT_STEPS);
      if (Arrays.binarySearch(sampled, times[from]) < 0
          && StepArrays.rms(from, to, t -> misfit[t]) > MAX_MISFIT) {
        Arrays.fill(values, from, to, Double.NaN);
      }
    }
    return new Estimates(values, errors);
  }
}
