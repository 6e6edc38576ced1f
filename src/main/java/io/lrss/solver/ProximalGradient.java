package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.LeadingSvd;
import io.lrss.linalg.Matrix;

/**
 * The iteration: an accelerated proximal gradient step on X with singular value thresholding, then
 * the exact graph step on L. Momentum restarts whenever it points uphill (O'Donoghue and Candès),
 * which also covers missing cells, where the objective is not strongly convex.
 */
final class ProximalGradient {
  /** Under this tolerance a component that a tracked subspace is slow to see would matter. */
  private static final double EXACT_BELOW = 1e-5;

  private static final int STEPS_PER_GRAPH = 8;

  /** The relative change of the weights after which X need not move, for each unit of tolerance. */
  private static final double GRAPH_CHANGE_PER_TOLERANCE = 400;

  private final Kernels kernels;
  private final Window window;
  private final Iterate iterate;
  private final SmoothTerms smooth;
  private final LeadingSvd svd;
  private final Matrix ahead = new Matrix();
  private final Matrix moved = new Matrix();
  private final Matrix previous = new Matrix();
  private final Matrix signal;
  private double[] singular = new double[0];
  private int run;
  private int iterations;

  ProximalGradient(Kernels kernels, Window window, Iterate iterate, SmoothTerms smooth) {
    this.kernels = kernels;
    this.window = window;
    this.iterate = iterate;
    this.smooth = smooth;
    this.signal = iterate.signal();
    this.svd = new LeadingSvd(kernels);
  }

  /** Forgets the last solve. */
  void reset() {
    svd.left().zero(0, 0);
    iterations = 0;
    run = 0;
  }

  /**
   * Iterates until the signal changes by less than the tolerance, and says whether it came to that.
   *
   * @param edges the number of edges that beta is set for in each iteration, or 0 to leave it
   */
  boolean iterate(Regularization weights, int edges, double tolerance, int limit) {
    if (edges == 0 && iterate.memory() != null) {
      return iterateRemembering(weights, tolerance, limit);
    }
    for (int k = 0; k < limit; k++) {
      double change = signalStep(weights, tolerance < EXACT_BELOW);
      iterations++;
      if (iterate.learnsFromFactors() && 2 * svd.rank() < Math.min(signal.rows(), signal.cols())) {
        iterate.learnGraph(svd.left(), svd.right(), svd.rank(), weights.start(), edges);
      } else {
        iterate.learnGraph(weights.start(), edges);
      }
      if (change <= tolerance * centredNorm()) {
        return true;
      }
    }
    return false;
  }

  /**
   * A memory leaves X little say in L, and its graph step costs more than a signal step. So L is
   * learned only once X has settled, or now and then, and X goes on if L has moved much.
   */
  private boolean iterateRemembering(Regularization weights, double tolerance, int limit) {
    for (int k = 1; k <= limit; k++) {
      double change = signalStep(weights, tolerance < EXACT_BELOW);
      iterations++;
      boolean settled = change <= tolerance * centredNorm();
      if (settled || k % STEPS_PER_GRAPH == 0 || k == limit) {
        Graph before = iterate.graph();
        iterate.learnGraph(weights.start(), 0);
        if (settled
            && iterate.graph().changeFrom(before) <= GRAPH_CHANGE_PER_TOLERANCE * tolerance) {
          return true;
        }
      }
    }
    return false;
  }

  /** Takes one step and returns how far the signal moved. */
  private double signalStep(Regularization weights, boolean exact) {
    int length = signal.length();
    double step = smooth.stepLength(weights);
    double momentum = run / (run + 2.0);
    Matrix from = signal;
    if (momentum > 0) {
      from = ahead.resize(signal.rows(), signal.cols());
      kernels.combine(
          1 + momentum, signal.data(), 0, -momentum, previous.data(), 0, from.data(), 0, length);
    }
    smooth.descend(from, weights, step, moved);
    if (exact) {
      svd.exact(moved, step * weights.gamma());
    } else {
      svd.refine(moved, step * weights.gamma());
    }
    singular = new double[svd.rank()];
    for (int k = 0; k < singular.length; k++) {
      singular[k] = weights.shrink(svd.value(k), step);
      kernels.scaleRow(svd.right(), k, singular[k] / svd.value(k));
    }
    signal.moveTo(previous);
    kernels.multiply(svd.left(), svd.right(), svd.rank(), 0, signal);

    double change = kernels.squaredDistance(signal.data(), previous.data(), length);
    // Uphill means (ahead - new)·(new - old) > 0, here by the law of cosines.
    boolean uphill =
        momentum > 0
            && kernels.squaredDistance(from.data(), previous.data(), length)
                > change + kernels.squaredDistance(from.data(), signal.data(), length);
    run = uphill ? 0 : run + 1;
    return Math.sqrt(change);
  }

  /** The size of the signal about each row's mean, since an offset must not end the iteration. */
  private double centredNorm() {
    double sum = 0;
    for (double value : singular) {
      sum += value * value;
    }
    if (window.centredByRow()) {
      return Math.sqrt(sum);
    }
    // The left factor is orthonormal, so the rows of the right one have the same offsets.
    double offsets = 0;
    for (int k = 0; k < singular.length; k++) {
      double total = 0;
      for (int t = 0; t < signal.cols(); t++) {
        total += svd.right().get(k, t);
      }
      offsets += total * total / signal.cols();
    }
    return Math.sqrt(Math.max(sum - offsets, 1e-10 * sum));
  }

  /** A copy of the signal in factored form, after {@link #iterate}. */
  Factors factors() {
    return Factors.of(svd.left(), svd.right(), singular);
  }

  /** The subspace that the next step starts from. */
  Matrix subspace() {
    return svd.left();
  }

  int iterations() {
    return iterations;
  }
}
