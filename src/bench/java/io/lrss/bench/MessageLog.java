package io.lrss.bench;

import io.lrss.format.message.MessageWriter;
import io.lrss.network.Reading;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ejml.dense.row.CommonOps_DDRM;

/** A network's first steps as JSON readings, one for each step, gaps included. */
public record MessageLog(String label, List<byte[]> messages) {
  /** Refuses a table so wide that a step takes several messages. */
  public static MessageLog of(Table table, int maxSteps) {
    MessageWriter writer = new MessageWriter();
    List<byte[]> messages = new ArrayList<>();
    for (int t = 0; t < Math.min(maxSteps, table.times().size()); t++) {
      double[] values = CommonOps_DDRM.extractColumn(table.values(), t, null).data;
      List<byte[]> parts =
          writer.reading(new Reading("bench", table.times().get(t), table.sensors(), values));
      if (parts.size() > 1) {
        throw new IllegalArgumentException("a benchmark needs steps that fit one message");
      }
      messages.add(parts.get(0));
    }
    return new MessageLog(table.network() + ", " + table.sensors().size() + " sensors", messages);
  }

  static MessageLog simulated(int sensors, int steps) {
    SimulatedNetwork network =
        new SimulatedNetwork(Scenario.of(sensors, 1).withRank(Workload.RANK));
    List<Instant> times = new ArrayList<>();
    while (times.size() < steps) {
      times.add(Instant.parse("2026-01-01T00:00:00Z").plusSeconds(60L * times.size()));
    }
    return of(
        new Table("simulated", network.sensors(), times, network.nextMatrix(steps), List.of()),
        steps);
  }

  /** The steps after which the window is full and the detectors have warmed up. */
  int leadIn() {
    return Math.min(300, messages.size() / 2);
  }
}
