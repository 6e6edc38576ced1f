package io.lrss.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.cli.Cli;
import io.lrss.kafka.TopicReader;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The rest of the feed in whose midst the release was stopped, and what any later build must make
 * of it. Values and graphs may improve, so this holds only what an upgrade must not lose.
 *
 * <p>At the stop, {@code plant} has an open incident of each kind and two open steps, {@code calm}
 * has lagged steps and a held reading from a wrong clock, and {@code young} has no grid yet. From
 * 0.2.0 on, {@code mill} has a settled fault and two open ones.
 */
public final class ResumedFeed {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** In the simulation's unit, in which the noise is 0.1 and the signal spans about 20. */
  private static final double MAX_DENOISING_CHANGE = 1.5;

  private static final List<Topic> TOPICS =
      List.of(Topic.GRAPHS, Topic.DENOISED, Topic.ALERTS, Topic.FAULTS, Topic.REJECTED);

  private final Release release;
  private final List<String> networks;
  private final Map<Topic, List<JsonNode>> outputs = new HashMap<>();

  /** The feed of a release, with no output yet. */
  public ResumedFeed(Release release) {
    this.release = release;
    networks = read("after.jsonl").map(reading -> text(reading, "network")).distinct().toList();
  }

  /** The settings that the release ran with. */
  public Settings settings() {
    return Settings.load(Map.of("config", release.path("settings.yaml").toString()), Map.of());
  }

  /** The records that follow the stop. */
  public List<byte[]> records() {
    return release.lines("after.jsonl").stream().map(line -> line.getBytes(UTF_8)).toList();
  }

  /** Sends the records to a broker on which the job has resumed, and checks what it writes. */
  public void sendAndCheck(String servers, Duration timeout) throws IOException {
    assertThat(Cli.run("publish", release.path("after.jsonl"), "--bootstrap-servers", servers))
        .extracting(Cli::exit)
        .isEqualTo(0);
    check(servers, timeout);
  }

  /** Checks what a resumed job writes, when the records reach it in another way. */
  public void check(String servers, Duration timeout) throws IOException {
    KafkaSettings kafka = settings().with("bootstrap-servers", servers).kafka();
    Map<String, Integer> unread = messagesWrittenByTheRelease();
    // A topic is read from its start, so that a step that is written a second time is seen.
    BiConsumer<Topic, byte[]> addUnlessReleased =
        (topic, json) -> {
          if (unread.merge(kafka.topic(topic), -1, Integer::sum) < 0) {
            add(topic, json);
          }
        };
    try (TopicReader reader = new TopicReader(kafka, TOPICS, true)) {
      await()
          .atMost(timeout)
          .pollInSameThread()
          .untilAsserted(
              () -> {
                reader.drain(addUnlessReleased::accept);
                assertThat(isComplete()).as("the end of the feed").isTrue();
                // Each topic has a sink of its own, so incidents can arrive after the last step.
                assertNothingWasLost();
              });
      reader.drain(addUnlessReleased::accept);
    }
    assertNothingWasLost();
  }

