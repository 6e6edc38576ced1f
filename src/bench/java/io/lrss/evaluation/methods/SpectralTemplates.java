package io.lrss.evaluation.methods;

import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * SpecTemp: S. Segarra, A. Marques, G. Mateos and A. Ribeiro, "Network topology inference from
 * spectral templates", 2017, in its form for smooth signals and noisy templates: the sparsest
 * Laplacian that is near a matrix with the covariance's eigenvectors, whose eigenvalues rise as the
 * covariance's fall. Its heaviest edges are kept.
 *
 * <p>It minimises lambda |W|₁ + distance²/2, which is the source's bound on the distance in
 * Lagrangian form, by accelerated proximal gradients.
 */
final class SpectralTemplates {
  /** Each eigenvalue is at least GAP above the one LAG places before it. That sets L's scale. */
  static final int LAG = 3;

  static final double GAP = 0.1;

  private final DMatrixRMaj templates;
  private final DMatrixRMaj transposed;
  private final NodePotentials projection;
  private final double lambda;
  private DMatrixRMaj weights;
  private int iterations;

  /** The templates are orthonormal rows, the smoothest first. */
  SpectralTemplates(DMatrixRMaj templates, double lambda) {
    this.templates = templates;
    this.transposed = Matrices.transposed(templates);
    this.lambda = lambda;
    // In the proximal step each degree is -2 u.
    projection =
        new NodePotentials(templates.numRows, (edges, rest) -> Math.min(0, -rest / (edges + 2)));
    weights = templates.createLike();
  }

  static MethodResult estimate(Problem problem) {
    double lambda = problem.value(Parameter.LAMBDA, 0.01);
    DMatrixRMaj covariance = LogDet.covariance(Matrices.centredColumns(problem.readings()));
    // The constant vector is every Laplacian's first eigenvector, so it is made the strongest.
    CommonOps_DDRM.add(covariance, 2);
    Eigendecomposition falling = Eigendecomposition.of(Matrices.scaled(-1, covariance));
    SpectralTemplates fit = new SpectralTemplates(falling.vectors(), lambda);
    boolean converged = fit.solve(problem.tolerance(), problem.value(Parameter.ITERATIONS, 2000));

    return new MethodResult(
        Graphs.strongest(fit.weights, problem.degree()),
        null,
        OptionalDouble.of(fit.objective(fit.weights)),
        fit.iterations,
        converged,
        Map.of(Parameter.DEGREE, problem.degree(), Parameter.LAMBDA, lambda));
  }

  /** Returns whether the weights came to rest within the limit. */
  boolean solve(double tolerance, double limit) {
    DMatrixRMaj ahead = weights;
    for (int run = 0; iterations < limit; run++) {
      iterations++;
      DMatrixRMaj last = weights;
      DMatrixRMaj nearest = nearestOnTemplates(Graphs.laplacian(ahead));
      DMatrixRMaj cost = Matrices.scaled(-0.5, Matrices.edgeForms(nearest));
      CommonOps_DDRM.add(cost, lambda);
      weights = projection.weights(cost, tolerance / 1000);
      if (Matrices.relativeError(ahead, weights) <= tolerance / 10) {
        return true;
      }
      DMatrixRMaj step = Matrices.sum(1, weights, -1, last);
      if (Matrices.dot(step, ahead) > Matrices.dot(step, weights)) {
        // The momentum points uphill.
        run = 0;
      }
      ahead = Matrices.sum(1, weights, run / (run + 3.0), step);
    }
    return false;
  }

  DMatrixRMaj weights() {
    return weights;
  }

  double objective(DMatrixRMaj candidate) {
    DMatrixRMaj laplacian = Graphs.laplacian(candidate);
    return lambda * CommonOps_DDRM.elementSum(candidate)
        + Math.pow(Matrices.distance(laplacian, nearestOnTemplates(laplacian)), 2) / 2;
  }

  private DMatrixRMaj nearestOnTemplates(DMatrixRMaj matrix) {
    DMatrixRMaj products = Matrices.times(templates, matrix);
    CommonOps_DDRM.elementMult(products, templates);
    DMatrixRMaj scaled = templates.copy();
    CommonOps_DDRM.multRows(rising(CommonOps_DDRM.sumRows(products, null).data), scaled);
    return Matrices.times(transposed, scaled);
  }

  /** The nearest eigenvalues that keep the gaps: each chain's adjacent violators are pooled. */
  static double[] rising(double[] values) {
    double[] nearest = new double[values.length];
    double[] sums = new double[values.length];
    int[] counts = new int[values.length];
    for (int chain = 0; chain < LAG; chain++) {
      int top = -1;
      for (int k = chain; k < values.length; k += LAG) {
        sums[++top] = values[k] - GAP * Math.floorDiv(k, LAG);
        counts[top] = 1;
        for (; top > 0 && sums[top - 1] / counts[top - 1] > sums[top] / counts[top]; top--) {
          sums[top - 1] += sums[top];
          counts[top - 1] += counts[top];
        }
      }
      for (int pool = 0, k = chain; pool <= top; pool++) {
        for (int member = 0; member < counts[pool]; member++, k += LAG) {
          nearest[k] = sums[pool] / counts[pool] + GAP * Math.floorDiv(k, LAG);
        }
      }
    }
    return nearest;
  }
}
