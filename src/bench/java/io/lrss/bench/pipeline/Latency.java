package io.lrss.bench.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.kafka.Outgoing;
import io.lrss.kafka.TopicReader;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Sends readings at a steady rate, and times each until a consumer has its graph. The time counts
 * from when a reading was due, so a stall of the sender is not hidden.
 */
final class Latency {
  private static final int ID_START = "{\"id\":\"".length();
  private static final long PATIENCE_NANOS = 120_000_000_000L;

  private Latency() {}

  /** Takes the feeds at the step after the backlog. The first count of partitions sets the load. */
  static void print(
      PrintWriter out, Throughput backlog, SimulatedFeeds fleet, int[] partitionCounts, int seconds)
      throws IOException {
    Figures table =
        new Figures(
            "From reading to graph at parallelism 2, at half the rate of a backlog",
            "partitions",
            "readings per second",
            "p50 ms",
            "p99 ms",
            "most ms");
    // The same readings follow the backlog each time, as each rig starts afresh.
    List<Outgoing> readings = List.of();
    double perSecond = 0;
    for (int partitions : partitionCounts) {
      try (LocalDeployment rig =
          new LocalDeployment(Settings.DEFAULTS.with("parallelism", "2"), partitions)) {
        Rate full = backlog.workOff(rig);
        if (readings.isEmpty()) {
          perSecond = full.perSecond() / 2;
          readings = fleet.inTurn((int) Math.ceil(2 * seconds * perSecond / fleet.size()));
        }
        // The first half is left out: a backlog does not warm up the code for single records.
        int half = readings.size() / 2;
        measure(rig, readings.subList(0, half), perSecond);
        double[] millis = measure(rig, readings.subList(half, readings.size()), perSecond);
        int count = millis.length;
        table.add(
            partitions, perSecond, millis[count / 2], millis[count * 99 / 100], millis[count - 1]);
      }
    }
    table.print(out);
  }

  /** The latencies in milliseconds, ascending. */
  private static double[] measure(LocalDeployment rig, List<Outgoing> readings, double perSecond) {
    Map<String, Long> dueAfter = new HashMap<>();
    for (Outgoing reading : readings) {
      dueAfter.put(reading.place(), (long) (dueAfter.size() * 1e9 / perSecond));
    }
    double[] millis = new double[readings.size()];
    try (TopicReader graphs =
        new TopicReader(rig.settings().kafka(), List.of(Topic.GRAPHS), false)) {
      long start = System.nanoTime();
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(() -> send(rig, readings, start, perSecond));
      while (!dueAfter.isEmpty()) {
        if (System.nanoTime() - start > millis.length * 1e9 / perSecond + PATIENCE_NANOS) {
          throw new OperationException(dueAfter.size() + " readings led to no graph");
        }
        graphs.poll(
            (topic, json) -> {
              Long due = dueAfter.remove(id(json));
              if (due != null) {
                millis[dueAfter.size()] = (double) (System.nanoTime() - start - due) / 1e6;
              }
            });
      }
      sending.join();
    }
    Arrays.sort(millis);
    return millis;
  }

  private static void send(
      LocalDeployment rig, List<Outgoing> readings, long start, double perSecond) {
    for (int i = 0; i < readings.size(); i++) {
      long due = start + (long) (i * 1e9 / perSecond);
      while (System.nanoTime() < due) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      rig.send(readings.subList(i, i + 1));
    }
  }

  /** Parsing every graph would take CPU from the job that is being timed. */
  private static String id(byte[] json) {
    int end = ID_START;
    while (json[end] != '"') {
      end++;
    }
    return new String(json, ID_START, end - ID_START, UTF_8);
  }
}
