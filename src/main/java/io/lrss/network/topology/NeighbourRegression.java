package io.lrss.network.topology;

import io.lrss.linalg.Kernels;
import io.lrss.network.neighbours.Ridge;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Regression;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A ridge regression of a sensor's innovations on those of its neighbours in the reference graph.
 *
 * @param spread the mean absolute error of a prediction
 * @param spreadRoot its cube root, which every pair that is scored needs
 * @param correlation the {@link FisherCorrelation} of the sensor with its predictions
 * @param independence what a step is worth as evidence: below 1 where errors repeat
 * @param maxImputedWeight the sum of coefficients whose inputs may be missing at a prediction
 */
record NeighbourRegression(
    Neighbours inputs,
    double[] coefficients,
    double spread,
    double spreadRoot,
    double correlation,
    double independence,
    double maxImputedWeight) {
  private static final Kernels KERNELS = Kernels.best();

  NeighbourRegression(
      Neighbours inputs,
      double[] coefficients,
      double spread,
      double correlation,
      double independence,
      double maxImputedWeight) {
    this(
        inputs,
        coefficients,
        spread,
        StrictMath.cbrt(spread),
        correlation,
        independence,
        maxImputedWeight);
  }

  /**
   * Fits the first steps of a stretch; null if too few have readings.
   *
   * @param y the sensor's innovations at those steps
   */
  static @Nullable NeighbourRegression fit(double[] y, NeighbourHistory history) {
    double[][] x = history.filled();
    int n = 0;
    while (n < y.length && !Double.isNaN(y[n]) && history.isUsable(n)) {
      n++;
    }
    if (n < y.length) {
      int[] usable = new int[y.length];
      n = 0;
      for (int t = 0; t < y.length; t++) {
        usable[n] = t;
        n += !Double.isNaN(y[t]) && history.isUsable(t) ? 1 : 0;
      }
      y = select(y, usable, n);
      x = x.clone();
      for (int a = 0; a < x.length; a++) {
        x[a] = select(x[a], usable, n);
      }
    }
    return x.length == 0 || n < Regression.MIN_FIT_STEPS
        ? null
        : regress(history.inputs(), x, y, n);
  }

  private static double[] select(double[] values, int[] places, int count) {
    double[] selected = new double[count];
    for (int k = 0; k < count; k++) {
      selected[k] = values[places[k]];
    }
    return selected;
  }

  private static @Nullable NeighbourRegression regress(
      Neighbours inputs, double[][] x, double[] y, int n) {
    int k = x.length;
    double[] weights = Ridge.fit(x, y, n, (a, energy) -> Regression.RIDGE_PER_STEP * n);
    if (weights == null) {
      return null;
    }
    double[] fitted = weightedSum(x, weights, n);
    double shared = dot(fitted, y, n);
    double energy = dot(fitted, fitted, n);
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
    for (int t = 0, a = 0; t < n; t++, a = a + 1 == Math.min(k, 3) ? 0 : a + 1) {
      double error = y[t] - gain * fitted[t];
      absolute += Math.abs(error);
      squared += error * error;
      lagged += error * previous;
      previous = error;
      scatter += Math.abs(x[a][t] - gain * fitted[t]);
    }
    double autocorrelation =
        squared > 0 ? Math.max(Regression.BASE_AUTOCORRELATION, lagged / squared) : 0;
    double spread = Regression.MIN_SPREAD_SCALES + absolute / (n - k);
    return new NeighbourRegression(
        inputs,
        weights,
        spread,
        FisherCorrelation.of(shared, energy, dot(y, y, n)),
        Math.min(
            1, effectiveShare(autocorrelation) / effectiveShare(Regression.BASE_AUTOCORRELATION)),
        Regression.MAX_IMPUTATION_ERROR_SPREADS
            * spread
            / (Regression.MIN_SPREAD_SCALES + scatter / n));
  }

  private static double[] weightedSum(double[][] x, double[] weights, int n) {
    double[] sum = new double[n];
    for (int a = 0; a < x.length; a++) {
      KERNELS.combine(weights[a], x[a], 0, 1, sum, 0, sum, 0, n);
    }
    return sum;
  }

  /** Bartlett's share of independent terms in a sum of products of two AR(1) series. */
  private static double effectiveShare(double autocorrelation) {
    return (1 - autocorrelation * autocorrelation) / (1 + autocorrelation * autocorrelation);
  }

  private static double dot(double[] a, double[] b, int n) {
    return KERNELS.dot(a, 0, b, 0, n);
  }

  /**
   * The innovation that the neighbours imply, or NaN where too many are missing to tell it well.
   */
  double predict(long step) {
    double sum = 0;
    double missing = 0;
    double imputed = 0;
    for (int k = 0; k < coefficients.length; k++) {
      double innovation = inputs.sensor(k).innovations.at(step);
      if (Double.isNaN(innovation)) {
        missing += coefficients[k];
        imputed += Math.abs(coefficients[k]);
      } else {
        sum += coefficients[k] * innovation;
      }
    }
    if (imputed == 0) {
      return sum;
    }
    return imputed > maxImputedWeight ? Double.NaN : sum + missing * inputs.meanInnovation(step);
  }

  /** The same for every step of a stretch. */
  double[] predict(NeighbourHistory history) {
    double[] predictions = weightedSum(history.filled(), coefficients, history.steps());
    for (int t = 0; t < predictions.length; t++) {
      double imputed = 0;
      for (int rest = history.missing()[t]; rest != 0; rest &= rest - 1) {
        imputed += Math.abs(coefficients[Integer.numberOfTrailingZeros(rest)]);
      }
      predictions[t] = imputed > maxImputedWeight ? Double.NaN : predictions[t];
    }
    return predictions;
  }

  double coefficientOf(MonitoredSensor sensor) {
    int rank = inputs.rankOf(sensor);
    return rank < 0 ? 0 : coefficients[rank];
  }

  static NeighbourRegression blank() {
    return new NeighbourRegression(new Neighbours(), new double[0], 0, 0, 0, 0);
  }

  NeighbourRegression store(Section state, MonitoredSensors all) {
    inputs.store(state.section("inputs"), all);
    return new NeighbourRegression(
        inputs,
        state.field("coefficients", coefficients),
        state.field("spread", spread),
        state.field("correlation", correlation),
        state.field("independence", independence),
        state.field("maxImputedWeight", maxImputedWeight));
  }
}
