package io.lrss.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * An undirected weighted graph on nodes 0 to N - 1. Each edge appears once, with its source below
 * its target, in ascending order. A learned graph's weighted degrees sum to the number of nodes
 * that took part: with a memory, those that have a pair which may be an edge. Immutable.
 */
public final class Graph {
  private final int nodes;
  private final int[] sources;
  private final int[] targets;
  private final double[] weights;

  /** Takes the arrays over: they must be in edge order and never change. */
  Graph(int nodes, int[] sources, int[] targets, double[] weights) {
    this.nodes = nodes;
    this.sources = sources;
    this.targets = targets;
    this.weights = weights;
  }

  /** The graph with these edges, which must have source below target and be in ascending order. */
  public static Graph of(int nodes, int[] sources, int[] targets, double[] weights) {
    if (sources.length != targets.length || sources.length != weights.length) {
      throw new IllegalArgumentException("sources, targets and weights differ in length");
    }
    long previous = -1;
    for (int e = 0; e < sources.length; e++) {
      long place = (long) sources[e] * nodes + targets[e];
      if (sources[e] < 0 || sources[e] >= targets[e] || targets[e] >= nodes || place <= previous) {
        throw new IllegalArgumentException("edge " + e + " is out of range or out of order");
      }
      previous = place;
    }
    return new Graph(nodes, sources.clone(), targets.clone(), weights.clone());
  }

  /** The graph whose weights are the negative entries above the diagonal, with the sign turned. */
  public static Graph ofLaplacian(DMatrixRMaj laplacian) {
    int n = laplacian.numRows;
    int[] sources = new int[n * (n - 1) / 2];
    int[] targets = new int[sources.length];
    double[] weights = new double[sources.length];
    int count = 0;
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        if (laplacian.get(i, j) < 0) {
          sources[count] = i;
          targets[count] = j;
          weights[count++] = -laplacian.get(i, j);
        }
      }
    }
    return new Graph(
        n,
        Arrays.copyOf(sources, count),
        Arrays.copyOf(targets, count),
        Arrays.copyOf(weights, count));
  }

  /** The number of nodes. */
  public int nodes() {
    return nodes;
  }

  /** The number of edges. */
  public int edges() {
    return weights.length;
  }

  /** The lower end of an edge. */
  public int source(int edge) {
    return sources[edge];
  }

  /** The higher end of an edge. */
  public int target(int edge) {
    return targets[edge];
  }

  /** The weight of an edge, above zero. */
  public double weight(int edge) {
    return weights[edge];
  }

  /** A new dense N by N matrix: weighted degrees on the diagonal, minus the weights off it. */
  public DMatrixRMaj laplacian() {
    DMatrixRMaj laplacian = new DMatrixRMaj(nodes, nodes);
    for (int e = 0; e < weights.length; e++) {
      laplacian.set(sources[e], targets[e], -weights[e]);
      laplacian.set(targets[e], sources[e], -weights[e]);
      laplacian.add(sources[e], sources[e], weights[e]);
      laplacian.add(targets[e], targets[e], weights[e]);
    }
    return laplacian;
  }

  static Graph empty(int nodes) {
    return new Graph(nodes, new int[0], new int[0], new double[0]);
  }

  /** This graph among more nodes, given the ascending places of its own. */
  Graph spread(int[] places, int total) {
    if (total == nodes) {
      return this;
    }
    int[] newSources = new int[weights.length];
    int[] newTargets = new int[weights.length];
    for (int e = 0; e < weights.length; e++) {
      newSources[e] = places[sources[e]];
      newTargets[e] = places[targets[e]];
    }
    return new Graph(total, newSources, newTargets, weights);
  }

  /** This graph with every weight multiplied. */
  Graph scaled(double factor) {
    return withWeights(Arrays.stream(weights).map(w -> factor * w).toArray());
  }

  /** The same pairs with other weights. */
  Graph withWeights(double[] others) {
    return new Graph(nodes, sources, targets, others);
  }

  /** This graph without its later edges. */
  Graph first(int edges) {
    return edges == weights.length
        ? this
        : new Graph(
            nodes,
            Arrays.copyOf(sources, edges),
            Arrays.copyOf(targets, edges),
            Arrays.copyOf(weights, edges));
  }

  /** The relative change of the weights from an earlier graph on the same nodes. */
  double changeFrom(Graph earlier) {
    double change = 0;
    double size = Double.MIN_NORMAL;
    for (int e = 0, f = 0; e < edges() || f < earlier.edges(); ) {
      long mine = place(e);
      long theirs = earlier.place(f);
      double now = mine <= theirs ? weights[e++] : 0;
      double then = theirs <= mine ? earlier.weights[f++] : 0;
      change += (now - then) * (now - then);
      size += (now * now + then * then) / 2;
    }
    return Math.sqrt(change / size);
  }

  /** Ascends with the edges, and is greatest past the last. */
  private long place(int edge) {
    return edge < edges() ? (long) sources[edge] * nodes + targets[edge] : Long.MAX_VALUE;
  }

  /** The sum of the squares of the Laplacian's entries, those of its diagonal times a weight. */
  double squaredNorm(double degreeWeight) {
    double[] degrees = new double[nodes];
    double sum = 0;
    for (int e = 0; e < weights.length; e++) {
      degrees[sources[e]] += weights[e];
      degrees[targets[e]] += weights[e];
      sum += 2 * weights[e] * weights[e];
    }
    for (double degree : degrees) {
      sum += degreeWeight * degree * degree;
    }
    return sum;
  }
}
