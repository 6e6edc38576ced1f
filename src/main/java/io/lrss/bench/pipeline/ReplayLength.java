package io.lrss.bench.pipeline;

import io.lrss.evaluation.simulation.Scenario;
import io.lrss.evaluation.simulation.SimulatedNetwork;
import io.lrss.local.Scratch;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** Times {@code lrss replay}, as a user runs it, on ever longer files in one heap size. */
final class ReplayLength {
  private static final String HEAP = "256m";

  private ReplayLength() {}

  static void print(PrintWriter out, int... lengths) throws IOException, InterruptedException {
    Figures table =
        new Figures(
            "Replay of 30 sensors through Kafka and Flink, start-up included, in a heap of " + HEAP,
            "rows",
            "seconds",
            "against the row above",
            "ms for each further row");
    double before = 0;
    int shorter = 0;
    for (int length : lengths) {
      try (Scratch folder = Scratch.create()) {
        String file = write(folder.path().resolve("network.csv"), length).toString();
        String results = folder.path().resolve("out").toString();
        long start = System.nanoTime();
        ChildJvm.run(HEAP, "io.lrss.cli.Lrss", "replay", file, "--out", results);
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        table.add(
            length,
            seconds,
            before == 0 ? "" : seconds / before,
            before == 0 ? "" : 1000 * (seconds - before) / (length - shorter));
        shorter = length;
        before = seconds;
      }
    }
    table.print(out);
  }

  private static Path write(Path file, int length) throws IOException {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(30, 1).withRank(5));
    try (Writer csv = Files.newBufferedWriter(file)) {
      csv.write("time," + String.join(",", network.sensors()) + "\n");
      for (int row = 0; row < length; row++) {
        csv.write(Instant.ofEpochSecond(1_600_000_020L + 60L * row).toString());
        for (double value : network.next()) {
          csv.write("," + (float) value);
        }
        csv.write('\n');
      }
    }
    return file;
  }
}
