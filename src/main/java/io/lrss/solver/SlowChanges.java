package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A signal's changes over a few steps, which have more signal for their noise than those over one:
 * clipped, and with norm 1 in each row, or in a typical one. These are what the memory takes in.
 */
final class SlowChanges {
  private static final int LAG_STEPS = 3;

  /** A change counts for at most this many times the root mean square of its row. */
  private static final double MAX_CHANGE = 2;

  private final Kernels kernels;
  private final Window window;
  private final Matrix rows = new Matrix();
  private double[] coverage = new double[0];
  private double[] norms = new double[0];

  SlowChanges(Kernels kernels, Window window) {
    this.kernels = kernels;
    this.window = window;
  }

  /** Measures the readings, and gives each row norm 1. */
  void ofReadings() {
    measure((row, out) -> window.copyScaled(row, 0, out), true);
  }

  /**
   * Measures a standardised signal, or the readings of a row that is no part of it. On a
   * homogeneous network the rows keep their relative sizes.
   */
  void ofSignal(Matrix signal, Tuning tuning) {
    int[] nodes = window.nodeOfSensor();
    boolean scaled = !tuning.isHomogeneous();
    measure(
        (row, out) -> {
          window.copyScaled(row, scaled ? 0 : tuning.scales().unit(), out);
          // The solver's fills follow the graph, and so must not count as evidence for it.
          for (int t = 0; t < out.length && nodes[row] >= 0; t++) {
            out[t] = Double.isNaN(out[t]) ? Double.NaN : signal.get(nodes[row], t);
          }
        },
        scaled);
  }

  /** Writes a row, with NaN where it has no value. */
  private interface Source {
    void copy(int row, double[] out);
  }

  private void measure(Source source, boolean scaled) {
    int size = window.centres().length;
    rows.zero(size, window.steps());
    coverage = new double[size];
    norms = new double[size];
    double[] values = new double[window.steps()];
    double mean = 0;
    for (int i = 0; i < size; i++) {
      source.copy(i, values);
      difference(values, i);
      norms[i] = coverage[i] > 0 ? clip(i) : 0;
      coverage[i] = norms[i] > 1e-200 ? coverage[i] : 0;
      mean += coverage[i] > 0 ? norms[i] / coverage[i] / window.nodes() : 0;
    }
    for (int i = 0; i < size; i++) {
      double unit = scaled ? norms[i] : mean * coverage[i];
      kernels.scaleRow(rows, i, coverage[i] > 0 ? 1 / Math.sqrt(unit) : 0);
      norms[i] = coverage[i] > 0 ? norms[i] / unit : 0;
    }
  }

  /** Writes a row's changes and its coverage, after bridging its short gaps. */
  private void difference(double[] bridged, int row) {
    int steps = bridged.length;
    for (int t = 0, last = -1; t < steps; t++) {
      if (!Double.isNaN(bridged[t])) {
        for (int k = last + 1; k < t && last >= 0 && t - last - 1 <= steps / 4; k++) {
          bridged[k] = bridged[last] + (bridged[t] - bridged[last]) * (k - last) / (t - last);
        }
        last = t;
      }
    }
    int lag = lag(steps);
    int count = 0;
    for (int t = 1, unbroken = 0; t < steps; t++) {
      unbroken = window.follows(t) ? unbroken + 1 : 0;
      double change = unbroken >= lag ? bridged[t] - bridged[t - lag] : Double.NaN;
      if (!Double.isNaN(change)) {
        rows.set(row, t, change);
        count++;
      }
    }
    coverage[row] = (double) count / steps;
  }

  /** Clips a row, and returns its squared norm. */
  private double clip(int row) {
    double[] cells = rows.data();
    int at = row * rows.stride();
    double squares = kernels.dot(cells, at, cells, at, rows.stride());
    double limit = MAX_CHANGE * Math.sqrt(squares / (coverage[row] * rows.cols()));
    for (int cell = at; cell < at + rows.cols(); cell++) {
      if (Math.abs(cells[cell]) > limit) {
        cells[cell] = Math.copySign(limit, cells[cell]);
      }
    }
    return kernels.dot(cells, at, cells, at, rows.stride());
  }

  /** Some pairs of a signal's rows, each with the correlation of its changes. */
  static Graph correlations(DMatrixRMaj signal, Graph pairs) {
    int lag = lag(signal.numCols);
    double[][] units = new double[signal.numRows][Math.max(0, signal.numCols - lag)];
    for (int i = 0; i < units.length; i++) {
      int row = i;
      Arrays.setAll(units[i], t -> signal.get(row, t + lag) / 2 - signal.get(row, t) / 2);
      // Scaled twice, since the squares of readings in their own unit may overflow.
      double largest = Arrays.stream(units[i]).map(Math::abs).max().orElse(0);
      Arrays.setAll(units[i], t -> largest > 0 ? units[row][t] / largest : 0);
      double norm = Math.sqrt(Math.max(1, dot(units[i], units[i])));
      Arrays.setAll(units[i], t -> units[row][t] / norm);
    }
    double[] result = new double[pairs.edges()];
    Arrays.setAll(result, e -> dot(units[pairs.source(e)], units[pairs.target(e)]));
    return pairs.withWeights(result);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int t = 0; t < a.length; t++) {
      sum += a[t] * b[t];
    }
    return sum;
  }

  private static int lag(int steps) {
    return Math.min(LAG_STEPS, 1 + steps / 10);
  }

  /** Sensors by steps, with zero where a change is unknown. */
  Matrix rows() {
    return rows;
  }

  /** The share of the window in which a row's changes are known; 0 if it has not moved. */
  double coverage(int row) {
    return coverage[row];
  }

  /** The correlation of two rows of norm 1, over the steps of both. */
  double correlation(int i, int j) {
    int stride = rows.stride();
    return 1
        - distance(i, j, kernels.dot(rows.data(), i * stride, rows.data(), j * stride, stride)) / 2;
  }

  /** The squared distance between two rows with this inner product, over the steps of both. */
  double distance(int i, int j, double product) {
    double overlap =
        coverage[i] == coverage[j]
            ? 1
            : Math.sqrt(Math.max(coverage[i] / coverage[j], coverage[j] / coverage[i]));
    return Math.max(0, norms[i] + norms[j] - 2 * product * overlap);
  }
}
