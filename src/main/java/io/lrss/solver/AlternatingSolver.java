package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * One solve, alternating between X and L: where the iteration starts, how beta is found, and when
 * it stops.
 */
final class AlternatingSolver {
  /** How a solve ended; the age is that of its tuning, in steps. */
  record Outcome(
      Factors signal,
      int iterations,
      boolean warm,
      boolean converged,
      int age,
      GapFillBlend gapFill) {}

  private static final int MAX_COLD_ITERATIONS = 20_000;

  /** A stream must go on, and the next window continues an iteration that was cut short. */
  private static final int MAX_WARM_ITERATIONS = 2_000;

  /** The cells of the largest window that gets those limits whole, if there is a memory. */
  private static final int FULL_LIMIT_CELLS = 10_000;

  private static final int MIN_ITERATION_LIMIT = 30;

  /** The iterations in which beta follows the wanted degree, before it is fixed. */
  private static final int MAX_BETA_SEARCH_ITERATIONS = 6;

  private static final double BETA_SEARCH_TOLERANCE = 3e-3;

  /**
   * A start with this many times the energy of the readings is what a huge value has left behind in
   * other sensors' rows, and would overflow.
   */
  private static final double MAX_START_ENERGY_RATIO = 1e8;

  /** A tighter tolerance is reached by proximal gradients, which end on a signal of exact rank. */
  private static final double MIN_SPLITTING_TOLERANCE = 1e-4;

  private final Kernels kernels;
  private final Window window;
  private final Iterate iterate;
  private final GraphStep graphStep;
  private final SmoothTerms smooth;
  private final ProximalGradient gradient;
  private final DouglasRachford splitting;
  private final WarmStartPredictor predictor;

  AlternatingSolver(Kernels kernels, Window window, Differences differences, Iterate iterate) {
    this.kernels = kernels;
    this.window = window;
    this.iterate = iterate;
    this.graphStep = iterate.graphStep();
    this.smooth =
        new SmoothTerms(kernels, window, differences, iterate.laplacian(), iterate.changeWeights());
    this.gradient = new ProximalGradient(kernels, window, iterate, smooth);
    this.splitting = new DouglasRachford(kernels, window, differences, iterate, smooth);
    this.predictor = new WarmStartPredictor(kernels, window, differences);
  }

  /**
   * Starts the iteration at the bridged readings, with the last graph or else the one that they
   * give, and returns their roughness on it for each cell.
   */
  double initialise(SolverSettings settings, @Nullable Overlap overlap) {
    gradient.reset();
    iterate.signal().copyOf(window.y());
    iterate.weighChanges();
    if (settings.statesWeights()) {
      // Only alpha depends on the roughness, and the solve learns its own first graph.
      return 1;
    }
    if (overlap != null && overlap.sameNodes() && !settings.plain()) {
      iterate.use(overlap.estimate().graph());
    } else {
      graphStep.start(iterate.vertices(), accuracy(settings));
      iterate.learnGraph(Differences.Start.DROP, iterate.wantedEdges());
    }
    return Math.max(1e-100, iterate.roughness() / Math.max(1, window.steps() - 1));
  }

  /** Solves from the {@link #initialise}. */
  Outcome cold(SolverSettings settings, Tuning tuning, Regularization weights) {
    if (settings.beta().isPresent()) {
      graphStep.start(iterate.vertices(), accuracy(settings));
      graphStep.setSharpness(statedSharpness(settings, tuning, weights));
      iterate.learnGraph(weights.start(), 0);
    } else {
      searchBeta(weights);
    }
    boolean converged =
        gradient.iterate(weights, 0, tolerance(settings), limit(MAX_COLD_ITERATIONS));
    return new Outcome(
        gradient.factors(), gradient.iterations(), false, converged, 0, GapFillBlend.UNKNOWN);
  }

  /** Solves from an earlier estimate. */
  Outcome warm(
      SolverSettings settings,
      Tuning tuning,
      Regularization weights,
      Overlap overlap,
      boolean retuned) {
    Estimate last = overlap.estimate();
    boolean adaptBeta = settings.beta().isEmpty() && !settings.plain();
    double sharpness;
    if (adaptBeta) {
      int wanted =
          settings.hasGroups()
              ? iterate.wantedEdges()
              : GraphStep.edgesFor(last.graph().nodes(), settings.degree());
      sharpness =
          pulled(last.sharpness(), last.graph().edges(), wanted)
              * (retuned ? tuning.rescaling(overlap) : 1);
    } else if (settings.beta().isPresent()) {
      sharpness = statedSharpness(settings, tuning, weights);
    } else {
      // A plain answer depends on its window alone, so its beta is found as in a cold solve.
      searchBeta(weights);
      sharpness = graphStep.sharpness();
    }
    gradient.reset();
    predictor.shift(overlap, tuning, iterate.signal(), gradient.subspace());
    if (!(squaredNorm(iterate.signal())
        <= MAX_START_ENERGY_RATIO * (1 + squaredNorm(window.y())))) {
      window.interpolate();
      initialise(settings, null);
      return cold(settings, tuning, weights);
    }
    iterate.weighChanges();
    Memory memory = iterate.memory();
    if (memory == null) {
      graphStep.resume(overlap.dual(), last.graph().edges(), sharpness, accuracy(settings));
    } else {
      resume(memory, settings, sharpness);
    }
    if (overlap.sameNodes()) {
      iterate.use(last.graph());
    } else {
      iterate.learnGraph(weights.start(), 0);
    }
    GapFillBlend gapFill = GapFillBlend.UNKNOWN;
    if (settings.fidelity() == Fidelity.LEVEL) {
      gapFill =
          predictor.predict(
              overlap, weights, iterate.laplacian(), gradient.subspace(), iterate.signal());
    }
    window.recentre(iterate.signal());
    splitting.reset();
    boolean split =
        !settings.plain()
            && splitting.suits(weights, last.factors().rank())
            && split(settings, weights, adaptBeta)
            && settings.tolerance() >= MIN_SPLITTING_TOLERANCE;
    boolean converged = split || descend(settings, weights, adaptBeta);
    return new Outcome(
        split ? splitting.factors() : gradient.factors(),
        splitting.iterations() + gradient.iterations(),
        true,
        converged,
        retuned ? 0 : overlap.age(),
        settings.plain() ? GapFillBlend.UNKNOWN : gapFill);
  }

