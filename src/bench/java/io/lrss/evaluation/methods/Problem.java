package io.lrss.evaluation.methods;

import io.lrss.solver.SolverSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What a method is given.
 *
 * @param readings sensors by steps; NaN where missing
 * @param places a row of Euclidean coordinates for each sensor, where they are known
 * @param settings R, the tolerance, and the values of those parameters that are also settings
 * @param parameters values that replace the settings' or the method's own choice
 */
public record Problem(
    DMatrixRMaj readings,
    @Nullable DMatrixRMaj places,
    SolverSettings settings,
    Map<Parameter, Double> parameters) {

  /** Readings with no coordinates and no parameters of a method's own. */
  public static Problem of(DMatrixRMaj readings, SolverSettings settings) {
    return new Problem(readings, null, settings, Map.of());
  }

  /** A copy with one more parameter set. */
  public Problem with(Parameter parameter, double value) {
    Map<Parameter, Double> more = new HashMap<>(parameters);
    more.put(parameter, value);
    return new Problem(readings, places, settings, more);
  }

  /** A copy with other readings of the same sensors. */
  public Problem withReadings(DMatrixRMaj value) {
    return new Problem(value, places, settings, parameters);
  }

  /** The value that the parameters or else the settings state. */
  public OptionalDouble given(Parameter parameter) {
    Double value = parameters.get(parameter);
    if (value != null) {
      return OptionalDouble.of(value);
    }
    return switch (parameter) {
      case ALPHA -> settings.alpha();
      case BETA -> settings.beta();
      case GAMMA -> settings.gamma();
      default -> OptionalDouble.empty();
    };
  }

  double value(Parameter parameter, double fallback) {
    return given(parameter).orElse(fallback);
  }

  double degree() {
    return value(Parameter.DEGREE, settings.degree());
  }

  double tolerance() {
    return settings.tolerance();
  }
}
