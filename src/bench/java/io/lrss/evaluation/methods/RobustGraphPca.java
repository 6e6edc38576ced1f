package io.lrss.evaluation.methods;

import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/**
 * RPCAG: N. Shahid, V. Kalofolias, X. Bresson, M. Bronstein and P. Vandergheynst, "Robust principal
 * component analysis on graphs", 2015. It is {@link LowRankPlusSparse} with the normalised
 * Laplacian of the sensors' nearest-neighbour graph, on readings centred at each step and scaled to
 * size 1.
 */
final class RobustGraphPca {
  private RobustGraphPca() {}

  static MethodResult estimate(Problem problem) {
    double neighbours = problem.value(Parameter.NEIGHBOURS, 5);
    double alpha = problem.value(Parameter.ALPHA, 0.003);
    double lambda = problem.value(Parameter.LAMBDA, 1);
    DMatrixRMaj centred = Matrices.centredColumns(problem.readings());
    double unit = Matrices.unit(centred);
    DMatrixRMaj laplacian = Graphs.normalizedLaplacian(KnnGraph.graph(problem, neighbours));
    var split = new LowRankPlusSparse(Matrices.scaled(1 / unit, centred), lambda, alpha);
    boolean converged = split.solve(laplacian, problem.tolerance());
    DMatrixRMaj x = split.lowRank();
    return new MethodResult(
        null,
        Matrices.sum(1, problem.readings(), 1, Matrices.sum(unit, x, -1, centred)),
        OptionalDouble.of(split.cost() + alpha * Matrices.dot(x, Matrices.times(laplacian, x))),
        split.sweeps(),
        converged,
        Map.of(Parameter.NEIGHBOURS, neighbours, Parameter.ALPHA, alpha, Parameter.LAMBDA, lambda));
  }
}
