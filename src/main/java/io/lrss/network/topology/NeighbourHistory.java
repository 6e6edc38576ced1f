package io.lrss.network.topology;

/**
 * Some neighbours' innovations over a stretch of steps, read once for a fit and its predictions.
 *
 * @param filled by neighbour and step, with {@link Neighbours#meanInnovation} for a missing one
 * @param missing for each step, a bit for each neighbour that is missing
 */
record NeighbourHistory(Neighbours inputs, double[][] filled, int[] missing) {
  /** The steps from {@code from} up to but not including {@code to}. */
  static NeighbourHistory of(Neighbours inputs, long from, long to) {
    double[][] filled = new double[inputs.size()][];
    int[] missing = new int[(int) (to - from)];
    for (int a = 0; a < filled.length; a++) {
      QuantizedHistory innovations = inputs.sensor(a).innovations;
      filled[a] = innovations.between(from, to);
      for (int t = 0; t < missing.length; t++) {
        missing[t] |= QuantizedHistory.absence(innovations.unitsAt(from + t)) & (1 << a);
      }
    }
    int all = (1 << filled.length) - 1;
    for (int t = 0; t < missing.length; t++) {
      if (missing[t] != 0 && missing[t] != all) {
        double mean = inputs.meanInnovation(from + t);
        for (int rest = missing[t]; rest != 0; rest &= rest - 1) {
          filled[Integer.numberOfTrailingZeros(rest)][t] = mean;
        }
      }
    }
    return new NeighbourHistory(inputs, filled, missing);
  }

  int steps() {
    return missing.length;
  }

  /** Whether every neighbour has a value at a step, its own or the mean. */
  boolean isUsable(int step) {
    return missing[step] == 0
        || !Double.isNaN(filled[Integer.numberOfTrailingZeros(missing[step])][step]);
  }
}
