package io.lrss.bench.pipeline;

import io.lrss.kafka.Outgoing;
import io.lrss.network.Origin;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.PrintWriter;
import java.util.EnumMap;
import java.util.Map;

/** The bytes of one step's messages, before any compression. */
final class MessageSizes {
  private static final int FILLING = 100;
  private static final int STEPS = 20;

  private MessageSizes() {}

  static void print(PrintWriter out, int... sensorCounts) {
    Figures table =
        new Figures("Bytes to and from Kafka for one step", "N", "reading", "graph", "denoised");
    for (int sensors : sensorCounts) {
      Map<Topic, Long> bytes = new EnumMap<>(Topic.class);
      DirectPipeline pipeline =
          new DirectPipeline(
              Settings.DEFAULTS,
              (topic, key, json) -> bytes.merge(topic, (long) json.length, Long::sum));
      SimulatedFeeds fleet = new SimulatedFeeds("n", 1, sensors);
      for (int steps : new int[] {FILLING, STEPS}) {
        bytes.clear();
        for (Outgoing reading : fleet.burst(0, steps)) {
          bytes.merge(Topic.READINGS, (long) reading.value().length, Long::sum);
          pipeline.accept(reading.key(), reading.value(), new Origin("readings", 0, 0));
        }
      }
      table.add(
          sensors,
          bytes.getOrDefault(Topic.READINGS, 0L) / STEPS,
          bytes.getOrDefault(Topic.GRAPHS, 0L) / STEPS,
          bytes.getOrDefault(Topic.DENOISED, 0L) / STEPS);
    }
    table.print(out);
  }
}
