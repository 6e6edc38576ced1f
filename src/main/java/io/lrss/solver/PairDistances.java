package io.lrss.solver;

import io.lrss.linalg.Matrix;

/** What the graph step needs to know of the pairs that may have an edge, and what each costs. */
interface PairDistances {
  /**
   * Identical sensors tie at distance zero, and no beta thins the clique that they form. A trace of
   * their distance in row order breaks the tie.
   */
  double TIE_BREAK = 1e-10;

  /** The size of a typical distance, above zero. */
  double scale();

  /** What the diagonal of L counts for in |L|². */
  default double degreeWeight() {
    return 1;
  }

  /** The number of edges that a mean degree asks for; 0 where no pair may have one. */
  int edgesFor(double degree);

  /**
   * Lists the pairs with u(i) + u(j) - sharpness Z(i, j) above minus the margin, or if they are too
   * many, the highest. Returns the margin within which none is missing, which may then be negative.
   */
  double within(double[] u, double sharpness, double margin, Pairs out);

  /** Lists at least the pairs in which one is among the other's nearest few. */
  void nearest(int count, Pairs out);

  /** Measures only the listed pairs again, on rows that have changed a little. */
  void remeasure(Matrix changes, Pairs pairs);
}
