package io.lrss.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.kafka.TopicSample;
import io.lrss.kafka.Topics;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicCapIT {
  /** 16 of them fill a segment. */
  private static final byte[] MEGABYTE = new byte[1_000_000];

  private final TopicCap cap = new TopicCap(20_000_000);

  @TempDir Path folder;

  @Test
  void aTopicThatOutgrewItsCapIsCutBeforeTheStartAndThenStaysNearIt() {
    try (EmbeddedKafka uncapped =
        EmbeddedKafka.start(folder, 0, Map.of("log.segment.bytes", Integer.toString(16 << 20)))) {
      send(uncapped, 50);
    }
    List<String> notes = new ArrayList<>();

    cap.enforce(folder, notes::add);

    assertThat(notes).singleElement().asString().contains("oldest 30 MB of lrss.readings-0");
    Map<String, String> options = new HashMap<>(cap.brokerOptions());
    options.put("log.initial.task.delay.ms", "0");
    options.put("log.retention.check.interval.ms", "200");
    try (EmbeddedKafka broker = EmbeddedKafka.start(folder, 0, options)) {
      assertThat(offsets(broker)).isEqualTo(LongStream.range(32, 50).boxed().toList());

      send(broker, 40);
      await()
          .atMost(Duration.ofMinutes(2))
          .untilAsserted(() -> assertThat(offsets(broker)).hasSizeBetween(20, 36).endsWith(89L));
    }
  }

  private static KafkaSettings kafka(EmbeddedKafka broker) {
    return Settings.DEFAULTS.with("bootstrap-servers", broker.bootstrapServers()).kafka();
  }

  private static void send(EmbeddedKafka broker, int count) {
    Topics.ensure(kafka(broker), List.of(Topic.READINGS));
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            kafka(broker).clientProperties(),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      for (int i = 0; i < count; i++) {
        producer.send(new ProducerRecord<>("lrss.readings", MEGABYTE));
      }
    }
  }

  private static List<Long> offsets(EmbeddedKafka broker) {
    List<Long> offsets = new ArrayList<>();
    TopicSample.read(kafka(broker), Integer.MAX_VALUE, record -> offsets.add(record.offset()));
    return offsets;
  }
}
