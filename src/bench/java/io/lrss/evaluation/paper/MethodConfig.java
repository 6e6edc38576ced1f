package io.lrss.evaluation.paper;

import io.lrss.evaluation.methods.MethodResult;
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
record MethodConfig(
    String label,
    Methods method,
    SolverSettings settings,
    boolean placed,
    Function<Instance, Correlation> correlation,
    Map<Parameter, Double> parameters) {

  /** Untuned: the defaults, with only the family's usual degree. */
  static MethodConfig of(Methods method, Family family) {
    SolverSettings settings = SolverSettings.DEFAULTS.withDegree(family.degree());
    // The paper gives these two a ready-made graph of the places.
    boolean placed = method == Methods.PCAG || method == Methods.RPCAG;
    return new MethodConfig(
        method.toString(), method, settings, placed, instance -> settings.correlation(), Map.of());
  }

  /** Our solver on the objective exactly as written, so that its weights are the paper's. */
  static MethodConfig plain(Family family) {
    MethodConfig own = of(Methods.GL_LRSS, family);
    return new MethodConfig(
        own.label + " --plain",
        own.method,
        own.settings.withPlain(true),
        false,
        own.correlation,
        Map.of());
  }

  MethodConfig named(String name) {
    return new MethodConfig(name, method, settings, placed, correlation, parameters);
  }

  MethodConfig withPlaces() {
    return new MethodConfig(label + " on places", method, settings, true, correlation, parameters);
  }

  MethodConfig withCorrelation(Function<Instance, Correlation> r) {
    return new MethodConfig(label, method, settings, placed, r, parameters);
  }

  MethodConfig with(Map<Parameter, Double> values) {
    return new MethodConfig(label, method, settings, placed, correlation, values);
  }

  MethodResult estimate(Instance instance) {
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
    MethodResult estimate = estimate(instance);
    return Scores.of(instance, estimate.graph(), estimate.signal());
  }
}
