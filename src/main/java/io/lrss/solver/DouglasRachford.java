package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.linalg.SingularValueThreshold;
import java.util.function.DoubleBinaryOperator;

/**
 * The iteration for a warm window of high rank, where thresholding the singular values costs as
 * much as twenty products with L. So it thresholds seldom, and does the rest with such products.
 * With K = alpha D* L D and the level fidelity, one iteration from X0 is
 *
 * <pre>
 *   V = Y - K0 X0, with its singular values thresholded at gamma / 2
 *   solve  X + c K X = V + c K0 X0  for X, while L, and so K, follows X
 * </pre>
 *
 * This is Douglas-Rachford splitting with the dual variable eliminated, and c = 1 would hold the
 * nuclear norm's subgradient fixed. X = X0 only where V = X0, which is the condition for a minimum,
 * so an inexact second line slows the iteration and does not move its limit.
 */
final class DouglasRachford {
  /**
   * The constants of an iteration, fitted on a few real networks.
   *
   * @param coupling the c above. Nearer to 1, sensors and their edges reinforce each other more
   *     than they should.
   * @param products with L for the second line, for each root of its condition number
   * @param firstError the share of a first residual that remains, for a bound on K and the nodes
   *     for each step
   */
  private record Scheme(double coupling, double products, DoubleBinaryOperator firstError) {}

  private static final Scheme WINDOW_ALONE =
      new Scheme(0.8, 1.1, (curvature, shape) -> 0.03 * curvature);

  /**
   * A memory holds L nearly still, so a closer second line often saves a second iteration. More
   * remains where nodes outnumber steps, since a new step then lies outside the span of the others.
   */
  private static final Scheme REMEMBERING =
      new Scheme(
          0.7,
          1.7,
          (curvature, shape) -> 0.032 * Math.sqrt(curvature) * Math.max(1, Math.min(2, shape)));

  /** Past this bound on K, a few products no longer solve the second line. */
  private static final double MAX_CURVATURE = 20;

  /** The error allowed, as a share of what denoising changes, for each unit of tolerance. */
  private static final double ERROR_PER_TOLERANCE = 200;

  /** The same for a weighted degree in the graph step. It is far below the error of X. */
  private static final double DEGREE_ERROR_PER_TOLERANCE = 10;

  private static final double MOMENTUM = 0.4;
  private static final int MAX_ITERATIONS = 12;
  private static final int MAX_GRAPH_STEPS = 6;
  private static final double SINGULAR_VECTOR_ACCURACY = 1e-4;

  private final Kernels kernels;
  private final Window window;
  private final Differences differences;
  private final Iterate iterate;
  private final SmoothTerms smooth;
  private final SingularValueThreshold threshold;
  private final Matrix signal;
  private final Matrix descended = new Matrix();
  private final Matrix target = new Matrix();
  private final Matrix workspace = new Matrix();
  private final Matrix update = new Matrix();
  private double[] singular = new double[0];
  private Scheme scheme = WINDOW_ALONE;
  private int iterations;

  /** |Y - V|² in the window, and at its newest step. */
  private double denoised;

  private double denoisedNow;

  DouglasRachford(
      Kernels kernels,
      Window window,
      Differences differences,
      Iterate iterate,
      SmoothTerms smooth) {
    this.differences = differences;
    this.kernels = kernels;
    this.window = window;
    this.iterate = iterate;
    this.smooth = smooth;
    this.signal = iterate.signal();
    this.threshold = new SingularValueThreshold(kernels);
  }

  /** Forgets the last solve. */
  void reset() {
    iterations = 0;
  }

  /** Whether this iteration is the better one, for a window whose signal last had this rank. */
  boolean suits(Regularization weights, int rank) {
    return weights.fidelity() == Fidelity.LEVEL
        && !weights.refit()
        && 4 * rank > Math.min(window.nodes(), window.steps());
  }

