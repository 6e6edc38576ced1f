package io.lrss.evaluation.paper;

import io.lrss.evaluation.methods.Graphs;
import io.lrss.evaluation.methods.Matrices;
import io.lrss.solver.Graph;
import org.ejml.data.DMatrixRMaj;

/** The paper's two kinds of true graph, both on random points in the unit square. */
public enum Family {
  /** A random geometric graph: weight exp(-d²/0.5), dropped below 0.7. */
  RGG("RGG", 11),
  /** The paper's "grid": each point joined to its five nearest, with weight 1/d. */
  GRID("grid", 6);

  private final String label;
  private final int degree;

  Family(String label, int degree) {
    this.label = label;
    this.degree = degree;
  }

  /** The usual mean number of neighbours among 30 nodes. */
  public int degree() {
    return degree;
  }

  String label() {
    return label;
  }

  Graph graph(DMatrixRMaj points) {
    DMatrixRMaj distances = Matrices.squaredDistances(points);
    DMatrixRMaj weights = Graphs.nearest(distances, this == GRID ? 5 : points.numRows);
    for (int cell = 0; cell < weights.getNumElements(); cell++) {
      if (weights.get(cell) > 0) {
        weights.set(cell, weight(distances.get(cell)));
      }
    }
    return Graphs.ofWeights(weights);
  }

  private double weight(double squaredDistance) {
    if (this == GRID) {
      return 1 / Math.sqrt(squaredDistance);
    }
    double weight = Math.exp(-squaredDistance / 0.5);
    return weight < 0.7 ? 0 : weight;
  }
}
