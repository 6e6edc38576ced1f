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

  /**
   * On a network of low rank, the share of a row's noise that counts towards its norm. What remains
   * of pure noise is tiny, but has the shape of the network's components, and scaled up it would
   * match them well.
   */
  private static final double NOISE_SHARE = 0.1;

  private final Kernels kernels;
  private final Window window;
  private final Matrix rows = new Matrix();
  private double[] coverage = new double[0];
  private double[] norms = new double[0];
  private double[] bridged = new double[0];

  SlowChanges(Kernels kernels, Window window) {
    this.kernels = kernels;
    this.window = window;
  }

  /**
   * Measures a standardised signal. On a homogeneous network its rows keep their relative sizes.
   */
  void measure(Matrix signal, Tuning tuning) {
    boolean scaled = !tuning.isHomogeneous();
    int nodes = signal.rows();
    rows.zero(nodes, signal.cols());
    coverage = new double[nodes];
    norms = new double[nodes];
    bridged = new double[signal.cols()];
    double mean = 0;
    for (int i = 0; i < nodes; i++) {
      double noise = difference(signal, i);
      norms[i] =
          coverage[i] > 0 ? clip(i) + (scaled && tuning.isLowRank() ? NOISE_SHARE * noise : 0) : 0;
      coverage[i] = norms[i] > 1e-200 ? coverage[i] : 0;
      mean += coverage[i] > 0 ? norms[i] / coverage[i] / nodes : 0;
    }
    for (int i = 0; i < nodes; i++) {
      double unit = scaled ? norms[i] : mean * coverage[i];
      kernels.scaleRow(rows, i, coverage[i] > 0 ? 1 / Math.sqrt(unit) : 0);
      norms[i] = coverage[i] > 0 ? norms[i] / unit : 0;
    }
  }

  /** Writes a row's changes and its coverage, and returns the squared norm of their noise. */
  private double difference(Matrix signal, int node) {
    int steps = signal.cols();
    double noise = 0;
    // The solver's fills follow the graph, and so must not count as evidence for it.
    for (int t = 0, last = -1; t < steps; t++) {
      bridged[t] = window.isObserved(node, t) ? signal.get(node, t) : Double.NaN;
      if (!Double.isNaN(bridged[t])) {
        for (int k = last + 1; k < t && last >= 0 && t - last - 1 <= steps / 4; k++) {
          bridged[k] = bridged[last] + (bridged[t] - bridged[last]) * (k - last) / (t - last);
        }
        last = t;
        double removed = window.y().get(node, t) - bridged[t];
        noise += 2 * removed * removed;
      }
    }
    int lag = lag(steps);
    int count = 0;
    for (int t = 1, unbroken = 0; t < steps; t++) {
      unbroken = window.follows(t) ? unbroken + 1 : 0;
      double change = unbroken >= lag ? bridged[t] - bridged[t - lag] : Double.NaN;
      if (!Double.isNaN(change)) {
        rows.set(node, t, change);
        count++;
      }
    }
    coverage[node] = (double) count / steps;
    return noise;
  }

  /** Clips a row, and returns its squared norm. */
  private double clip(int node) {
    double[] cells = rows.data();
    int at = node * rows.stride();
    double squares = kernels.dot(cells, at, cells, at, rows.stride());
    double limit = MAX_CHANGE * Math.sqrt(squares / (coverage[node] * rows.cols()));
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
    PairList result = new PairList(pairs.nodes());
    for (int e = 0; e < pairs.edges(); e++) {
      result.add(
          pairs.source(e), pairs.target(e), dot(units[pairs.source(e)], units[pairs.target(e)]));
    }
    return result.graph();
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

  /** Nodes by steps, with zero where a change is unknown. */
  Matrix rows() {
    return rows;
  }

  /** The share of the window in which a node's changes are known; 0 if it has not moved. */
  double coverage(int node) {
    return coverage[node];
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
