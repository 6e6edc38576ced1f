package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * A signal's changes, summed with a decay: how far it is from its exponential moving average. That
 * has more signal for its noise than one change, and shows a relation that comes a few steps late.
 * The sums are clipped, and have norm 1 in each row, or in a typical one. The memory takes them in.
 */
final class SlowChanges {
  private static final double SIGNAL_DECAY = 0.8;

  /**
   * The decay for readings that are a random walk. With a slower one, unrelated walks would
   * correlate by more than is put down to chance.
   */
  private static final double WALK_DECAY = 0.6;

  private static final double MAX_DECAY = 0.9;

  /** The span of the changes in {@link #correlations}. */
  private static final int LAG_STEPS = 3;

  /** A change counts for at most this many times the root mean square of its row. */
  private static final double MAX_CHANGE = 1.5;

  private final Kernels kernels;
  private final Window window;
  private final Matrix rows = new Matrix();
  private double[] coverage = new double[0];
  private double[] norms = new double[0];
  private final BitSet unknown = new BitSet();
  private boolean scaled;

  SlowChanges(Kernels kernels, Window window) {
    this.kernels = kernels;
    this.window = window;
  }

  /** Measures the readings, and gives each row norm 1. */
  void ofReadings() {
    measure((row, out) -> window.copyScaled(row, 0, out), this::decayFor, true);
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
        row -> SIGNAL_DECAY,
        scaled);
  }

  /** Writes a row, with NaN where it has no value. */
  private interface Source {
    void copy(int row, double[] out);
  }

  private void measure(Source source, ToDoubleFunction<double[]> decay, boolean scaled) {
    this.scaled = scaled;
    unknown.clear();
    int size = window.centres().length;
    rows.zero(size, window.steps());
    coverage = new double[size];
    norms = new double[size];
    double[] values = new double[window.steps()];
    double mean = 0;
    for (int i = 0; i < size; i++) {
      source.copy(i, values);
      difference(values);
      sum(values, Math.min(decay.applyAsDouble(values), 1 - 1.0 / longestSpan(values.length)), i);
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

  /** Bridges a row's short gaps, and replaces it by its changes, with NaN where unknown. */
  private void difference(double[] bridged) {
    int steps = bridged.length;
    for (int t = 0, last = -1; t < steps; t++) {
      if (!Double.isNaN(bridged[t])) {
        for (int k = last + 1; k < t && last >= 0 && t - last - 1 <= steps / 4; k++) {
          bridged[k] = bridged[last] + (bridged[t] - bridged[last]) * (k - last) / (t - last);
        }
        last = t;
      }
    }
    for (int t = steps - 1; t > 0; t--) {
      bridged[t] -= bridged[t - 1];
    }
    bridged[0] = Double.NaN;
    for (int t : window.breaks()) {
      bridged[t] = Double.NaN;
    }
  }

  /**
   * A noisy row can be averaged for longer before its sums are as alike from step to step as a
   * random walk's. The changes of a walk under white noise are a moving average of order one, and
   * its coefficient, which follows from their autocorrelation, is the decay that leaves them white.
   */
  private double decayFor(double[] changes) {
    double products = 0;
    double squares = Double.MIN_NORMAL;
    double last = 0;
    for (double change : changes) {
      double known = Double.isNaN(change) ? 0 : change;
      products += known * last;
      squares += known * known;
      last = known;
    }
    double reversal = Math.max(0, Math.min(0.5, -products / squares));
    double whitening = 2 * reversal / (1 + Math.sqrt(1 - 4 * reversal * reversal));
    return Math.min(MAX_DECAY, WALK_DECAY + (1 - WALK_DECAY) * whitening);
  }

  /** Writes a row's sums and its coverage. A sum starts anew after an unknown change. */
  private void sum(double[] changes, double decay, int row) {
    double[] cells = rows.data();
    int at = row * rows.stride();
    double sum = 0;
    int count = 0;
    for (int t = 0; t < changes.length; t++) {
      if (Double.isNaN(changes[t])) {
        sum = 0;
        unknown.set(at + t);
      } else {
        sum = decay * sum + changes[t];
        cells[at + t] = sum;
        count++;
      }
    }
    coverage[row] = (double) count / changes.length;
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
    int lag = Math.min(LAG_STEPS, longestSpan(signal.numCols));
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

  /** A window must hold a span many times over. */
  private static int longestSpan(int steps) {
    return 1 + steps / 10;
  }

  /** Sensors by steps, with zero where a change is unknown. */
  Matrix rows() {
    return rows;
  }

  /** The share of the window in which a row's changes are known; 0 if it has not moved. */
  double coverage(int row) {
    return coverage[row];
  }

  /** A row's squared norm. */
  double norm(int row) {
    return norms[row];
  }

  /** The correlation of two rows of norm 1, over the steps of both. */
  double correlation(int i, int j) {
    int stride = rows.stride();
    return 1
        - distance(i, j, kernels.dot(rows.data(), i * stride, rows.data(), j * stride, stride)) / 2;
  }

  /** The squared distance between two rows with this inner product, over the steps of both. */
  double distance(int i, int j, double product) {
    if (4 * Math.min(coverage[i], coverage[j]) < 3 * Math.max(coverage[i], coverage[j])) {
      return sharedDistance(i, j);
    }
    double overlap =
        coverage[i] == coverage[j]
            ? 1
            : Math.sqrt(Math.max(coverage[i] / coverage[j], coverage[j] / coverage[i]));
    return Math.max(0, norms[i] + norms[j] - 2 * product * overlap);
  }

  /**
   * Over the few steps of a newcomer the other row may be much quieter or livelier than over its
   * own, and that would pass for being far or near.
   */
  private double sharedDistance(int i, int j) {
    double first = 0;
    double second = 0;
    double product = 0;
    int count = 0;
    for (int t = 0, p = i * rows.stride(), q = j * rows.stride(); t < rows.cols(); t++, p++, q++) {
      if (!unknown.get(p) && !unknown.get(q)) {
        first += rows.data()[p] * rows.data()[p];
        second += rows.data()[q] * rows.data()[q];
        product += rows.data()[p] * rows.data()[q];
        count++;
      }
    }
    if (!(first * second > 0)) {
      return norms[i] + norms[j];
    }
    if (scaled) {
      return Math.max(0, 2 - 2 * product / Math.sqrt(first * second));
    }
    double mixed = 2 * product * Math.sqrt(coverage[i] * coverage[j]);
    return Math.max(0, coverage[i] * first + coverage[j] * second - mixed) * rows.cols() / count;
  }
}
