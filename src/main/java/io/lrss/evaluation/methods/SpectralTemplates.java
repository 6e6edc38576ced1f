package io.lrss.evaluation.methods;

import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * SpecTemp: S. Segarra, A. Marques, G. Mateos and A. Ribeiro, "Network topology inference from
 * spectral templates", 2017, in its form for noisy templates: the sparsest adjacency matrix W that
 * is near a matrix with the covariance's eigenvectors. Its heaviest edges are kept.
 *
 * <p>It minimises lambda |W|₁ + distance²/2, which is the source's bound on the distance in
 * Lagrangian form, by accelerated projected gradients. Every degree is at least 1, where the source
 * fixes the first node's: that way the order of the sensors does not matter.
 */
final class SpectralTemplates {
  private final DMatrixRMaj templates;
  private final DMatrixRMaj transposed;
  private final NodePotentials projection;
  private final double lambda;
  private DMatrixRMaj weights;
  private int iterations;

  /** The templates are orthonormal rows. */
  SpectralTemplates(DMatrixRMaj templates, double lambda) {
    this.templates = templates;
    this.transposed = Matrices.transposed(templates);
    this.lambda = lambda;
    projection =
        new NodePotentials(templates.numRows, (edges, rest) -> Math.max(0, (1 - rest) / edges));
    weights = templates.createLike();
  }

  static Estimate estimate(Problem problem) {
    double lambda = problem.value(Parameter.LAMBDA, 0.01);
    Spectrum covariance = Spectrum.of(LogDet.covariance(problem.readings()));
    SpectralTemplates fit = new SpectralTemplates(covariance.vectors(), lambda);
    boolean converged = fit.solve(problem.tolerance(), problem.value(Parameter.ITERATIONS, 2000));
    double objective =
        lambda * CommonOps_DDRM.elementSum(fit.weights)
            + Math.pow(Matrices.distance(fit.weights, fit.nearestOnTemplates(fit.weights)), 2) / 2;
    return new Estimate(
        Graphs.strongest(fit.weights, problem.degree()),
        null,
        OptionalDouble.of(objective),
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
      DMatrixRMaj cost = Matrices.scaled(-1, nearestOnTemplates(ahead));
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

  private DMatrixRMaj nearestOnTemplates(DMatrixRMaj matrix) {
    DMatrixRMaj products = Matrices.times(templates, matrix);
    CommonOps_DDRM.elementMult(products, templates);
    DMatrixRMaj scaled = templates.copy();
    CommonOps_DDRM.multRows(CommonOps_DDRM.sumRows(products, null).data, scaled);
    return Matrices.times(transposed, scaled);
  }
}
