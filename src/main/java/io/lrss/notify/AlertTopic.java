package io.lrss.notify;

import io.lrss.kafka.PartitionDiscovery;
import io.lrss.kafka.TopicReader;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StatusRecords;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;

/** Reads the topics of alerts, faults and status from a consumer group's committed offsets. */
final class AlertTopic implements AutoCloseable {
  private static final Duration POLL_TIMEOUT = Duration.ofMillis(200);
  private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(10);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<String> log;
  private final List<Topic> wanted;
  private final List<String> topics;
  private final String statusTopic;
  private boolean skipsHistory;
  private Optional<PartitionDiscovery> discovery = Optional.empty();
  private Map<TopicPartition, Long> endAtStart = Map.of();

  AlertTopic(KafkaSettings kafka, List<Topic> wanted, String group, Consumer<String> log) {
    this.log = log;
    this.wanted = wanted;
    statusTopic = kafka.topic(Topic.STATUS);
    topics = wanted.stream().map(kafka::topic).toList();
    Properties properties = kafka.clientProperties();
    properties.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    // Few, so that a crash repeats few.
    properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 100);
    consumer = TopicReader.consumer(properties);
  }

  /**
   * Hands over the alerts before the committed offsets, or all that exist if there are none, and
   * says whether there were any. Polling goes on from there.
   *
   * @param rewind whether to take the oldest alert as the committed offset
   */
  boolean replayHistory(boolean rewind, Consumer<AlertMessage> history) {
    skipsHistory = !rewind && wanted.contains(Topic.STATUS);
    discovery = Optional.of(new PartitionDiscovery(consumer, topics));
    Set<TopicPartition> partitions = consumer.assignment();
    endAtStart = consumer.endOffsets(partitions);
    Map<TopicPartition, Long> committed = new HashMap<>();
    consumer
        .committed(partitions)
        .forEach(
            (partition, offset) -> {
              // An offset past the end is from an earlier topic of the same name.
              if (offset != null && offset.offset() <= endAtStart.getOrDefault(partition, 0L)) {
                committed.put(partition, offset.offset());
              }
            });
    boolean known = rewind || !committed.isEmpty();
    Map<TopicPartition, Long> resumeAt = new HashMap<>(endAtStart);
    if (known) {
      resumeAt.replaceAll((partition, end) -> rewind ? 0 : committed.getOrDefault(partition, 0L));
    }
    consumer.seekToBeginning(partitions);
    while (!hasReached(resumeAt)) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL_TIMEOUT)) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (record.offset() < resumeAt.getOrDefault(partition, 0L)) {
          parse(record).ifPresent(history);
        }
      }
    }
    resumeAt.forEach(consumer::seek);
    return known;
  }

  /** The alerts that arrive within a moment. */
  List<AlertMessage> poll() {
    discovery.ifPresent(PartitionDiscovery::refresh);
    List<AlertMessage> alerts = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL_TIMEOUT)) {
      Optional<AlertMessage> alert = parse(record);
      alert.ifPresent(alerts::add);
      if (alert.isEmpty() && !record.topic().equals(statusTopic)) {
        log.accept(
            "skipped %s, partition %d, offset %d: not an alert"
                .formatted(record.topic(), record.partition(), record.offset()));
      }
    }
    return alerts;
  }

  private Optional<AlertMessage> parse(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return Optional.empty();
    }
    if (record.topic().equals(statusTopic)) {
      return StatusRecords.incidentTopic(record.key())
          .filter(wanted::contains)
          .flatMap(topic -> AlertMessage.parse(record.value(), AlertMessage.Source.STATUS));
    }
    boolean isHistory =
        skipsHistory && record.headers().lastHeader(OutputRecord.HISTORY_HEADER) != null;
    return AlertMessage.parse(
        record.value(), isHistory ? AlertMessage.Source.HISTORY : AlertMessage.Source.LIVE);
  }

  /** Whether every alert that existed at the start has been polled. */
  boolean caughtUp() {
    return hasReached(endAtStart);
  }

  private boolean hasReached(Map<TopicPartition, Long> offsets) {
    return consumer.assignment().stream()
        .filter(offsets::containsKey)
        .allMatch(partition -> consumer.position(partition) >= offsets.getOrDefault(partition, 0L));
  }

  /** Commits the offsets of what has been polled, and says whether the broker answered. */
  boolean commitOffsets() {
    try {
      Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
      consumer
          .assignment()
          .forEach(
              p -> offsets.put(p, new OffsetAndMetadata(consumer.position(p, COMMIT_TIMEOUT))));
      consumer.commitSync(offsets, COMMIT_TIMEOUT);
      return true;
    } catch (RetriableException e) {
      return false;
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}
