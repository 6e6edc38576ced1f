package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The log-degree model: V. Kalofolias, "How to learn a graph from smooth signals", 2016. It
 * minimises alpha |W ∘ Z|₁ - Σ log degree(i) + |W|²/2; the source's other two weights only rescale
 * W. Z holds the squared distances between the sensors' changes y(t) - carry y(t - 1), scaled to a
 * mean of 1, and alpha follows from the wanted degree.
 *
 * <p>The source uses a primal-dual splitting. Here the dual is solved node by node, which gives
 * exact zeros.
 */
final class LogDegree {
  private LogDegree() {}

  static MethodResult estimate(Problem problem) {
    double carry = problem.value(Parameter.CARRY, 1);
    DMatrixRMaj distances = distances(problem.readings(), carry);
    NodePotentials potentials = potentials(distances.numRows);
    double accuracy = problem.tolerance() / 100;
    DegreeSearch search = new DegreeSearch(problem.degree(), 1);
    search.find(
        spread ->
            Graphs.ofWeights(potentials.weights(Matrices.scaled(1 / spread, distances), accuracy)));
    double alpha = 1 / search.value();
    DMatrixRMaj weights = potentials.weights(Matrices.scaled(alpha, distances), accuracy);
    double objective =
        alpha * Matrices.dot(weights, distances)
            - Arrays.stream(CommonOps_DDRM.sumRows(weights, null).data).map(Math::log).sum()
            + Matrices.dot(weights, weights) / 2;
    Graph graph = Graphs.ofWeights(weights);
    return new MethodResult(
        graph,
        null,
        OptionalDouble.of(objective),
        potentials.sweeps(),
        potentials.converged(),
        Map.of(Parameter.ALPHA, alpha, Parameter.CARRY, carry));
  }

  /** At the minimum each degree is 1 / (2 u). */
  static NodePotentials potentials(int nodes) {
    return new NodePotentials(
        nodes, (edges, rest) -> (Math.sqrt(rest * rest + 2 * edges) - rest) / (2 * edges));
  }

  private static DMatrixRMaj distances(DMatrixRMaj y, double carry) {
    DMatrixRMaj r = Matrices.scaled(carry, CommonOps_DDRM.identity(y.numRows));
    DMatrixRMaj changes =
        CommonOps_DDRM.extract(new DifferenceOperator(r).of(y), 0, y.numRows, 1, y.numCols);
    DMatrixRMaj distances = Matrices.squaredDistances(changes);
    return Matrices.scaled(1 / Matrices.unit(distances), distances);
  }
}
