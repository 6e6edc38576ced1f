package io.lrss.flink;

import static io.lrss.settings.Topic.ALERTS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Of two sensors that fall silent, one comes back. */
class IncidentStatusTest {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("window", "20");

  private final List<Reading> rows = Traffic.rows("net", 5, 90);
  private final Outputs outputs = new Outputs();

  IncidentStatusTest() {
    rows.subList(30, 50).forEach(row -> row.values()[0] = Double.NaN);
    rows.subList(35, 90).forEach(row -> row.values()[1] = Double.NaN);
  }

  private List<JsonNode> incidents() {
    return outputs.status().stream().filter(record -> record.has("incident")).toList();
  }

  private JsonNode stillOpen() {
    assertThat(outputs.of(ALERTS, "net"))
        .map(alert -> alert.get("status").asText())
        .containsExactly("firing", "firing", "resolved");
    return outputs.of(ALERTS, "net").get(1);
  }

  @Test
  void anOpenIncidentIsRepeatedAtEachStartAndEachMinuteButNeverInItsOwnTopic() throws Exception {
    Operators.Snapshot checkpoint;
    try (Operators job = new Operators(SETTINGS, outputs, null)) {
      job.send(rows);
      checkpoint = job.checkpoint();
    }
    assertThat(incidents()).isEqualTo(outputs.of(ALERTS, "net"));
    outputs.status().clear();

    try (Operators job = new Operators(SETTINGS, outputs, checkpoint)) {
      job.listen(70, false);
    }

    assertThat(incidents()).containsExactly(stillOpen(), stillOpen());
  }

  @Test
  void ofTheHistoryOnlyWhatIsOpenAtItsEndIsAnnouncedEvenAcrossARestart() throws Exception {
    Operators.Snapshot checkpoint;
    try (Operators job =
        new Operators(SETTINGS, outputs, null, new ListedTopics(List.of(), true))) {
      job.send(rows.subList(0, 48));
      checkpoint = job.checkpoint();
    }
    try (Operators job = new Operators(SETTINGS, outputs, checkpoint)) {
      job.send(rows.subList(48, 90));
      assertThat(incidents()).isEmpty();
      job.listen(1, false);
    }

    assertThat(outputs.markedAsHistory()).isEqualTo(3);
    assertThat(incidents()).containsExactly(stillOpen());
  }
}
