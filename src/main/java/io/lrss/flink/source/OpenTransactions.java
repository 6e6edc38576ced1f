package io.lrss.flink.source;

import io.lrss.pipeline.ProblemGauge;
import io.lrss.settings.Durations;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;

/**
 * Decides how long the merge waits for a partition in which a producer's open transaction hides the
 * later records. To go on without them would make their sensors look silent, and them late.
 */
final class OpenTransactions {
  /** Before the health check would call it a stall of unknown cause. */
  static final Duration NAMED_AFTER = Duration.ofSeconds(30);

  /** A stock broker aborts any transaction after 15 minutes. */
  static final Duration MAX_WAIT = Duration.ofMinutes(16);

  private record Open(long stableOffset, long sinceMillis) {}

  private final Map<TopicPartition, Open> open =
      new TreeMap<>(Comparator.comparingInt(TopicPartition::partition));
  private final ProblemGauge problem;
  private volatile long passedOver;

  OpenTransactions(ProblemGauge problem) {
    this.problem = problem;
  }

  /** Those that had one at the last update. */
  Set<TopicPartition> partitions() {
    return open.keySet();
  }

  /**
   * Gives the offset up to which each partition is awaited.
   *
   * @param written the high watermarks
   * @param stable the last stable offsets, at least of {@link #partitions}
   */
  Map<TopicPartition, Long> awaited(
      Map<TopicPartition, Long> written, Map<TopicPartition, Long> stable, long nowMillis) {
    stable.forEach(
        (partition, offset) -> {
          Open before = open.get(partition);
          if (offset >= written.getOrDefault(partition, offset)) {
            open.remove(partition);
          } else if (before == null || before.stableOffset() != offset) {
            open.put(partition, new Open(offset, nowMillis));
          }
        });
    Map<TopicPartition, Long> awaited = new HashMap<>(written);
    String cause = null;
    long hidden = 0;
    for (Map.Entry<TopicPartition, Open> entry : open.entrySet()) {
      long age = nowMillis - entry.getValue().sinceMillis();
      boolean waits = age < MAX_WAIT.toMillis();
      if (!waits) {
        long offset = entry.getValue().stableOffset();
        hidden += written.getOrDefault(entry.getKey(), offset) - offset;
        awaited.put(entry.getKey(), offset);
      }
      if (cause == null && age >= NAMED_AFTER.toMillis()) {
        cause = describe(entry.getKey(), waits);
      }
    }
    passedOver = hidden;
    if (cause == null) {
      problem.clear();
    } else {
      problem.raise(cause);
    }
    return awaited;
  }

  private static String describe(TopicPartition partition, boolean waits) {
    return "a producer's open transaction holds back partition %s. lrss %s %s"
        .formatted(
            partition,
            waits ? "waits for it for up to" : "goes on without those readings, after waiting for",
            Durations.format(MAX_WAIT));
  }

  /** The hidden records that are no longer awaited. Any thread may ask. */
  long passedOver() {
    return passedOver;
  }
}
