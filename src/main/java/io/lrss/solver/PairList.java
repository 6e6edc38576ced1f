package io.lrss.solver;

import java.util.Arrays;

/**
 * Collects pairs in any order and with repeats, each with a distance and a correlation that are
 * kept as floats.
 */
final class PairList {
  private final int nodes;
  private long[] ends = new long[64];
  private float[] values = new float[128];
  private int size;

  PairList(int nodes) {
    this.nodes = nodes;
  }

  void add(int i, int j, double distance, double correlation) {
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * size);
      values = Arrays.copyOf(values, 4 * size);
    }
    ends[size] = ((long) Math.min(i, j) << 32) | Math.max(i, j);
    values[2 * size] = (float) distance;
    values[2 * size++ + 1] = (float) correlation;
  }

  /** The pairs in edge order. Of a pair that was added twice, the first numbers count. */
  RememberedPairs sorted() {
    int[] order = new int[size];
    Arrays.setAll(order, k -> k);
    order = sortedBy(32, sortedBy(0, order));
    int[] sources = new int[size];
    int[] targets = new int[size];
    double[] distances = new double[size];
    double[] correlations = new double[size];
    int edges = 0;
    for (int k = 0; k < size; k++) {
      long pair = ends[order[k]];
      if (k == 0 || pair != ends[order[k - 1]]) {
        sources[edges] = (int) (pair >> 32);
        targets[edges] = (int) pair;
        distances[edges] = values[2 * order[k]];
        correlations[edges++] = values[2 * order[k] + 1];
      }
    }
    Graph pairs = new Graph(nodes, sources, targets, distances).first(edges);
    return new RememberedPairs(pairs, pairs.withWeights(Arrays.copyOf(correlations, edges)));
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
