package io.lrss.evaluation.paper;

import io.lrss.evaluation.methods.Estimate;
import io.lrss.evaluation.methods.Methods;
import io.lrss.evaluation.methods.Parameter;
import io.lrss.evaluation.methods.Problem;
import io.lrss.solver.Correlation;
import io.lrss.solver.SolverSettings;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A method as it enters an experiment.
 *
 * @param placed whether it is told the sensors' places
 * @param correlation the R that it is told for an instance
 * @param parameters those that are not left to the method
 */
record Entrant(
    String label,
    Methods method,
    SolverSettings settings,
    boolean placed,
    Function<Instance, Correlation> correlation,
    Map<Parameter, Double> parameters) {

  /** Untuned: the defaults, with only the family's usual degree. */
  static Entrant of(Methods method, Family family) {
    SolverSettings settings = SolverSettings.DEFAULTS.withDegree(family.degree());
    // The paper gives these two a ready-made graph of the places.
    boolean placed = method == Methods.PCAG || method == Methods.RPCAG;
    return new Entrant(
        method.toString(), method, settings, placed, instance -> settings.correlation(), Map.of());
  }

  /** Our solver on the objective exactly as written, so that its weights are the paper's. */
  static Entrant plain(Family family) {
    Entrant own = of(Methods.GL_LRSS, family);
    return new Entrant(
        own.label + " --plain",
        own.method,
        own.settings.withPlain(true),
        false,
        own.correlation,
        Map.of());
  }

  Entrant named(String name) {
    return new Entrant(name, method, settings, placed, correlation, parameters);
  }

  Entrant withPlaces() {
    return new Entrant(label + " on places", method, settings, true, correlation, parameters);
  }

  Entrant told(Function<Instance, Correlation> r) {
    return new Entrant(label, method, settings, placed, r, parameters);
  }

  Entrant with(Map<Parameter, Double> values) {
    return new Entrant(label, method, settings, placed, correlation, values);
  }

  Estimate estimate(Instance instance) {
    return method.estimate(
        new Problem(
            instance.noisy(),
            placed ? instance.points() : null,
            settings.withCorrelation(correlation.apply(instance)),
            parameters));
  }

  List<Scores> scores(List<Instance> instances) {
    return instances.stream().map(this::score).toList();
  }

  private Scores score(Instance instance) {
    Estimate estimate = estimate(instance);
    return Scores.of(instance, estimate.graph(), estimate.signal());
  }
}
