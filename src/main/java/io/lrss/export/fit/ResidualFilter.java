package io.lrss.export.fit;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Turns a sensor's residuals into errors of a one-step forecast, which are nearly independent, and
 * says how likely a series of those is. Residuals wander, so their level tells little of a fault's
 * size; the jumps at its ends tell much more, and this filter is what brings them out.
 */
final class ResidualFilter {
  /** The forecast uses the mean residual of the lags between each two of these. */
  private static final int[] LAGS = {0, 1, 2, 8, 32};

  private static final int TERMS = LAGS.length - 1;
  static final int MEMORY = LAGS[TERMS];
  private static final int MAX_NEIGHBOURS = 4;

  /** The errors are Student's t with so many degrees of freedom: real sensors jump. */
  private static final double FREEDOM = 5;

  /** Their variance is this share of the usual one, and for the rest that of the latest steps. */
  private static final double STEADY_SHARE = 0.03;

  private static final double FORGETTING = 0.15;

  /** No one error counts for more in that than so many variances. */
  private static final double MAX_SQUARE = 16;

  /** The cost of some steps, and the variance of the latest as a share of the usual one. */
  private record Run(double cost, double recent) {}

  private final double[] slopes;
  private final double[] errors;
  private final double[] precisions;
  private final double variance;

  // The run of the errors as they are, up to each step.
  private final double[] costs;
  private final double[] recents;

  /**
   * Learns the forecast from the reference steps.
   *
   * @param changes the changes of other series into each step, which may explain the residual's
   * @param gaps how many steps each residual is after the one before it
   * @param floor the least standard deviation of an error
   */
  ResidualFilter(
      double[] residuals, double[][] changes, double[] gaps, IntPredicate reference, double floor) {
    int n = residuals.length;
    double[] sums = sums(residuals, 0, n);
    double[][] columns = new double[TERMS + changes.length][];
    Arrays.setAll(
        columns,
        c -> c < TERMS ? StepArrays.series(n, t -> lagged(sums, c, t)) : changes[c - TERMS]);
    double[] weights = new double[n];
    for (int t = 0, run = 0; t < n; t++) {
      run = reference.test(t) ? run + 1 : 0;
      weights[t] = run > LAGS[TERMS - 1] && gaps[t] < 3 ? (run > MEMORY ? 1 : 1e-6) : 0;
    }
    if (Arrays.stream(weights).sum() < MEMORY / 2.0) {
      Arrays.setAll(weights, t -> reference.test(t) ? 1 : 0);
    }
    double[] rough = StepwiseFit.of(residuals, columns, weights, TERMS, 0).predict(columns, n);
    double[] robust =
        ReferenceModel.downweighted(StepArrays.series(n, t -> residuals[t] - rough[t]), weights);
    StepwiseFit fit = StepwiseFit.of(residuals, columns, robust, TERMS, MAX_NEIGHBOURS);
    double[] forecast = fit.predict(columns, n);
    slopes = Arrays.copyOf(fit.slopes(), TERMS);
    errors = StepArrays.series(n, t -> residuals[t] - forecast[t]);
    variance = Math.pow(Math.max(fit.error(), floor), 2);
    precisions = StepArrays.series(n, t -> 1 / (variance * gaps[t]));
    costs = new double[n + 1];
    recents = new double[n + 1];
    recents[0] = 1;
    for (int t = 0; t < n; t++) {
      Run step = run(errors, t, t + 1, recents[t], weights);
      costs[t + 1] = costs[t] + step.cost;
      recents[t + 1] = step.recent;
    }
  }

  /** Running sums, led by as many zeros as the forecast looks back. */
  private static double[] sums(double[] series, int from, int to) {
    double[] sums = new double[to + MEMORY + 1];
    for (int t = from; t < to; t++) {
      sums[t + MEMORY + 1] = sums[t + MEMORY] + series[t];
    }
    return sums;
  }

  private static double lagged(double[] sums, int term, int t) {
    return (sums[t + MEMORY - LAGS[term]] - sums[t + MEMORY - LAGS[term + 1]])
        * (1.0 / (LAGS[term + 1] - LAGS[term]));
  }

  /** The forecast errors of the readings as they were sent. */
  double[] errors() {
    return errors;
  }

  /** The standard deviation of a forecast error in the reference. */
  double usualError() {
    return Math.sqrt(variance);
  }

  /** What a departure in the readings, which is zero outside a range, adds to the errors. */
  double[] effect(double[] departure, int from, int to) {
    double[] sums = sums(departure, from, Math.min(to + MEMORY, departure.length));
    double[] effect = departure.clone();
    int end = Math.min(to + MEMORY, effect.length);
    for (int term = 0; term < TERMS; term++) {
      double slope = slopes[term] / (LAGS[term + 1] - LAGS[term]);
      int near = MEMORY - LAGS[term];
      int far = MEMORY - LAGS[term + 1];
      for (int t = from; t < end; t++) {
        effect[t] -= slope * (sums[t + near] - sums[t + far]);
      }
    }
    return effect;
  }

  /** The weight of each error before anything is known of its size. */
  double[] plainWeights() {
    return precisions.clone();
  }

  /**
   * By how much the negative log likelihood of corrected errors exceeds that of the errors as they
   * are, from which they differ only in a range. It also sets the weights there for the next round
   * of least squares.
   */
  double cost(double[] corrected, int from, int to, double[] weights) {
    int end = Math.min(to + MEMORY, corrected.length);
    return run(corrected, from, end, recents[from], weights).cost - (costs[end] - costs[from]);
  }

  private Run run(double[] series, int from, int to, double recentAtStart, double[] weights) {
    double recent = recentAtStart;
    double cost = 0;
    double product = 1;
    for (int t = from; t < to; t++) {
      double scale = STEADY_SHARE + (1 - STEADY_SHARE) * recent;
      double square = series[t] * series[t] * precisions[t];
      double shrink = 1 / ((FREEDOM - 2) * scale + square);
      weights[t] = (FREEDOM + 1) * shrink * precisions[t];
      // The square of the density, whose power is FREEDOM + 1. Logarithms would be most of the
      // time.
      double tail = (FREEDOM - 2) * scale * shrink;
      double cube = tail * tail * tail + 1e-60;
      product *= cube * cube / scale;
      if (product > 1e100 || product < 1e-100) {
        cost -= Math.log(product);
        product = 1;
      }
      double most = MAX_SQUARE * scale;
      recent += FORGETTING * ((square < most ? square : most) - recent);
    }
    return new Run((cost - Math.log(product)) / 2, recent);
  }
}
