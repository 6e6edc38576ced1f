package io.lrss.evaluation.methods;

import static io.lrss.evaluation.methods.Matrices.dot;
import static io.lrss.evaluation.methods.Matrices.scaled;
import static io.lrss.evaluation.methods.Matrices.sum;

import io.lrss.solver.Fidelity;
import io.lrss.solver.Graph;
import io.lrss.solver.GraphLearner;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Algorithms 1 and 2 of Liu et al., "Graph learning for spatiotemporal signals with long- and
 * short-term characterization": alternate an ADMM for L with an ADMM for X, whose linear step is
 * solved by conjugate gradients.
 *
 * <p>The smoothness term's gradient is 2 alpha D*(L D(X)), not the printed one. The paper states
 * neither the penalties, nor where each ADMM starts, nor its number of sweeps. One sweep for X,
 * from P = Y and Q = 0 at rho 1, gives figures like its own, by stopping far from the minimum. The
 * ADMM for L goes on from its last state, with penalty 2 beta so that units do not matter.
 */
public final class PaperAdmm {
  private static final int GRADIENT_STEPS = 500;

  /** The paper's gamma of 5.278, as a share of the noise threshold of its data. */
  private static final double GAMMA_SHARE = 0.55;

  /** Sees each iteration. It must not change the signal. */
  @FunctionalInterface
  public interface Observer {
    /** Whether to go on. */
    boolean proceed(int iteration, Graph graph, DMatrixRMaj signal);
  }

  private final GraphLearner projection = new GraphLearner();
  private final Problem problem;
  private final Fidelity fidelity;
  private final DifferenceOperator differences;
  private final SmoothestGraph exactGraph;
  private final DMatrixRMaj weightedReadings;
  private final DMatrixRMaj start;
  private final boolean restarts;
  private final double alpha;
  private final double gamma;
  private final double rho;
  private final int sweeps;

  private DMatrixRMaj p;
  private DMatrixRMaj q;
  private DMatrixRMaj z;
  private DMatrixRMaj xi;

  private PaperAdmm(Problem problem, Fidelity fidelity, DMatrixRMaj start, boolean restarts) {
    DMatrixRMaj y = problem.readings();
    this.problem = problem;
    this.fidelity = fidelity;
    this.start = start;
    this.restarts = restarts;
    differences = new DifferenceOperator(problem.settings().correlation().toMatrix(y));
    alpha = problem.value(Parameter.ALPHA, 0.1);
    gamma =
        problem
            .given(Parameter.GAMMA)
            .orElseGet(() -> GAMMA_SHARE * SingularValues.noiseThreshold(y));
    rho = problem.value(Parameter.RHO, 1);
    sweeps = (int) problem.value(Parameter.SWEEPS, 1);
    exactGraph = new SmoothestGraph(problem, alpha);
    weightedReadings = fidelity == Fidelity.LEVEL ? y : differences.adjoint(differences.of(y));
    p = start;
    q = start.createLike();
    z = new DMatrixRMaj(y.numRows, y.numRows);
    xi = z.createLike();
  }

  static MethodResult estimate(Problem problem) {
    return asPublished(problem, problem.readings());
  }

  /**
   * Solves P1 with each iteration's ADMM for X beginning again at the start, so that few {@link
   * Parameter#SWEEPS} stop early. The readings must be complete.
   */
  public static MethodResult asPublished(Problem problem, DMatrixRMaj start) {
    return new PaperAdmm(problem, Fidelity.DIFFERENCE, start, true).iterate((k, graph, x) -> true);
  }

  /**
   * Lets each ADMM go on from its last state, so that any number of sweeps leads to a minimum. It
   * ends when the observer says, after {@link Parameter#ITERATIONS}, or when X and L change by less
   * than the tolerance. The readings must be complete.
   */
  public static MethodResult toConvergence(
      Problem problem, Fidelity fidelity, DMatrixRMaj start, Observer observer) {
    return new PaperAdmm(problem, fidelity, start, false).iterate(observer);
  }

