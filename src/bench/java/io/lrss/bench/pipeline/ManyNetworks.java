package io.lrss.bench.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.MessageWriter;
import io.lrss.format.output.OutputMessage;
import io.lrss.kafka.Outgoing;
import io.lrss.kafka.TopicReader;
import io.lrss.local.LocalJob;
import io.lrss.network.Reading;
import io.lrss.network.window.NetworkTracker;
import io.lrss.pipeline.StepEvent;
import io.lrss.pipeline.Tracking;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.checkpoint.AbstractCheckpointStats;

/** Feeds many networks in turn, on RocksDB, once their detectors have warmed up. */
final class ManyNetworks {
  private static final int SENSORS = 30;
  private static final int ORIGINALS = 10;
  private static final int WARM_UP_STEPS = 500;

  /** These let the assemblers settle and the JIT compiler work. */
  private static final int UNTIMED_ROUNDS = 2;

  private static final int TIMED_ROUNDS = 2;
  private static final String HEAP = "2g";
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final Settings SETTINGS =
      Settings.DEFAULTS
          .with("parallelism", "2")
          .with("step", "1m")
          .with("checkpoint-interval", "15s");

  private final int networks;
  private final List<SimulatedNetwork> feeds = new ArrayList<>();
  private final List<CopiedNetworks.Original> originals = new ArrayList<>();
  private final MessageWriter writer = new MessageWriter();
  private int step = WARM_UP_STEPS;

  private ManyNetworks(int networks) {
    this.networks = networks;
    Tracking tracking = new Tracking(new UnregisteredMetricsGroup(), message -> {});
    for (int seed = 0; seed < Math.min(ORIGINALS, networks); seed++) {
      SimulatedNetwork feed = new SimulatedNetwork(Scenario.of(SENSORS, seed).withRank(5));
      String name = CopiedNetworks.name(seed);
      NetworkTracker tracker = new NetworkTracker(name, SETTINGS.window(name));
      for (int past = 0; past < WARM_UP_STEPS; past++) {
        tracking.accept(new StepEvent.Closed(feed.nextStep(name, time(past))), tracker);
      }
      feeds.add(feed);
      originals.add(new CopiedNetworks.Original());
      tracker.save(originals.get(seed));
    }
  }

  static void print(PrintWriter out, int networks) throws IOException, InterruptedException {
    ChildJvm.run(HEAP, ManyNetworks.class.getName(), Integer.toString(networks)).stream()
        .filter(line -> line.isEmpty() || line.startsWith("#") || line.startsWith("|"))
        .forEach(out::println);
    out.flush();
  }

  /** The child process; it takes the number of networks. */
  public static void main(String[] arguments) throws IOException {
    new ManyNetworks(Integer.parseInt(arguments[0]))
        .run()
        .print(new PrintWriter(System.out, true, Charset.defaultCharset()));
  }

  private Figures run() throws IOException {
    try (LocalDeployment rig = new LocalDeployment(SETTINGS, 1)) {
      Path savepoint = rig.savepointOf(onRocksDb(), new CopiedNetworks(originals, networks)::build);
      LocalJob job =
          rig.start(
              onRocksDb()
                  .set(StateRecoveryOptions.SAVEPOINT_PATH, LocalJob.uri(savepoint))
                  .set(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, true));
      feed(rig, UNTIMED_ROUNDS);
      // The first checkpoint after a savepoint holds all of the state.
      rig.awaitCheckpoint();
      long since = System.currentTimeMillis();
      Rate.Mark start = Rate.Mark.at(rig.metric("lrss_windows_total"));
      feed(rig, TIMED_ROUNDS);
      Rate rate = start.until(Rate.Mark.at(rig.metric("lrss_windows_total")));
      rig.awaitCheckpoint();
      List<AbstractCheckpointStats> checkpoints =
          job.checkpoints().stream().filter(one -> one.getTriggerTimestamp() >= since).toList();
      requireWarmedUp(rig);
      return new Figures(
              "Networks of 30 x 100 after their warm-up, on RocksDB in a heap of %s, with a checkpoint every %d s"
                  .formatted(HEAP, SETTINGS.job().checkpointInterval().toSeconds()),
              "networks",
              "live as objects",
              "heap in use, MB",
              "windows per CPU-second",
              "windows per second",
              "checkpoints",
              "their median seconds",
              "most seconds",
              "median MB written",
              "MB in the last")
          .add(
              networks,
              rig.metric("lrss_cached_networks"),
              liveBytes() >> 20,
              rate.perCpuSecond(),
              rate.perSecond(),
              checkpoints.size(),
              quantile(checkpoints, AbstractCheckpointStats::getEndToEndDuration, 0.5) / 1e3,
              quantile(checkpoints, AbstractCheckpointStats::getEndToEndDuration, 1) / 1e3,
              quantile(checkpoints, AbstractCheckpointStats::getCheckpointedSize, 0.5) / 1e6,
              checkpoints.get(0).getStateSize() / 1e6);
    }
  }

  private static Configuration onRocksDb() {
    return new Configuration()
        .set(StateBackendOptions.STATE_BACKEND, "rocksdb")
        .set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
  }

  private static Instant time(int step) {
    return START.plusSeconds(60L * step);
  }

  /** Sends each copy its original's next steps, and waits until the job has taken them. */
  private void feed(LocalDeployment rig, int rounds) throws IOException {
    for (int round = 0; round < rounds; round++, step++) {
      List<double[]> values = feeds.stream().map(SimulatedNetwork::next).toList();
      for (int network = 0; network < networks; network++) {
        String name = CopiedNetworks.name(network);
        int original = network % feeds.size();
        Reading reading =
            new Reading(name, time(step), feeds.get(original).sensors(), values.get(original));
        rig.send(List.of(new Outgoing(name.getBytes(UTF_8), writer.reading(reading).get(0), name)));
      }
    }
    rig.catchUp();
  }

  /** Had the job not found the copies, it would have started every network afresh, and faster. */
  private static void requireWarmedUp(LocalDeployment rig) {
    List<byte[]> graphs = new ArrayList<>();
    try (TopicReader reader =
        new TopicReader(rig.settings().kafka(), List.of(Topic.GRAPHS), true)) {
      while (graphs.isEmpty() && !reader.caughtUp()) {
        reader.poll((topic, json) -> graphs.add(json));
      }
    }
    if (graphs.isEmpty()
        || OutputMessage.parse(graphs.get(0)).object("change").number("warmUp", 1) < 1) {
      throw new OperationException("the networks have not gone on from their warm-up");
    }
  }

  private static double quantile(
      List<AbstractCheckpointStats> checkpoints,
      ToLongFunction<AbstractCheckpointStats> figure,
      double share) {
    long[] sorted = checkpoints.stream().mapToLong(figure).sorted().toArray();
    return (double) sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  /** The broker is in this heap too. */
  private static long liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
