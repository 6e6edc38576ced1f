package io.lrss.kafka;

import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends records to the readings topic or the history, in order, and accounts for each. */
public final class ReadingSender implements AutoCloseable {
  /** The largest record that is offered to a broker, which may well allow less. */
  public static final int MAX_RECORD_BYTES = 4 << 20;

  private final String topic;
  private final boolean onePartition;
  private final KafkaProducer<byte[], byte[]> producer;
  private final SentOffsets delivered = new SentOffsets();
  private final AtomicLong tooLarge = new AtomicLong();
  private final AtomicReference<String> firstTooLarge = new AtomicReference<>();
  private final AtomicReference<OperationException> failure = new AtomicReference<>();

  /** For the readings topic, which must exist. */
  public ReadingSender(KafkaSettings kafka) {
    this(kafka, Topic.READINGS);
  }

  /** For the readings topic or the history. */
  public ReadingSender(KafkaSettings kafka, Topic target) {
    topic = kafka.topic(target);
    onePartition = target == Topic.HISTORY;
    Properties properties = kafka.clientProperties();
    properties.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, MAX_RECORD_BYTES);
    properties.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * MAX_RECORD_BYTES);
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Queues a record. Those without a key share one partition, which keeps them in order. */
  public void send(Outgoing record) {
    send(record.key(), record.value(), record.place());
  }

  void sendKeyOnly(byte[] key) {
    send(key, null, "the end of the history");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  private void send(byte @Nullable [] key, byte @Nullable [] value, String place) {
    throwAnyFailure();
    producer.send(
        new ProducerRecord<>(topic, key == null || onePartition ? 0 : null, key, value),
        (metadata, error) -> {
          if (error == null) {
            delivered.add(metadata.partition(), metadata.offset());
          } else if (error instanceof RecordTooLargeException) {
            tooLarge.incrementAndGet();
            firstTooLarge.compareAndSet(null, place);
          } else {
            String message = "cannot send %s to %s: %s".formatted(place, topic, error.getMessage());
            failure.compareAndSet(null, new OperationException(message, error));
          }
        });
  }

  /** Waits until the broker has answered for every record, and says how many it has taken. */
  public long flush() {
    producer.flush();
    throwAnyFailure();
    return delivered.count();
  }

  /** The records that the broker has taken. */
  SentOffsets offsets() {
    return delivered;
  }

  /** What to tell the user if some records were left out for their size. */
  public Optional<String> leftOut() {
    return Optional.ofNullable(firstTooLarge.get())
        .map(
            place ->
                "%s is larger than Kafka's limit on a message and was not sent (%d such in all)"
                    .formatted(place, tooLarge.get()));
  }

  private void throwAnyFailure() {
    OperationException first = failure.get();
    if (first != null) {
      throw first;
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
