package io.lrss.flink.source;

import io.lrss.kafka.TopicMonitor;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Asks the broker where the partitions end, on a thread of its own. Only an answer from the broker
 * tells a quiet partition from one that is slow to fetch or out of reach.
 */
final class EndOffsetPoller implements AutoCloseable {
  private static final long MAX_INTERVAL_MILLIS = 250;
  private static final long MIN_INTERVAL_MILLIS = 15;
  private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration POLL = Duration.ofMillis(5);
  private static final long MAX_SKIP_MILLIS = 500;

  private final long origin = System.currentTimeMillis() - System.nanoTime() / 1_000_000;
  private final Semaphore urgent = new Semaphore(0);
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(new ExecutorThreadFactory("lrss-end-offsets"));
  private final SourceMetrics metrics;

  /** Reads as the job does. Its end offsets stop at an open transaction. */
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** Only asks for end offsets, which are the high watermarks. */
  private final KafkaConsumer<byte[], byte[]> uncommitted;

  /** Takes the properties over. */
  EndOffsetPoller(Properties properties, SourceMetrics metrics) {
    this.metrics = metrics;
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.remove(ConsumerConfig.CLIENT_ID_CONFIG);
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    properties.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1 << 16);
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
    uncommitted =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Milliseconds on a clock that starts at the wall clock's time and never jumps. */
  long now() {
    return origin + System.nanoTime() / 1_000_000;
  }

  /**
   * Schedules the next end-offset request.
   *
   * @param stalled the next offset of each partition that seems to have more but delivers nothing
   */
  CompletableFuture<EndOffsets> request(
      List<TopicPartition> partitions, Map<TopicPartition, Long> stalled) {
    return CompletableFuture.supplyAsync(() -> fetch(partitions, stalled), thread);
  }

  /** Brings that request forward, because records are waiting for the answer. */
  void expedite() {
    if (urgent.availablePermits() == 0) {
      urgent.release();
    }
  }

  private EndOffsets fetch(List<TopicPartition> partitions, Map<TopicPartition, Long> stalled) {
    try {
      LockSupport.parkNanos(MIN_INTERVAL_MILLIS * 1_000_000);
      urgent.tryAcquire(MAX_INTERVAL_MILLIS - MIN_INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
      long asOf = now();
      // Assigned partitions keep their metadata, which saves a second request each time.
      uncommitted.assign(partitions);
      consumer.assign(partitions);
      consumer.pause(partitions);
      Map<TopicPartition, Long> offsets = endOffsets(partitions);
      if (offsets.size() < partitions.size()) {
        return new EndOffsets(asOf, offsets, Map.of());
      }
      metrics.expired().check(some -> consumer.beginningOffsets(some, REQUEST_TIMEOUT));
      // A partition that delivers has no open transaction in its way, so most polls ask only once.
      Set<TopicPartition> suspects = new HashSet<>(stalled.keySet());
      suspects.addAll(metrics.transactions().partitions());
      Map<TopicPartition, Long> stable = consumer.endOffsets(suspects, REQUEST_TIMEOUT);
      Map<TopicPartition, EndOffsets.Skip> skips = new HashMap<>();
      stalled.forEach(
          (partition, from) ->
              skips.put(partition, skip(partition, from, stable.getOrDefault(partition, from))));
      return new EndOffsets(asOf, metrics.transactions().awaited(offsets, stable, asOf), skips);
    } catch (RetriableException e) {
      return new EndOffsets(now(), Map.of(), Map.of());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Leaves out the partitions that have no leader, and names them. The merge waits for those. */
  private Map<TopicPartition, Long> endOffsets(List<TopicPartition> partitions) {
    try {
      Map<TopicPartition, Long> offsets = uncommitted.endOffsets(partitions, REQUEST_TIMEOUT);
      metrics.leaderless().clear();
      return offsets;
    } catch (TimeoutException e) {
      List<TopicPartition> leaderless =
          uncommitted.partitionsFor(partitions.get(0).topic(), REQUEST_TIMEOUT).stream()
              .filter(info -> info.leader() == null || info.leader().isEmpty())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .filter(partitions::contains)
              .sorted(Comparator.comparingInt(TopicPartition::partition))
              .toList();
      if (leaderless.isEmpty()) {
        throw e;
      }
      metrics.leaderless().raise(TopicMonitor.noLeader(leaderless.get(0)));
      List<TopicPartition> others =
          partitions.stream().filter(p -> !leaderless.contains(p)).toList();
      return uncommitted.endOffsets(others, REQUEST_TIMEOUT);
    }
  }

  /** Transaction markers, aborted records and expired ones take up offsets but never arrive. */
  private EndOffsets.Skip skip(TopicPartition partition, long from, long end) {
    List<TopicPartition> only = List.of(partition);
    if (from < 0) {
      consumer.seekToBeginning(only);
    } else {
      consumer.seek(partition, from);
    }
    consumer.resume(only);
    try {
      long deadline = now() + MAX_SKIP_MILLIS;
      while (consumer.position(partition, REQUEST_TIMEOUT) < end && now() < deadline) {
        Iterator<ConsumerRecord<byte[], byte[]>> records = consumer.poll(POLL).iterator();
        if (records.hasNext()) {
          return new EndOffsets.Skip(from, records.next().offset());
        }
      }
      return new EndOffsets.Skip(from, consumer.position(partition, REQUEST_TIMEOUT));
    } finally {
      consumer.pause(only);
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.shutdownNow();
    if (thread.awaitTermination(REQUEST_TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      uncommitted.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
