package io.lrss.evaluation.methods;

import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/**
 * GMS, graphical model selection: A. Jung, "Learning the conditional independence structure of
 * stationary time series: a multitask learning approach", 2015. A sensor's neighbours are those
 * with large coefficients in a {@link MultitaskLasso} on the {@link SpectralDensity}. An edge
 * weighs the sum of what its two ends give each other, and the wanted degree sets the threshold.
 */
final class ModelSelection {
  private static final int FREQUENCIES = 4;

  private ModelSelection() {}

  static MethodResult estimate(Problem problem) {
    double lambda = problem.value(Parameter.LAMBDA, 0.05);
    double width = problem.value(Parameter.WIDTH, 2);
    double limit = problem.value(Parameter.ITERATIONS, 1000);
    SpectralDensity density = SpectralDensity.of(problem.readings(), width, FREQUENCIES);
    int n = density.sensors();
    DMatrixRMaj weights = new DMatrixRMaj(n, n);
    double objective = 0;
    int iterations = 0;
    boolean converged = true;
    for (int i = 0; i < n; i++) {
      MultitaskLasso lasso = new MultitaskLasso(density, i, lambda);
      int sweeps = 0;
      boolean settled = false;
      while (!settled && sweeps < limit) {
        settled = lasso.sweep() <= problem.tolerance();
        sweeps++;
      }
      converged &= settled;
      iterations = Math.max(iterations, sweeps);
      objective += lasso.objective();
      for (int j = 0; j < n; j++) {
        weights.add(i, j, lasso.size(j));
        weights.add(j, i, lasso.size(j));
      }
    }
    return new MethodResult(
        Graphs.strongest(weights, problem.degree()),
        null,
        OptionalDouble.of(objective),
        iterations,
        converged,
        Map.of(
            Parameter.DEGREE, problem.degree(), Parameter.LAMBDA, lambda, Parameter.WIDTH, width));
  }
}
