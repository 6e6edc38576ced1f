package io.lrss.web.history;

import static io.lrss.network.Alert.Kind.DRIFT;
import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.SENSOR_JOINED;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Kind.SENSOR_STUCK;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.network.Alert.Status.RESOLVED;
import static io.lrss.web.Outputs.millis;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.settings.Topic;
import io.lrss.web.Outputs;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the history makes of alerts and faults: their order, the strip and the evidence. */
class IncidentsTest {
  private final History history =
      new History(new Retention(64 << 20, 1000, 240, false), network -> List.of());
  private final Outputs coast = network("coast");

  private Outputs network(String name) {
    return new Outputs(name, 8, history::accept);
  }

  /** A row of the strip, as each state with the steps that it lasts. */
  private List<String> row(int sensor) {
    StatusStrip.Answer strip = history.strip("coast", 0);
    int[] runs = strip.rows().get(sensor).runs();
    List<String> words = new ArrayList<>();
    for (int i = 0; i < runs.length; i += 2) {
      words.add(strip.states().get(runs[i]) + " " + runs[i + 1]);
    }
    return words;
  }

  @Test
  void oneDropoutDoesNotGiveALastingOffsetItsSize() {
    coast.steps(0, 3).incident(OFFSET, FIRING, 1, 2, 9, 1);
    coast.edited(step -> step.withObject("/raw").put("s1", -500)).denoised(3, 1);
    IntStream.range(4, 20).forEach(step -> coast.denoised(step, 1));
    assertThat(history.network("coast").incidents().get(0).peak()).isLessThan(-400);

    IntStream.range(20, 150).forEach(step -> coast.denoised(step, 1));
    assertThat(history.network("coast").incidents().get(0).peak()).isNull();
  }

  @Test
  void putsTheWorstIncidentFirst() {
    coast
        .incident(OFFSET, FIRING, 1, 2, 99, 0)
        .incident(OFFSET, RESOLVED, 1, 3, 99, 0)
        .incident(SENSOR_JOINED, FIRING, 4, 4, 0, 1)
        .incident(SENSOR_SILENT, FIRING, 4, 5, 10, 2)
        .incident(OFFSET, FIRING, 4, 6, 7, 2)
        .incident(DRIFT, FIRING, 4, 7, 20, 5)
        .incident(SENSOR_STUCK, FIRING, 4, 8, 1, 6, 7);

    assertThat(history.network("coast").incidents())
        .extracting("kind")
        .containsExactly(
            "sensor-stuck", "drift", "offset", "sensor-silent", "sensor-joined", "offset");
    assertThat(history.network("coast").summary().troubled()).isEqualTo(4);
  }

  @Test
  void ordersNetworksByTheirWorstIncident() {
    network("a-new").incident(SENSOR_JOINED, FIRING, 1, 1, 0, 0);
    network("b-silent").incident(SENSOR_SILENT, FIRING, 1, 2, 50, 0);
    network("c-faulty").incident(OFFSET, FIRING, 1, 2, 7, 0);

    assertThat(history.overview(null).networks())
        .extracting("name")
        .containsExactly("c-faulty", "b-silent", "a-new");
    assertThat(history.incidents().incidents())
        .extracting("network")
        .containsExactly("c-faulty", "b-silent", "a-new");
  }

  @Test
  void aSensorThatSendsWellAgainNeedsNoAttentionWhileItsIncidentFires() {
    coast.steps(0, 20).incident(SENSOR_SILENT, FIRING, 15, 25, 10, 0, 1, 2);
    assertThat(history.network("coast").summary().troubled()).as("no later step").isEqualTo(3);

    coast.steps(26, 44);
    new Outputs("coast", List.of("s0", "new", "s2", "s1"), history::accept).denoised(44);

    assertThat(history.network("coast").summary().troubled()).as("s0 flaps").isEqualTo(1);
    assertThat(history.network("coast").incidents().get(0).troubled()).containsExactly("s0");
  }

  @Test
  void aSensorThatCanNoLongerBeFilledIsStillSilent() {
    new Outputs("coast", List.of("dead"), history::accept)
        .incident(SENSOR_SILENT, FIRING, 1, 2, 9, 0);

    coast.flagging("dead", 9, "missing", "").steps(3, 30);

    assertThat(history.network("coast").incidents().get(0).troubled()).containsExactly("dead");
    assertThat(row(8)).containsExactly("silent 27");
  }

  @Test
  void aSensorIsStuckOnlyWhileItRepeatsItself() {
    coast.incident(SENSOR_STUCK, FIRING, 2, 14, 10, 0);
    IntStream.range(0, 30).forEach(step -> read(step, Math.min(2, step)));
    assertThat(history.network("coast").summary().troubled()).isEqualTo(1);

    IntStream.range(30, 40).forEach(step -> read(step, step / 3));

    assertThat(history.network("coast").summary().troubled()).isZero();
    assertThat(row(0)).containsExactly("fine 2", "stuck 28", "fine 10");
  }

  private void read(int step, int value) {
    String json =
        """
        {"id":"x","network":"coast","time":"%s","values":{"s0":%d},"imputed":[],"raw":{"s0":%d}}""";
    history.accept(
        Topic.DENOISED, json.formatted(Outputs.time(step), value, value).getBytes(UTF_8));
  }

