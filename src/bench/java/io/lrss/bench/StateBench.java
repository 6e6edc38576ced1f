package io.lrss.bench;

import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.Table;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The stored state of a sensor, in this build and in another. */
public final class StateBench {
  /** Well past the detectors' warm-up. */
  private static final int STEPS = 1000;

  private StateBench() {}

  /** Prints it for these networks and for a simulated one. */
  public static void print(
      PrintWriter out, boolean quick, List<Table> files, @Nullable Build release) {
    int steps = quick ? 30 : STEPS;
    List<Table> tables = new ArrayList<>(files);
    tables.add(simulated(steps));
    MarkdownTable table =
        new MarkdownTable(
            out, "State of a sensor", "network", "bytes", "release, bytes", "this / release");
    for (Table network : tables) {
      double[][] values =
          IntStream.range(0, Math.min(steps, network.times().size()))
              .mapToObj(t -> CommonOps_DDRM.extractColumn(network.values(), t, null).data)
              .toArray(double[][]::new);
      double sensors = network.sensors().size();
      double ours =
          Build.current().stateBytes(network.sensors(), network.times(), values) / sensors;
      double theirs =
          release == null
              ? 0
              : release.stateBytes(network.sensors(), network.times(), values) / sensors;
      table.add(
          network.network() + ", " + network.sensors().size() + " sensors",
          ours,
          release == null ? "" : theirs,
          release == null ? "" : ours / theirs);
    }
  }

  private static Table simulated(int steps) {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(30, 1).withRank(Workload.RANK));
    List<Instant> times =
        IntStream.range(0, steps).mapToObj(t -> Instant.ofEpochSecond(60L * t)).toList();
    return new Table("simulated", network.sensors(), times, network.nextMatrix(steps), List.of());
  }
}
