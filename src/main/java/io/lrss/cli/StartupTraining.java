package io.lrss.cli;

import io.lrss.local.Scratch;
import io.lrss.network.Limits;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.CleanCsv;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.time.Instant;

/**
 * Runs the short commands once on a small table, which lasts past the detectors' warm-up. {@code
 * bin/lrss} has Java list the classes that this loads, and makes its class-data sharing archive of
 * them.
 */
final class StartupTraining {
  private StartupTraining() {}

  /** Exits with 1 if a command fails, since the list would then be short. */
  public static void main(String[] args) throws IOException {
    PrintWriter ignored = new PrintWriter(Writer.nullWriter());
    VectorModule.load(ignored);
    int exit = 0;
    try (Scratch folder = Scratch.create()) {
      String table = Files.writeString(folder.path().resolve("sample.csv"), table()).toString();
      String out = folder.path().resolve("out").toString();
      String[][] commands = {
        {"--help"},
        {"inspect", table},
        {"replay", table, "--direct", "--window", "20", "--out", out}
      };
      for (String[] command : commands) {
        exit |= Lrss.execute(command, ignored, ignored);
      }
    }
    System.exit(exit == 0 ? 0 : 1);
  }

  private static String table() {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(8, 1));
    StringBuilder table = new StringBuilder(CleanCsv.header(network.sensors()));
    for (int row = 0; row < Limits.WARM_UP_STEPS + 60; row++) {
      table.append(CleanCsv.row(Instant.ofEpochSecond(1_600_000_020L + 60L * row), network.next()));
    }
    return table.toString();
  }
}
