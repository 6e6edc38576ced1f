package io.lrss.solver;

import java.util.Arrays;

/**
 * What earlier windows have said of a network, by row. It holds only each sensor's closest few, so
 * it does not grow with the square of the network.
 *
 * @param ages the steps for which each row has been measured
 * @param dual the graph step's dual vector, NaN for a row that took no part
 * @param sharpness the next graph step's, times a typical distance; 0 if there has been none
 */
record Memory(RememberedPairs pairs, int[] ages, double[] dual, double sharpness, Clock clock) {
  /**
   * Counts of steps.
   *
   * @param window in the last window
   * @param past that have left the windows
   * @param unmeasured that have come in since the distances were updated
   */
  record Clock(int window, int past, int unmeasured) {}

  static Memory empty(int rows) {
    double[] dual = new double[rows];
    Arrays.fill(dual, Double.NaN);
    return new Memory(new PairList(rows).sorted(), new int[rows], dual, 0, new Clock(0, 0, 0));
  }

  /** A memory of so many steps that has these correlations. */
  static Memory of(Graph correlations, int steps, int window) {
    Memory empty = empty(correlations.nodes());
    Arrays.fill(empty.ages, sum(steps, window));
    PairList pairs = new PairList(correlations.nodes());
    for (int e = 0; e < correlations.edges(); e++) {
      double correlation = Math.max(-1, Math.min(1, correlations.weight(e)));
      pairs.add(correlations.source(e), correlations.target(e), 2 * (1 - correlation), correlation);
    }
    return new Memory(pairs.sorted(), empty.ages, empty.dual, 0, new Clock(window, steps, 0));
  }

  /** For a window of so many steps, that has lost some of the last one's. */
  Memory slide(int dropped, int steps) {
    int left = Math.min(dropped, clock.window);
    int entered = Math.max(0, steps - (clock.window - left));
    Clock moved = new Clock(steps, sum(clock.past, left), sum(clock.unmeasured, entered));
    return new Memory(pairs, ages, dual, sharpness, moved);
  }

  /** For other rows: each entry is a former row, or -1. */
  Memory reorder(int[] formerRows) {
    Memory moved = empty(formerRows.length);
    int[] places = new int[ages.length];
    Arrays.fill(places, -1);
    for (int row = 0; row < formerRows.length; row++) {
      if (formerRows[row] >= 0) {
        places[formerRows[row]] = row;
        moved.ages[row] = ages[formerRows[row]];
        moved.dual[row] = dual[formerRows[row]];
      }
    }
    PairList kept = new PairList(formerRows.length);
    Graph distances = pairs.distances();
    for (int e = 0; e < distances.edges(); e++) {
      int i = places[distances.source(e)];
      int j = places[distances.target(e)];
      if (i >= 0 && j >= 0) {
        kept.add(i, j, distances.weight(e), pairs.correlations().weight(e));
      }
    }
    return new Memory(kept.sorted(), moved.ages, moved.dual, sharpness, clock);
  }

  /** With these rows' distances left to be replaced by those of the coming windows. */
  Memory forget(int[] rows) {
    int[] younger = ages.clone();
    for (int row : rows) {
      younger[row] = Math.min(1, ages[row]);
    }
    return new Memory(pairs, younger, dual, sharpness, clock);
  }

  /** How many steps before the window a row's distances stand for. */
  int past(int row, int limit) {
    return Math.max(0, Math.min(limit, ages[row] - clock.window));
  }

  static int sum(int a, int b) {
    return (int) Math.min(Integer.MAX_VALUE, (long) a + b);
  }
}
