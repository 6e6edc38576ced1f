package io.lrss.bench;

import io.lrss.evaluation.methods.PaperAdmm;
import io.lrss.evaluation.methods.Parameter;
import io.lrss.evaluation.methods.Problem;
import io.lrss.solver.Fidelity;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Another way to solve a {@link Sample}. It is timed for just the iterations that it needs to be as
 * accurate as lrss, found beforehand, so it pays nothing for a stopping rule.
 */
interface Baseline extends Serializable {
  /** A baseline that has not got there by now is timed as if it had. */
  int MAX_ITERATIONS = 200;

  /** Sets up a solve that goes on for as long as the observer says. */
  Task.Operation prepare(Sample sample, PaperAdmm.Observer observer);

  /** The same warm-started iteration in dense EJML. */
  static Baseline plain() {
    return (sample, observer) -> {
      DenseSolver solver = new DenseSolver(sample);
      return () -> solver.solve(observer);
    };
  }

  /** The paper's ADMM with conjugate gradients, from X = Y as published. */
  static Baseline admm(double rho) {
    return (sample, observer) -> {
      Problem problem =
          Problem.of(sample.readings(), sample.settings().withTolerance(sample.goal() / 10))
              .with(Parameter.RHO, rho)
              .with(Parameter.SWEEPS, 1);
      return () -> PaperAdmm.toConvergence(problem, Fidelity.LEVEL, sample.readings(), observer);
    };
  }

  /** The iterations that each sample needs. */
  default int[] iterations(List<Sample> samples) {
    int[] counts = new int[samples.size()];
    IntStream.range(0, counts.length)
        .forEach(
            k ->
                prepare(
                        samples.get(k),
                        (iteration, graph, x) -> {
                          counts[k] = iteration;
                          return iteration < MAX_ITERATIONS
                              && !samples.get(k).isMetBy(x, graph.laplacian());
                        })
                    .run());
    return counts;
  }

  /** Solves the samples in turn, with these iterations. */
  default Task task(List<Sample> samples, int[] iterations) {
    return () -> {
      int[] count = {0};
      return () -> {
        int k = count[0]++ % samples.size();
        return prepare(samples.get(k), (iteration, graph, x) -> iteration < iterations[k]);
      };
    };
  }
}
