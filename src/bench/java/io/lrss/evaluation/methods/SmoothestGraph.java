package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import io.lrss.solver.GraphLearner;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The graph step that several methods share: the Laplacian of trace N that minimises alpha tr(X' L
 * X) + beta |L|². Beta is the problem's, or else follows from its degree.
 */
final class SmoothestGraph {
  private final GraphLearner learner = new GraphLearner();
  private final OptionalDouble givenBeta;
  private final double degree;
  private final double alpha;
  private @Nullable DegreeSearch search;

  SmoothestGraph(Problem problem, double alpha) {
    this.givenBeta = problem.given(Parameter.BETA);
    this.degree = problem.degree();
    this.alpha = alpha;
  }

  Graph of(DMatrixRMaj signal) {
    DMatrixRMaj cost = Matrices.scaled(alpha, Matrices.squaredDistances(signal));
    if (givenBeta.isPresent()) {
      return learner.learn(cost, givenBeta.getAsDouble());
    }
    if (search == null) {
      search = new DegreeSearch(degree, Matrices.unit(cost) / 2);
    }
    return search.find(beta -> learner.learn(cost, beta));
  }

  /** The beta that was given, or else that of the last graph. */
  double beta() {
    return search == null ? givenBeta.orElseThrow() : search.value();
  }

  /** The two terms that the step minimises. */
  double penalty(DMatrixRMaj laplacian, DMatrixRMaj signal) {
    return alpha * Matrices.dot(signal, Matrices.times(laplacian, signal))
        + beta() * Matrices.dot(laplacian, laplacian);
  }
}
