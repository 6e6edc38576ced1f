package io.lrss.export.fit;

import io.lrss.linalg.Quantiles;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * What a sensor reads when it is right: a regression on its neighbours, plus a residual that is an
 * AR(1) process with white noise.
 */
public final class ReferenceModel {
  private static final int MIN_REFERENCE_STEPS = 48;
  private static final int MAX_NEIGHBOURS = 5;

  /** A candidate must have this share of the sensor's readings, in the reference and outside. */
  private static final double MIN_PRESENT_SHARE = 0.75;

  /** The residual's persistence is measured between one step and this many. */
  private static final int LAG = 8;

  /** So far from a neighbour's nearest reading, a straight line says nothing of it. */
  private static final double BRIDGE_STEPS = 24;

  /** A sensor that reads exactly its highest value so often is saturated there, like humidity. */
  private static final double SATURATED_SHARE = 0.1;

  /** Values with their standard errors. */
  public record Estimates(double[] values, double[] errors) {}

  private final StepwiseFit regression;
  private final boolean[] usable;
  private final double[] means;
  private final double[] spreads;
  private final double least;
  private final double most;
  private final double error;
  private final double white;
  private final double slow;
  private final double persistence;

  private ReferenceModel(double[] y, double[][] others, boolean[] usable, double[] weights) {
    int n = y.length;
    this.usable = usable;
    double[][] candidates = candidates(others);
    StepwiseFit first = StepwiseFit.of(y, candidates, weights, 0, MAX_NEIGHBOURS);
    double[] rough = first.predict(candidates, n);
    double[] robust = downweighted(StepArrays.series(n, t -> y[t] - rough[t]), weights);
    regression = StepwiseFit.of(y, candidates, robust, 0, MAX_NEIGHBOURS);
    int[] columns = regression.columns();
    means =
        StepArrays.series(
            columns.length, k -> StepArrays.mean(0, n, t -> candidates[columns[k]][t]));
    spreads =
        StepArrays.series(
            columns.length, k -> StepArrays.rms(0, n, t -> candidates[columns[k]][t] - means[k]));
    double[] fitted = regression.predict(candidates, n);
    double[] r = StepArrays.series(n, t -> weights[t] > 0 ? y[t] - fitted[t] : Double.NaN);
    least = StepArrays.where(n, t -> weights[t] > 0 && y[t] < 0).length > 0 ? -Double.MAX_VALUE : 0;
    double[] sound = StepArrays.pick(y, StepArrays.where(n, t -> weights[t] > 0));
    double highest = Quantiles.quantile(sound, 1);
    most =
        Quantiles.quantile(sound, 1 - SATURATED_SHARE) == highest
                && Quantiles.quantile(sound, 0.1) < highest
            ? highest
            : Double.MAX_VALUE;
    double tiny = 1e-9 * StepArrays.rms(0, n, t -> weights[t] > 0 ? y[t] : Double.NaN) + 1e-30;
    error = Math.max(regression.error(), tiny);
    // The variogram at lag k is white + slow * (1 - persistence^k).
    double near = Math.pow(StepArrays.rms(1, n, t -> r[t] - r[t - 1]), 2) / 2;
    double rise =
        Math.max(Math.pow(StepArrays.rms(LAG, n, t -> r[t] - r[t - LAG]), 2) / 2 - near, 0);
    white = Math.max(near - rise / (LAG - 1), 0.05 * near) + tiny * tiny;
    slow = Math.max(error * error - white, 1.1 * rise) + tiny * tiny;
    persistence = Math.min(Math.pow(1 - rise / slow, 1.0 / (LAG - 1)), 0.9995);
  }

  /**
   * Learns from the reference steps; empty if they are too few.
   *
   * @param readings the sensor's, NaN where there is none
   * @param others the trusted readings of each sensor that may be a neighbour
   */
  public static Optional<ReferenceModel> learn(
      double[] readings, double[][] others, IntPredicate reference) {
    int n = readings.length;
    int[] inside = StepArrays.where(n, t -> reference.test(t) && !Double.isNaN(readings[t]));
    if (inside.length < MIN_REFERENCE_STEPS) {
      return Optional.empty();
    }
    int[] outside = StepArrays.where(n, reference.negate());
    boolean[] usable = new boolean[others.length];
    for (int c = 0; c < others.length; c++) {
      usable[c] = isPresent(others[c], inside) && isPresent(others[c], outside);
    }
    double[] weights = new double[n];
    Arrays.stream(inside).forEach(t -> weights[t] = 1);
    return Optional.of(new ReferenceModel(readings, others, usable, weights));
  }

