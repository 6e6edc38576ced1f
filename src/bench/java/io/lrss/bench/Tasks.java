package io.lrss.bench;

import io.lrss.solver.GlLrss;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** lrss itself on a workload's timed windows, over and over, with default settings. */
final class Tasks {
  private Tasks() {}

  /** The solver, each window started from the one before. Its self-tuning is included. */
  static Task warm(Workload workload) {
    return () -> new Warm(workload);
  }

  /** The solver, each window from scratch. */
  static Task cold(Workload workload) {
    return () -> {
      GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
      int[] index = {0};
      return () -> {
        // A stride that visits all parts of the series even in a few calls.
        index[0] = (index[0] + 77) % Workload.TIMED;
        DMatrixRMaj window = workload.window(index[0]);
        return () -> solver.solve(window);
      };
    };
  }

  private static final class Warm implements Supplier<Task.Operation> {
    private final GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    private final Workload workload;
    private final WarmStart first;
    private WarmStart start;
    private int count;

    Warm(Workload workload) {
      this.workload = workload;
      first = workload.leadIn(solver);
      start = first;
    }

    @Override
    public Task.Operation get() {
      int index = count++ % Workload.TIMED;
      WarmStart from = index == 0 ? first : start;
      DMatrixRMaj window = workload.window(index);
      return () -> {
        start = solver.solve(window, from).warmStart().slide(1);
        return start;
      };
    }
  }
}