  /**
   * Iterates until the signal and the graph have settled, and says whether they did.
   *
   * @param edges the number of edges that beta is set for in each iteration, or 0 to leave it
   */
  boolean iterate(Regularization weights, int edges, double tolerance) {
    scheme = iterate.memory() == null ? WINDOW_ALONE : REMEMBERING;
    double shape = (double) window.nodes() / window.steps();
    double allowed = ERROR_PER_TOLERANCE * tolerance;
    iterate.graphStep().setAccuracy(DEGREE_ERROR_PER_TOLERANCE * tolerance);
    for (int k = 0; k < MAX_ITERATIONS; k++) {
      // The last iteration ended on a graph step, and a memory lets few other pairs come near.
      if (k == 0 || edges > 0 || iterate.memory() == null) {
        iterate.learnGraph(weights.start(), edges);
      }
      double curvature = smooth.smoothingCurvature(weights);
      if (curvature > MAX_CURVATURE) {
        return false;
      }
      iterations++;
      window.fillFrom(signal);
      differences.addAdjoint(-weights.alpha(), iterate.pull(), descended.copyOf(window.y()));
      singular = threshold.apply(descended, weights.gamma() / 2, SINGULAR_VECTOR_ACCURACY, target);
      update.resize(signal.rows(), signal.cols());
      kernels.combine(1, target.data(), 0, -1, signal.data(), 0, update.data(), 0, signal.length());
      measureDenoising();
      double residual =
          shareOfDenoising(
              kernels.dot(update.data(), 0, update.data(), 0, update.length()),
              newestSquares(update));
      double inGaps = overRelaxGaps();
      double graphChange = solveSmoothing(weights, curvature, allowed / 4);
      // A first residual is mostly the new steps' share of the nuclear norm, which one iteration
      // settles but for its coupling through K. Later ones shrink more slowly, and a missing cell
      // has yet further to go than it has just moved.
      double error = residual * (k == 0 ? scheme.firstError.applyAsDouble(curvature, shape) : 0.5);
      if (Math.max(error, 1.5 * inGaps) <= allowed && graphChange <= 4 * allowed) {
        return true;
      }
    }
    return false;
  }

  /**
   * A missing cell is held only by K and the low rank, not by a reading, so its residual calls for
   * twice the step. Returns the size of those residuals.
   */
  private double overRelaxGaps() {
    double whole = 0;
    double newest = 0;
    for (int k = 0; k < window.gaps(); k++) {
      int cell = window.gap(k);
      double residual = update.data()[cell];
      update.data()[cell] += residual;
      target.data()[cell] += residual;
      whole += residual * residual;
      newest += cell % signal.stride() == signal.cols() - 1 ? residual * residual : 0;
    }
    return shareOfDenoising(whole, newest);
  }

  private void measureDenoising() {
    Matrix y = window.y();
    denoised = Math.max(1e-30, kernels.squaredDistance(y.data(), target.data(), y.length()));
    int now = y.cols() - 1;
    double sum = 0;
    for (int i = 0; i < y.rows(); i++) {
      double change = y.get(i, now) - target.get(i, now);
      sum += change * change;
    }
    denoisedNow = Math.max(sum, denoised / y.cols() / 100);
  }

  private static double newestSquares(Matrix x) {
    double sum = 0;
    for (int i = 0, now = x.cols() - 1; i < x.rows(); i++) {
      sum += x.get(i, now) * x.get(i, now);
    }
    return sum;
  }

  /** The size of a change over that of Y - V: in the window or at its newest step, if larger. */
  private double shareOfDenoising(double squares, double newestSquares) {
    return Math.sqrt(Math.max(squares / denoised, newestSquares / denoisedNow));
  }

  /**
   * Solves the second line by Chebyshev iteration for the present L, and then by heavy-ball steps
   * for as long as each still moves the graph. Returns how far the graph moved in all.
   */
  private double solveSmoothing(Regularization weights, double curvature, double enough) {
    int length = signal.length();
    double[] y = window.y().data();
    kernels.accumulate(
        scheme.coupling, y, 0, -scheme.coupling, descended.data(), 0, target.data(), 0, length);
    double radius = scheme.coupling * curvature / 2;
    double centre = 1 + radius;
    kernels.combine(1 / centre, update.data(), 0, 1, signal.data(), 0, signal.data(), 0, length);
    double ratio = radius / centre;
    double taken = 1 / centre;
    for (int degree = 1;
        degree < Math.max(2, scheme.products * Math.sqrt(centre + radius));
        degree++) {
      double gain = 2 / (2 * centre - radius * ratio);
      iterate.measureChanges();
      step(weights, gain, taken * ratio * radius * gain / 2);
      ratio = radius * gain / 2;
      taken = 1;
    }
    double change = iterate.adjustGraph();
    double total = change;
    for (int k = 0; k < MAX_GRAPH_STEPS && change > enough; k++) {
      double high = 1 + scheme.coupling * smooth.smoothingCurvature(weights);
      // Heavy-ball steps are stable up to 2 (1 + momentum) over the curvature.
      step(weights, 1.7 * (1 + MOMENTUM) / high, k == 0 ? 0 : MOMENTUM);
      change = iterate.adjustGraph();
      total += change;
    }
    return total;
  }

  private void step(Regularization weights, double gain, double momentum) {
    double weight = -gain * scheme.coupling * weights.alpha();
    differences.advance(momentum, update, gain, target, weight, iterate.pull(), signal);
  }

  /** A copy of the signal, after {@link #iterate}. Its rank is that of V. */
  Factors factors() {
    if (window.hasGaps()) {
      threshold.leftVectors(descended, workspace);
    } else {
      workspace.zero(signal.rows(), 0);
    }
    return Factors.whole(workspace, signal, singular);
  }

  int iterations() {
    return iterations;
  }
}
