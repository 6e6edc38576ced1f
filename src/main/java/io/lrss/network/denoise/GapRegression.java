package io.lrss.network.denoise;

import io.lrss.linalg.Kernels;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.neighbours.Ridge;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.Series;
import io.lrss.network.sensor.SlidingWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a {@link GapModel} to the readings in the window, by regression on the sensor's neighbours
 * with autocorrelated errors (Cochrane and Orcutt). Each reading is predicted as a fill would be,
 * from one that lies a gap before it, and the misses give the standard error.
 *
 * <p>Every series is in units of its sensor's typical move over a longer past. The ridge penalty in
 * those units keeps a neighbour that hardly moved in this window from getting a huge weight.
 */
final class GapRegression {
  /** The longest gap that is fitted for. A window has too few independent longer ones. */
  static final int MAX_LAG_STEPS = 8;

  private static final int MAX_NEIGHBOURS = 12;

  /** The best few get a weight of their own, beside their part in the neighbours' mean. */
  private static final int MAX_OWN_WEIGHTS = 6;

  /** The prior standard deviations of the weight of the mean, and of a neighbour's own. */
  private static final double MEAN_PRIOR = 1;

  private static final double OWN_PRIOR = 0.2;

  /** With fewer pairs of readings than this, the rest is made up by a random walk. */
  private static final int MIN_PAIRS = 6;

  private static final int ROUNDS = 2;
  private static final double FIRST_AUTOCORRELATION = 0.7;

  /** The weight of a residual in the running mean that follows a slow departure through noise. */
  private static final double LEVEL_RATE = 0.25;

  /** The weight of a miss in the recent error, which has half the say in the stated one. */
  private static final double RECENT_RATE = 0.1;

  /** Keeps the squares finite. */
  private static final double MAX_MOVES = 1e6;

  private static final Kernels KERNELS = Kernels.best();

  private final Sensor sensor;
  private final HealthMonitor health;
  private final SlidingWindow window;
  private final int lag;
  private final double unit;
  private final List<Sensor> neighbours = new ArrayList<>();
  private final double[] shares = new double[MAX_NEIGHBOURS];
  private final double[] y;
  private final double mean;

  /** The columns of the readings that are predicted, and of those that they are predicted from. */
  private final int[] later;

  private final int[] earlier;
  private int pairs;

  private final double[] residuals;
  private final double[] levels;
  private double onResidual = FIRST_AUTOCORRELATION;
  private double onLevel;
  private double variance = 1;
  private double recentVariance;

  /** Prepares the fit for a step that is so far from the sensor's nearest reading. */
  GapRegression(
      Sensor sensor,
      Neighbourhood known,
      HealthMonitor health,
      SlidingWindow window,
      long step,
      long gap) {
    this.health = health;
    this.sensor = sensor;
    this.window = window;
    lag = (int) Math.min(gap, MAX_LAG_STEPS);
    unit = Math.max(health.of(sensor).typicalMove(), Double.MIN_NORMAL);
    y = new double[window.size()];
    sensor.series().copyTo(y, 0);
    mean = centre(y, unit);
    later = new int[y.length];
    earlier = new int[y.length];
    residuals = new double[y.length];
    levels = new double[y.length];
    findPairs();

    for (int k = 0, n = known.size(); k < n && neighbours.size() < MAX_NEIGHBOURS; k++) {
      Sensor other = known.sensor(k);
      if (!Double.isNaN(other.series().kept(step))
          && 2 * other.series().keptCount() >= sensor.series().keptCount()
          && health.of(other).typicalMove() > 0) {
        double explained = known.correlation(k) * known.correlation(k);
        shares[neighbours.size()] = explained / (1.02 - explained);
        neighbours.add(other);
      }
    }
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(shares, k -> shares[k] / total);
  }

  private void findPairs() {
    for (int t = 0, from = -1, start = 0; t < y.length; t++) {
      start = window.follows(window.first() + t) ? start : t;
      from = t >= lag && !Double.isNaN(y[t - lag]) ? t - lag : from;
      if (from >= start && !Double.isNaN(y[t])) {
        later[pairs] = t;
        earlier[pairs++] = from;
      }
    }
  }

  /** Takes a row to units about the mean of the steps at which the sensor has a reading. */
  private double centre(double[] row, double rowUnit) {
    double share = 1.0 / sensor.series().keptCount();
    double first = Double.NaN;
    double sum = 0;
    for (int t = 0; t < row.length; t++) {
      if (!Double.isNaN(y[t])) {
        first = Double.isNaN(first) ? row[t] : first;
        sum += share * row[t] - share * first;
      }
    }
    double rowMean = first + sum;
    for (int t = 0; t < row.length; t++) {
      row[t] = Math.max(-MAX_MOVES, Math.min(MAX_MOVES, (row[t] - rowMean) / rowUnit));
    }
    return rowMean;
  }

