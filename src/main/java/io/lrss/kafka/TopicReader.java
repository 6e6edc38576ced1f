package io.lrss.kafka;

import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the committed records of topics that exist. It joins no group and leaves no trace. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  private final String servers;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final PartitionDiscovery discovery;
  private final Map<String, Topic> topics = new HashMap<>();

  /** Starts at the oldest record, or else after the newest that exists when this returns. */
  public TopicReader(KafkaSettings kafka, List<Topic> wanted, boolean fromStart) {
    servers = kafka.bootstrapServers();
    consumer = consumer(kafka);
    wanted.forEach(topic -> topics.put(kafka.topic(topic), topic));
    discovery = new PartitionDiscovery(consumer, topics.keySet());
    if (!fromStart) {
      consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    }
  }

  /** A consumer of committed records, for a caller that assigns and seeks by itself. */
  public static KafkaConsumer<byte[], byte[]> consumer(KafkaSettings kafka) {
    Properties properties = kafka.clientProperties();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    return consumer(properties);
  }

  /** A consumer of one topic that does not wait for the checkpoint at which a job commits. */
  static KafkaConsumer<byte[], byte[]> eagerConsumer(KafkaSettings kafka, Topic topic) {
    Properties properties = kafka.clientProperties();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    KafkaConsumer<byte[], byte[]> consumer = consumer(properties, "read_uncommitted");
    new PartitionDiscovery(consumer, List.of(kafka.topic(topic))).refresh();
    return consumer;
  }

  /** As {@link #consumer(KafkaSettings)}, from client properties, which it completes. */
  public static KafkaConsumer<byte[], byte[]> consumer(Properties properties) {
    return consumer(properties, "read_committed");
  }

  private static KafkaConsumer<byte[], byte[]> consumer(Properties properties, String isolation) {
    properties.put(ConsumerConfig.METADATA_MAX_AGE_CONFIG, PartitionDiscovery.INTERVAL.toMillis());
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation);
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    // A request for offsets waits behind the fetch that is under way.
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Hands over the values that arrive within a moment, and says how many they were. */
  public int poll(BiConsumer<Topic, byte[]> receiver) {
    discovery.refresh();
    int count = 0;
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      if (record.value() != null) {
        receiver.accept(Objects.requireNonNull(topics.get(record.topic())), record.value());
        count++;
      }
    }
    return count;
  }

  /** Whether every committed record has been handed over. */
  public boolean caughtUp() {
    try {
      return consumer.endOffsets(consumer.assignment(), TIMEOUT).entrySet().stream()
          .allMatch(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue());
    } catch (TimeoutException e) {
      throw new OperationException("cannot reach Kafka at " + servers + " any more", e);
    }
  }

  /** Hands over every record that has been committed. */
  public void drain(BiConsumer<Topic, byte[]> receiver) {
    while (!caughtUp()) {
      poll(receiver);
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