  /** By topic. At a clean stop, Kafka writes a line of topic, partition and end offset for each. */
  private Map<String, Integer> messagesWrittenByTheRelease() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(release.path("data-folder.zip"))) {
      return Files.readAllLines(zip.getPath("kafka/recovery-point-offset-checkpoint")).stream()
          .map(line -> line.split(" "))
          .filter(words -> words.length == 3)
          .collect(toMap(words -> words[0], words -> Integer.valueOf(words[2])));
    }
  }

  /** Takes a message that the resumed job wrote. */
  public void add(Topic topic, byte[] json) {
    outputs.computeIfAbsent(topic, key -> new ArrayList<>()).add(parse(new String(json, UTF_8)));
  }

  private boolean isComplete() {
    return !of(Topic.REJECTED).isEmpty()
        && networks.stream()
            .allMatch(
                network ->
                    of(Topic.DENOISED, network).stream().anyMatch(step -> !isChecked(step))
                        && of(Topic.GRAPHS, network).stream().anyMatch(g -> !isChecked(g)));
  }

  /** Holds the outputs since the stop to all that must survive it. */
  public void assertNothingWasLost() {
    networks.forEach(this::assertEachStepComesOnceWithAllItsReadings);
    assertGoesOnWarm("plant", 100);
    assertGoesOnWarm("calm", 40);
    assertOpenAlertsResolveAndNoOtherFires();
    if (release.hasFaultsAndMqtt()) {
      assertGoesOnWarm("mill", 100);
      assertOpenFaultsResolveAndOnlyTheNewOneFires();
    } else {
      assertThat(of(Topic.FAULTS)).isEmpty();
    }
    assertThat(of(Topic.REJECTED))
        .as("the held reading from a wrong clock")
        .map(rejected -> rejected.get("network").asText() + " " + rejected.get("reason").asText())
        .containsExactly("calm bad-clock");
  }

  private void assertEachStepComesOnceWithAllItsReadings(String network) {
    SortedMap<String, Map<String, Double>> sent = new TreeMap<>();
    Stream.concat(read("buffered.jsonl"), read("after.jsonl"))
        .filter(reading -> reading.get("network").asText().equals(network) && isChecked(reading))
        .forEach(
            reading ->
                sent.computeIfAbsent(time(reading), key -> new HashMap<>())
                    .putAll(numbers(reading.get("values"))));
    List<JsonNode> steps = of(Topic.DENOISED, network).stream().filter(this::isChecked).toList();

    assertThat(steps).as(network).map(ResumedFeed::time).isEqualTo(List.copyOf(sent.keySet()));
    for (JsonNode step : steps) {
      String id = network + "/denoised/" + time(step);
      assertThat(step.get("id").asText()).isEqualTo(id);
      assertThat(numbers(step.get("raw"))).as(id).isEqualTo(sent.get(time(step)));
      Map<String, Double> values = numbers(step.get("values"));
      step.get("imputed").forEach(sensor -> sent.get(time(step)).remove(sensor.asText()));
      assertThat(sent.get(time(step)))
          .as(id)
          .isNotEmpty()
          .allSatisfy(
              (sensor, raw) ->
                  assertThat(values.get(sensor)).isCloseTo(raw, within(MAX_DENOISING_CHANGE)));
    }
  }

  private void assertGoesOnWarm(String network, int window) {
    assertThat(of(Topic.GRAPHS, network))
        .as(network)
        .isNotEmpty()
        .allSatisfy(
            graph -> {
              assertThat(graph.at("/window/steps").asInt()).as("window").isEqualTo(window);
              assertThat(graph.at("/change/warmUp").asDouble()).as("warm-up").isEqualTo(1);
              assertThat(graph.at("/solver/warm").asBoolean()).as("warm start").isTrue();
              assertThat(graph.get("edges")).as("edges").isNotEmpty();
            });
  }

  private void assertOpenAlertsResolveAndNoOtherFires() {
    List<JsonNode> open = openIncidents("alerts.jsonl");

    assertThat(open)
        .map(alert -> text(alert, "kind"))
        .containsExactlyInAnyOrder(
            "topology-change", "sensor-stuck", "sensor-silent", "sensor-joined");
    assertResolveOnceRepaired(open, of(Topic.ALERTS));
  }

  /** The settled fault, which is never repaired, stays accepted. */
  private void assertOpenFaultsResolveAndOnlyTheNewOneFires() {
    List<JsonNode> open = openIncidents("faults.jsonl");
    Map<Boolean, List<JsonNode>> byFiring =
        of(Topic.FAULTS).stream().collect(partitioningBy(ResumedFeed::isFiring));

    assertThat(open).map(ResumedFeed::sensor).containsExactlyInAnyOrder("s08", "s12");
    assertResolveOnceRepaired(open, byFiring.get(false));
    open.forEach(this::assertSaysWhatTheSensorShouldRead);
    assertThat(byFiring.get(true))
        .as("a fault that starts 60 steps after the stop is found with no new warm-up")
        .map(fault -> text(fault, "network") + " " + sensor(fault))
        .containsExactly("mill s15");
  }

  private void assertResolveOnceRepaired(List<JsonNode> open, List<JsonNode> messages) {
    assertThat(messages)
        .map(message -> text(message, "incident") + " " + text(message, "status"))
        .containsExactlyInAnyOrderElementsOf(
            open.stream().map(firing -> text(firing, "incident") + " resolved").toList());
    assertThat(messages)
        .filteredOn(resolved -> !text(resolved, "kind").equals("sensor-joined"))
        .allSatisfy(
            resolved -> {
              assertThat(time(resolved)).isGreaterThanOrEqualTo(release.firstRepair);
              assertThat(resolved.path("outcome").asText("recovered")).isEqualTo("recovered");
            });
  }

  private void assertSaysWhatTheSensorShouldRead(JsonNode fault) {
    String sensor = sensor(fault);
    double offset = fault.at("/sensors/0/size").asDouble();
    assertThat(of(Topic.DENOISED, text(fault, "network")))
        .filteredOn(step -> time(step).compareTo(release.firstRepair) < 0)
        .isNotEmpty()
        .allSatisfy(
            step ->
                assertThat(numbers(step.path("expected")).get(sensor))
                    .as("expected of %s at %s", sensor, time(step))
                    .isCloseTo(
                        step.get("raw").get(sensor).asDouble() - offset,
                        within(MAX_DENOISING_CHANGE)));
  }

  /** The firing message of each incident that the release had not resolved. */
  private List<JsonNode> openIncidents(String file) {
    Map<String, JsonNode> latest = new HashMap<>();
    read(file).forEach(message -> latest.put(text(message, "incident"), message));
    return latest.values().stream().filter(ResumedFeed::isFiring).toList();
  }

  private List<JsonNode> of(Topic topic) {
    return outputs.getOrDefault(topic, List.of());
  }

  private List<JsonNode> of(Topic topic, String network) {
    return of(topic).stream().filter(m -> m.get("network").asText().equals(network)).toList();
  }

  private boolean isChecked(JsonNode message) {
    return time(message).compareTo(release.lastChecked) <= 0;
  }

  private static String time(JsonNode message) {
    return text(message, "time");
  }

  private static boolean isFiring(JsonNode incident) {
    return text(incident, "status").equals("firing");
  }

  private static String sensor(JsonNode incident) {
    return incident.at("/sensors/0/id").asText();
  }

  private static String text(JsonNode message, String member) {
    return message.get(member).asText();
  }

  private static Map<String, Double> numbers(JsonNode object) {
    Map<String, Double> numbers = new HashMap<>();
    object
        .propertyStream()
        .filter(member -> member.getValue().isNumber())
        .forEach(member -> numbers.put(member.getKey(), member.getValue().asDouble()));
    return numbers;
  }

  private Stream<JsonNode> read(String file) {
    return release.lines(file).stream().map(ResumedFeed::parse);
  }

  private static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