  /**
   * The model for a step between two of the sensor's readings.
   *
   * @param before the step of the reading before it, or negative if there is none
   * @param after likewise; there is one only where output lags
   */
  GapModel fit(long before, long step, long after) {
    int count = neighbours.size();
    double[][] rows = new double[count][y.length];
    double[] means = new double[count];
    double[][] features = new double[count == 0 ? 0 : 1 + Math.min(count, MAX_OWN_WEIGHTS)][];
    double[] blend = new double[y.length];
    for (int k = 0; k < count; k++) {
      neighbours.get(k).series().copyTo(rows[k], 0);
      Series.bridgeGaps(rows[k]);
      means[k] = centre(rows[k], health.of(neighbours.get(k)).typicalMove());
      for (int t = 0; t < blend.length; t++) {
        blend[t] += shares[k] * rows[k][t];
      }
    }
    Arrays.setAll(features, k -> k == 0 ? blend : rows[k - 1]);
    double[] weights = {};
    for (int round = 0; round < ROUNDS; round++) {
      weights = regress(features);
      fitResiduals(features, weights);
    }
    List<GapModel.Term> terms = new ArrayList<>(count);
    for (int k = 0; k < count; k++) {
      double move = health.of(neighbours.get(k)).typicalMove();
      double weight = weights[0] * shares[k] + (k + 1 < weights.length ? weights[k + 1] : 0);
      double spread = Math.sqrt(1 + dot(rows[k], rows[k], y.length) / y.length);
      terms.add(
          new GapModel.Term(neighbours.get(k), weight * unit / move, means[k], spread * move));
    }
    return model(terms, features.length, before, step, after);
  }

  private GapModel model(
      List<GapModel.Term> terms, int fitted, long before, long step, long after) {
    double persistence = Math.max(0, Math.min(1, onResidual + onLevel));
    // Misses on the readings that were fitted are smaller than those on a new one.
    double optimism = 1 + (fitted + 2.0) * Math.sqrt(lag) / Math.max(pairs, MIN_PAIRS);
    double error = optimism * Math.sqrt((variance + recentVariance) / 2);
    long anchor = before < 0 || (after >= 0 && after - step < step - before) ? after : before;
    int column = window.column(anchor);
    double offset = onResidual * residuals[column] + onLevel * levels[column];
    if (before >= 0 && after >= 0) {
      // The mean of an autoregression between two known values.
      double near = Math.min(0.999, persistence);
      double left = Math.pow(near, (double) (step - before) / lag);
      double right = Math.pow(near, (double) (after - step) / lag);
      double both = 1 - left * left * right * right;
      offset =
          (left * (1 - right * right) * residuals[window.column(before)]
                  + right * (1 - left * left) * residuals[window.column(after)])
              / both;
      error *= Math.sqrt((1 - Math.pow(Math.min(left, right), 2)) / both);
    }
    double implied = y[column] - residuals[column];
    return new GapModel(
        terms, mean, anchor, lag, unit * offset, persistence, unit * implied, unit * error);
  }

  /** Ridge regression on the differences that the present autocorrelation makes independent. */
  private double[] regress(double[][] features) {
    double[][] columns = new double[features.length][];
    Arrays.setAll(columns, a -> differences(features[a]));
    // Overlapping pairs say less than so many separate ones would.
    double noise = Math.max(1e-6, variance) * Math.sqrt(lag);
    double[] weights =
        Ridge.fit(
            columns,
            differences(y),
            pairs,
            (a, energy) -> {
              double prior = a == 0 ? MEAN_PRIOR : OWN_PRIOR;
              return noise / (prior * prior) + 1e-9 * energy;
            });
    return weights == null ? new double[features.length] : weights;
  }

  private double[] differences(double[] row) {
    double carry = Math.max(0, Math.min(1, onResidual + onLevel / 2));
    double[] differences = new double[pairs];
    for (int p = 0; p < pairs; p++) {
      differences[p] = row[later[p]] - carry * row[earlier[p]];
    }
    return differences;
  }

  /** Predicts each residual from the one a gap before and from their running mean up to then. */
  private void fitResiduals(double[][] features, double[] weights) {
    System.arraycopy(y, 0, residuals, 0, y.length);
    for (int k = 0; k < features.length; k++) {
      for (int t = 0; t < y.length; t++) {
        residuals[t] -= weights[k] * features[k][t];
      }
    }
    double level = Double.NaN;
    for (int t = 0; t < y.length; t++) {
      if (!Double.isNaN(residuals[t])) {
        level = Double.isNaN(level) ? residuals[t] : level + LEVEL_RATE * (residuals[t] - level);
        levels[t] = level;
      }
    }
    // In the terms level and residual less level, which are nearly uncorrelated.
    int madeUp = Math.max(0, MIN_PAIRS - pairs);
    double ll = 1e-12 + madeUp;
    double dd = ll;
    double le = ll;
    double de = ll;
    double ld = 0;
    for (int p = 0; p < pairs; p++) {
      double l = levels[earlier[p]];
      double d = residuals[earlier[p]] - l;
      ll += l * l;
      dd += d * d;
      ld += l * d;
      le += l * residuals[later[p]];
      de += d * residuals[later[p]];
    }
    double determinant = ll * dd * (1 + 1e-9) - ld * ld;
    double persistence = Math.max(0, Math.min(1, (le * dd - de * ld) / determinant));
    onResidual = Math.max(0, Math.min(1.3, (de - persistence * ld) / dd));
    onLevel = persistence - onResidual;
    measureMisses(madeUp);
  }

  private void measureMisses(int madeUp) {
    double sum = 2.0 * lag * madeUp;
    double recent = 0;
    double unseen = 1;
    for (int p = 0; p < pairs; p++) {
      double miss =
          residuals[later[p]] - onResidual * residuals[earlier[p]] - onLevel * levels[earlier[p]];
      sum += miss * miss;
      recent += RECENT_RATE * (miss * miss - recent);
      unseen *= 1 - RECENT_RATE;
    }
    variance = sum / (pairs + madeUp);
    recentVariance = recent + unseen * variance;
  }

  private static double dot(double[] a, double[] b, int length) {
    return KERNELS.dot(a, 0, b, 0, length);
  }
}
