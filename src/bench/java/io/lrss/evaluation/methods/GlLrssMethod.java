package io.lrss.evaluation.methods;

import static io.lrss.evaluation.methods.Parameter.ALPHA;
import static io.lrss.evaluation.methods.Parameter.BETA;
import static io.lrss.evaluation.methods.Parameter.GAMMA;

import io.lrss.solver.GlLrss;
import io.lrss.solver.Parameters;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import java.util.Map;
import java.util.OptionalDouble;

/** The product's solver, {@link GlLrss}, as one method among the others. */
final class GlLrssMethod {
  private GlLrssMethod() {}

  static MethodResult estimate(Problem problem) {
    SolverSettings settings = problem.settings();
    for (Map.Entry<Parameter, Double> given : problem.parameters().entrySet()) {
      settings =
          switch (given.getKey()) {
            case DEGREE -> settings.withDegree(given.getValue());
            case ALPHA -> settings.withAlpha(given.getValue());
            case BETA -> settings.withBeta(given.getValue());
            case GAMMA -> settings.withGamma(given.getValue());
            default -> settings;
          };
    }
    Solution solution = new GlLrss(settings).solve(problem.readings());
    Parameters used = solution.parameters();
    return new MethodResult(
        solution.graph(),
        solution.signal(),
        OptionalDouble.of(solution.objective()),
        solution.iterations(),
        solution.converged(),
        Map.of(ALPHA, used.alpha(), BETA, used.beta(), GAMMA, used.gamma()));
  }
}
