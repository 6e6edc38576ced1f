package io.lrss.web;

import static io.lrss.web.Outputs.millis;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.lrss.kafka.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.network.Alert;
import io.lrss.pipeline.StatusRecords;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageServerIT {
  private static EmbeddedKafka broker;

  @BeforeAll
  static void start(@TempDir Path folder) {
    broker = EmbeddedKafka.start(folder, 0);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void waitsForItsTopicsAndShowsOnlyCommittedOutputs() {
    Settings settings = settings("committed");
    try (PageServer page = serve(settings);
        KafkaProducer<byte[], byte[]> producer =
            producer(settings, Map.of("transactional.id", "t"))) {
      awaitAnswer(page, "overview", all -> all.at("/feed/state").asText().equals("live"));
      Topics.ensure(settings.kafka());
      BiConsumer<Topic, byte[]> send = sender(settings, producer);
      producer.initTransactions();
      producer.beginTransaction();
      new Outputs("aborted", 5, send).steps(0, 3);
      producer.flush();
      producer.abortTransaction();
      producer.beginTransaction();
      send.accept(Topic.GRAPHS, null);
      send.accept(Topic.GRAPHS, "not ours".getBytes(UTF_8));
      new Outputs("coast", 5, send).steps(0, 3).steps(1, 4);
      producer.commitTransaction();

      JsonNode coast =
          awaitAnswer(
              page, "network?network=coast", n -> n.at("/graphs/3").asDouble() == millis(3));
      JsonNode overview = awaitAnswer(page, "overview", all -> true);

      assertThat(coast.path("graphs")).hasSize(4);
      assertThat(overview.path("networks").findValuesAsText("name")).containsExactly("coast");
      assertThat(overview.path("skipped").asInt()).isEqualTo(1);
    }
  }

  @Test
  void startsNearTheEndOfALongTopicAndFindsTheGraphsAroundAnAlert() {
    Settings settings = settings("restart");
    Topics.ensure(settings.kafka());
    try (KafkaProducer<byte[], byte[]> producer =
        producer(settings, Map.of("compression.type", "lz4"))) {
      BiConsumer<Topic, byte[]> send = sender(settings, producer);
      byte[] filler = new byte[500_000];
      for (int i = 0; i < 150; i++) {
        send.accept(Topic.DENOISED, filler);
      }
      new Outputs("coast", 5, send).rewired(10, 20);
      for (int step = 0; step < 2000; step++) {
        new Outputs("coast", 5, send).graph(step, 2);
      }
    }

    try (PageServer page = serve(settings)) {
      JsonNode overview =
          awaitAnswer(page, "overview", all -> all.at("/feed/state").asText().equals("live"));
      JsonNode coast =
          awaitAnswer(
              page,
              "network?network=coast",
              n -> n.at("/incidents/0/after").asDouble() == millis(109));

      assertThat(overview.path("skipped").asInt())
          .as("of 75 MB, the last 64 MiB")
          .isBetween(100, 140);
      assertThat(coast.at("/summary/last").asDouble()).isEqualTo(millis(1999));
      assertThat(coast.at("/incidents/0/before").asDouble()).isEqualTo(millis(9));
      assertThat(coast.at("/incidents/0/after").asDouble()).isEqualTo(millis(109));
    }
  }

  @Test
  void knowsAnIncidentThatOnlyTheStatusTopicHoldsAndSendsItsAnswer() throws Exception {
    Settings settings = settings("year");
    Topics.ensure(settings.kafka(), List.of(Topic.STATUS));
    try (KafkaProducer<byte[], byte[]> producer = producer(settings, Map.of())) {
      BiConsumer<Topic, byte[]> repeat =
          (topic, json) -> {
            byte[] key = StatusRecords.incident(topic, "old", json).key();
            producer.send(new ProducerRecord<>(settings.kafka().topic(Topic.STATUS), key, json));
          };
      new Outputs("coast", 5, repeat).incident(Alert.Kind.DRIFT, Alert.Status.FIRING, 1, 2, 9, 1);
    }

    try (PageServer page = serve(settings)) {
      JsonNode coast = awaitAnswer(page, "network?network=coast", JsonNode::isObject);
      HttpRequest accept =
          HttpRequest.newBuilder(page.address().resolve("api/actions"))
              .header("Content-Type", "application/json")
              .POST(BodyPublishers.ofString("[{\"sensor\":\"s1\",\"action\":\"accept\"}]"))
              .build();
      String reply = HttpClient.newHttpClient().send(accept, BodyHandlers.ofString()).body();

      assertThat(coast.at("/incidents/0/troubled/0").asText()).isEqualTo("s1");
      assertThat(reply).startsWith("Sent");
      awaitAnswer(page, "network?network=coast", n -> n.at("/annotations/0/written").isNumber());
    }
  }

  private static Settings settings(String prefix) {
    return Settings.DEFAULTS
        .with("bootstrap-servers", broker.bootstrapServers())
        .with("topic-prefix", prefix)
        .with("http-port", "0");
  }

  private static PageServer serve(Settings settings) {
    return PageServer.start(
        settings.page(), settings.kafka(), network -> List.of(), Map.of(), List.<String>of()::add);
  }

  private static KafkaProducer<byte[], byte[]> producer(
      Settings settings, Map<String, String> more) {
    Properties properties = settings.kafka().clientProperties();
    properties.putAll(more);
    return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private static BiConsumer<Topic, byte[]> sender(
      Settings settings, KafkaProducer<byte[], byte[]> producer) {
    return (topic, value) ->
        producer.send(new ProducerRecord<>(settings.kafka().topic(topic), 0, null, value));
  }

  private static JsonNode awaitAnswer(PageServer page, String question, Predicate<JsonNode> ready) {
    return await().atMost(Duration.ofMinutes(2)).until(() -> ask(page, question), ready);
  }

  private static JsonNode ask(PageServer page, String question) throws IOException {
    try (InputStream in = page.address().resolve("api/" + question).toURL().openStream()) {
      return new JsonMapper().readTree(in);
    }
  }
}
