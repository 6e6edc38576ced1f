package io.lrss.network.topology;

import io.lrss.linalg.Kernels;
import io.lrss.network.neighbours.Ridge;
import io.lrss.network.state.Section;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A ridge regression of a sensor's innovations on those of its neighbours in the graph. The mean of
 * the others stands in for a neighbour that is missing.
 *
 * @param inputs strongest edge first
 * @param spread the mean absolute error of a prediction
 * @param correlation the {@link FisherCorrelation} of the sensor with its predictions
 * @param independence what a step is worth as evidence: below 1 where errors repeat
 * @param maxImputedWeight the sum of coefficients whose inputs may be missing at a prediction
 */
record NeighbourRegression(
    List<MonitoredSensor> inputs,
    double[] coefficients,
    double spread,
    double correlation,
    double independence,
    double maxImputedWeight) {
  static final NeighbourRegression NONE =
      new NeighbourRegression(List.of(), new double[0], 1, 0, 0, -1);

  private static final Kernels KERNELS = Kernels.best();
  private static final int MIN_STEPS = 50;
  private static final double RIDGE_PER_STEP = 0.1;

  /** Smaller errors are not worth an alert. */
  private static final double MIN_SPREAD = 0.03;

  /** Of the errors at lag 1. The thresholds allow for this much, which is a random walk's. */
  private static final double BASE_AUTOCORRELATION = 0.5;

  /** What standing in for missing neighbours may add to the error. */
  private static final double MAX_IMPUTATION_SPREADS = 0.6;

  /** Fits the steps from {@code from} to before {@code to}; null if too few have readings. */
  static @Nullable NeighbourRegression fit(
      MonitoredSensor sensor, List<MonitoredSensor> inputs, long from, long to) {
    int k = inputs.size();
    double[] y = new double[(int) Math.max(0, to - from)];
    double[][] x = new double[k][y.length];
    int n = 0;
    for (long step = from; step < to; step++) {
      y[n] = sensor.innovations.at(step);
      double sum = 0;
      for (int a = 0; a < k; a++) {
        x[a][n] = inputs.get(a).innovations.at(step);
        sum += x[a][n];
      }
      if (Double.isNaN(sum)) {
        sum = standIn(inputs, step);
        for (double[] input : x) {
          input[n] = Double.isNaN(input[n]) ? sum : input[n];
        }
      }
      n += Double.isNaN(y[n] + sum) ? 0 : 1;
    }
    double ridge = RIDGE_PER_STEP * n;
    double[] weights = n < MIN_STEPS ? null : Ridge.fit(x, y, n, (a, energy) -> ridge);
    return weights == null ? null : measured(inputs, weights, x, y, n);
  }

  private static @Nullable NeighbourRegression measured(
      List<MonitoredSensor> inputs, double[] weights, double[][] x, double[] y, int n) {
    double[] fitted = new double[n];
    for (int a = 0; a < x.length; a++) {
      KERNELS.combine(weights[a], x[a], 0, 1, fitted, 0, fitted, 0, n);
    }
    double shared = KERNELS.dot(fitted, 0, y, 0, n);
    double energy = KERNELS.dot(fitted, 0, fitted, 0, n);
    if (!(shared > 0)) {
      return null;
    }
    // The ridge should steady the direction of the fit, not shrink its size.
    double gain = shared / energy;
    Arrays.setAll(weights, a -> gain * weights[a]);
    double absolute = 0;
    double squared = 0;
    double lagged = 0;
    double previous = 0;
    double scatter = 0;
    for (int t = 0, a = 0; t < n; t++, a = a + 1 == Math.min(x.length, 3) ? 0 : a + 1) {
      double error = y[t] - gain * fitted[t];
      absolute += Math.abs(error);
      squared += error * error;
      lagged += error * previous;
      previous = error;
      scatter += Math.abs(x[a][t] - gain * fitted[t]);
    }
    double autocorrelation = squared > 0 ? Math.max(BASE_AUTOCORRELATION, lagged / squared) : 0;
    double spread = MIN_SPREAD + absolute / (n - x.length);
    return new NeighbourRegression(
        inputs,
        weights,
        spread,
        FisherCorrelation.of(shared, energy, KERNELS.dot(y, 0, y, 0, n)),
        Math.min(1, effectiveShare(autocorrelation) / effectiveShare(BASE_AUTOCORRELATION)),
        MAX_IMPUTATION_SPREADS * spread / (MIN_SPREAD + scatter / n));
  }

  /** Bartlett's share of independent terms in a sum of products of two AR(1) series. */
  private static double effectiveShare(double autocorrelation) {
    return (1 - autocorrelation * autocorrelation) / (1 + autocorrelation * autocorrelation);
  }

  /** The inputs' mean, in which the stronger edges count more. NaN if most of that is missing. */
  private static double standIn(List<MonitoredSensor> inputs, long step) {
    int k = inputs.size();
    double sum = 0;
    int present = 0;
    for (int a = 0; a < k; a++) {
      double innovation = inputs.get(a).innovations.at(step);
      if (!Double.isNaN(innovation)) {
        sum += (k - a) * innovation;
        present += k - a;
      }
    }
    return 6 * present > k * (k + 1) ? sum / present : Double.NaN;
  }

  /** The innovation that the neighbours imply, or NaN where too many are missing to tell. */
  double predict(long step) {
    double sum = 0;
    double missing = 0;
    double imputed = 0;
    for (int a = 0; a < coefficients.length; a++) {
      double innovation = inputs.get(a).innovations.at(step);
      if (Double.isNaN(innovation)) {
        missing += coefficients[a];
        imputed += Math.abs(coefficients[a]);
      } else {
        sum += coefficients[a] * innovation;
      }
    }
    if (imputed > maxImputedWeight) {
      return Double.NaN;
    }
    return imputed == 0 ? sum : sum + missing * standIn(inputs, step);
  }

  boolean exists() {
    return coefficients.length > 0;
  }

  double coefficientOf(MonitoredSensor sensor) {
    int rank = inputs.indexOf(sensor);
    return rank < 0 ? 0 : coefficients[rank];
  }

  /** The same fit, once those two have traded places. */
  NeighbourRegression exchanging(MonitoredSensor a, MonitoredSensor b) {
    List<MonitoredSensor> moved =
        inputs.stream().map(one -> one == a ? b : one == b ? a : one).toList();
    return new NeighbourRegression(
        moved, coefficients, spread, correlation, independence, maxImputedWeight);
  }

  NeighbourRegression store(Section state, MonitoredSensors all) {
    return new NeighbourRegression(
        all.references(state.section("inputs"), "sensors", inputs),
        state.field("coefficients", coefficients),
        state.field("spread", spread),
        state.field("correlation", correlation),
        state.field("independence", independence),
        state.field("maxImputedWeight", maxImputedWeight));
  }
}
