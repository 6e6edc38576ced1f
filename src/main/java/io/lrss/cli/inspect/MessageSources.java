package io.lrss.cli.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.lrss.cli.files.MessageFile;
import io.lrss.format.message.RecordMetadata;
import io.lrss.kafka.Outgoing;
import io.lrss.kafka.TopicSample;
import io.lrss.mqtt.MqttConnection;
import io.lrss.pipeline.Decoding;
import io.lrss.settings.Durations;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.MqttSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.common.header.Header;

/** Fills a sample from a file, from Kafka or from MQTT, and refuses a source that gives nothing. */
final class MessageSources {
  private static final Duration POLL = Duration.ofMillis(200);

  private MessageSources() {}

  static void readFile(Path file, MessageSample sample) throws IOException {
    MessageFile.count(file);
    try (MessageFile lines = new MessageFile(file)) {
      for (Outgoing line = lines.next();
          line != null && !sample.isCutShort();
          line = lines.next()) {
        sample.add(null, line.value(), name -> null, Decoding.NO_TIMESTAMP, line.place());
      }
    }
  }

  static void readTopic(KafkaSettings kafka, int count, MessageSample sample) {
    TopicSample.read(
        kafka,
        count,
        record ->
            sample.add(
                record.key(),
                record.value(),
                name ->
                    Optional.ofNullable(record.headers().lastHeader(name))
                        .map(Header::value)
                        .orElse(null),
                record.timestamp(),
                "partition " + record.partition() + ", offset " + record.offset()));
    if (sample.messages() == 0) {
      throw new OperationException(
          "the topic " + kafka.topic(Topic.READINGS) + " holds no records");
    }
  }

  /** It has a session of its own, and so takes nothing from a bridge's. */
  static void listen(MqttSettings mqtt, int count, Duration time, MessageSample sample)
      throws InterruptedException {
    long retained = 0;
    try (MqttConnection connection = MqttConnection.openTemporary(mqtt)) {
      long deadline = System.nanoTime() + time.toNanos();
      while (sample.messages() < count && System.nanoTime() - deadline < 0) {
        for (Mqtt3Publish message : connection.receive(POLL)) {
          String topic = message.getTopic().toString();
          if (connection.isReading(message) && sample.messages() < count) {
            sample.add(
                null,
                message.getPayloadAsBytes(),
                name -> name.equals(RecordMetadata.MQTT_TOPIC) ? topic.getBytes(UTF_8) : null,
                System.currentTimeMillis(),
                topic);
          }
          retained += message.isRetain() ? 1 : 0;
          message.acknowledge();
        }
      }
    } catch (MqttConnection.ConnectException e) {
      if (sample.messages() == 0) {
        throw new OperationException(String.valueOf(e.getMessage()), e);
      }
      sample.note(e.getMessage() + ", so the sample ends here");
    }
    if (sample.messages() == 0) {
      throw new OperationException(
          "no fresh message came from %s within %s (%d retained). Check --mqtt-topic, or --listen for longer"
              .formatted(mqtt, Durations.format(time), retained));
    }
  }
}
