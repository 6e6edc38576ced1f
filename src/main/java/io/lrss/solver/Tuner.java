package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Learns a network's scales and noise from its window. */
final class Tuner {
  /** Tuning is done again this many times for each turnover of the window. */
  private static final int VISITS = 4;

  /** The high-pass half of Daubechies' orthonormal four-tap filter pair. */
  private static final double[] HIGH_PASS = {
    -0.1294095225512604, -0.2241438680420134, 0.8365163037378079, -0.4829629131445341
  };

  private final Window window;
  private final Spectrum spectrum;
  private final Matrix fast = new Matrix();

  Tuner(Kernels kernels, Window window) {
    this.window = window;
    this.spectrum = new Spectrum(kernels);
  }

  static Differences.Start start(SolverSettings settings) {
    return settings.plain() ? Differences.Start.KEEP_FIRST : Differences.Start.DROP;
  }

  /** Whether an earlier tuning may serve the window, this many steps later. */
  boolean holds(SolverSettings settings, Overlap overlap, int age) {
    return !settings.plain()
        && age * VISITS < window.steps()
        && overlap.sameNodes()
        && overlap.estimate().tuning().describes(window.ranges());
  }

  /** Tunes, and leaves the window standardised with its gaps bridged. */
  Tuning tune(SolverSettings settings, @Nullable Overlap overlap) {
    int nodes = window.nodes();
    double[] scale = window.ranges();
    if (settings.plain()) {
      double largest = Arrays.stream(scale).max().orElse(0);
      Arrays.fill(scale, largest > 0 ? largest : 1);
    } else {
      window.standardise(scale);
      window.interpolate();
      for (int i = 0; i < nodes; i++) {
        double sum = 0;
        for (int t = 1; t < window.steps(); t++) {
          double change = window.y().get(i, t) - window.y().get(i, t - 1);
          sum += change * change;
        }
        scale[i] *= Math.sqrt(sum / (window.observed(i) - 1));
      }
    }
    double unit = median(scale);
    if (settings.correlation().form() == Correlation.Form.MATRIX) {
      Arrays.fill(scale, unit);
    }
    window.standardise(scale);
    window.interpolate();
    double noise = 0;
    if (window.steps() >= HIGH_PASS.length) {
      fast.zero(nodes, window.steps() / 2 - 1);
      for (int i = 0; i < nodes; i++) {
        for (int k = 0; k < fast.cols(); k++) {
          double sum = 0;
          for (int j = 0; j < HIGH_PASS.length; j++) {
            sum += HIGH_PASS[j] * window.y().get(i, window.steps() - 1 - 2 * k - j);
          }
          fast.set(i, k, sum);
        }
      }
      spectrum.measure(fast);
      noise = spectrum.noise(0);
    }
    double[] emphasis = new double[nodes];
    Arrays.fill(emphasis, 1);
    return new Tuning(unit, scale, emphasis, window.ranges(), Math.max(noise, 1e-6), 1, false);
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(sorted.length - 1) / 2];
  }
}
