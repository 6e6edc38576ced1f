package io.lrss.web.history;

import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Kind.TOPOLOGY_CHANGE;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.network.Alert.Status.RESOLVED;
import static io.lrss.web.Outputs.millis;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.settings.Topic;
import io.lrss.table.SensorInfo;
import io.lrss.web.Outputs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final History history = history(64 << 20);
  private final Outputs coast = new Outputs("coast", 8, history::accept);

  private static History history(long bytes) {
    return new History(new Retention(bytes, 1000, 240, false), network -> List.of());
  }

  private String everything() {
    return PageJson.write(
        List.of(
            history.overview(null), history.network("coast"), history.readings("coast", Set.of())));
  }

  @Test
  void givesBackWhatWasSent() {
    coast.steps(99, 102).rejected(17, "{oops");

    assertThat(history.overview(null).networks())
        .containsExactly(
            new NetworkHistory.Summary(
                "coast", 8, millis(101), 60_000, 0.505f, 0, 0, 0, false, false));
    assertThat(history.overview(null).rejected()).extracting("reason").containsExactly("malformed");
    assertThat(history.overview(null).rejected().get(0).examples())
        .singleElement()
        .extracting("place", "payload")
        .containsExactly("coast · lrss.readings, partition 0, offset 17", "{oops");
    GraphFrame.Answer graph = history.graph("coast", millis(100));
    assertThat(graph.time()).isEqualTo(millis(100));
    assertThat(graph.status()).endsWith("active", "stuck", "silent");
    assertThat(graph.edges()).hasSize(18).startsWith(List.of(0, 1, 0.25f));

    assertThat(PageJson.write(history.readings("coast", Set.of("s0")).series()))
        .isEqualTo(
            "[{\"id\":\"s0\",\"values\":[99.0,100.0,101.0],\"raw\":[99.5,null,101.5],\"filled\":[1],"
                + "\"errors\":[0.25],\"expected\":[],\"flags\":[]}]");
  }

  @Test
  void givesScoresOnlyAfterWarmUp() {
    coast.steps(199, 202);

    assertThat(history.network("coast").scores().values()).containsExactly(null, 4f, 5f);
  }

  @Test
  void dropsWhatARestartedJobSendsAgain() {
    coast
        .steps(0, 400)
        .rewired(300, 330)
        .alert(TOPOLOGY_CHANGE, RESOLVED, 300, 390)
        .rejected(1, "x");
    String once = everything();

    coast.steps(20, 350).rewired(300, 330).rejected(1, "x");

    assertThat(everything()).isEqualTo(once);
  }

  @Test
  void followsANetworkThatStartsAgainFromAnEarlierTime() {
    coast.steps(5000, 5010).steps(0, 3);

    assertThat(history.network("coast").graphs()).containsExactly(millis(0), millis(1), millis(2));
    assertThat(history.readings("coast", Set.of()).times()).hasSize(3);
  }

  @Test
  void keepsRecentGraphsCloseAndOlderOnesFurtherApart() {
    coast.steps(0, 3000);

    List<Double> times = history.network("coast").graphs();
    assertThat(times).hasSize(240).isSorted().endsWith(millis(2997), millis(2998), millis(2999));
    assertThat(times).anyMatch(time -> time > millis(1000) && time < millis(1200));
    assertThat(history.readings("coast", Set.of()).times()).hasSize(1000).endsWith(millis(2999));
  }

  @Test
  void keepsTheGraphsAroundAnAlertLongAfterTheirNeighboursHaveGone() {
    History tight = history(20_000);
    new Outputs("coast", 8, tight::accept).steps(0, 330).rewired(300, 329).steps(330, 3000);

    Incident.Answer incident = tight.network("coast").incidents().get(0);
    assertThat(incident.before()).isBetween(millis(250), millis(299));
    assertThat(incident.after()).isEqualTo(millis(300 + Outputs.WINDOW - 1));
    assertThat(tight.network("coast").graphs()).doesNotContain(incident.after());
    assertThat(tight.graph("coast", incident.before()).time()).isEqualTo(incident.before());
    assertThat(tight.graph("coast", incident.after()).time()).isEqualTo(incident.after());
  }

  @Test
  void findsThoseGraphsWhenTheAlertsAreReadFirst() {
    coast.rewired(300, 330).alert(TOPOLOGY_CHANGE, RESOLVED, 300, 360).steps(0, 1000);

    assertThat(history.network("coast").incidents())
        .singleElement()
        .extracting("before", "time", "resolved", "after")
        .containsExactly(millis(299), millis(330), millis(360), millis(360));
  }

  @Test
  void countsOnlyOpenIncidentsAndListsThemFirst() {
    coast.steps(0, 50).rewired(10, 20).alert(SENSOR_SILENT, RESOLVED, 30, 40);

    assertThat(history.network("coast").summary().troubled()).isEqualTo(1);
    assertThat(history.network("coast").incidents())
        .extracting("kind")
        .containsExactly("topology-change", "sensor-silent");
  }

  @Test
  void aFloodOfSensorAlertsDoesNotPushOutATopologyChange() {
    coast.steps(0, 50).rewired(10, 20).alert(TOPOLOGY_CHANGE, RESOLVED, 10, 30);
    IntStream.range(50, 100 + Retention.INCIDENTS)
        .forEach(step -> coast.alert(SENSOR_SILENT, FIRING, step, step));

    assertThat(history.network("coast").incidents())
        .hasSize(Retention.INCIDENTS)
        .anyMatch(incident -> incident.kind().equals("topology-change"));
  }

  @Test
  void sharesItsBytesAmongNetworksAndFavoursTheOneOnScreen() {
    int bound = 1 << 20;
    History shared = history(bound);
    for (int n = 0; n < 100; n++) {
      Outputs network = new Outputs("n" + n, 8, shared::accept).steps(0, 1);
      if (n == 50) {
        shared.markViewed("n50");
      }
      network.steps(1, 100);
      assertThat(shared.bytes()).isLessThanOrEqualTo(bound);
    }

    assertThat(shared.overview(null).networks()).hasSize(100);
    assertThat(shared.overview(null).partial()).isFalse();
    assertThat(shared.network("n50").graphs().size())
        .isGreaterThan(2 * shared.network("n49").graphs().size());
  }

  @Test
  void withTooManyNetworksKeepsThoseThatFireAndSaysSo() {
    History small = history(100_000);
    new Outputs("firing", 8, small::accept).steps(0, 5).rewired(2, 4);
    IntStream.range(0, 300).forEach(n -> new Outputs("n" + n, 8, small::accept).steps(0, 2));

    assertThat(small.bytes()).isLessThanOrEqualTo(100_000);
    assertThat(small.overview(null).partial()).isTrue();
    assertThat(small.overview(null).networks())
        .extracting("name")
        .contains("firing", "n299")
        .doesNotContain("n0");
  }

  @Test
  void joinsAMessageThatCameInParts() {
    List<Map.Entry<Topic, byte[]>> parts = new ArrayList<>();
    List<String> names = IntStream.range(0, 3000).mapToObj(i -> "x".repeat(200) + i).toList();
    new Outputs("wide", names, (topic, json) -> parts.add(Map.entry(topic, json))).steps(0, 1);
    assertThat(parts).hasSizeGreaterThan(4);

    for (Map.Entry<Topic, byte[]> part : parts) {
      history.accept(part.getKey(), part.getValue());
      history.accept(part.getKey(), part.getValue());
    }

    assertThat(history.graph("wide", millis(0)).nodes()).isEqualTo(names);
    assertThat(history.graph("wide", millis(0)).edges()).hasSize(3 * 3000 - 6);
    assertThat(history.readings("wide", Set.of()).series()).hasSize(3000);
    assertThat(history.overview(null).skipped()).isZero();
  }

  @Test
  void skipsAndCountsForeignRecords() {
    coast.steps(0, 3);
    String before = PageJson.write(history.network("coast"));
    List<String> foreign =
        List.of(
            "",
            "null",
            "[1]",
            "hello",
            "[".repeat(5000),
            "{\"id\":\"a\"}",
            "{\"id\":\"a\",\"network\":\"coast\",\"time\":\"soon\",\"values\":{},\"imputed\":[]}",
            "{\"network\":\"coast\",\"time\":\"2026-03-02T00:00:00Z\",\"values\":{\"s0\":1}}");

    for (Topic topic : Topic.REQUIRED_OUTPUTS) {
      foreign.forEach(record -> history.accept(topic, record.getBytes(UTF_8)));
    }

    assertThat(history.overview(null).skipped()).isEqualTo(4L * foreign.size());
    assertThat(PageJson.write(history.network("coast"))).isEqualTo(before);
  }

  @Test
  void survivesDamagedRecords() {
    List<Map.Entry<Topic, byte[]>> records = new ArrayList<>();
    new Outputs("coast", 5, (topic, json) -> records.add(Map.entry(topic, json)))
        .steps(0, 1)
        .rewired(0, 1)
        .rejected(1, "x");
    Random random = new Random(8);
    byte[] letters = "09-e.\"{}[],:sn".getBytes(UTF_8);

    for (int trial = 0; trial < 5000; trial++) {
      Map.Entry<Topic, byte[]> record = records.get(random.nextInt(records.size()));
      byte[] damaged = record.getValue().clone();
      damaged[random.nextInt(damaged.length)] = letters[random.nextInt(letters.length)];
      history.accept(record.getKey(), damaged);
    }

    assertThat(history.overview(null).skipped()).isBetween(1000L, 4999L);
    assertThat(everything()).doesNotContain("NaN", "Infinity");
  }

  @Test
  void leavesGapsWhereASensorWasAbsent() {
    new Outputs("coast", List.of("a", "b"), history::accept).denoised(1);
    new Outputs("coast", List.of("b", "c"), history::accept).denoised(2);

    List<StepFrame.Series> series = history.readings("coast", Set.of()).series();
    assertThat(series).extracting("id").containsExactly("a", "b", "c");
    assertThat(series.get(0).values()).containsExactly(1.0, null);
    assertThat(series.get(1).values()).containsExactly(2.0, 2.0);
  }

  @Test
  void placesOnlyTheNetworksOwnSensors() {
    List<SensorInfo> file =
        List.of(
            new SensorInfo("s1", "Brest", null, -4.4, 48.4, true),
            new SensorInfo("elsewhere", null, null, 0, 0, true));
    History placed = new History(Retention.live(), network -> file);
    new Outputs("coast", 8, placed::accept).steps(0, 1);

    assertThat(placed.network("coast").sites())
        .containsExactly(new NetworkHistory.Site("s1", "Brest", -4.4, 48.4, true));
  }

  @Test
  void aRepeatedGraphKeepsItsOwnTimeAndAChangedOneIsReadAgain() {
    List<String> sent = new ArrayList<>();
    new Outputs(
            "coast",
            8,
            (topic, json) -> {
              if (topic == Topic.GRAPHS) {
                sent.add(new String(json, UTF_8));
              }
            })
        .steps(99, 102);
    sent.set(2, sent.get(2).replaceFirst("\"weight\":0.25", "\"weight\":0.75"));

    sent.forEach(json -> history.accept(Topic.GRAPHS, json.getBytes(UTF_8)));

    assertThat(history.graph("coast", millis(100)).time()).isEqualTo(millis(100));
    assertThat(history.graph("coast", millis(100)).edges()).startsWith(List.of(0, 1, 0.25f));
    assertThat(history.graph("coast", millis(101)).edges()).startsWith(List.of(0, 1, 0.75f));
  }
}
