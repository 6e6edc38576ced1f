package io.lrss.solver;

import io.lrss.linalg.Kernels;
import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Learns a graph and a denoised signal from one window of readings Y, sensors by steps, after Liu
 * et al., "Graph Learning for Spatiotemporal Signals with Long- and Short-Term Characterization":
 *
 * <pre>  minimise  fidelity(X - Y) + alpha tr(D(X)' L D(X)) + beta |L|² + gamma |X|*</pre>
 *
 * over X and the Laplacians L of trace N, where D(X) has columns x(t) - R x(t - 1).
 *
 * <p>An instance holds only workspaces, so one serves any number of networks and sizes and no
 * result depends on an earlier call. It is not safe for several threads: make one for each.
 */
public final class GlLrss {
  private static final int ITERATION_LIMIT = 20_000;

  /** A stream must go on, and the next window continues an iteration that was cut short. */
  private static final int WARM_ITERATION_LIMIT = 2_000;

  /** The iterations in which beta follows the wanted degree, before it is fixed. */
  private static final int PILOT_LIMIT = 6;

  private static final double PILOT_TOLERANCE = 3e-3;

  private final SolverSettings defaults;
  private final Window window = new Window();
  private final Differences differences;
  private final Descent descent;
  private final Continuation continuation;
  private final Tuner tuner;

  /** A solver that uses these settings wherever a call gives none. */
  public GlLrss(SolverSettings settings) {
    this(settings, Kernels.best());
  }

  GlLrss(SolverSettings settings, Kernels kernels) {
    defaults = settings;
    differences = new Differences(kernels);
    descent = new Descent(kernels, window, differences);
    continuation = new Continuation(kernels, window, differences);
    tuner = new Tuner(kernels, window);
  }

  /** Solves a window from scratch. NaN marks a missing reading; each row needs one that is not. */
  public Solution solve(DMatrixRMaj readings) {
    return solve(defaults, readings, new BitSet(), null);
  }

  /** Solves a window from the last one's {@link Solution#warmStart()}, moved to fit this one. */
  public Solution solve(DMatrixRMaj readings, @Nullable WarmStart warm) {
    return solve(defaults, readings, new BitSet(), warm);
  }

  /**
   * Solves a window with its own settings.
   *
   * @param breaks the steps that follow a hole in time, and so are not compared with the one before
   */
  public Solution solve(
      SolverSettings settings, DMatrixRMaj readings, BitSet breaks, @Nullable WarmStart warm) {
    if (readings.numRows == 0 || readings.numCols == 0) {
      throw new IllegalArgumentException("a window needs a sensor and a step");
    }
    if (!settings.correlation().fits(readings.numRows)) {
      throw new IllegalArgumentException(
          "the correlation is "
              + settings.correlation()
              + ", but there are "
              + readings.numRows
              + " sensors");
    }
    window.read(readings, breaks, settings.plain());
    if (window.nodes() < 2) {
      return unsolved();
    }
    Overlap overlap = warm == null ? null : warm.overlap(window);
    int age = overlap == null ? 0 : overlap.estimate().age() + window.steps() - overlap.kept();
    Tuning tuning;
    if (overlap != null && tuner.holds(settings, overlap, age)) {
      tuning = overlap.estimate().tuning();
      window.standardise(tuning.scale());
      differences.prepare(settings.correlation(), window);
    } else {
      tuning = tune(settings, overlap);
      age = 0;
    }
    Weights weights = tuning.weights(settings, window.steps(), differences.norm());
    boolean converged = descend(settings, tuning, weights, overlap);
    return solution(settings, tuning, weights, age, overlap != null, converged);
  }

  private Tuning tune(SolverSettings settings, @Nullable Overlap overlap) {
    Tuning tuning = tuner.tune(settings, overlap);
    differences.prepare(settings.correlation(), window);
    descent.reset();
    descent.signal().copyOf(window.y());
    if (overlap != null && overlap.sameNodes() && !settings.plain()) {
      descent.use(overlap.estimate().graph(), tuning.emphasis());
    } else {
      descent.graphStep().start(window.nodes(), accuracy(settings));
      descent.learnGraph(Differences.Start.DROP, tuning.emphasis(), wantedEdges(settings));
    }
    double cells = (double) window.nodes() * Math.max(1, window.steps() - 1);
    return tuning.withRoughness(Math.max(1e-100, descent.roughness() / cells));
  }

  private boolean descend(
      SolverSettings settings, Tuning tuning, Weights weights, @Nullable Overlap overlap) {
    GraphStep graphStep = descent.graphStep();
    int wanted = settings.beta().isPresent() ? 0 : wantedEdges(settings);
    // A plain answer must depend on its window alone, so there beta is always found from scratch.
    boolean pilot = wanted > 0 && (overlap == null || settings.plain());
    if (pilot) {
      descent.iterate(weights, wanted, PILOT_TOLERANCE, PILOT_LIMIT);
    }
    double sharpness = graphStep.sharpness();
    if (wanted == 0) {
      sharpness =
          weights.alpha() * tuning.unit() / (4 * settings.beta().getAsDouble()) * tuning.unit();
    } else if (overlap != null && !pilot) {
      // A gentle pull towards the wanted degree, so that beta never jumps.
      Estimate last = overlap.estimate();
      double excess =
          (double) last.graph().edges()
              / GraphStep.edgesFor(last.factors().nodes(), settings.degree());
      sharpness = last.sharpness() * Math.sqrt(excess) * tuning.rescaling(overlap);
    }
    if (overlap != null) {
      descent.reset();
      continuation.shift(overlap, tuning, descent.signal(), descent.subspace());
      graphStep.resume(
          overlap.dual(), overlap.estimate().graph().edges(), sharpness, accuracy(settings));
      if (overlap.sameNodes()) {
        descent.use(overlap.estimate().graph(), tuning.emphasis());
      } else {
        descent.learnGraph(weights.start(), tuning.emphasis(), 0);
      }
      if (settings.fidelity() == Fidelity.LEVEL && X.PRED > 0) {
        continuation.predict(
            overlap, weights, descent.laplacian(), descent.subspace(), descent.signal());
      }
    } else if (!pilot) {
      graphStep.start(window.nodes(), accuracy(settings));
      graphStep.setSharpness(sharpness);
      descent.learnGraph(weights.start(), tuning.emphasis(), 0);
    }
    // Differences hold slow components so weakly that the error is about M times the last change.
    double tolerance =
        settings.tolerance() / (settings.fidelity() == Fidelity.LEVEL ? 1 : window.steps());
    int limit = overlap == null ? ITERATION_LIMIT : WARM_ITERATION_LIMIT;
    boolean converged = descent.iterate(weights, 0, tolerance, limit);
    if (wanted > 0 && !pilot && Math.abs(descent.graph().edges() - wanted) > 2 + wanted / 4) {
      descent.iterate(weights, wanted, PILOT_TOLERANCE, PILOT_LIMIT);
      converged = descent.iterate(weights, 0, tolerance, limit);
    }
    return converged;
  }

  private int wantedEdges(SolverSettings settings) {
    return GraphStep.edgesFor(window.nodes(), settings.degree());
  }

  /** The graph step's largest error in a degree. */
  private static double accuracy(SolverSettings settings) {
    return Math.max(1e-12, Math.min(1e-4, settings.tolerance() / 10));
  }

  private Solution solution(
      SolverSettings settings,
      Tuning tuning,
      Weights weights,
      int age,
      boolean warm,
      boolean converged) {
    GraphStep graphStep = descent.graphStep();
    double unit = tuning.unit();
    double beta = weights.alpha() / (4 * graphStep.sharpness());
    Parameters parameters =
        new Parameters(
            weights.alpha(),
            settings.beta().orElse(finite(beta * unit * unit)),
            settings.gamma().orElse(finite(weights.gamma() * unit)),
            settings.noise().orElse(tuning.noise() * unit),
            weights.refit());
    double objective = finite(descent.objective(weights, beta) * unit * unit);
    Estimate estimate =
        new Estimate(
            descent.factors(),
            window.nodeCentres(),
            descent.graph(),
            graphStep.dual(),
            graphStep.sharpness(),
            tuning,
            age);
    return new Solution(
        window,
        estimate,
        parameters,
        new Solution.Progress(warm, descent.iterations(), converged, objective));
  }

  /** With under two varying sensors there is nothing to learn from: gaps are bridged, no more. */
  private Solution unsolved() {
    Estimate estimate = null;
    if (window.nodes() == 1) {
      double[] one = {1};
      window.standardise(one);
      window.interpolate();
      Factors factors =
          new Factors(
              1, window.steps(), 1, one, Arrays.copyOf(window.y().data(), window.steps()), one);
      Tuning none = new Tuning(1, one, one, window.ranges(), 0, 1, false);
      estimate = new Estimate(factors, window.nodeCentres(), Graph.empty(1), one, 1, none, 0);
    }
    return new Solution(
        window,
        estimate,
        new Parameters(0, 0, 0, 0, false),
        new Solution.Progress(false, 0, true, 0));
  }

  private static double finite(double value) {
    return Math.min(value, Double.MAX_VALUE);
  }
}
