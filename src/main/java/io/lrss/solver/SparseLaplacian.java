package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;

/** F L F by compressed rows, where F is a diagonal matrix of factors. */
final class SparseLaplacian {
  private final Kernels kernels;
  private int[] starts = new int[1];
  private int[] ends = new int[0];
  private int[] columns = new int[0];
  private double[] entries = new double[0];
  private int nodes;
  private double normBound;

  SparseLaplacian(Kernels kernels) {
    this.kernels = kernels;
  }

  void set(Graph graph, double[] factors) {
    nodes = graph.nodes();
    if (ends.length < nodes) {
      starts = new int[nodes + 1];
      ends = new int[nodes];
    }
    if (entries.length < nodes + 2 * graph.edges()) {
      columns = new int[nodes + 3 * graph.edges()];
      entries = new double[columns.length];
    }
    Arrays.fill(starts, 0, nodes + 1, 0);
    for (int e = 0; e < graph.edges(); e++) {
      starts[graph.source(e) + 1]++;
      starts[graph.target(e) + 1]++;
    }
    // Each row starts with its diagonal entry.
    for (int i = 0; i < nodes; i++) {
      starts[i + 1] += starts[i] + 1;
      columns[starts[i]] = i;
      entries[starts[i]] = 0;
      ends[i] = starts[i] + 1;
    }
    for (int e = 0; e < graph.edges(); e++) {
      add(graph.source(e), graph.target(e), graph.weight(e), factors);
      add(graph.target(e), graph.source(e), graph.weight(e), factors);
    }
    // The Anderson-Morley bound: no eigenvalue exceeds the diagonal entries of an edge's ends.
    normBound = 0;
    for (int e = 0; e < graph.edges(); e++) {
      normBound =
          Math.max(normBound, entries[starts[graph.source(e)]] + entries[starts[graph.target(e)]]);
    }
  }

  private void add(int i, int j, double weight, double[] factors) {
    entries[starts[i]] += weight * factors[i] * factors[i];
    columns[ends[i]] = j;
    entries[ends[i]++] = -weight * factors[i] * factors[j];
  }

  /** At least the largest eigenvalue. */
  double normBound() {
    return normBound;
  }

  /** out = this times x. */
  void multiply(Matrix x, Matrix out) {
    out.resize(nodes, x.cols());
    for (int i = 0; i < nodes; i++) {
      kernels.mixRows(x, columns, entries, starts[i], ends[i], out.data(), i * out.stride());
    }
    Arrays.fill(out.data(), nodes * out.stride(), out.length(), 0);
  }

  /** out = a factor times this times x. */
  void multiply(double factor, double[] x, double[] out) {
    for (int i = 0; i < nodes; i++) {
      double sum = 0;
      for (int k = starts[i]; k < ends[i]; k++) {
        sum += entries[k] * x[columns[k]];
      }
      out[i] = factor * sum;
    }
  }
}
