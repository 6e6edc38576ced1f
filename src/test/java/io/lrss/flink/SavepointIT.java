package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.GRAPHS;
import static io.lrss.settings.Topic.REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.network.Reading;
import io.lrss.network.assembly.Shuffle;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.Resolver.class)
class SavepointIT {
  /** Never rewrite it once its format is released: a new format gets a folder of its own. */
  private static final Path FORMAT_1 = Path.of("src/test/resources/savepoints/format-1");

  /**
   * Solves converge fully, so that another CPU's rounding cannot change where they stop. Format 1
   * holds only the window, so only without a memory can it go on exactly like an unbroken run.
   */
  private static final Settings STORED =
      Settings.DEFAULTS
          .with("window", "30")
          .with("memory", "0")
          .with("tolerance", "1e-8")
          .with("silence", "1h")
          .with("topic-prefix", "stored");

  @Test
  void aSavepointAtParallelismOneGoesOnAtTwoWithTheSameOutputs(
      SharedBroker broker, @TempDir Path folder) throws Exception {
    List<byte[]> records = Traffic.json(Traffic.networks(6, 8, 60));
    try (JobRun run = broker.prepare(Settings.DEFAULTS.with("window", "30"), 1)) {
      run.send(records.subList(0, 240), i -> 0);
      run.start(1, null);
      run.awaitOutputs(outputs -> outputs.count(DENOISED) == 240);
      run.start(2, run.stopWithSavepoint(folder));
      run.send(records.subList(240, 360), i -> 0);
      run.assertOutputs(Outputs.direct(run.settings(), records));
      assertThat(run.outputs().of(GRAPHS, "n0").get(21).at("/solver/warm").asBoolean()).isTrue();
    }
  }

  /** With {@code -Dlrss.writeSavepoint=true} it first writes the savepoint anew. */
  @Test
  void theStoredSavepointOfFormatOneGoesOnLikeAnUnbrokenRun(
      SharedBroker broker, @TempDir Path folder) throws Exception {
    try (JobRun run = broker.prepare(STORED, 1)) {
      if (Boolean.getBoolean("lrss.writeSavepoint")) {
        write(run, folder);
      } else {
        run.send(read("before.jsonl"), i -> 0);
      }
      Outputs outputs = run.outputs();
      outputs.all().clear();
      run.send(read("after.jsonl"), i -> 0);
      run.start(2, FORMAT_1.resolve("savepoint"));
      run.awaitOutputs(any -> any.count(DENOISED) >= 20 + 20 + 25);
      // Stopping flushes the sinks, so that what is missing now is lost.
      run.stopWithSavepoint(folder);
      run.outputs();

      List<byte[]> all = new ArrayList<>(read("before.jsonl"));
      all.addAll(read("after.jsonl"));
      Outputs unbroken = Outputs.direct(run.settings(), all);
      assertThat(outputs.of(REJECTED, "whole")).isEqualTo(unbroken.of(REJECTED, "whole"));
      assertThat(outputs.of(GRAPHS, "whole").get(0).at("/solver/warm").asBoolean()).isTrue();
      for (String network : List.of("whole", "pieces", "young")) {
        boolean young = network.equals("young");
        assertEndsAlike(run.outputs(), unbroken, GRAPHS, network, young ? 6 : 20);
        assertEndsAlike(run.outputs(), unbroken, DENOISED, network, young ? 25 : 20);
      }
    }
  }

  /** The restored job has sent exactly the last {@code count} messages of the unbroken one. */
  private static void assertEndsAlike(
      Outputs restored, Outputs unbroken, Topic topic, String name, int count) {
    List<JsonNode> actual = restored.of(topic, name);
    List<JsonNode> all = unbroken.of(topic, name);
    assertThat(actual).as("%s of %s", topic, name).hasSize(count);
    for (int i = 0; i < count; i++) {
      JsonNode expected = all.get(all.size() - count + i);
      assertThat(actual.get(i).get("id")).isEqualTo(expected.get("id"));
      assertThat(actual.get(i).get("window")).isEqualTo(expected.get("window"));
      assertThat(actual.get(i).get("nodes")).isEqualTo(expected.get("nodes"));
      assertThat(actual.get(i).get("raw")).isEqualTo(expected.get("raw"));
      assertThat(actual.get(i).get("imputed")).isEqualTo(expected.get("imputed"));
      Map<String, Double> difference = numbers(actual.get(i));
      assertThat(difference).as("%s", expected.get("id")).isNotEmpty();
      numbers(expected).forEach((key, value) -> difference.merge(key, -value, Double::sum));
      assertThat(difference.values())
          .as("%s", expected.get("id"))
          .allSatisfy(value -> assertThat(value).isCloseTo(0, within(1e-3)));
    }
  }

  /** A graph's weights or a step's values, by name. */
  private static Map<String, Double> numbers(JsonNode message) {
    Map<String, Double> numbers = new HashMap<>();
    message.path("values").forEachEntry((sensor, value) -> numbers.put(sensor, value.asDouble()));
    for (JsonNode edge : message.path("edges")) {
      numbers.put(edge.get("source") + " " + edge.get("target"), edge.get("weight").asDouble());
    }
    return numbers;
  }

  /** Stops with full windows, an open step, a held bad clock and a grid that is not yet known. */
  private static void write(JobRun run, Path folder) throws Exception {
    List<Reading> whole = Traffic.rows("whole", 8, 60);
    List<Reading> pieces = Shuffle.singleValues(Traffic.rows("pieces", 4, 60), 0, new Random(1));
    List<Reading> young = Traffic.rows("young", 4, 25);
    List<Reading> before = new ArrayList<>(young.subList(0, 3));
    before.addAll(whole.subList(0, 40));
    before.addAll(Traffic.rows("whole", 8, 1, Traffic.START.plus(Duration.ofDays(365))));
    before.addAll(pieces.subList(0, 162));
    List<Reading> after = new ArrayList<>(young.subList(3, 25));
    after.addAll(whole.subList(40, 60));
    after.addAll(pieces.subList(162, 240));

    run.send(Traffic.json(before), i -> 0);
    run.start(1, null);
    run.awaitOutputs(any -> run.metric("lrss_records_total") == before.size());
    Path savepoint = run.stopWithSavepoint(folder);
    FileUtils.deleteDirectory(FORMAT_1.toFile());
    Files.createDirectories(FORMAT_1.resolve("savepoint"));
    for (Path file : FileUtils.listDirectory(savepoint)) {
      Files.copy(file, FORMAT_1.resolve("savepoint").resolve(file.getFileName()));
    }
    write("before.jsonl", before);
    write("after.jsonl", after);
  }

  private static void write(String file, List<Reading> readings) throws Exception {
    Files.write(
        FORMAT_1.resolve(file),
        Traffic.json(readings).stream().map(json -> new String(json, UTF_8)).toList());
  }

  private static List<byte[]> read(String file) throws Exception {
    return Files.readAllLines(FORMAT_1.resolve(file)).stream().map(s -> s.getBytes(UTF_8)).toList();
  }
}
