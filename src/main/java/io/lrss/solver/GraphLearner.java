package io.lrss.solver;

import org.ejml.data.DMatrixRMaj;

/** The exact graph step on its own, for costs that the caller has. Not safe for several threads. */
public final class GraphLearner {
  private final GraphDual newton = new GraphDual();
  private final Pairs pairs = new Pairs();
  private double[] dual = new double[0];

  /** A learner that starts each call from its last answer, when the size is the same. */
  public GraphLearner() {}

  /**
   * Minimises the sum over pairs of w(i, j) cost(i, j), plus beta |L|², over the Laplacians of
   * trace N. For a smoothness term the cost is alpha times a squared distance; for the projection
   * of a symmetric T it is -2 (T(i, i) + T(j, j) - 2 T(i, j)), with beta 1.
   *
   * @param cost N by N, finite, of any sign; only the entries above the diagonal are read
   */
  public Graph learn(DMatrixRMaj cost, double beta) {
    int n = cost.numRows;
    if (n != cost.numCols || n < 2 || !(beta > 0)) {
      throw new IllegalArgumentException("needs a square cost of 2 or more rows, and beta above 0");
    }
    pairs.size = 0;
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        if (!Double.isFinite(cost.get(i, j))) {
          throw new IllegalArgumentException("the cost at " + i + ", " + j + " is not finite");
        }
        pairs.add(i, j, cost.get(i, j));
      }
    }
    if (dual.length != n) {
      dual = new double[n];
    }
    newton.minimise(pairs, 1 / (4 * beta), dual, 1e-12);
    return newton.graph(pairs);
  }
}
