package io.lrss.evaluation.methods;

import static io.lrss.evaluation.methods.Matrices.KERNELS;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** The paper's operator D for a symmetric R, and its adjoint. */
final class DifferenceOperator {
  private final DMatrixRMaj r;
  private final boolean diagonal;

  DifferenceOperator(DMatrixRMaj r) {
    this.r = r;
    this.diagonal = MatrixFeatures_DDRM.isUpperTriangle(r, 0, 0);
  }

  /** Columns x(t) - R x(t - 1); the first is x(1). */
  DMatrixRMaj of(DMatrixRMaj x) {
    return lessShifted(x, 0, 1);
  }

  /** Columns e(t) - R e(t + 1); the last is e(M). */
  DMatrixRMaj adjoint(DMatrixRMaj e) {
    return lessShifted(e, 1, 0);
  }

  private DMatrixRMaj lessShifted(DMatrixRMaj x, int from, int to) {
    DMatrixRMaj carried = diagonal ? x : Matrices.times(r, x);
    DMatrixRMaj result = x.copy();
    int length = x.numCols - 1;
    for (int i = 0; i < x.numRows; i++) {
      int row = i * x.numCols;
      int at = row + to;
      double weight = diagonal ? -r.get(i, i) : -1;
      KERNELS.combine(1, x.data, at, weight, carried.data, row + from, result.data, at, length);
    }
    return result;
  }
}
