package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/**
 * LGE: R. Liu, H. Nejati, S. H. Safavi and N.-M. Cheung, "Simultaneous low-rank component and graph
 * estimation for high-dimensional graph signals", 2017. From a nearest-neighbour graph of the
 * readings, it takes turns at {@link LowRankPlusSparse} and at the graph on which the low-rank part
 * is smoothest. The trace is held at N, without which the best graph is empty. The weights apply to
 * readings scaled to size 1.
 */
final class Lge {
  private static final int FIRST_NEIGHBOURS = 5;

  private Lge() {}

  static MethodResult estimate(Problem problem) {
    double alpha = problem.value(Parameter.ALPHA, 0.003);
    double lambda = problem.value(Parameter.LAMBDA, 1);
    double limit = problem.value(Parameter.ITERATIONS, 50);
    DMatrixRMaj y = problem.readings();
    double unit = Matrices.unit(y);
    var split = new LowRankPlusSparse(Matrices.scaled(1 / unit, y), lambda, alpha);
    SmoothestGraph graphs = new SmoothestGraph(problem, alpha);
    DMatrixRMaj laplacian =
        KnnGraph.graph(Problem.of(y, problem.settings()), FIRST_NEIGHBOURS).laplacian();
    for (int iteration = 1; ; iteration++) {
      boolean solved = split.solve(laplacian, problem.tolerance());
      DMatrixRMaj x = split.lowRank();
      Graph graph = graphs.of(x);
      DMatrixRMaj last = laplacian;
      laplacian = graph.laplacian();
      boolean converged = solved && Matrices.relativeError(last, laplacian) <= problem.tolerance();
      if (converged || iteration >= limit) {
        return new MethodResult(
            graph,
            Matrices.scaled(unit, x),
            OptionalDouble.of(split.cost() + graphs.penalty(laplacian, x)),
            iteration,
            converged,
            Map.of(
                Parameter.ALPHA, alpha, Parameter.BETA, graphs.beta(), Parameter.LAMBDA, lambda));
      }
    }
  }
}
