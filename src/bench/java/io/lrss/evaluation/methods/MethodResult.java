package io.lrss.evaluation.methods;

import io.lrss.solver.Graph;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What a method gives back.
 *
 * @param graph the graph, scaled to trace N; null if the method learns none
 * @param signal the denoised signal, sensors by steps; null if the method gives none
 * @param objective the value of the method's own objective, if it has one
 * @param iterations 0 for a closed form
 * @param parameters the values that were used, given or chosen
 */
public record MethodResult(
    @Nullable Graph graph,
    @Nullable DMatrixRMaj signal,
    OptionalDouble objective,
    int iterations,
    boolean converged,
    Map<Parameter, Double> parameters) {

  /** Puts the parameters in a steady order. */
  public MethodResult {
    parameters = new TreeMap<>(parameters);
  }

  /** The numerical rank of the signal, if there is one. */
  public OptionalInt rank() {
    return signal == null ? OptionalInt.empty() : OptionalInt.of(SingularValues.above(signal, 0));
  }
}
