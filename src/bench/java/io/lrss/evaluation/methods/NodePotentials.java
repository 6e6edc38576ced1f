package io.lrss.evaluation.methods;

import org.ejml.data.DMatrixRMaj;

/**
 * Coordinate ascent on the dual of a graph problem whose weights are max(0, u(i) + u(j) - cost(i,
 * j)), with one condition on each node's degree. The potentials u are kept between calls.
 */
final class NodePotentials {
  /** The condition on a degree. */
  @FunctionalInterface
  interface Condition {
    /** The potential u that meets it, if the node's degree is edges u + rest. */
    double potential(int edges, double rest);
  }

  private static final int SWEEPS = 20_000;

  private final Condition condition;
  private final double[] u;
  private int sweeps;
  private boolean converged;

  NodePotentials(int nodes, Condition condition) {
    this.condition = condition;
    this.u = new double[nodes];
  }

  /** The weights, once no potential moves by more than the accuracy. */
  DMatrixRMaj weights(DMatrixRMaj cost, double accuracy) {
    converged = false;
    for (int sweep = 0; !converged && sweep < SWEEPS; sweep++) {
      double moved = 0;
      for (int i = 0; i < u.length; i++) {
        double before = u[i];
        settle(i, cost);
        moved = Math.max(moved, Math.abs(u[i] - before));
      }
      sweeps++;
      converged = moved <= accuracy;
    }
    DMatrixRMaj weights = cost.createLike();
    for (int i = 0; i < u.length; i++) {
      for (int j = 0; j < i; j++) {
        double weight = Math.max(0, u[i] + u[j] - cost.unsafe_get(i, j));
        weights.unsafe_set(i, j, weight);
        weights.unsafe_set(j, i, weight);
      }
    }
    return weights;
  }

  /**
   * The degree is convex in u(i), so a solution on any set of edges is too high or right. Solving
   * again on the edges that it leaves comes down to the answer.
   */
  private void settle(int i, DMatrixRMaj cost) {
    int lastEdges = -1;
    for (int round = 0; round <= u.length; round++) {
      int edges = 0;
      double rest = 0;
      double best = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < u.length; j++) {
        double offer = j == i ? Double.NEGATIVE_INFINITY : u[j] - cost.unsafe_get(i, j);
        best = offer > best ? offer : best;
        if (u[i] + offer > 0) {
          edges++;
          rest += offer;
        }
      }
      if (edges == lastEdges) {
        return;
      }
      lastEdges = Math.max(1, edges);
      u[i] = condition.potential(lastEdges, edges == 0 ? best : rest);
    }
  }

  int sweeps() {
    return sweeps;
  }

  boolean converged() {
    return converged;
  }
}
