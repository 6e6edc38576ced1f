package io.lrss.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.InputException;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.io.Serializable;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.LoggerFactory;

/**
 * The topic of readings that a job without state takes before the live ones. Each load ends with a
 * record that has no value and the load's first offset as its key. Only the newest load counts, and
 * only if it is complete, so one that was cut short is simply sent again.
 */
public final class HistoryTopic {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** From an offset up to, and without, another. */
  public record Range(long from, long to) implements Serializable {}

  private HistoryTopic() {}

  /** The one partition that is used, which keeps the records in order. */
  public static TopicPartition partition(KafkaSettings kafka) {
    return new TopicPartition(kafka.topic(Topic.HISTORY), 0);
  }

  /** Ends a load with what a sender to this topic has sent, once the broker has all of it. */
  public static void complete(ReadingSender sender) {
    sender.flush();
    sender
        .leftOut()
        .ifPresent(
            cause -> {
              throw new InputException(cause);
            });
    sender.sendKeyOnly(Long.toString(sender.offsets().first(0)).getBytes(UTF_8));
    sender.flush();
  }

  /** The newest load. Empty if there is none, or if this account may not read the topic. */
  public static Optional<Range> find(KafkaSettings kafka) {
    if (!Topics.isReadable(kafka, Topic.HISTORY)) {
      return Optional.empty();
    }
    List<TopicPartition> only = List.of(partition(kafka));
    try (KafkaConsumer<byte[], byte[]> consumer = TopicReader.consumer(kafka)) {
      consumer.assign(only);
      long start = consumer.beginningOffsets(only, TIMEOUT).getOrDefault(only.get(0), 0L);
      long last = consumer.endOffsets(only, TIMEOUT).getOrDefault(only.get(0), 0L) - 1;
      if (last < start) {
        return Optional.empty();
      }
      consumer.seek(only.get(0), last);
      Iterator<ConsumerRecord<byte[], byte[]>> records = consumer.poll(TIMEOUT).iterator();
      if (!records.hasNext()) {
        throw new TimeoutException("no record has come");
      }
      ConsumerRecord<byte[], byte[]> end = records.next();
      String from = end.value() != null || end.key() == null ? "" : new String(end.key(), UTF_8);
      if (!from.matches("\\d{1,18}")) {
        LoggerFactory.getLogger(HistoryTopic.class)
            .warn("the history in {} was not sent to its end, and is not used", end.topic());
        return Optional.empty();
      }
      return Optional.of(new Range(Math.max(start, Long.parseLong(from)), last));
    } catch (TimeoutException e) {
      throw new OperationException(
          "cannot reach Kafka at %s to read %s"
              .formatted(kafka.bootstrapServers(), only.get(0).topic()),
          e);
    } catch (KafkaException e) {
      throw new OperationException(
          "cannot read " + only.get(0).topic() + ": " + OperationException.rootMessage(e), e);
    }
  }
}
