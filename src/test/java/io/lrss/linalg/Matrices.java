package io.lrss.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Between EJML's matrices, which are the reference, and ours. */
final class Matrices {
  static final List<Kernels> BOTH_PATHS = List.of(Kernels.best(), Kernels.fallback());

  private Matrices() {}

  static DMatrixRMaj random(int rows, int cols, long seed) {
    return RandomMatrices_DDRM.rectangle(rows, cols, -1, 1, new Random(seed));
  }

  static Matrix of(DMatrixRMaj from) {
    Matrix to = new Matrix().zero(from.numRows, from.numCols);
    for (int i = 0; i < from.numRows; i++) {
      System.arraycopy(from.data, i * from.numCols, to.data(), i * to.stride(), from.numCols);
    }
    return to;
  }

  /** A workspace full of what an earlier, larger use could have left. */
  static Matrix dirty() {
    Matrix matrix = new Matrix().resize(200, 200);
    Arrays.fill(matrix.data(), Double.NaN);
    return matrix;
  }

  /** Checks the shape, every cell, and that the padding is zero. */
  static void assertEqual(Matrix actual, DMatrixRMaj expected, double tolerance) {
    assertThat(List.of(actual.rows(), actual.cols()))
        .containsExactly(expected.numRows, expected.numCols);
    double worst = 0;
    for (int k = 0; k < actual.length(); k++) {
      int i = k / actual.stride();
      int j = k % actual.stride();
      worst =
          Math.max(
              worst,
              Math.abs(actual.data()[k] - (expected.isInBounds(i, j) ? expected.get(i, j) : 0)));
    }
    assertThat(worst).isLessThanOrEqualTo(tolerance);
  }
}