  private static boolean isPresent(double[] series, int[] steps) {
    return Arrays.stream(steps).filter(t -> !Double.isNaN(series[t])).count()
        >= MIN_PRESENT_SHARE * steps.length;
  }

  /** The weights, less for residuals that are far beyond the usual ones. */
  static double[] downweighted(double[] residuals, double[] weights) {
    int[] rows = StepArrays.where(weights.length, t -> weights[t] > 0);
    double limit =
        2.5
            * Quantiles.quantile(
                StepArrays.series(rows.length, k -> Math.abs(residuals[rows[k]])), 0.9);
    return StepArrays.series(
        weights.length,
        t ->
            weights[t] > 0 && limit > 0 && Math.abs(residuals[t]) > limit
                ? Math.pow(limit / residuals[t], 2)
                : weights[t]);
  }

  /** The others without gaps, and with zeros for those that cannot serve. */
  double[][] candidates(double[][] others) {
    double[][] candidates = new double[others.length][];
    Arrays.setAll(
        candidates,
        c ->
            usable[c]
                ? StepArrays.bridged(StepArrays.despiked(others[c]), 0)
                : new double[others[c].length]);
    return candidates;
  }

  /** Which of the others it uses. */
  public int[] neighbours() {
    return regression.columns().clone();
  }

  /** The standard error of a prediction from the neighbours alone. */
  double error() {
    return error;
  }

  /** What the neighbours imply. Only their entries of {@code others} are read. */
  Estimates predict(double[][] others, int steps) {
    double[] values = StepArrays.series(steps, t -> regression.intercept());
    double[] errors = StepArrays.series(steps, t -> error);
    for (int k = 0; k < means.length; k++) {
      double[] readings = StepArrays.despiked(others[regression.columns()[k]]);
      double[] bridged = StepArrays.bridged(readings, means[k]);
      int[] away = StepArrays.distances(steps, t -> !Double.isNaN(readings[t]));
      double slope = regression.slopes()[k];
      for (int t = 0; t < steps; t++) {
        values[t] += slope * bridged[t];
        if (away[t] > 0) {
          errors[t] =
              Math.hypot(errors[t], slope * spreads[k] * Math.min(1, away[t] / BRIDGE_STEPS));
        }
      }
    }
    return new Estimates(values, errors);
  }

  /** Fills every step from the neighbours, and from the known readings on both sides of it. */
  public Estimates fill(double[] known, double[][] others) {
    return smooth(known, t -> 0, predict(others, known.length));
  }

  /** A Kalman smoother (Rauch, Tung and Striebel) of the residual of readings with added noise. */
  Estimates smooth(double[] known, IntToDoubleFunction noise, Estimates implied) {
    int n = known.length;
    double[] mean = new double[n];
    double[] variance = new double[n];
    double[] unknown =
        StepArrays.series(n, t -> white + Math.pow(implied.errors[t], 2) - error * error);
    for (int t = 0; t < n; t++) {
      mean[t] = t == 0 ? 0 : persistence * mean[t - 1];
      variance[t] = t == 0 ? slow : ahead(variance[t - 1]);
      if (!Double.isNaN(known[t])) {
        double gain = variance[t] / (variance[t] + unknown[t] + noise.applyAsDouble(t));
        mean[t] += gain * (known[t] - implied.values[t] - mean[t]);
        variance[t] *= 1 - gain;
      }
    }
    for (int t = n - 2; t >= 0; t--) {
      double ahead = ahead(variance[t]);
      double gain = persistence * variance[t] / ahead;
      mean[t] += gain * (mean[t + 1] - persistence * mean[t]);
      variance[t] += gain * gain * (variance[t + 1] - ahead);
    }
    for (int t = 0; t < n; t++) {
      double value = implied.values[t] + mean[t];
      double left = 1;
      if (!Double.isNaN(known[t])) {
        left = noise.applyAsDouble(t) / (unknown[t] + noise.applyAsDouble(t));
        value += (1 - left) * (known[t] - value);
      }
      mean[t] = bounded(value);
      variance[t] = Math.sqrt(left * left * variance[t] + left * unknown[t]);
    }
    return new Estimates(mean, variance);
  }

  private double ahead(double variance) {
    return slow + persistence * persistence * (variance - slow);
  }

  /** A sensor that never read below zero gets no estimate below it, and none passes saturation. */
  double bounded(double value) {
    return Math.max(Math.min(value, most), least);
  }
}
