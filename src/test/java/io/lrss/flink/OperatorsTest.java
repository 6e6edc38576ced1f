package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.GRAPHS;
import static io.lrss.settings.Topic.REJECTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.SharedData;
import io.lrss.flink.Operators.Snapshot;
import io.lrss.network.Reading;
import io.lrss.network.assembly.Shuffle;
import io.lrss.settings.Settings;
import io.lrss.table.TableReader;
import io.lrss.table.layout.TableSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorsTest {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("window", "30");

  private final Outputs outputs = new Outputs();

  @Test
  void theWindowGrowsThenSlidesAndEveryStepIsDenoisedOnce() throws Exception {
    List<Reading> rows = Traffic.rows("net", 8, 50);
    try (Operators job = new Operators(SETTINGS, outputs, null)) {
      job.send(rows);
    }
    assertThat(outputs.of(DENOISED, "net"))
        .map(step -> Instant.parse(step.get("time").asText()))
        .isEqualTo(rows.stream().map(Reading::time).toList());
    List<JsonNode> graphs = outputs.of(GRAPHS, "net");
    assertThat(graphs).hasSize(31);
    for (int i = 0; i < graphs.size(); i++) {
      assertThat(graphs.get(i).at("/window/steps").asInt()).isEqualTo(Math.min(20 + i, 30));
      assertThat(graphs.get(i).at("/solver/warm").asBoolean()).isEqualTo(i > 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 0.1", "false, 0", "true, 0.1", "true, 0"})
  void restoresAndEvictionsChangeNoOutput(boolean rocksDb, double cache) throws Exception {
    Settings settings = SETTINGS.with("lag", "2");
    StateBackend backend = rocksDb ? new EmbeddedRocksDBStateBackend() : new HashMapStateBackend();
    List<Reading> values = Shuffle.singleValues(Traffic.networks(3, 6, 50), 2, new Random(1));
    Snapshot snapshot = null;
    for (int from = 0; from <= values.size(); from += 100) {
      try (Operators job = new Operators(settings, outputs, snapshot, backend, cache)) {
        if (from == values.size()) {
          job.endInput();
        } else {
          job.send(values.subList(from, from + 100));
          snapshot = job.checkpoint();
        }
      }
    }
    assertThat(outputs.count(DENOISED)).isEqualTo(150);
    assertThat(outputs.all()).isEqualTo(Outputs.direct(settings, Traffic.json(values)).all());
  }

  @ParameterizedTest
  @CsvSource({
    "window, 22, 22",
    "window, 60, 50",
    "degree, 3, 30",
    "sensitivity, 3, 30",
    "step, 1h, 30"
  })
  void aSettingMayChangeAcrossARestart(String name, String value, int steps) throws Exception {
    List<Reading> rows = Traffic.rows("net", 10, 60);
    Snapshot snapshot;
    try (Operators job = new Operators(SETTINGS, outputs, null)) {
      job.send(rows.subList(0, 40));
      snapshot = job.checkpoint();
    }
    try (Operators job = new Operators(SETTINGS.with(name, value), outputs, snapshot)) {
      job.send(rows.subList(40, 60));
    }
    List<JsonNode> graphs = outputs.of(GRAPHS, "net");
    assertThat(outputs.count(DENOISED)).isEqualTo(60);
    assertThat(graphs).hasSize(41);
    assertThat(graphs.get(21).at("/solver/warm").asBoolean()).isTrue();
    assertThat(graphs.get(40).at("/window/steps").asInt()).isEqualTo(steps);
    if (name.equals("degree")) {
      assertThat(graphs.get(40).get("edges").size()).isLessThan(graphs.get(20).get("edges").size());
    }
  }

  @Test
  void aBackfilledNetworkAndALiveOneDoNotAffectEachOther() throws Exception {
    List<Reading> old = Traffic.rows("old", 6, 40);
    List<Reading> live = Traffic.rows("live", 6, 40, Instant.parse("2025-12-30T08:00:00Z"));
    try (Operators job = new Operators(SETTINGS, outputs, null)) {
      for (int i = 0; i < 40; i++) {
        job.send(List.of(live.get(i), old.get(i)));
      }
    }
    assertThat(outputs.all())
        .containsAllEntriesOf(Outputs.direct(SETTINGS, Traffic.json(old)).all())
        .containsAllEntriesOf(Outputs.direct(SETTINGS, Traffic.json(live)).all());
    assertThat(outputs.count(REJECTED)).isZero();
  }

  @Test
  void brittanyAsShuffledSingleValuesGivesTheOutputsOfItsWholeVectors() throws Exception {
    List<Reading> rows = new ArrayList<>();
    try (TableReader table =
        TableReader.open(
            SharedData.path("data/brittany-temperature.csv"), TableSettings.DEFAULTS)) {
      for (Reading row = table.next(); row != null; row = table.next()) {
        rows.add(row);
      }
    }
    try (Operators job = new Operators(Settings.DEFAULTS, outputs, null)) {
      job.send(Shuffle.singleValues(rows, 2, new Random(3)));
      job.listen(4, true);
    }
    assertThat(outputs.count(DENOISED)).isEqualTo(744);
    assertThat(outputs.all())
        .isEqualTo(Outputs.direct(Settings.DEFAULTS, Traffic.json(rows)).all());
  }

  @Test
  void stateOfALaterFormatIsRefused() {
    DataInputDeserializer in = new DataInputDeserializer(new byte[8]);
    assertThatThrownBy(() -> new StateFormat<>().readSnapshot(9, in, getClass().getClassLoader()))
        .hasMessageContaining("format 9");
  }
}
