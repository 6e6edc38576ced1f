package io.lrss.solver;

/**
 * How an earlier estimate lies over a window.
 *
 * @param former each node's index in the estimate, or -1
 * @param dropped the estimate's step that is the window's first
 * @param kept the steps that both have
 * @param age the steps that have come in since the estimate's tuning
 */
record Overlap(Estimate estimate, int[] former, int dropped, int kept, int age) {
  /** Whether the window has the estimate's nodes, in its order. */
  boolean sameNodes() {
    for (int node = 0; node < former.length; node++) {
      if (former[node] != node) {
        return false;
      }
    }
    return former.length == estimate.factors().nodes();
  }

  /** The dual vector for the window's nodes. A new node starts from the lowest entry. */
  double[] dual() {
    double lowest = Double.POSITIVE_INFINITY;
    for (double entry : estimate.dual()) {
      lowest = entry < lowest ? entry : lowest;
    }
    double[] dual = new double[former.length];
    for (int node = 0; node < dual.length; node++) {
      dual[node] = former[node] < 0 ? lowest : estimate.dual()[former[node]];
    }
    return dual;
  }
}
