package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.function.DoubleFunction;

/** Finds the value of a weight at which a graph has a wanted mean degree. */
final class DegreeSearch {
  private static final double REACH = 1e6;
  private static final int TRIALS = 40;

  private final double degree;
  private final double guess;
  private double value;

  DegreeSearch(double degree, double guess) {
    this.degree = degree;
    this.guess = guess;
    this.value = guess;
  }

  /**
   * The graph within 1% or one edge of the degree, where there is one. The search starts at the
   * last answer and keeps it if it still serves, so that a method that calls it in a loop settles.
   *
   * @param graphAt gives more edges for a larger value
   */
  Graph find(DoubleFunction<Graph> graphAt) {
    Graph graph = graphAt.apply(value);
    double wanted = Math.min(degree, graph.nodes() - 1) * graph.nodes() / 2;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
      if (Math.abs(graph.edges() - wanted) <= Math.max(1, wanted / 100)) {
        break;
      }
      if (graph.edges() < wanted) {
        low = value;
      } else {
        high = value;
      }
      double next = value * Math.pow(wanted / Math.max(1, graph.edges()), 2 + trial);
      next = next > low && next < high ? next : Math.sqrt(low * high);
      if (!(next > guess / REACH && next < guess * REACH)) {
        break;
      }
      value = next;
      graph = graphAt.apply(value);
    }
    return graph;
  }

  double value() {
    return value;
  }
}