  @Test
  void takesAKindOfFaultThatItDoesNotKnow() {
    new Outputs(
            "coast",
            8,
            (topic, json) ->
                history.accept(
                    Topic.FAULTS, new String(json, UTF_8).replace("offset", "lag").getBytes(UTF_8)))
        .incident(OFFSET, FIRING, 1, 2, 7, 0);

    assertThat(history.network("coast").incidents())
        .singleElement()
        .extracting("kind", "fault")
        .containsExactly("lag", true);
  }

  @Test
  void aFiringThatComesAfterItsResolutionDoesNotOpenItAgain() {
    coast.incident(OFFSET, RESOLVED, 1, 9, 7, 0).incident(OFFSET, FIRING, 1, 2, 7, 0);
    coast.incident(OFFSET, FIRING, 1, 2, 7, 0);

    assertThat(history.network("coast").incidents())
        .singleElement()
        .extracting("time", "resolved", "summary", "closing", "troubled")
        .containsExactly(millis(2), millis(9), "s0 is off", "s0 is back", List.of());
  }

  @Test
  void aStepStandsInForAnIncidentUntilItsMessageComesOrItsFlagGoes() {
    coast
        .flagging("s1", 4, "offset", "coast/OFFSET/1/3")
        .flagging("s2", 4, "stuck", "x")
        .steps(20, 22);
    assertThat(history.network("coast").incidents())
        .extracting("kind")
        .containsExactly("offset", "sensor-stuck");

    coast.incident(OFFSET, FIRING, 3, 5, 7, 1).steps(22, 23);

    assertThat(history.network("coast").incidents())
        .singleElement()
        .extracting("since", "summary")
        .containsExactly(millis(3), "s1 is off");
  }

  @Test
  void anUncertainSensorNeedsAttentionUntilItIsAnsweredOrFoundWrongAgain() {
    coast.steps(0, 50).ended(OFFSET, 10, 1, "uncertain").ended(OFFSET, 10, 2, "uncertain");
    annotate("s1", "accept", ",\"time\":\"" + Outputs.time(5) + "\"");
    assertThat(history.network("coast").summary().troubled()).as("before the onset").isEqualTo(2);
    assertThat(row(1)).containsExactly("fine 10", "faulty 20", "flagged 20");

    annotate("s1", "accept", ",\"time\":\"" + Outputs.time(40) + "\"");
    coast.ended(DRIFT, 25, 2, "recovered");

    assertThat(history.network("coast").summary().troubled()).isZero();
  }

  @Test
  void anOpenFaultFollowsItsSensorToANewId() {
    coast.steps(0, 5).incident(OFFSET, FIRING, 1, 4, 7, 1);
    annotate("s1", "rename", ",\"to\":\"roof\"");
    assertThat(history.network("coast").incidents().get(0).troubled()).containsExactly("s1");

    new Outputs("coast", List.of("s0", "roof", "s2"), history::accept).denoised(5);

    assertThat(history.network("coast").incidents().get(0).troubled()).containsExactly("roof");
  }

  private void annotate(String sensor, String action, String more) {
    String json = "{\"sensor\":\"%s\",\"action\":\"%s\"%s}".formatted(sensor, action, more);
    history.accept(Topic.ANNOTATIONS, json.getBytes(UTF_8));
  }

  @Test
  void theStripShowsFlagsAndForgetsAFalseAlarm() {
    coast.flagging("s1", 2, "warm-up", "").steps(1, 4);
    coast.flagging("s1", 4, "spike", "").steps(4, 5);
    coast.flagging("s1", 3, "maintenance", "").steps(5, 7);
    coast
        .ended(OFFSET, 7, 1, "dismissed")
        .flagging("s1", 4, "offset", "coast/OFFSET/1/7")
        .steps(7, 12);

    assertThat(row(1)).containsExactly("unchecked 3", "flagged 1", "maintenance 2", "fine 5");
  }

  @Test
  void theStripShowsFillsIncidentsAndHolesInTime() {
    coast.steps(5, 25).steps(60, 62);
    coast.incident(OFFSET, FIRING, 8, 12, 7, 1).incident(OFFSET, RESOLVED, 8, 15, 7, 1);
    coast.incident(SENSOR_SILENT, FIRING, 20, 21, 7, 0);

    assertThat(row(0))
        .containsExactly(
            "fine 5", "filled 1", "fine 9", "silent 1", "fine 4", "silent 2", "fine 1");
    assertThat(row(1)).containsExactly("fine 3", "faulty 7", "fine 10", "absent 1", "fine 2");
    assertThat(history.strip("coast", 0).times()).startsWith(millis(5)).endsWith(millis(62));
  }

  @Test
  void keepsTheReadingsAroundAFaultAfterTheOtherStepsHaveGone() {
    coast.steps(0, 130).incident(OFFSET, FIRING, 100, 129, 7, 1).denoised(130, 1);
    coast.steps(131, 1400);

    StepFrame.Answer excerpt =
        history.excerpt("coast", history.network("coast").incidents().get(0).id());
    assertThat(history.readings("coast", Set.of()).times()).startsWith(millis(400));
    assertThat(excerpt.times()).startsWith(millis(52)).endsWith(millis(177));
    assertThat(excerpt.series()).extracting("id").containsExactly("s1", "s3", "s4");
    assertThat(excerpt.series().get(2).raw()).startsWith(56.5);
    assertThat(PageJson.write(excerpt.series().get(0).expected())).isEqualTo("[[78,126.7,0.3]]");
  }
}
