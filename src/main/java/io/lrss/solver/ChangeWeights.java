package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.linalg.Quantiles;
import java.util.Arrays;

/**
 * The weights W on the cells of D(X) in a solve with a memory: a factor for each row, which evens
 * out how much the sensors move, and one for each wild change, which clips it. They are taken from
 * the signal that the solve starts at and then held, as in one round of reweighted least squares.
 */
final class ChangeWeights {
  /** A change counts for at most this many times the root mean square of its row. */
  private static final double MAX_CHANGE = 3;

  /** A larger factor on a quiet row would raise the curvature, and with it the iterations. */
  private static final double MAX_FACTOR = 1.25;

  private final Kernels kernels;
  private int[] cells = new int[64];
  private double[] shares = new double[64];
  private int clipped;
  private double[] factors = new double[0];
  private double[] shortfalls = new double[0];
  private double typical;

  ChangeWeights(Kernels kernels) {
    this.kernels = kernels;
  }

  /** Makes every weight 1. */
  void reset(int nodes) {
    clipped = 0;
    if (factors.length != nodes) {
      factors = new double[nodes];
      shortfalls = new double[nodes];
    }
    Arrays.fill(factors, 1);
    Arrays.fill(shortfalls, 0);
  }

  /** Takes the weights from these changes, and leaves their rows alone unless {@code scaled}. */
  void measure(Matrix changes, boolean scaled) {
    reset(changes.rows());
    double[] norms = new double[changes.rows()];
    double total = 0;
    for (int i = 0; i < norms.length; i++) {
      norms[i] = clipRow(changes, i);
      total += norms[i];
    }
    typical = Math.max(1e-100, scaled ? Quantiles.lowerMedian(norms) : total / norms.length);
    for (int i = 0; scaled && i < norms.length; i++) {
      factors[i] = Math.min(MAX_FACTOR, Math.sqrt(typical / norms[i]));
      shortfalls[i] = Math.max(0, typical - factors[i] * factors[i] * norms[i]);
    }
  }

  /** Lists a row's wild changes, and returns its squared norm once they are clipped. */
  private double clipRow(Matrix changes, int row) {
    double[] data = changes.data();
    int at = row * changes.stride();
    double norm = kernels.dot(data, at, data, at, changes.stride());
    double limit = MAX_CHANGE * MAX_CHANGE * norm / changes.cols();
    for (int cell = at; cell < at + changes.cols(); cell++) {
      double square = data[cell] * data[cell];
      if (square > limit) {
        if (clipped == cells.length) {
          cells = Arrays.copyOf(cells, 2 * clipped);
          shares = Arrays.copyOf(shares, 2 * clipped);
        }
        cells[clipped] = cell;
        shares[clipped++] = Math.sqrt(limit / square);
        norm -= square - limit;
      }
    }
    return norm;
  }

  /** Applies the weights of the wild changes. Those of the rows are part of the Laplacian. */
  void clip(Matrix changes) {
    for (int k = 0; k < clipped; k++) {
      changes.data()[cells[k]] *= shares[k];
    }
  }

  /** The factor of each row. */
  double[] factors() {
    return factors;
  }

  /**
   * What a quiet row's squared norm still lacks of the typical one. It is added to the row's
   * distances, or quiet sensors would be close to each other even if they are unrelated.
   */
  double shortfall(int row) {
    return shortfalls[row];
  }

  /** The squared norm of a typical row. */
  double typical() {
    return typical;
  }
}
