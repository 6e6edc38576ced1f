package io.lrss.bench;

import io.lrss.format.InputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The cost of a window: against other ways to solve it. */
public final class SolverBench {
  /** The paper's ADMM is run on windows of up to this many cells. */
  private static final int ADMM_CELLS = 20_000;

  private final PrintWriter out;
  private final boolean quick;
  private final Stopwatch stopwatch;

  /** Benchmarks that print here. */
  public SolverBench(PrintWriter out, boolean quick) {
    this.out = out;
    this.quick = quick;
    this.stopwatch = new Stopwatch(quick);
  }

  /** Prints a warm window of these networks against plain EJML, at the same accuracy. */
  public void againstPlain(List<Workload> workloads) {
    MarkdownTable rows =
        new MarkdownTable(
            out,
            "A warm window against plain EJML",
            "N x M",
            "warm, ms",
            "plain / warm",
            "plain iterations");
    List<Passes> passes = new ArrayList<>();
    List<int[]> iterations = new ArrayList<>();
    for (Workload workload : workloads) {
      List<Sample> samples = Sample.of(workload);
      if (samples.isEmpty()) {
        throw new InputException(
            workload.name() + " has no two sensors that move in the timed windows");
      }
      int[] counts = Baseline.plain().iterations(samples);
      iterations.add(counts);
      passes.add(Passes.of(Tasks.warm(workload), Workload.TIMED));
      passes.add(Passes.of(Baseline.plain().task(samples, counts), samples.size()));
    }
    Passes.run(passes, quick);
    for (int k = 0; k < workloads.size(); k++) {
      double warm = passes.get(2 * k).millis();
      rows.add(
          workloads.get(k).label(),
          warm,
          passes.get(2 * k + 1).millis() / warm,
          Arrays.stream(iterations.get(k)).average().orElseThrow());
    }
  }

  /** Prints a warm window of simulated networks against each baseline, at the same accuracy. */
  public void baselines() {
    int[][] sizes =
        quick
            ? new int[][] {{20, 40}}
            : new int[][] {{30, 100}, {100, 200}, {300, 150}, {1000, 200}};
    MarkdownTable rows =
        new MarkdownTable(
            out,
            "A warm window against the baselines",
            "N x M",
            "warm, ms",
            "plain / warm",
            "ADMM / warm",
            "ADMM on the fallback / warm",
            "cold / warm",
            "fallback / warm",
            "plain iterations",
            "ADMM iterations");
    for (int[] size : sizes) {
      Workload workload = Workload.simulated(size[0], size[1]);
      List<Sample> samples = Sample.of(workload);
      double warm = stopwatch.millis(Tasks.warm(workload));
      Timing plain = time(Stream.of(Baseline.plain()), samples);
      boolean small = workload.readings().numRows * workload.steps() <= ADMM_CELLS;
      Timing admm = small ? time(Stream.of(0.5, 1.0, 2.0, 4.0).map(Baseline::admm), samples) : null;
      rows.add(
          workload.label(),
          warm,
          plain.millis / warm,
          admm == null ? "" : admm.millis / warm,
          admm == null ? "" : stopwatch.millisOnFallback(admm.task) / warm,
          stopwatch.millis(Tasks.cold(workload)) / warm,
          stopwatch.millisOnFallback(Tasks.warm(workload)) / warm,
          plain.iterations,
          admm == null ? "" : admm.iterations);
    }
  }

  private record Timing(Task task, double millis, double iterations) {}

  /** Times the variant that needs the fewest iterations. */
  private Timing time(Stream<Baseline> variants, List<Sample> samples) {
    record Tried(Baseline baseline, int[] counts) {
      double mean() {
        return Arrays.stream(counts).average().orElseThrow();
      }
    }
    Tried best =
        variants
            .map(variant -> new Tried(variant, variant.iterations(samples)))
            .min(Comparator.comparingDouble(Tried::mean))
            .orElseThrow();
    Task task = best.baseline.task(samples, best.counts);
    return new Timing(task, stopwatch.millis(task), best.mean());
  }
}
