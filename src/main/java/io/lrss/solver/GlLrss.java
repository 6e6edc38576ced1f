package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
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
 * over X and the Laplacians L of trace N, where D(X) has columns x(t) - R x(t - 1). With a {@link
 * SolverSettings#memory}, the cells of D(X) have weights, and earlier windows add a term tr(L S).
 *
 * <p>An instance holds only workspaces, so one serves any number of networks and sizes and no
 * result depends on an earlier call. It is not safe for several threads: make one for each.
 */
public final class GlLrss {
  /** The matrices of a window's shape in the workspace, a solution and two warm starts. */
  private static final int WINDOW_MATRICES = 28;

  /** The square matrices of the window's shorter side, which the decompositions work on. */
  private static final int SQUARE_MATRICES = 28;

  /** The lists of pairs and the graphs, at the default degree. */
  private static final int PAIR_BYTES_PER_SENSOR = 5000;

  private final SolverSettings defaults;
  private final Window window;
  private final Differences differences;
  private final Iterate iterate;
  private final AlternatingSolver alternation;
  private final Tuner tuner;
  private final MemoryUpdate memoryUpdate;

  /** A solver that uses these settings wherever a call gives none. */
  public GlLrss(SolverSettings settings) {
    this(settings, Kernels.best());
  }

  GlLrss(SolverSettings settings, Kernels kernels) {
    defaults = settings;
    window = new Window(kernels);
    differences = new Differences(kernels);
    iterate = new Iterate(kernels, window, differences);
    alternation = new AlternatingSolver(kernels, window, differences, iterate);
    tuner = new Tuner(kernels, window, differences);
    memoryUpdate = new MemoryUpdate(kernels, window);
  }

  /**
   * About the most heap that a solver holds during and between solves of such a window, whatever
   * the readings, with its solution and two warm starts. A matrix R is not counted.
   */
  public static long workspaceBytes(int sensors, int steps) {
    long rows = Matrix.padded(sensors);
    long columns = Matrix.padded(steps);
    long side = Math.min(rows, columns);
    return Double.BYTES * (WINDOW_MATRICES * rows * columns + SQUARE_MATRICES * side * side)
        + PAIR_BYTES_PER_SENSOR * rows;
  }

  /**
   * Solves a window from scratch. NaN marks a missing reading. Each row needs one that is not,
   * unless there is a memory: an empty row then keeps the place of a sensor that is away, and has
   * no edge and no value.
   */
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
    settings.requireFit(readings.numRows);
    if (warm != null) {
      warm.requireFit(readings.numRows);
    }
    window.read(readings, breaks, settings);
    Memory memory = settings.remembers() ? recall(warm) : null;
    if (window.nodes() < 2) {
      return unsolved(memory);
    }
    Overlap overlap = warm == null ? null : warm.overlap(window);
    boolean held = overlap != null && tuner.isStillValid(settings, overlap);
    Tuning tuning =
        overlap != null && held
            ? tuner.apply(settings, overlap.estimate().tuning())
            : tuner.tune(settings, overlap);
    if (memory != null && (overlap == null || memoryUpdate.lacksANode(memory))) {
      // There is no signal yet from which to choose their pairs.
      memory = memoryUpdate.apply(memory, window.y(), settings, tuning);
    }
    iterate.begin(settings, memory, memory != null && !tuning.isHomogeneous());
    if (!held) {
      tuning = tuning.withRoughness(alternation.initialise(settings, overlap));
    }
    Regularization weights = tuning.weights(settings, window.steps(), differences.norm());
    AlternatingSolver.Outcome outcome =
        overlap == null
            ? alternation.cold(settings, tuning, weights)
            : alternation.warm(settings, tuning, weights, overlap, !held);
    if (memory != null) {
      memory = alternation.suspend(memory);
      if (memoryUpdate.isDue(memory)) {
        memory = memoryUpdate.apply(memory, iterate.signal(), settings, tuning);
      }
    }
    return solution(settings, tuning, weights, outcome, memory);
  }

  private Memory recall(@Nullable WarmStart warm) {
    Memory last = warm == null ? null : warm.memory();
    return warm == null || last == null
        ? Memory.empty(window.centres().length).slide(0, window.steps())
        : last.slide(warm.dropped(), window.steps());
  }

  private Solution solution(
      SolverSettings settings,
      Tuning tuning,
      Regularization weights,
      AlternatingSolver.Outcome outcome,
      @Nullable Memory memory) {
    GraphStep graphStep = iterate.graphStep();
    double unit = tuning.scales().unit();
    double beta = weights.alpha() / (4 * graphStep.sharpness());
    Parameters parameters =
        new Parameters(
            weights.alpha(),
            settings.beta().orElse(finite(beta * unit * unit)),
            settings.gamma().orElse(finite(weights.gamma() * unit)),
            settings.noise().orElse(tuning.noise() * unit),
            weights.refit());
    double objective = finite(alternation.objective(weights, beta, outcome.signal()) * unit * unit);
    Estimate estimate =
        new Estimate(
            outcome.signal(),
            window.nodeCentres(),
            iterate.graph(),
            memory == null ? graphStep.dual() : new double[window.nodes()],
            graphStep.sharpness(),
            tuning,
            outcome.age(),
            outcome.gapFill());
    int[] rows = memory == null ? window.sensorOfNode() : iterate.remembered().rows();
    return new Solution(
        window,
        estimate,
        iterate.learned().spread(rows, window.centres().length),
        memory,
        outcome.gapFill().corrections(window, iterate.signal()),
        parameters,
        new Solution.Progress(
            outcome.warm(), outcome.iterations(), outcome.converged(), objective));
  }

  /** With under two varying sensors there is nothing to learn from: gaps are bridged, no more. */
  private Solution unsolved(@Nullable Memory memory) {
    Estimate estimate = null;
    if (window.nodes() == 1) {
      double[] one = {1};
      window.standardise(one);
      window.interpolate();
      Factors factors =
          new Factors(
              1,
              window.steps(),
              1,
              one,
              Arrays.copyOf(window.y().data(), window.steps()),
              one,
              false);
      Tuning none = new Tuning(new Scales(1, one), window.ranges(), false, 0, 0, 1);
      estimate =
          new Estimate(
              factors, window.nodeCentres(), Graph.empty(1), one, 1, none, 0, GapFillBlend.UNKNOWN);
    }
    return new Solution(
        window,
        estimate,
        Graph.empty(window.centres().length),
        memory,
        new double[1],
        new Parameters(0, 0, 0, 0, false),
        new Solution.Progress(false, 0, true, 0));
  }

  private static double finite(double value) {
    return Math.min(value, Double.MAX_VALUE);
  }
}
