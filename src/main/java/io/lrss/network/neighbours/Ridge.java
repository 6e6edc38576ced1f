package io.lrss.network.neighbours;

import io.lrss.linalg.Kernels;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Ridge regression without an intercept: the w that minimises |y - Xw|² + Σ λ_a w_a². */
public final class Ridge {
  private static final Kernels KERNELS = Kernels.best();

  /** The penalty on each weight. */
  public interface Penalty {
    /** The λ of an input whose squares have this sum. */
    double of(int input, double energy);
  }

  private Ridge() {}

  /**
   * The weights, by Cholesky on the normal equations; null if there is no input or they are
   * singular.
   *
   * @param x a row for each input, of which the first {@code n} values count
   */
  public static double @Nullable [] fit(double[][] x, double[] y, int n, Penalty penalty) {
    int size = x.length;
    DMatrixRMaj gram = new DMatrixRMaj(size, size);
    DMatrixRMaj moments = new DMatrixRMaj(size, 1);
    for (int a = 0; a < size; a++) {
      moments.set(a, KERNELS.dot(x[a], 0, y, 0, n));
      for (int b = 0; b <= a; b++) {
        double product = KERNELS.dot(x[a], 0, x[b], 0, n);
        gram.set(a, b, product);
        gram.set(b, a, product);
      }
      gram.add(a, a, penalty.of(a, gram.get(a, a)));
    }
    DMatrixRMaj weights = new DMatrixRMaj(size, 1);
    return size > 0 && CommonOps_DDRM.solveSPD(gram, moments, weights) ? weights.data : null;
  }
}
