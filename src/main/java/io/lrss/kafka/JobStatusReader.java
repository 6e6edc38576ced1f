package io.lrss.kafka;

import io.lrss.pipeline.StatusRecords;
import io.lrss.pipeline.StatusRecords.Answer;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** Follows what the job says in the status topic: that it runs, and what it made of annotations. */
public final class JobStatusReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** A job that has said nothing for this long is taken to have stopped. */
  private static final Duration SILENCE = StatusRecords.HEARTBEAT_INTERVAL.multipliedBy(3);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<Long, Map<Integer, Answer>> answers = new HashMap<>();
  private Optional<Duration> checkpointInterval = Optional.empty();

  private JobStatusReader(KafkaSettings kafka) {
    consumer = TopicReader.eagerConsumer(kafka, Topic.STATUS);
    long since = System.currentTimeMillis() - SILENCE.toMillis();
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    Map<TopicPartition, OffsetAndTimestamp> recent =
        consumer.offsetsForTimes(
            ends.keySet().stream().collect(Collectors.toMap(p -> p, p -> since)));
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = recent.get(partition);
          consumer.seek(partition, first == null ? end : first.offset());
        });
    while (ends.entrySet().stream().anyMatch(e -> consumer.position(e.getKey()) < e.getValue())) {
      poll();
    }
    answers.clear();
  }

  /** Empty if the topic is missing or this account may not read it. */
  public static Optional<JobStatusReader> open(KafkaSettings kafka) {
    return Topics.isReadable(kafka, Topic.STATUS)
        ? Optional.of(new JobStatusReader(kafka))
        : Optional.empty();
  }

  /** Reads what arrives within a moment. */
  public void poll() {
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      if (record.value() != null) {
        StatusRecords.readHeartbeat(record.key(), record.value())
            .ifPresent(interval -> checkpointInterval = Optional.of(interval));
        StatusRecords.readAnswer(record.key(), record.value())
            .ifPresent(
                answer ->
                    answers
                        .computeIfAbsent(answer.offset(), offset -> new HashMap<>())
                        .put(answer.task(), answer));
      }
    }
  }

  /** The checkpoint interval of the job, if one has run in the last few minutes. */
  public Optional<Duration> checkpointInterval() {
    return checkpointInterval;
  }

  /**
   * The job's answer to an annotation that was sent after this was opened, once all tasks have
   * given theirs.
   */
  public Optional<Answer> answer(long offset) {
    Collection<Answer> ofTasks = answers.getOrDefault(offset, Map.of()).values();
    return ofTasks.stream()
        .max(Comparator.comparing(Answer::matched))
        .filter(best -> ofTasks.size() >= best.tasks());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
