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
 * neither rho nor the number of sweeps of each ADMM. One sweep for eight iterations at rho 1 gives
 * figures like its own, by stopping far from the minimum.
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
  private final Differences differences;
  private final SmoothestGraph exactGraph;
  private final DMatrixRMaj weightedReadings;
  private final double alpha;
  private final double gamma;
  private final double rho;
  private final int sweeps;
  private DMatrixRMaj x;
  private DMatrixRMaj p;
  private DMatrixRMaj q;
  private DMatrixRMaj z;
  private DMatrixRMaj xi;

  private PaperAdmm(Problem problem, Fidelity fidelity, DMatrixRMaj start) {
    DMatrixRMaj y = problem.readings();
    this.problem = problem;
    this.fidelity = fidelity;
    differences = new Differences(problem.settings().correlation().toMatrix(y));
    alpha = problem.value(Parameter.ALPHA, 0.1);
    gamma =
        problem
            .given(Parameter.GAMMA)
            .orElseGet(() -> GAMMA_SHARE * SingularValues.noiseThreshold(y));
    rho = problem.value(Parameter.RHO, 1);
    sweeps = (int) problem.value(Parameter.SWEEPS, 1);
    exactGraph = new SmoothestGraph(problem, alpha);
    weightedReadings = fidelity == Fidelity.LEVEL ? y : differences.adjoint(differences.of(y));
    x = start;
    p = start;
    q = start.createLike();
    z = new DMatrixRMaj(y.numRows, y.numRows);
    xi = z.createLike();
  }

  /** As published: the fidelity on differences, from X = Y. */
  static Estimate estimate(Problem problem) {
    return solve(problem, Fidelity.DIFFERENCE, problem.readings(), (k, graph, signal) -> true);
  }

  /**
   * Iterates from a start until the observer stops it, {@link Parameter#ITERATIONS} are done, or X
   * and L change by less than the tolerance. The readings must be complete.
   */
  public static Estimate solve(
      Problem problem, Fidelity fidelity, DMatrixRMaj start, Observer observer) {
    return new PaperAdmm(problem, fidelity, start).iterate(observer);
  }

  private Estimate iterate(Observer observer) {
    double limit = problem.value(Parameter.ITERATIONS, 8);
    for (int iteration = 1; ; iteration++) {
      DMatrixRMaj lastSignal = x;
      DMatrixRMaj lastLaplacian = z;
      Graph graph = refineGraph();
      estimateSignal();
      double signalChange =
          Math.max(Matrices.relativeError(lastSignal, x), Matrices.relativeError(p, x));
      boolean converged =
          Math.max(signalChange, Matrices.relativeError(lastLaplacian, z)) <= problem.tolerance();
      if (!observer.proceed(iteration, graph, x) || converged || iteration >= limit) {
        Map<Parameter, Double> used =
            Map.of(
                Parameter.ALPHA, alpha,
                Parameter.BETA, exactGraph.beta(),
                Parameter.GAMMA, gamma,
                Parameter.RHO, rho,
                Parameter.SWEEPS, (double) sweeps);
        return new Estimate(graph, x, OptionalDouble.of(objective()), iteration, converged, used);
      }
    }
  }

  private Graph refineGraph() {
    DMatrixRMaj changes = differences.of(x);
    if (problem.given(Parameter.BETA).isEmpty()) {
      // Only to learn which beta gives the wanted degree.
      exactGraph.of(changes);
    }
    DMatrixRMaj moments = Matrices.gram(changes);
    double curvature = 2 * exactGraph.beta() + rho;
    for (int sweep = 1; ; sweep++) {
      DMatrixRMaj l = sum(1 / curvature, sum(rho, z, 1, xi), -alpha / curvature, moments);
      Graph graph = projection.learn(Matrices.edgeForms(sum(-2, l, 2 / rho, xi)), 1);
      z = graph.laplacian();
      xi = sum(1, xi, rho, sum(1, z, -1, l));
      if (sweep >= sweeps) {
        return graph;
      }
    }
  }

  private void estimateSignal() {
    DMatrixRMaj weights = scaled(2 * alpha, z);
    if (fidelity == Fidelity.DIFFERENCE) {
      CommonOps_DDRM.addEquals(weights, 2, CommonOps_DDRM.identity(z.numRows));
    }
    for (int sweep = 0; sweep < sweeps; sweep++) {
      x = conjugateGradients(weights, sum(2, weightedReadings, 1, sum(rho, p, -1, q)));
      p = SingularValues.shrink(sum(1, x, 1 / rho, q), gamma / rho);
      q = sum(1, q, rho, sum(1, x, -1, p));
    }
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
    DMatrixRMaj error = sum(1, x, -1, problem.readings());
    DMatrixRMaj misfit = fidelity == Fidelity.LEVEL ? error : differences.of(error);
    return dot(misfit, misfit)
        + exactGraph.penalty(z, differences.of(x))
        + gamma * SingularValues.sum(x);
  }
}
