package io.lrss.export.fit;

import io.lrss.linalg.Quantiles;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small operations on series that have a value for each step, NaN where there is none. */
final class StepArrays {
  private static final int SPIKE_WINDOW = 5;

  private StepArrays() {}

  static int[] where(int steps, IntPredicate test) {
    return IntStream.range(0, steps).filter(test).toArray();
  }

  static double[] series(int steps, IntToDoubleFunction value) {
    double[] series = new double[steps];
    Arrays.setAll(series, value);
    return series;
  }

  static double[] pick(double[] series, int[] steps) {
    return series(steps.length, k -> series[steps[k]]);
  }

  /** The first step at or after a time. */
  static int at(long[] times, long time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 1;
  }

  /** The mean of the values that exist in a range of steps; 0 if none does. */
  static double mean(int from, int to, IntToDoubleFunction value) {
    return IntStream.range(from, to)
        .mapToDouble(value)
        .filter(v -> !Double.isNaN(v))
        .average()
        .orElse(0);
  }

  /** As {@link #mean}, the root mean square. */
  static double rms(int from, int to, IntToDoubleFunction value) {
    return Math.sqrt(mean(from, to, t -> Math.pow(value.applyAsDouble(t), 2)));
  }

  /** The change into each step; 0 into the first. */
  static double[] changes(double[] series) {
    return series(series.length, t -> series[t] - series[Math.max(t - 1, 0)]);
  }

  /** A copy with straight lines across the gaps, level at both ends; the fallback if all is gap. */
  static double[] bridged(double[] series, double fallback) {
    double[] filled = series.clone();
    int last = -1;
    for (int t = 0; t < series.length; t++) {
      if (!Double.isNaN(series[t])) {
        double left = last < 0 ? series[t] : series[last];
        for (int u = last + 1; u < t; u++) {
          filled[u] = left + (series[t] - left) * (u - last) / (t - last);
        }
        last = t;
      }
    }
    Arrays.fill(filled, last + 1, filled.length, last < 0 ? fallback : series[last]);
    return filled;
  }

  /**
   * A copy without the readings that are further from the median of the five around them than the
   * series is wide. Screening lets some through, and a regression would pass them on.
   */
  static double[] despiked(double[] series) {
    int[] present = where(series.length, t -> !Double.isNaN(series[t]));
    double[] values = pick(series, present);
    double[] kept = series.clone();
    if (values.length >= SPIKE_WINDOW) {
      double width = Quantiles.quantile(values, 0.99) - Quantiles.quantile(values, 0.01);
      double middle = Quantiles.median(values);
      for (int k = 0; k < values.length; k++) {
        int from = Math.max(0, Math.min(k - SPIKE_WINDOW / 2, values.length - SPIKE_WINDOW));
        if (Math.abs(values[k] - middle) > width
            && Math.abs(
                    values[k]
                        - Quantiles.median(Arrays.copyOfRange(values, from, from + SPIKE_WINDOW)))
                > width) {
          kept[present[k]] = Double.NaN;
        }
      }
    }
    return kept;
  }

  /** How many steps each is from the nearest marked one; over the length if none is marked. */
  static int[] distances(int steps, IntPredicate marked) {
    int[] distances = new int[steps];
    for (int t = 0, far = Integer.MAX_VALUE / 2; t < steps; t++) {
      far = marked.test(t) ? 0 : far + 1;
      distances[t] = far;
    }
    for (int t = steps - 2; t >= 0; t--) {
      distances[t] = Math.min(distances[t], distances[t + 1] + 1);
    }
    return distances;
  }
}
