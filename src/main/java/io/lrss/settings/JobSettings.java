package io.lrss.settings;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/** How the Flink job runs, on a cluster or inside {@code lrss run}. */
public final class JobSettings {
  /** What a crash may do to the outputs. */
  enum Delivery {
    AT_LEAST_ONCE,
    EXACTLY_ONCE
  }

  /** Where a job without state starts to read. */
  enum Start {
    EARLIEST,
    LATEST
  }

  static final Declarations KEYS = new Declarations(Group.JOB);

  /** The default of a broker's transaction.max.timeout.ms. */
  static final Duration STOCK_BROKER_LIMIT = Duration.ofMinutes(15);

  /** Kafka counts the timeout in milliseconds, in 32 bits. */
  public static final Duration LONGEST_TRANSACTION = Duration.ofDays(24);

  static final Setting<Delivery> DELIVERY =
      KEYS.add(
          "delivery",
          "MODE",
          Delivery.AT_LEAST_ONCE,
          ValueParsers.oneOf(Delivery.class),
          "at-least-once may repeat an output after a crash. exactly-once does not, but holds"
              + " outputs until the next checkpoint, and limits downtime.");
  static final Setting<Optional<Duration>> TRANSACTION_TIMEOUT =
      KEYS.add(
          "transaction-timeout",
          "TIME",
          "auto",
          ValueParsers.unless(
              "auto", ValueParsers.duration(Duration.ofSeconds(1), LONGEST_TRANSACTION)),
          "With exactly-once, the longest downtime after a crash that loses no output. auto is 24d"
              + " on the embedded broker, and otherwise 15m, the most that a stock broker allows.");
  static final Setting<Start> START_FROM =
      KEYS.add(
          "start-from",
          "WHERE",
          Start.EARLIEST,
          ValueParsers.oneOf(Start.class),
          "Where a job with no saved state starts in the readings topic: earliest, or latest.");

  /**
   * A task has only its own part of the heap, and the largest network fits in this much. It is what
   * Java makes of -Xmx512m, less a collector's reserve.
   */
  private static final long SLOT_BYTES = 480 << 20;

  private static final Setting<Duration> CHECKPOINT_INTERVAL =
      KEYS.add(
          "checkpoint-interval",
          "TIME",
          Duration.ofSeconds(5),
          ValueParsers.duration(Duration.ofMillis(10), Duration.ofDays(1)),
          "Time between checkpoints.");
  private static final Setting<Optional<Integer>> PARALLELISM =
      KEYS.add(
          "parallelism",
          "N",
          "auto",
          ValueParsers.unless("auto", ValueParsers.whole(1, 720)),
          "Networks that are solved at the same time. auto is the cluster's default, or locally the"
              + " number of cores, up to 8 and to one for each 512 MB of heap.");
  private static final Setting<Integer> READERS =
      KEYS.add(
          "readers",
          "N",
          1,
          ValueParsers.whole(1, 720),
          "Tasks that read the readings topic. Raise it only if each network stays in one"
              + " partition.");
  private static final Setting<Integer> METRIC_NETWORKS =
      KEYS.add(
          "metric-networks",
          "N",
          100,
          ValueParsers.whole(0, 10_000),
          "Networks that have metrics of their own. Further ones share the label (other).");

  private final Lookup values;

  JobSettings(Lookup values) {
    this.values = values;
  }

  /** The threads that solve without Flink. */
  public int threads() {
    return parallelism().orElse(Math.min(Runtime.getRuntime().availableProcessors(), 8));
  }

  /** The parallelism of a job inside this process. */
  public int localParallelism() {
    long slots = Math.max(1, Runtime.getRuntime().maxMemory() / SLOT_BYTES);
    return parallelism().orElse((int) Math.min(threads(), slots));
  }

  /** The parallelism, if the user chose one. */
  public OptionalInt parallelism() {
    return values.get(PARALLELISM).map(OptionalInt::of).orElse(OptionalInt.empty());
  }

  /** How many tasks read the readings topic. */
  public int readers() {
    return values.get(READERS);
  }

  /** How many networks have metrics of their own. */
  public int metricNetworks() {
    return values.get(METRIC_NETWORKS);
  }

  /** The time between checkpoints. */
  public Duration checkpointInterval() {
    return values.get(CHECKPOINT_INTERVAL);
  }

  /** Whether the user chose that time, which then overrides a cluster's configuration. */
  public boolean namesCheckpointInterval() {
    return values.isGiven(CHECKPOINT_INTERVAL);
  }

  /** Whether the user chose a transaction timeout. */
  public boolean namesTransactionTimeout() {
    return values.get(TRANSACTION_TIMEOUT).isPresent();
  }
}
