package io.lrss.web.feed;

import io.lrss.kafka.TopicReader;
import io.lrss.pipeline.StatusRecords;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the recent end of the output topics. It is never more than a few seconds' reading behind:
 * it starts that far from the end, and skips ahead when the job writes faster than it reads.
 */
final class OutputReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutputReader.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration DISCOVERY_INTERVAL = Duration.ofSeconds(3);
  private static final int SAMPLE = 32;
  private static final double SMALLEST_RECORD = 500;

  /** An account that was set up before these topics existed may not read them. */
  private static final List<Topic> OPTIONAL =
      List.of(Topic.FAULTS, Topic.ANNOTATIONS, Topic.STATUS);

  private static final List<Topic> READ =
      Stream.concat(Topic.REQUIRED_OUTPUTS.stream(), OPTIONAL.stream()).toList();

  /** Takes a record's value, and the time at which the broker took it. */
  interface Receiver {
    void accept(Topic topic, byte[] value, double written);
  }

  private final KafkaSettings kafka;
  private final Receiver receiver;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Topic> topics = new HashMap<>();
  private final Map<Topic, Double> recordBytes = new EnumMap<>(Topic.class);

  /** The ends that are still to be reached before the page is up to date. */
  private final Map<TopicPartition, Long> backlog = new HashMap<>();

  /** New partitions, until a discovery has chosen where to start them. */
  private final Set<TopicPartition> unpositioned = new HashSet<>();

  private final Set<Topic> refused = ConcurrentHashMap.newKeySet();
  private long nextDiscovery = System.nanoTime();

  OutputReader(KafkaSettings kafka, Receiver receiver) {
    this.kafka = kafka;
    this.receiver = receiver;
    consumer = TopicReader.consumer(kafka);
  }

  /** How many bytes from a topic's end are worth reading. */
  private static long maxBacklogBytes(Topic topic) {
    return switch (topic) {
      case GRAPHS -> 128 << 20;
      case DENOISED -> 64 << 20;
      case ALERTS, FAULTS -> 32 << 20;
      case STATUS -> Long.MAX_VALUE;
      default -> 16 << 20;
    };
  }

  /** Hands over what arrives within a moment, and says whether it has caught up. */
  boolean read() {
    try {
      return poll();
    } catch (TopicAuthorizationException e) {
      List<Topic> denied =
          OPTIONAL.stream()
              .filter(one -> e.unauthorizedTopics().contains(kafka.topic(one)))
              .toList();
      if (denied.size() < e.unauthorizedTopics().size()) {
        throw e;
      }
      for (Topic topic : denied) {
        if (refused.add(topic)) {
          LOG.warn(
              "the page may not read {}, so it shows no {}. Allow it, and restart",
              kafka.topic(topic),
              topic == Topic.STATUS ? "details of old incidents" : topic.word());
        }
      }
      nextDiscovery = System.nanoTime();
      return false;
    }
  }

  boolean isRefused(Topic topic) {
    return refused.contains(topic);
  }

  private boolean poll() {
    if (System.nanoTime() - nextDiscovery >= 0) {
      discover();
      nextDiscovery = System.nanoTime() + DISCOVERY_INTERVAL.toNanos();
    }
    if (topics.isEmpty()) {
      LockSupport.parkNanos(POLL.toNanos());
      return true;
    }
    backlog.entrySet().removeIf(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue());
    consumer.resume(topics.keySet());
    // Incidents come first, so that the graphs and steps around each are known when they pass.
    if (isBehindOn(Topic.ALERTS) || isBehindOn(Topic.STATUS)) {
      consumer.pause(partitionsOf(Topic.GRAPHS));
    }
    if (isBehindOn(Topic.FAULTS) || isBehindOn(Topic.STATUS)) {
      consumer.pause(partitionsOf(Topic.DENOISED));
    }
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      if (record.value() != null) {
        Topic topic = measure(record);
        (topic == Topic.STATUS ? StatusRecords.incidentTopic(record.key()) : Optional.of(topic))
            .ifPresent(as -> receiver.accept(as, record.value(), (double) record.timestamp()));
      }
    }
    return backlog.isEmpty();
  }

  private boolean isBehindOn(Topic topic) {
    return backlog.keySet().stream().anyMatch(partition -> topics.get(partition) == topic);
  }

  /** Finds new partitions, and moves each position to within reach of its end. */
  private void discover() {
    Map<TopicPartition, Topic> found = new HashMap<>();
    for (Topic topic : READ) {
      partitionsOnBroker(topic)
          .forEach(info -> found.put(new TopicPartition(info.topic(), info.partition()), topic));
    }
    topics.keySet().retainAll(found.keySet());
    backlog.keySet().retainAll(found.keySet());
    unpositioned.retainAll(found.keySet());
    found.keySet().stream().filter(p -> !topics.containsKey(p)).forEach(unpositioned::add);
    topics.putAll(found);
    if (!consumer.assignment().equals(found.keySet())) {
      consumer.assign(found.keySet());
    }
    Map<TopicPartition, Long> ends = consumer.endOffsets(found.keySet(), TIMEOUT);
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(unpositioned, TIMEOUT);
    sample(starts, ends);
    starts.forEach(consumer::seek);
    starts.keySet().forEach(partition -> backlog.put(partition, ends.getOrDefault(partition, 0L)));
    unpositioned.clear();
    // A topic that was made anew ends sooner than it did.
    backlog.replaceAll((partition, end) -> Math.min(end, ends.getOrDefault(partition, end)));
    for (Topic topic : READ) {
      skipAhead(topic, ends);
    }
  }

  private List<PartitionInfo> partitionsOnBroker(Topic topic) {
    if (refused.contains(topic)) {
      return List.of();
    }
    return consumer.partitionsFor(kafka.topic(topic), TIMEOUT);
  }

  /** Learns how large records are from the last few, which are read again in their turn. */
  private void sample(Map<TopicPartition, Long> starts, Map<TopicPartition, Long> ends) {
    List<TopicPartition> unread = new ArrayList<>();
    starts.forEach(
        (partition, start) -> {
          long from = ends.getOrDefault(partition, 0L) - SAMPLE;
          if (from > start) {
            consumer.seek(partition, from);
            unread.add(partition);
          }
        });
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!unread.isEmpty() && System.nanoTime() - deadline < 0) {
      consumer.pause(topics.keySet());
      consumer.resume(unread);
      consumer.poll(POLL).forEach(this::measure);
      unread.removeIf(p -> consumer.position(p, TIMEOUT) >= ends.getOrDefault(p, 0L));
    }
  }

  /** Shares a topic's reach among its partitions in proportion to what each has unread. */
  private void skipAhead(Topic topic, Map<TopicPartition, Long> ends) {
    Map<TopicPartition, Long> lags = new HashMap<>();
    for (TopicPartition partition : partitionsOf(topic)) {
      long lag = ends.getOrDefault(partition, 0L) - consumer.position(partition, TIMEOUT);
      lags.put(partition, Math.max(0, lag));
    }
    double size = Math.max(SMALLEST_RECORD, recordBytes.getOrDefault(topic, 0.0));
    double share =
        maxBacklogBytes(topic) / size / lags.values().stream().mapToLong(lag -> lag).sum();
    lags.forEach(
        (partition, lag) -> {
          long wanted = Math.max(SAMPLE, (long) (share * lag));
          if (wanted < lag) {
            consumer.seek(partition, ends.getOrDefault(partition, 0L) - wanted);
          }
        });
  }

  private Topic measure(ConsumerRecord<byte[], byte[]> record) {
    Topic topic =
        Objects.requireNonNull(topics.get(new TopicPartition(record.topic(), record.partition())));
    recordBytes.merge(
        topic,
        (double) record.serializedValueSize(),
        (mean, size) -> mean + (size - mean) / SAMPLE);
    return topic;
  }

  private Collection<TopicPartition> partitionsOf(Topic topic) {
    return topics.keySet().stream().filter(partition -> topics.get(partition) == topic).toList();
  }

  /** Makes a read that is under way on another thread fail at once. */
  void wakeup() {
    consumer.wakeup();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
