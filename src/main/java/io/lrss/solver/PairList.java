package io.lrss.solver;

import java.util.Arrays;

/** Collects pairs in any order and with repeats, each with a number that is kept as a float. */
final class PairList {
  private final int nodes;
  private long[] ends = new long[64];
  private float[] values = new float[64];
  private int size;

  PairList(int nodes) {
    this.nodes = nodes;
  }

  void add(int i, int j, double value) {
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    ends[size] = ((long) Math.min(i, j) << 32) | Math.max(i, j);
    values[size++] = (float) value;
  }

  /** The pairs as edges. Of a pair that was added twice, the first number counts. */
  Graph graph() {
    int[] order = new int[size];
    Arrays.setAll(order, k -> k);
    order = sortedBy(32, sortedBy(0, order));
    int[] sources = new int[size];
    int[] targets = new int[size];
    double[] weights = new double[size];
    int edges = 0;
    for (int k = 0; k < size; k++) {
      long pair = ends[order[k]];
      if (k == 0 || pair != ends[order[k - 1]]) {
        sources[edges] = (int) (pair >> 32);
        targets[edges] = (int) pair;
        weights[edges++] = values[order[k]];
      }
    }
    return new Graph(nodes, sources, targets, weights).first(edges);
  }

  /** A stable counting sort by the end in one half of the bits. */
  private int[] sortedBy(int shift, int[] order) {
    int[] starts = new int[nodes + 1];
    for (int k : order) {
      starts[(int) (ends[k] >> shift) + 1]++;
    }
    for (int i = 0; i < nodes; i++) {
      starts[i + 1] += starts[i];
    }
    int[] sorted = new int[size];
    for (int k : order) {
      sorted[starts[(int) (ends[k] >> shift)]++] = k;
    }
    return sorted;
  }
}
