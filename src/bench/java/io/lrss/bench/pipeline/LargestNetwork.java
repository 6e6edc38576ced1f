package io.lrss.bench.pipeline;

import io.lrss.format.message.MessageWriter;
import io.lrss.linalg.Quantiles;
import io.lrss.network.Limits;
import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;

/** The largest legal network against one of a tenth its size, from the first step on. */
public final class LargestNetwork {
  private static final String HEAP = "512m";
  private static final int STEPS = 400;
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  /** Readings that are hard in different ways: near ties, exact ties, and no structure. */
  private enum Kind {
    LOW_RANK,
    IDENTICAL,
    WHITE_NOISE
  }

  private LargestNetwork() {}

  /** Prints a row for each kind of readings, each from a JVM of its own. */
  public static void print(PrintWriter out, boolean quick)
      throws IOException, InterruptedException {
    String sensors = Integer.toString(quick ? 100 : Limits.SENSORS);
    String steps = Integer.toString(quick ? 30 : STEPS);
    out.printf("%n## %s sensors by %s steps, in a heap of %s%n%n", sensors, steps, HEAP);
    out.println(
        "| readings | CPU, s | over a tenth of the sensors | median, ms | worst / median |");
    out.println("| --- ".repeat(5) + "|");
    for (Kind kind : Kind.values()) {
      ChildJvm.run(HEAP, LargestNetwork.class.getName(), kind.name(), sensors, steps).stream()
          .filter(line -> line.startsWith("|"))
          .forEach(out::println);
      out.flush();
    }
  }

  /** Prints the row of a kind, a number of sensors and a number of steps. */
  public static void main(String[] arguments) {
    Kind kind = Kind.valueOf(arguments[0]);
    int sensors = Integer.parseInt(arguments[1]);
    int steps = Integer.parseInt(arguments[2]);
    // Otherwise the smaller network would pay for the JIT compiler, and flatter the larger.
    run(kind, sensors / 10, steps);
    long small = Arrays.stream(run(kind, sensors / 10, steps)).sum();
    long[] nanos = run(kind, sensors, steps);
    long large = Arrays.stream(nanos).sum();
    double median = (double) Quantiles.lowerMedian(nanos);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.1f | %.1f |%n",
        kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
        large / 1e9,
        (double) large / small,
        median / 1e6,
        Arrays.stream(nanos).max().orElseThrow() / median);
  }

  /** The CPU nanoseconds from each step's JSON readings to its JSON outputs. */
  private static long[] run(Kind kind, int sensors, int steps) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    SimulatedNetwork network =
        new SimulatedNetwork(Scenario.of(sensors, 1).withRank(6).withNoise(0.2));
    Random random = new Random(1);
    MessageWriter writer = new MessageWriter();
    DirectPipeline pipeline =
        new DirectPipeline(
            Settings.DEFAULTS,
            (topic, key, json) -> {
              if (topic == Topic.REJECTED) {
                throw new IllegalStateException(new String(json, StandardCharsets.UTF_8));
              }
            });
    long[] nanos = new long[steps];
    long offset = 0;
    for (int t = 0; t < steps; t++) {
      double[] values = network.next();
      if (kind == Kind.IDENTICAL) {
        Arrays.fill(values, values[0]);
      } else if (kind == Kind.WHITE_NOISE) {
        Arrays.setAll(values, i -> random.nextGaussian());
      }
      Reading reading = new Reading("bench", START.plusSeconds(60L * t), network.sensors(), values);
      for (byte[] message : writer.reading(reading)) {
        long start = threads.getCurrentThreadCpuTime();
        pipeline.accept(null, message, new Origin("bench", 0, offset++));
        nanos[t] += threads.getCurrentThreadCpuTime() - start;
      }
    }
    return nanos;
  }
}
