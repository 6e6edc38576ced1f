package io.lrss.bench.pipeline;

import io.lrss.bench.StartupBench;
import io.lrss.local.Scratch;
import io.lrss.simulation.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Times {@code lrss replay}, as a user runs it, on ever longer files in one heap size. */
final class ReplayLength {
  private static final String HEAP = "256m";

  private ReplayLength() {}

  static void print(PrintWriter out, boolean direct, int... lengths)
      throws IOException, InterruptedException {
    Figures table =
        new Figures(
            "Replay of 30 sensors %s, start-up included, in a heap of %s"
                .formatted(direct ? "with --direct" : "through Kafka and Flink", HEAP),
            "rows",
            "seconds",
            "against the row above",
            "ms for each further row");
    double before = seconds(direct, lengths[0]);
    table.add(lengths[0], before, "", "");
    for (int i = 1; i < lengths.length; i++) {
      double seconds = seconds(direct, lengths[i]);
      double further = 1000 * (seconds - before) / (lengths[i] - lengths[i - 1]);
      table.add(lengths[i], seconds, seconds / before, further);
      before = seconds;
    }
    table.print(out);
  }

  private static double seconds(boolean direct, int length)
      throws IOException, InterruptedException {
    try (Scratch folder = Scratch.create()) {
      String file =
          StartupBench.simulate(
              folder.path().resolve("network.csv"), Scenario.of(30, 1).withRank(5), length);
      String results = folder.path().resolve("out").toString();
      List<String> arguments = new ArrayList<>(List.of("replay", file, "--out", results));
      if (direct) {
        arguments.add("--direct");
      }
      long start = System.nanoTime();
      ChildJvm.run(HEAP, "io.lrss.cli.Lrss", arguments.toArray(String[]::new));
      return (double) (System.nanoTime() - start) / 1e9;
    }
  }
}
