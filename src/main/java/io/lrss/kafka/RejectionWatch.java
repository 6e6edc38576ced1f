package io.lrss.kafka;

import io.lrss.format.output.ForeignMessageException;
import io.lrss.format.output.OutputMessage;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** Finds out whether a running job rejects the records that a {@link ReadingSender} sends. */
public final class RejectionWatch implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);

  /** Two checkpoints by default, at which the job shows how far it has read. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Set<String> UNREADABLE = Set.of("empty", "malformed", "invalid", "limit");

  /**
   * What became of the records.
   *
   * @param reached whether the job is known to have got to them
   * @param rejected how many it has rejected, in whole or in part
   * @param unreadable how many of those it could not read
   * @param cause of the first that it could not read, or else of the first that it rejected
   */
  public record Verdict(boolean reached, long rejected, long unreadable, String cause) {}

  private final KafkaSettings kafka;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final AdminConnection broker;
  private final SentOffsets rejected = new SentOffsets();
  private long unreadable;
  private String cause = "";

  private RejectionWatch(KafkaSettings kafka) {
    this.kafka = kafka;
    consumer = TopicReader.eagerConsumer(kafka, Topic.REJECTED);
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    broker = new AdminConnection(kafka);
  }

  /** Call it before sending. Empty if this account may not see rejections, or no job has run. */
  public static Optional<RejectionWatch> open(KafkaSettings kafka) {
    return Topics.isReadable(kafka, Topic.REJECTED)
        ? Optional.of(new RejectionWatch(kafka))
        : Optional.empty();
  }

  /**
   * Waits until the job has taken the first records without a rejection, or all of them, or shows
   * no sign of them for a while. Empty if no job seems to run.
   */
  public Optional<Verdict> await(ReadingSender sender, BooleanSupplier stop) {
    if (!jobMayRun()) {
      return Optional.empty();
    }
    SentOffsets sent = sender.offsets();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Map<Integer, Long> read = Map.of();
    while (System.nanoTime() - deadline < 0 && !stop.getAsBoolean()) {
      // A checkpoint's offsets are committed after its rejections have been written.
      read = readOffsets();
      if (readRejections(sent)) {
        deadline = System.nanoTime() + PATIENCE.toNanos();
      }
      if (rejected.count() == sent.count()
          || sent.allBefore(read)
          || (rejected.count() == 0 && sent.anyBefore(read))) {
        break;
      }
    }
    boolean reached = rejected.count() > 0 || sent.anyBefore(read);
    return Optional.of(new Verdict(reached, rejected.count(), unreadable, cause));
  }

  private boolean jobMayRun() {
    try (JobStatusReader status = JobStatusReader.open(kafka).orElse(null)) {
      return (status != null && status.checkpointInterval().isPresent())
          || !readOffsets().isEmpty();
    }
  }

  /** How far the job had read at its last checkpoint, by partition, as far as it may be known. */
  private Map<Integer, Long> readOffsets() {
    Map<Integer, Long> offsets = new HashMap<>();
    try {
      broker
          .await(
              broker
                  .admin()
                  .listConsumerGroupOffsets(kafka.groupId())
                  .partitionsToOffsetAndMetadata())
          .forEach(
              (partition, offset) -> {
                if (offset != null && partition.topic().equals(kafka.topic(Topic.READINGS))) {
                  offsets.put(partition.partition(), offset.offset());
                }
              });
    } catch (AuthorizationException expected) {
      // The rejections alone must do.
    }
    return offsets;
  }

  /** Reads to the end of the topic, and says whether that was news. */
  private boolean readRejections(SentOffsets sent) {
    long before = rejected.count();
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    do {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        try {
          count(OutputMessage.parse(Objects.requireNonNullElse(record.value(), new byte[0])), sent);
        } catch (ForeignMessageException expected) {
          // The job did not write it.
        }
      }
    } while (ends.entrySet().stream().anyMatch(e -> consumer.position(e.getKey()) < e.getValue()));
    return rejected.count() > before;
  }

  private void count(OutputMessage rejection, SentOffsets sent) {
    int partition = (int) rejection.number("partition", -1);
    long offset = (long) rejection.number("offset", -1);
    if (rejection.text("topic").equals(kafka.topic(Topic.READINGS))
        && sent.contains(partition, offset)
        && rejected.add(partition, offset)) {
      boolean isUnreadable = UNREADABLE.contains(rejection.text("reason"));
      if (cause.isEmpty() || (isUnreadable && unreadable == 0)) {
        cause = rejection.text("detail");
      }
      unreadable += isUnreadable ? 1 : 0;
    }
  }

  @Override
  public void close() {
    broker.close();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
