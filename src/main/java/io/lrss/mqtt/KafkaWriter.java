package io.lrss.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.lrss.format.message.OversizedMessage;
import io.lrss.format.message.RecordMetadata;
import io.lrss.network.Limits;
import io.lrss.pipeline.ProblemGauge;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Writes MQTT messages to the readings topic, in order, through any outage of Kafka. */
final class KafkaWriter implements AutoCloseable {
  private static final Duration WAIT = Duration.ofSeconds(5);
  private static final long MAX_LEAD_MILLIS = 1000;

  private final KafkaSettings kafka;
  private final String topic;
  private final KafkaProducer<byte[], byte[]> producer;
  private final ProblemGauge problem;
  private final Map<MqttTopic, Long> timestamps = new HashMap<>();
  private long newestTimestamp;

  KafkaWriter(KafkaSettings kafka, ProblemGauge problem) {
    this.kafka = kafka;
    this.problem = problem;
    topic = kafka.topic(Topic.READINGS);
    Properties properties = kafka.clientProperties();
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
    properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, WAIT.toMillis());
    // The MQTT broker sends only a few messages until those are acknowledged.
    properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 0);
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Returns once Kafka has every message. It throws what waiting will not mend. */
  void write(List<Mqtt3Publish> messages) throws InterruptedException {
    List<Future<?>> sent = new ArrayList<>();
    for (Mqtt3Publish message : messages) {
      sent.add(
          send(
              message,
              size(message) > Limits.MESSAGE_BYTES
                  ? standIn(message)
                  : message.getPayloadAsBytes()));
    }
    for (int i = 0; i < sent.size(); i++) {
      if (!await(sent.get(i))) {
        await(send(messages.get(i), standIn(messages.get(i))));
      }
    }
    problem.clear();
  }

  /** A message that is too large would come again for ever. The job rejects this text instead. */
  private static byte[] standIn(Mqtt3Publish message) {
    return OversizedMessage.standIn(size(message), message.getTopic().toString());
  }

  static int size(Mqtt3Publish message) {
    return message.getPayload().map(ByteBuffer::remaining).orElse(0);
  }

  /** A key would name the network, so there is none; one partition keeps the order. */
  private Future<?> send(Mqtt3Publish message, byte[] value) throws InterruptedException {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topic, 0, timestamp(message.getTopic()), null, value);
    record.headers().add(RecordMetadata.MQTT_TOPIC, message.getTopic().toString().getBytes(UTF_8));
    while (true) {
      Future<?> answer = producer.send(record);
      try {
        if (answer.isDone()) {
          answer.get();
        }
        return answer;
      } catch (ExecutionException e) {
        // Without the topic's metadata, the producer does not queue a record at all.
        if (!(e.getCause() instanceof RetriableException)) {
          return answer;
        }
        raise();
      }
    }
  }

  /** Now, but later than the topic's last message: two values for one time would be a conflict. */
  private long timestamp(MqttTopic source) {
    long now = System.currentTimeMillis();
    if (now > newestTimestamp) {
      timestamps.clear();
    }
    long time =
        timestamps.merge(
            source,
            now,
            (last, unused) -> Math.min(Math.max(last + 1, now), now + MAX_LEAD_MILLIS));
    newestTimestamp = Math.max(newestTimestamp, time);
    return time;
  }

  /** Waits for Kafka's answer, and says whether the record was small enough. */
  private boolean await(Future<?> answer) throws InterruptedException {
    while (true) {
      try {
        answer.get(WAIT.toMillis(), TimeUnit.MILLISECONDS);
        return true;
      } catch (TimeoutException e) {
        raise();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof RecordTooLargeException) {
          return false;
        }
        throw new OperationException(
            "cannot copy MQTT messages to " + topic + ": " + OperationException.rootMessage(e), e);
      }
    }
  }

  private void raise() {
    problem.raise(
        "Kafka at %s takes no records for %s. MQTT messages of QoS 1 wait at their broker, and those of QoS 0 in memory while they fit"
            .formatted(kafka.bootstrapServers(), topic));
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
