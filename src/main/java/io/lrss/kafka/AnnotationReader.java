package io.lrss.kafka;

import io.lrss.network.Origin;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.utils.KafkaThread;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the annotations topic on a thread of its own. */
public final class AnnotationReader implements AnnotationLog {
  private static final Logger LOG = LoggerFactory.getLogger(AnnotationReader.class);
  private static final Duration INTERVAL = Duration.ofMillis(250);
  private static final Duration FIRST_TIMEOUT = Duration.ofMinutes(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final KafkaSettings kafka;
  private final TopicPartition partition;
  private final String topicId;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();
  private final Thread thread = KafkaThread.daemon("lrss-annotations", this::follow);

  private volatile boolean closed;
  private volatile long readUpTo;
  private volatile boolean failing;
  private volatile boolean replaced;

  private AnnotationReader(KafkaSettings kafka) {
    this.kafka = kafka;
    partition = new TopicPartition(kafka.topic(Topic.ANNOTATIONS), AnnotationSender.PARTITION);
    topicId = currentId();
    Properties properties = kafka.clientProperties();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.remove(ConsumerConfig.CLIENT_ID_CONFIG);
    consumer = TopicReader.consumer(properties);
    consumer.assign(List.of(partition));
  }

  /** Returns once it has read all that the topic holds now. */
  public static AnnotationReader start(KafkaSettings kafka) {
    AnnotationReader reader = new AnnotationReader(kafka);
    try {
      reader.readToEnd(FIRST_TIMEOUT);
      String topic = reader.partition.topic();
      if (reader.consumer.partitionsFor(topic, FIRST_TIMEOUT).size() > 1) {
        LOG.warn("{} has several partitions, and only partition 0 is read", topic);
      }
    } catch (RuntimeException e) {
      reader.consumer.close(CloseOptions.timeout(Duration.ZERO));
      throw e;
    }
    reader.thread.start();
    return reader;
  }

  private String currentId() {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      return Topics.describe(broker, partition.topic()).map(t -> t.topicId().toString()).orElse("");
    }
  }

  private void follow() {
    while (!closed && !replaced) {
      LockSupport.parkNanos(INTERVAL.toNanos());
      try {
        readToEnd(TIMEOUT);
        failing = false;
      } catch (WakeupException e) {
        break;
      } catch (KafkaException | OperationException e) {
        if (!failing) {
          LOG.warn(
              "cannot read {}, and keeps trying: {}",
              partition.topic(),
              OperationException.rootMessage(e));
        }
        failing = true;
      }
    }
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  /** Asks only for the end offset while nothing is new, which is nearly always. */
  private void readToEnd(Duration timeout) {
    long asOf = System.currentTimeMillis();
    long end = consumer.endOffsets(List.of(partition), timeout).getOrDefault(partition, 0L);
    boolean mayHaveChanged = failing || end != consumer.position(partition, timeout);
    if (mayHaveChanged && !currentId().equals(topicId)) {
      replaced = true;
      return;
    }
    while (consumer.position(partition, timeout) < end) {
      if (System.currentTimeMillis() - asOf > timeout.toMillis()) {
        throw new TimeoutException("its records do not arrive");
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(INTERVAL)) {
        Origin origin = new Origin(record.topic(), record.partition(), record.offset());
        entries.add(new Entry(origin, record.timestamp(), record.value()));
      }
    }
    readUpTo = asOf;
  }

  @Override
  public String topicId() {
    return topicId;
  }

  @Override
  public Queue<Entry> entries() {
    if (replaced) {
      throw new OperationException("the topic " + partition.topic() + " was created again");
    }
    return entries;
  }

  /** It does not wait for a topic that cannot be read: readings matter more than annotations. */
  @Override
  public void awaitReadUpTo(long moment) throws InterruptedException {
    while (readUpTo < moment && !failing && thread.isAlive()) {
      LockSupport.unpark(thread);
      Thread.sleep(5);
    }
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
    LockSupport.unpark(thread);
    try {
      // Flink unloads the job's classes next, and the consumer needs some of them to close.
      thread.join(TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