  /** Starts the graph step where a memory left it. The sharpness counts only if beta is stated. */
  private void resume(Memory memory, SolverSettings settings, double stated) {
    RememberedDistances costs = iterate.remembered();
    if (settings.beta().isEmpty() && memory.sharpness() == 0) {
      graphStep.start(iterate.vertices(), accuracy(settings));
      iterate.learnGraph(Differences.Start.DROP, iterate.wantedEdges());
      return;
    }
    double sharpness = settings.beta().isEmpty() ? memory.sharpness() / costs.scale() : stated;
    graphStep.resume(
        costs.dualFrom(memory.dual()), iterate.wantedEdges(), sharpness, accuracy(settings));
  }

  /** A memory with the graph step as this solve has left it. */
  Memory suspend(Memory memory) {
    RememberedDistances costs = iterate.remembered();
    double sharpness =
        pulled(graphStep.sharpness(), iterate.learned().edges(), iterate.wantedEdges());
    return new Memory(
        memory.pairs(),
        memory.ages(),
        costs.dualByRow(graphStep.dual()),
        sharpness * costs.scale(),
        memory.clock());
  }

  /** A gentle pull towards the wanted number of edges, so that beta never jumps. */
  private static double pulled(double sharpness, int edges, int wanted) {
    return sharpness * Math.sqrt((double) edges / Math.max(1, wanted));
  }

  private boolean split(SolverSettings settings, Regularization weights, boolean adaptBeta) {
    double tolerance = Math.max(settings.tolerance(), MIN_SPLITTING_TOLERANCE);
    boolean converged = splitting.iterate(weights, 0, tolerance);
    return (adaptBeta && missesDegree())
        ? splitting.iterate(weights, iterate.wantedEdges(), tolerance)
        : converged;
  }

  private boolean descend(SolverSettings settings, Regularization weights, boolean adaptBeta) {
    graphStep.setAccuracy(accuracy(settings));
    boolean converged =
        gradient.iterate(weights, 0, tolerance(settings), limit(MAX_WARM_ITERATIONS));
    if (adaptBeta && missesDegree()) {
      searchBeta(weights);
      converged = gradient.iterate(weights, 0, tolerance(settings), limit(MAX_WARM_ITERATIONS));
    }
    return converged;
  }

  /** A memory means a stream, in which a large network must not hold up the others for long. */
  private int limit(int iterations) {
    double share = Math.min(1, (double) FULL_LIMIT_CELLS / window.nodes() / window.steps());
    return iterate.memory() == null
        ? iterations
        : Math.max(MIN_ITERATION_LIMIT, (int) (share * iterations));
  }

  private boolean missesDegree() {
    int wanted = iterate.wantedEdges();
    return Math.abs(iterate.learned().edges() - wanted) > 4 + wanted / 4;
  }

  /** The objective at the end of a solve. */
  double objective(Regularization weights, double beta, Factors signal) {
    double sum = smooth.fidelity(iterate.signal(), weights.fidelity());
    for (double value : signal.singular()) {
      sum += weights.penalty(value);
    }
    Graph graph = iterate.learned();
    double roughness = graph.edges() == 0 ? 0 : graphStep.roughness(graph);
    return sum + weights.alpha() * roughness + beta * graphStep.squaredNorm(graph);
  }

  private double squaredNorm(Matrix x) {
    return kernels.dot(x.data(), 0, x.data(), 0, x.length());
  }

  private void searchBeta(Regularization weights) {
    gradient.iterate(
        weights, iterate.wantedEdges(), BETA_SEARCH_TOLERANCE, MAX_BETA_SEARCH_ITERATIONS);
  }

  private static double statedSharpness(
      SolverSettings settings, Tuning tuning, Regularization weights) {
    double unit = tuning.scales().unit();
    return weights.alpha() * unit / (4 * settings.beta().orElseThrow()) * unit;
  }

  /** Differences hold slow components so weakly that the error is about M times the last change. */
  private double tolerance(SolverSettings settings) {
    return settings.tolerance() / (settings.fidelity() == Fidelity.LEVEL ? 1 : window.steps());
  }

  /** The graph step's largest error in a degree. */
  private static double accuracy(SolverSettings settings) {
    return Math.max(1e-12, Math.min(1e-4, settings.tolerance() / 10));
  }
}
