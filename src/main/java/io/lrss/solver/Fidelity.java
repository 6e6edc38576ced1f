package io.lrss.solver;

/** How the denoised signal X is held to the readings Y. */
public enum Fidelity {
  /** |X - Y|² over the observed cells: the likelihood of independent noise on each reading. */
  LEVEL,
  /**
   * |D(X - Y)|², as the paper prints it. Differences hardly see slow components, so a large gamma
   * removes them from the signal.
   */
  DIFFERENCE
}
