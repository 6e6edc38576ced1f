package io.lrss.flink;

import io.lrss.kafka.HistoryTopic;
import io.lrss.kafka.TopicReader;
import io.lrss.network.Origin;
import io.lrss.network.ReadingEvent;
import io.lrss.pipeline.Decoding;
import io.lrss.settings.Group;
import io.lrss.settings.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Fetches and decodes the records of the history topic, one at a time. */
final class HistoryRecords implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(20);

  private final TopicPartition partition;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Decoding rows;
  private final Decoding messages;
  private Iterator<ConsumerRecord<byte[], byte[]>> fetched = Collections.emptyIterator();
  private long position;

  HistoryRecords(Settings settings, long from) {
    partition = HistoryTopic.partition(settings.kafka());
    rows = new Decoding(settings.without(Group.MESSAGES));
    messages = new Decoding(settings);
    position = from;
    consumer = TopicReader.consumer(settings.kafka());
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
  }

  /** What the next record before that offset holds. Empty if none has come within a moment. */
  List<ReadingEvent> poll(long end) {
    if (!fetched.hasNext()) {
      fetched = consumer.poll(POLL).iterator();
    }
    if (!fetched.hasNext()) {
      // The consumer jumps over records that have expired.
      position = consumer.position(partition);
      return List.of();
    }
    ConsumerRecord<byte[], byte[]> record = fetched.next();
    position = record.offset() + 1;
    if (record.offset() >= end) {
      return List.of();
    }
    // A table's row is our own JSON under its network's key. A line of a file is as the feed's.
    return (record.key() == null ? messages : rows)
        .decode(
            record.key(),
            record.value(),
            name -> null,
            Decoding.NO_TIMESTAMP,
            new Origin(record.topic(), record.partition(), record.offset()));
  }

  /** The offset after the last record that {@link #poll} has given. */
  long position() {
    return position;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
