package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.cli.files.OutputFiles;
import io.lrss.format.message.MessageWriter;
import io.lrss.format.output.OutputMessage;
import io.lrss.kafka.Outgoing;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.TopicReader;
import io.lrss.kafka.Topics;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A feed that leads to every kind of output, and what an unbroken run makes of it. */
final class Story {
  /** What a run must be given to be compared. */
  static final String FLAGS = "--window 40 --step 1m";

  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final int SENSORS = 12;

  /** Only a story that goes past this has faults, because their detector must learn first. */
  private static final int FAULT_STEP = 330;

  private final List<String> messages = new ArrayList<>();
  private final Map<Topic, List<String>> unbroken = new EnumMap<>(Topic.class);

  Story(Path folder, int steps) throws IOException {
    MessageWriter writer = new MessageWriter();
    List<SimulatedNetwork> networks =
        Stream.of(1, 2, 3).map(seed -> new SimulatedNetwork(Scenario.of(SENSORS, seed))).toList();
    for (int t = 0; t < steps; t++) {
      for (int n = 0; n < networks.size(); n++) {
        var reading = networks.get(n).nextReading("net" + n, START.plusSeconds(60L * t));
        if (t % 60 >= 40) {
          reading.values()[n] = Double.NaN;
        }
        if (t >= FAULT_STEP) {
          reading.values()[SENSORS - 1] += 100;
        }
        messages.add(new String(writer.reading(reading).get(0), UTF_8));
      }
      if (t % 25 == 3) {
        messages.add("{\"cut off at\":" + t);
      }
    }
    Path out = folder.resolve("unbroken");
    Path all = Files.write(folder.resolve("all.jsonl"), messages);
    Stream<Object> replay = Stream.of("replay", all, "--direct", "--no-report", "--out", out);
    Cli result = Cli.run(Stream.concat(replay, Arrays.stream(FLAGS.split(" "))).toArray());
    assertThat(result.exit()).as(result.err()).isZero();
    for (Topic topic : Topic.OUTPUTS) {
      unbroken.put(topic, Files.readAllLines(OutputFiles.path(out, topic)));
    }
    for (Topic topic : steps > FAULT_STEP ? Topic.OUTPUTS : Topic.REQUIRED_OUTPUTS) {
      assertThat(unbroken.get(topic)).as(topic.word()).isNotEmpty();
    }
  }

  /**
   * Sends one of so many consecutive parts, counted from 0. Unlike {@code publish}, it does not
   * wait for the job, which a test may want to kill in the midst of them.
   */
  void publish(String servers, int part, int parts) {
    List<String> slice =
        messages.subList(messages.size() * part / parts, messages.size() * (part + 1) / parts);
    KafkaSettings kafka = Settings.DEFAULTS.with("bootstrap-servers", servers).kafka();
    Topics.ensure(kafka, List.of(Topic.READINGS));
    try (ReadingSender sender = new ReadingSender(kafka)) {
      slice.forEach(message -> sender.send(new Outgoing(null, message.getBytes(UTF_8), "story")));
      assertThat(sender.flush()).isEqualTo(slice.size());
    }
  }

  /** Waits until a job has committed a denoised step. */
  void awaitOutput(String servers) {
    Settings settings = Settings.DEFAULTS.with("bootstrap-servers", servers);
    try (TopicReader reader = new TopicReader(settings.kafka(), List.of(Topic.DENOISED), true)) {
      await()
          .atMost(LrssProcess.TIMEOUT)
          .pollInSameThread()
          .until(() -> reader.poll((topic, json) -> {}) > 0);
    }
  }

  /**
   * Waits for the outputs, and holds them to the unbroken run's, record by record.
   *
   * @param repeats whether an identical record may come again
   */
  void assertOutputs(String servers, boolean repeats) {
    Map<Topic, List<String>> seen = new EnumMap<>(Topic.class);
    Topic.OUTPUTS.forEach(topic -> seen.put(topic, new ArrayList<>()));
    Settings settings = Settings.DEFAULTS.with("bootstrap-servers", servers);
    try (TopicReader reader = new TopicReader(settings.kafka(), Topic.OUTPUTS, true)) {
      await()
          .atMost(LrssProcess.TIMEOUT)
          .pollInSameThread()
          .until(
              () -> {
                reader.drain((topic, json) -> seen.get(topic).add(new String(json, UTF_8)));
                return Topic.OUTPUTS.stream()
                    .allMatch(topic -> ids(topic, seen.get(topic)) >= unbroken.get(topic).size());
              });
    }
    for (Topic topic : Topic.OUTPUTS) {
      List<String> records =
          repeats ? seen.get(topic).stream().distinct().toList() : seen.get(topic);
      assertSame(topic, records, unbroken.get(topic));
    }
  }

  /** Networks may interleave in any way; within one, the order holds. */
  static void assertSame(Topic topic, List<String> actual, List<String> expected) {
    Map<String, List<String>> byNetwork = byNetwork(topic, actual);
    byNetwork(topic, expected)
        .forEach(
            (network, wanted) -> {
              List<String> got = byNetwork.getOrDefault(network, List.of());
              for (int i = 0; i < Math.min(got.size(), wanted.size()); i++) {
                assertThat(got.get(i)).as("%s %s %d", topic, network, i).isEqualTo(wanted.get(i));
              }
            });
    assertThat(actual.size()).as(topic.word()).isEqualTo(expected.size());
  }

  private static long ids(Topic topic, List<String> records) {
    return records.stream().map(json -> member(topic, json, "id")).distinct().count();
  }

  private static Map<String, List<String>> byNetwork(Topic topic, List<String> records) {
    return records.stream().collect(Collectors.groupingBy(json -> member(topic, json, "network")));
  }

  private static String member(Topic topic, String json, String name) {
    return OutputMessage.parse(json.getBytes(UTF_8)).text(name);
  }
}
