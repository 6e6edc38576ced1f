package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.Recipe;
import io.lrss.local.EmbeddedKafka;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.CleanCsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The recipes that start from a user's data, each until it names the faulty sensor. The others are
 * run by the tests that have their servers: look for the uses of {@link Recipe}.
 */
class RecipesIT {
  private static final int FAULTY = 3;

  private final SimulatedNetwork network = new SimulatedNetwork(Scenario.of(12, 1));
  private final String sensor = network.sensors().get(FAULTY);
  private final List<Reading> readings = IntStream.range(0, 520).mapToObj(this::reading).toList();

  @TempDir Path folder;

  private Reading reading(int step) {
    Reading reading = network.nextReading("any", Instant.ofEpochSecond(1_772_359_200 + 60L * step));
    reading.values()[FAULTY] += step >= 440 ? 8 : 0;
    return reading;
  }

  @Test
  void tryACsv() throws IOException {
    Path out = folder.resolve("out");
    Path file =
        Files.writeString(
            folder.resolve("readings.csv"),
            CleanCsv.header(network.sensors())
                + readings.stream()
                    .map(r -> CleanCsv.row(r.time(), r.values()))
                    .collect(joining()));

    Cli inspect =
        Cli.run(Recipe.of("Try a CSV", "lrss inspect").with("readings.csv", file).arguments());
    Cli replay =
        Cli.run(
            Recipe.of("Try a CSV", "lrss replay")
                .with("readings.csv", file)
                .with("out", out)
                .arguments());

    assertThat(inspect.out()).as(inspect.err()).contains(sensor, "2026-03-01");
    assertThat(replay.out())
        .as(replay.err())
        .contains("1 still firing", "readings: " + sensor + " ");
    assertThat(out.resolve("faults.jsonl")).content().contains("\"id\":\"" + sensor + "\"");
    assertThat(out.resolve("incidents.csv"))
        .content()
        .containsPattern("readings," + sensor + ",[a-z-]+,firing,");
    assertThat(out.resolve("report.html")).content().contains("\"troubled\":1");
    assertThat(out.resolve("readings.denoised.csv")).content().hasLineCount(readings.size() + 1);
  }

  @Test
  void connectAnExistingTopic() throws Exception {
    try (EmbeddedKafka broker = EmbeddedKafka.start(folder.resolve("kafka"), 0)) {
      String servers = broker.bootstrapServers();
      sendTelemetry(servers);

      Cli inspect = Cli.run(onBroker("lrss inspect", servers).arguments());
      assertThat(inspect.out()).as(inspect.err()).contains("data.rows[].probe", sensor);

      try (LrssProcess run =
          LrssProcess.java(
              folder, Lrss.class, onBroker("lrss run", servers).arguments("--http-port", 0))) {
        run.awaitLine("ready");
        try (LrssProcess tail =
            LrssProcess.java(folder, Lrss.class, onBroker("lrss tail", servers).arguments())) {
          assertThat(tail.awaitLine("{")).contains("\"id\":\"" + sensor + "\"", "firing");
        }
      }
    }
  }

  private static Recipe onBroker(String start, String servers) {
    return Recipe.of("Connect an existing topic", start).with("localhost:9092", servers);
  }

  /** The manual's example message, with each step's time and rows. */
  private void sendTelemetry(String servers) throws Exception {
    String example = Recipe.blocks("Connect an existing topic", "json").findFirst().orElseThrow();
    var properties =
        Settings.DEFAULTS.with("bootstrap-servers", servers).kafka().clientProperties();
    // A new partition refuses a batch for good if a later one reaches it first.
    properties.put("max.in.flight.requests.per.connection", "1");
    ByteArraySerializer bytes = new ByteArraySerializer();
    try (Admin admin = Admin.create(properties);
        KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties, bytes, bytes)) {
      admin.createTopics(Set.of(new NewTopic("telemetry", 1, (short) 1))).all().get();
      for (Reading reading : readings) {
        String rows =
            IntStream.range(0, reading.values().length)
                .mapToObj(
                    i ->
                        "{\"probe\":\"%s\",\"reading\":%s}"
                            .formatted(network.sensors().get(i), reading.values()[i]))
                .collect(joining(",", "[", "]"));
        String message =
            example
                .replace("1772359200", Long.toString(reading.time().getEpochSecond()))
                .replaceFirst("\\[.*]", rows);
        producer.send(new ProducerRecord<>("telemetry", message.getBytes(UTF_8)));
      }
    }
  }
}
