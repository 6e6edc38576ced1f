package io.lrss.evaluation.methods;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * GL-LogDet: B. Lake and J. Tenenbaum, "Discovering structure by learning sparse graphs", 2010. It
 * minimises tr(S P) - log det P + lambda |W|₁ over precisions P = L + I/σ², where S is the
 * covariance, here scaled to a mean variance of 1.
 *
 * <p>The source calls a general convex solver. Here each weight in turn takes its best value, which
 * has a closed form and changes the inverse of P by rank one.
 */
final class LogDet {
  private final int n;
  private final double lambda;
  private final DMatrixRMaj costs;
  private final DMatrixRMaj weights;
  private DMatrixRMaj inverse;
  private double ridge = 1;
  private double logDeterminant;

  LogDet(DMatrixRMaj covariance, double lambda) {
    this.n = covariance.numRows;
    this.lambda = lambda;
    costs = Matrices.edgeForms(covariance);
    weights = covariance.createLike();
    inverse = CommonOps_DDRM.identity(n);
  }

  static MethodResult estimate(Problem problem) {
    double lambda = problem.value(Parameter.LAMBDA, 0.1);
    double limit = problem.value(Parameter.ITERATIONS, 1000);
    LogDet fit = new LogDet(covariance(problem.readings()), lambda);
    int iterations = 0;
    boolean converged = false;
    while (!converged && iterations < limit) {
      converged = fit.sweep() <= problem.tolerance();
      iterations++;
    }
    return new MethodResult(
        Graphs.ofWeights(fit.weights),
        null,
        OptionalDouble.of(fit.objective()),
        iterations,
        converged,
        Map.of(Parameter.LAMBDA, lambda));
  }

  /** The covariance scaled to trace N; the identity for readings that never change. */
  static DMatrixRMaj covariance(DMatrixRMaj y) {
    DMatrixRMaj moments = Matrices.gram(Matrices.centredRows(y));
    double trace = CommonOps_DDRM.trace(moments);
    return trace > 0
        ? Matrices.scaled(y.numRows / trace, moments)
        : CommonOps_DDRM.identity(y.numRows);
  }

  /** Improves every weight and then σ. Returns the largest relative gradient that it met. */
  double sweep() {
    double worst = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        worst = Math.max(worst, improve(i, j));
      }
    }
    Eigendecomposition spectrum = Eigendecomposition.of(Graphs.laplacian(weights));
    double[] values = Arrays.stream(spectrum.values()).map(v -> Math.max(v, 0)).toArray();
    // At the best ridge tr(P⁻¹) = tr(S) = N. Newton's steps rise to it from 1/N, a lower bound.
    ridge = 1.0 / n;
    for (double step = 1; step > 1e-14 * ridge; ridge += step) {
      double trace = 0;
      double slope = 0;
      for (double value : values) {
        trace += 1 / (value + ridge);
        slope += 1 / ((value + ridge) * (value + ridge));
      }
      step = (trace - n) / slope;
    }
    inverse = spectrum.map(value -> 1 / (value + ridge));
    logDeterminant = Arrays.stream(values).map(value -> Math.log(value + ridge)).sum();
    return worst;
  }

  private double improve(int i, int j) {
    double resistance = inverse.get(i, i) + inverse.get(j, j) - 2 * inverse.get(i, j);
    double cost = Math.max(0, costs.get(i, j)) + 2 * lambda;
    double change = Math.max(-weights.get(i, j), 1 / cost - 1 / resistance);
    if (change == 0) {
      return 0;
    }
    weights.add(i, j, change);
    weights.add(j, i, change);
    double[] cells = inverse.data;
    double[] image = new double[n];
    Matrices.KERNELS.combine(1, cells, i * n, -1, cells, j * n, image, 0, n);
    double factor = -change / (1 + change * resistance);
    for (int k = 0; k < n; k++) {
      Matrices.KERNELS.combine(1, cells, k * n, factor * image[k], image, 0, cells, k * n, n);
    }
    return Math.abs(resistance / cost - 1);
  }

  /** P, unscaled. */
  DMatrixRMaj precision() {
    return Matrices.sum(1, Graphs.laplacian(weights), ridge, CommonOps_DDRM.identity(n));
  }

  private double objective() {
    return Matrices.dot(weights, costs) / 2
        + ridge * n
        - logDeterminant
        + lambda * CommonOps_DDRM.elementSum(weights);
  }
}
