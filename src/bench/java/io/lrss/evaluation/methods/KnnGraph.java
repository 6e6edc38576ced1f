package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The k-nearest-neighbour graph of U. von Luxburg, "A tutorial on spectral clustering", 2007, on
 * the sensors' places, or on their readings where there are none. Two sensors are joined if either
 * is among the other's nearest, with weight exp(-d²/2σ²), where σ² is the mean d² of the edges.
 */
final class KnnGraph {
  /** Taking the edges of both ends gives about this many neighbours for each of k. */
  private static final double DEGREE_PER_NEIGHBOUR = 1.2;

  private KnnGraph() {}

  static MethodResult estimate(Problem problem) {
    double fallback = Math.max(1, Math.rint(problem.degree() / DEGREE_PER_NEIGHBOUR));
    double k = problem.value(Parameter.NEIGHBOURS, fallback);
    return new MethodResult(
        graph(problem, k), null, OptionalDouble.empty(), 0, true, Map.of(Parameter.NEIGHBOURS, k));
  }

  static Graph graph(Problem problem, double k) {
    DMatrixRMaj distances =
        Matrices.squaredDistances(Objects.requireNonNullElse(problem.places(), problem.readings()));
    DMatrixRMaj weights = Graphs.nearest(distances, (int) k);
    double spread = Matrices.dot(weights, distances) / CommonOps_DDRM.elementSum(weights);
    for (int cell = 0; spread > 0 && cell < weights.getNumElements(); cell++) {
      weights.data[cell] *= Math.exp(-distances.data[cell] / (2 * spread));
    }
    return Graphs.ofWeights(weights);
  }
}
