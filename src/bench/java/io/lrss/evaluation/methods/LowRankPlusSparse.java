package io.lrss.evaluation.methods;

import static io.lrss.evaluation.methods.Matrices.sum;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Minimises |X|* + lambda |Y - X|₁ / √max(N, M) + alpha tr(X' L X) by the ADMM of robust PCA on
 * graphs, which splits off the sparse part S = Y - X and a smooth copy W = X. Each call goes on
 * from the last, so the graph may change between calls.
 */
final class LowRankPlusSparse {
  private static final int SWEEPS = 5000;
  private static final int REBALANCE_EVERY = 10;
  private static final double IMBALANCE = 3;

  private final DMatrixRMaj y;
  private final double sparseWeight;
  private final double alpha;
  private DMatrixRMaj x;
  private DMatrixRMaj sparse;
  private DMatrixRMaj smooth;
  private DMatrixRMaj sparseMultiplier;
  private DMatrixRMaj smoothMultiplier;
  private double penalty = 0.25;
  private int sweeps;

  /** The readings should be of size about 1. */
  LowRankPlusSparse(DMatrixRMaj y, double lambda, double alpha) {
    this.y = y;
    this.sparseWeight = lambda / Math.sqrt(Math.max(y.numRows, y.numCols));
    this.alpha = alpha;
    x = y;
    smooth = y;
    sparse = y.createLike();
    sparseMultiplier = y.createLike();
    smoothMultiplier = y.createLike();
  }

  /** Returns whether both residuals came within the tolerance, relative to the readings. */
  boolean solve(DMatrixRMaj laplacian, double tolerance) {
    double enough = tolerance * Math.sqrt(Matrices.dot(y, y));
    DMatrixRMaj smoother = Matrices.smoother(2 * alpha / penalty, laplacian);
    for (int sweep = 1; sweep <= SWEEPS; sweep++) {
      sweeps++;
      DMatrixRMaj lastSparse = sparse;
      DMatrixRMaj lastSmooth = smooth;
      DMatrixRMaj target = sum(1, y, 1 / penalty, sparseMultiplier);
      DMatrixRMaj copy = sum(1, smooth, 1 / penalty, smoothMultiplier);
      x = SingularValues.shrink(sum(0.5, sum(1, target, -1, sparse), 0.5, copy), 0.5 / penalty);
      sparse = shrunk(sum(1, target, -1, x), sparseWeight / penalty);
      smooth = Matrices.times(smoother, sum(1, x, -1 / penalty, smoothMultiplier));
      DMatrixRMaj unexplained = sum(1, y, -1, sum(1, x, 1, sparse));
      DMatrixRMaj apart = sum(1, smooth, -1, x);
      sparseMultiplier = sum(1, sparseMultiplier, penalty, unexplained);
      smoothMultiplier = sum(1, smoothMultiplier, penalty, apart);

      double primal =
          Math.sqrt(Matrices.dot(unexplained, unexplained) + Matrices.dot(apart, apart));
      double moved =
          Math.hypot(Matrices.distance(sparse, lastSparse), Matrices.distance(smooth, lastSmooth));
      if (Math.max(primal, moved) <= enough) {
        return true;
      }
      if (sweep % REBALANCE_EVERY == 0
          && Math.max(primal, moved) > IMBALANCE * Math.min(primal, moved)) {
        penalty *= primal > moved ? 2 : 0.5;
        smoother = Matrices.smoother(2 * alpha / penalty, laplacian);
      }
    }
    return false;
  }

  DMatrixRMaj lowRank() {
    return x;
  }

  int sweeps() {
    return sweeps;
  }

  /** The objective without the term of the graph. */
  double cost() {
    return SingularValues.sum(x) + sparseWeight * CommonOps_DDRM.elementSumAbs(sum(1, y, -1, x));
  }

  private static DMatrixRMaj shrunk(DMatrixRMaj values, double threshold) {
    CommonOps_DDRM.apply(values, v -> Math.copySign(Math.max(0, Math.abs(v) - threshold), v));
    return values;
  }
}
