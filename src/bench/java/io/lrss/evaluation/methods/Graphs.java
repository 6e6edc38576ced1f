package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Graphs from symmetric matrices of weights or distances. */
public final class Graphs {
  private Graphs() {}

  /** The graph with these weights, scaled so that its Laplacian has trace N. */
  public static Graph ofWeights(DMatrixRMaj weights) {
    double total = CommonOps_DDRM.elementSum(weights);
    return Graph.ofLaplacian(Matrices.scaled(total > 0 ? -weights.numRows / total : 0, weights));
  }

  /** 1 where either node is among the other's k nearest, else 0. */
  public static DMatrixRMaj nearest(DMatrixRMaj distances, int k) {
    DMatrixRMaj linked = distances.createLike();
    for (int i = 0; i < distances.numRows; i++) {
      int node = i;
      IntStream.range(0, distances.numRows)
          .filter(other -> other != node)
          .boxed()
          .sorted(Comparator.comparingDouble(other -> distances.get(node, other)))
          .limit(k)
          .forEach(
              other -> {
                linked.set(node, other, 1);
                linked.set(other, node, 1);
              });
    }
    return linked;
  }

  /** I - D^(-1/2) W D^(-1/2), with a row of zeros for a node that has no edge. */
  public static DMatrixRMaj normalizedLaplacian(Graph graph) {
    DMatrixRMaj laplacian = graph.laplacian();
    double[] scales =
        IntStream.range(0, graph.nodes())
            .mapToDouble(i -> laplacian.get(i, i) > 0 ? 1 / Math.sqrt(laplacian.get(i, i)) : 0)
            .toArray();
    CommonOps_DDRM.multRows(scales, laplacian);
    CommonOps_DDRM.multCols(laplacian, scales);
    return laplacian;
  }

  /** The Laplacian of these weights, unscaled. */
  static DMatrixRMaj laplacian(DMatrixRMaj weights) {
    return Matrices.sum(
        1, CommonOps_DDRM.diag(CommonOps_DDRM.sumRows(weights, null).data), -1, weights);
  }

  /** The graph of the heaviest edges, as many as give a mean degree. */
  static Graph strongest(DMatrixRMaj weights, double degree) {
    int n = weights.numRows;
    DMatrixRMaj kept = weights.createLike();
    IntStream.range(0, n * n)
        .filter(cell -> cell / n < cell % n && weights.get(cell) > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(cell -> -weights.get(cell)))
        .limit(Math.max(1, Math.round(degree * n / 2)))
        .forEach(
            cell -> {
              kept.set(cell, weights.get(cell));
              kept.set(cell % n, cell / n, weights.get(cell));
            });
    return ofWeights(kept);
  }
}
