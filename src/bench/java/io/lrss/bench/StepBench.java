package io.lrss.bench;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertArrays;
import org.jspecify.annotations.Nullable;

/** The time of a step in this build, and as a multiple of that in another. */
public final class StepBench {
  private static final int SOLVER_LEAD_IN = 10;

  private final PrintWriter out;
  private final boolean quick;
  private final @Nullable Build release;

  private record Row(String label, Passes ours, @Nullable Passes theirs) {}

  /** Benchmarks that print here. */
  public StepBench(PrintWriter out, boolean quick, @Nullable Build release) {
    this.out = out;
    this.quick = quick;
    this.release = release;
  }

  /** Prints the whole step of these networks, and of simulated ones. */
  public void wholeStep(List<MessageLog> files) {
    Stream<MessageLog> simulated =
        quick
            ? Stream.of(MessageLog.simulated(20, 40))
            : Stream.of(30, 100, 300).map(n -> MessageLog.simulated(n, 600));
    print(
        "The whole step",
        Stream.concat(files.stream(), simulated)
            .map(log -> row(log.label(), log.leadIn(), build -> build.wholeSteps(log.messages())))
            .toList());
  }

  /** Prints the solve alone, on simulated networks of growing size. */
  public void scaling() {
    int[][] sizes =
        quick
            ? new int[][] {{20, 40}}
            : new int[][] {
              {30, 100}, {100, 100}, {100, 200}, {100, 1000}, {300, 150}, {1000, 200}, {3000, 200}
            };
    print("A warm window of low rank, by size", Stream.of(sizes).map(this::windows).toList());
  }

  private Row windows(int[] size) {
    Workload workload = Workload.simulated(size[0], size[1]);
    // Twice the steps from one tuning to the next, at least.
    int count = SOLVER_LEAD_IN + (quick ? 5 : Math.min(Workload.TIMED, Math.max(100, size[1] / 2)));
    double[][] readings =
        DConvertArrays.convert(
            CommonOps_DDRM.extract(workload.readings(), 0, size[0], 0, size[1] + count - 1));
    return row(workload.label(), SOLVER_LEAD_IN, build -> build.windows(readings, size[1]));
  }

  private Row row(String label, int leadIn, Function<Build, long[]> pass) {
    Build other = release;
    return new Row(
        label,
        new Passes(leadIn, () -> pass.apply(Build.current())),
        other == null ? null : new Passes(leadIn, () -> pass.apply(other)));
  }

  private void print(String title, List<Row> rows) {
    MarkdownTable table =
        new MarkdownTable(out, title, "network", "ms", "release, ms", "release / this");
    List<Passes> all = new ArrayList<>();
    for (Row row : rows) {
      all.add(row.ours);
      if (row.theirs != null) {
        all.add(row.theirs);
      }
    }
    Passes.run(all, quick);
    for (Row row : rows) {
      double millis = row.ours.millis();
      table.add(
          row.label,
          millis,
          row.theirs == null ? "" : row.theirs.millis(),
          row.theirs == null ? "" : row.theirs.millis() / millis);
    }
  }
}
