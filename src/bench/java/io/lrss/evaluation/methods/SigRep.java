package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/**
 * GL-SigRep: X. Dong, D. Thanou, P. Frossard and P. Vandergheynst, "Learning Laplacian matrix in
 * smooth graph signal representations", 2016. It minimises |X - Y|² + alpha tr(X' L X) + beta |L|²
 * by turns: the exact graph step, then X = (I + alpha L)⁻¹ Y.
 */
final class SigRep {
  private SigRep() {}

  static MethodResult estimate(Problem problem) {
    double alpha = problem.value(Parameter.ALPHA, 0.3);
    double limit = problem.value(Parameter.ITERATIONS, 100);
    SmoothestGraph graphs = new SmoothestGraph(problem, alpha);
    DMatrixRMaj y = problem.readings();
    DMatrixRMaj x = y;
    DMatrixRMaj laplacian = new DMatrixRMaj(y.numRows, y.numRows);
    for (int iteration = 1; ; iteration++) {
      Graph graph = graphs.of(x);
      DMatrixRMaj last = laplacian;
      laplacian = graph.laplacian();
      x = Matrices.times(Matrices.smoother(alpha, laplacian), y);
      boolean converged = Matrices.relativeError(last, laplacian) <= problem.tolerance();
      if (converged || iteration >= limit) {
        double objective = Math.pow(Matrices.distance(x, y), 2) + graphs.penalty(laplacian, x);
        Map<Parameter, Double> used = Map.of(Parameter.ALPHA, alpha, Parameter.BETA, graphs.beta());
        return new MethodResult(graph, x, OptionalDouble.of(objective), iteration, converged, used);
      }
    }
  }
}