  private MethodResult iterate(Observer observer) {
    double limit = problem.value(Parameter.ITERATIONS, restarts ? 20 : 10_000);
    for (int iteration = 1; ; iteration++) {
      DMatrixRMaj lastSignal = p;
      DMatrixRMaj lastLaplacian = z;
      Graph graph = refineGraph();
      boolean minimal = estimateSignal();
      boolean settled = close(lastSignal, p) && close(lastLaplacian, z);
      boolean converged = settled && minimal;
      if (!observer.proceed(iteration, graph, p)
          || (restarts ? settled : converged)
          || iteration >= limit) {
        Map<Parameter, Double> used =
            Map.of(
                Parameter.ALPHA, alpha,
                Parameter.BETA, exactGraph.beta(),
                Parameter.GAMMA, gamma,
                Parameter.RHO, rho,
                Parameter.SWEEPS, (double) sweeps);
        return new MethodResult(
            graph, p, OptionalDouble.of(objective()), iteration, converged, used);
      }
    }
  }

  private Graph refineGraph() {
    DMatrixRMaj changes = differences.of(p);
    if (problem.given(Parameter.BETA).isEmpty()) {
      // Only to learn which beta gives the wanted degree.
      exactGraph.of(changes);
    }
    DMatrixRMaj moments = Matrices.gram(changes);
    double penalty = 2 * exactGraph.beta();
    for (int sweep = 1; ; sweep++) {
      DMatrixRMaj last = z;
      DMatrixRMaj l = scaled(0.5 / penalty, sum(1, sum(penalty, z, 1, xi), -alpha, moments));
      // Projecting T on the Laplacians is a graph step whose cost comes from -2 T.
      Graph graph = projection.learn(Matrices.edgeForms(sum(-2, l, 2 / penalty, xi)), 1);
      z = graph.laplacian();
      xi = sum(1, xi, penalty, sum(1, z, -1, l));
      if (sweep >= sweeps || (close(last, z) && close(l, z))) {
        return graph;
      }
    }
  }

  /** Returns whether the ADMM has come to rest. */
  private boolean estimateSignal() {
    DMatrixRMaj weights = scaled(2 * alpha, z);
    if (fidelity == Fidelity.DIFFERENCE) {
      CommonOps_DDRM.addEquals(weights, 2, CommonOps_DDRM.identity(z.numRows));
    }
    if (restarts) {
      p = start;
      q = start.createLike();
    }
    for (int sweep = 0; sweep < sweeps; sweep++) {
      DMatrixRMaj last = p;
      DMatrixRMaj x = conjugateGradients(weights, sum(2, weightedReadings, 1, sum(rho, p, -1, q)));
      p = SingularValues.shrink(sum(1, x, 1 / rho, q), gamma / rho);
      q = sum(1, q, rho, sum(1, x, -1, p));
      if (close(last, p) && close(x, p)) {
        return true;
      }
    }
    return false;
  }

  private boolean close(DMatrixRMaj a, DMatrixRMaj b) {
    return Matrices.relativeError(a, b) <= problem.tolerance();
  }

  /** Algorithm 2: from zero, with exact line search and Fletcher-Reeves directions. */
  private DMatrixRMaj conjugateGradients(DMatrixRMaj weights, DMatrixRMaj psi) {
    double ridge = fidelity == Fidelity.LEVEL ? rho + 2 : rho;
    DMatrixRMaj solution = psi.createLike();
    DMatrixRMaj descent = psi;
    DMatrixRMaj direction = psi;
    double size = dot(descent, descent);
    double enough = size * Math.pow(problem.tolerance() / 100, 2);
    for (int step = 0; step < GRADIENT_STEPS && size > enough; step++) {
      DMatrixRMaj smoothing =
          differences.adjoint(Matrices.times(weights, differences.of(direction)));
      DMatrixRMaj image = sum(1, smoothing, ridge, direction);
      double length = size / dot(direction, image);
      solution = sum(1, solution, length, direction);
      descent = sum(1, descent, -length, image);
      double lastSize = size;
      size = dot(descent, descent);
      direction = sum(1, descent, size / lastSize, direction);
    }
    return solution;
  }

  private double objective() {
    DMatrixRMaj error = sum(1, p, -1, problem.readings());
    DMatrixRMaj misfit = fidelity == Fidelity.LEVEL ? error : differences.of(error);
    return dot(misfit, misfit)
        + exactGraph.penalty(z, differences.of(p))
        + gamma * SingularValues.sum(p);
  }
}
