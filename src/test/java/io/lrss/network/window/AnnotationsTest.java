package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.lrss.network.Alert;
import io.lrss.network.Annotation;
import io.lrss.network.Annotation.Action;
import io.lrss.network.Step;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each annotation does to a network, whenever it arrives. */
class AnnotationsTest {
  private static final WindowSettings SETTINGS = WindowSettings.DEFAULTS.withSlide(5).withLag(2);

  private static Annotation say(Action action, String sensor, int step) {
    return new Annotation(
        Feed.NETWORK, sensor, action, Feed.time(step), null, null, "checked on site");
  }

  private static Annotation maintenance(String sensor, int from, int to) {
    return new Annotation(
        Feed.NETWORK, sensor, Action.MAINTENANCE, Feed.time(from), Feed.time(to), null, null);
  }

  private static Annotation rename(String sensor, String to, int step) {
    return new Annotation(Feed.NETWORK, sensor, Action.RENAME, Feed.time(step), null, to, null);
  }

  private static Outcome run(Feed feed, Annotation... annotations) {
    return run(feed, 0, annotations);
  }

  /** With annotations that arrive just before a step. */
  private static Outcome run(Feed feed, int arrival, Annotation... annotations) {
    Outcome outcome = new Outcome();
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, SETTINGS);
    List<Step> steps = feed.steps();
    outcome.feed(tracker, steps.subList(0, arrival));
    Arrays.stream(annotations).forEach(annotation -> tracker.annotate(annotation, outcome));
    outcome.feed(tracker, steps.subList(arrival, steps.size()));
    outcome.finish(tracker);
    return outcome;
  }

  @ParameterizedTest
  @CsvSource({"ACCEPT, ACCEPTED", "DISMISS, DISMISSED"})
  void aFaultThatAPersonClosesResolvesWithTheNoteAndStaysClosed(Action action, Alert.Outcome end) {
    Outcome outcome =
        run(Feed.simulated(12, 900).change("s06", 400, 900, v -> v + 65), say(action, "s06", 450));

    assertThat(outcome.alerts)
        .map(Alert::outcome, Alert::until, Alert::note)
        .containsExactly(tuple(null, null, null), tuple(end, Feed.time(450), "checked on site"));
    assertThat(outcome.flag("s06", 449)).startsWith("4 ");
    assertThat(outcome.flags("s06", 450, 900)).isSubsetOf("1", "2 warm-up").endsWith("1");
    assertThat(outcome.degree("s06", 899)).isPositive();
  }

  @Test
  void aDismissedRunOfRepeatsIsTrustedAndSoIsTheNextLikeIt() {
    Feed feed = Feed.simulated(8, 300).freeze("s03", 50, 110).freeze("s03", 200, 260);
    Outcome outcome = run(feed, say(Action.DISMISS, "s0?", 90));

    assertThat(outcome.alertLines())
        .filteredOn(line -> line.contains("STUCK"))
        .containsExactly("74 SENSOR_STUCK FIRING s03", "90 SENSOR_STUCK RESOLVED s03");
    assertThat(outcome.imputed("s03")).allMatch(t -> t < 90);
  }

  @Test
  void closingAnOutageForOneSensorLeavesTheOthersReported() {
    Feed feed =
        Feed.simulated(8, 200).omitAll(List.of("s02", "s03"), 50, 120).omit("s02", 160, 200);
    Outcome outcome = run(feed, say(Action.ACCEPT, "s02", 80));

    assertThat(outcome.alertLines())
        .containsExactly(
            "59 SENSOR_SILENT FIRING s02 s03",
            "80 SENSOR_SILENT RESOLVED s02 s03",
            "80 SENSOR_SILENT FIRING s03",
            "140 SENSOR_SILENT RESOLVED s03",
            "169 SENSOR_SILENT FIRING s02");
    assertThat(outcome.alerts.get(3).until()).isEqualTo(Feed.time(120));
  }

  @Test
  void acceptingHealthySensorsDoesNotExcuseTheirNextOutage() {
    Outcome outcome = run(Feed.simulated(4, 60).holeBefore(50, 120), say(Action.ACCEPT, "*", 50));
    assertThat(outcome.alertLines()).containsExactly("170 SENSOR_SILENT FIRING s01 s02 s03 s04");
  }

  @Test
  void maintenanceIsFlaggedRaisesNothingAndTeachesNothing() {
    Feed feed =
        Feed.simulated(12, 600)
            .change("s06", 400, 420, v -> v + 65)
            .freeze("s06", 420, 450)
            .omit("s06", 450, 480);
    Outcome outcome = run(feed, maintenance("s06", 400, 480));
    Outcome absent =
        run(Feed.simulated(12, 600).omit("s06", 400, 480), maintenance("s06", 400, 480));

    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.flags("s06", 399, 481)).startsWith("1", "3 maintenance", "9 missing");
    assertThat(outcome.value("s06", 410)).isEqualTo(feed.value("s06", 410));
    assertThat(outcome.edges(599)).isEqualTo(absent.edges(599));
  }

  @Test
  void aNetworkThatIsOffForMaintenanceIsReportedOnlyIfItStaysOff() {
    Feed feed = Feed.simulated(8, 100).holeBefore(50, 120);

    assertThat(run(feed, maintenance("*", 48, 165)).alerts).isEmpty();
    assertThat(run(feed, maintenance("*", 48, 100)).alerts).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {380, 400})
  void aRenameAtOrBeforeTheChangeOfIdLosesNothing(int step) {
    Feed feed = Feed.simulated(12, 480).set("s06", 402, 85);

    Outcome outcome = run(feed.renameFrom("s06", "a9", 400), rename("s06", "a9", step));

    assertThat(outcome.denoised.get(step - 1).sensors()).contains("s06");
    assertThat(outcome.denoised.get(step).sensors()).hasSize(12).contains("a9");
    assertThat(outcome.imputed("a9")).containsExactly(402);
    assertThat(outcome.flags("a9", step, 402)).containsExactly("1");
    assertThat(outcome.alerts).isEmpty();
  }

  @Test
  void theJoinedAlertSuggestsTheRenameThatJoinsANewIdToItsPast() {
    Feed feed = Feed.simulated(8, 200).omit("s06", 100, 103).renameFrom("s06", "d9", 100);
    Outcome outcome = run(feed, rename("s06", "d9", 120));

    assertThat(outcome.alerts.get(0).summary()).endsWith("lrss annotate rename s06 --to d9");
    assertThat(outcome.alerts.get(0).sensors().get(0).formerly()).isEqualTo("s06");
    assertThat(outcome.alertLines())
        .containsExactly(
            "103 SENSOR_JOINED FIRING d9",
            "109 SENSOR_SILENT FIRING s06",
            "120 SENSOR_JOINED RESOLVED d9",
            "140 SENSOR_SILENT RESOLVED d9");
    assertThat(outcome.denoised.get(119).sensors()).contains("d9");
    assertThat(outcome.graphAt(199).nodes()).hasSize(8);
  }

  @Test
  void aNewSensorThatReadsSomethingElseIsNoOldOne() {
    Feed feed =
        Feed.simulated(8, 110).change("s06", 100, 110, v -> v + 50).renameFrom("s06", "d9", 100);
    assertThat(run(feed).alerts.get(0).summary()).isEqualTo("d9 has joined the network");
  }

  @Test
  void aRenameOntoAnotherWorkingSensorOrOfNoSensorChangesNothingAndSaysSo() {
    Feed feed = Feed.simulated(8, 80);
    Outcome outcome = run(feed, rename("s01", "s02", 50), rename("s9", "s02", 60));

    assertThat(outcome.transcript()).isEqualTo(run(feed).transcript());
    assertThat(outcome.notes)
        .hasSize(2)
        .anyMatch(note -> note.contains("both are reporting"))
        .anyMatch(note -> note.contains("matches no sensor"));
  }

  @ParameterizedTest
  @CsvSource({"s04, 7", "*, 0"})
  void aRemovedSensorIsForgottenAndItsIncidentsResolveAtOnce(String pattern, int left) {
    Outcome outcome = new Outcome();
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, SETTINGS);
    List<Step> steps = Feed.simulated(8, 200).omit("s04", 50, 200).steps();
    outcome.feed(tracker, steps.subList(0, 82));

    assertThat(
            tracker.annotate(
                new Annotation(null, pattern, Action.REMOVE, null, null, null, null), outcome))
        .isTrue();
    assertThat(outcome.alerts.get(1).outcome()).isEqualTo(Alert.Outcome.RETIRED);
    assertThat(outcome.alerts.get(1).score()).isZero();
    assertThat(outcome.denoised).hasSize(82);
    assertThat(tracker.firing()).isEmpty();
    assertThat(tracker.annotate(say(Action.ACCEPT, "s0*", 500), outcome)).isEqualTo(left > 0);

    outcome.feed(tracker, steps.subList(82, 200));
    assertThat(outcome.graphAt(199).nodes()).hasSize(7);
    assertThat(outcome.isFinite()).isTrue();
  }

  @Test
  void oneThatIsEarlyActsAtItsTimeAndOneThatIsLateFromThenOn() {
    Feed feed = Feed.simulated(8, 150).freeze("s03", 50, 150);
    Annotation accept = say(Action.ACCEPT, "s03", 90);

    assertThat(run(feed, 90, accept).transcript()).isEqualTo(run(feed, accept).transcript());
    assertThat(run(feed, 120, accept).alertLines()).endsWith("119 SENSOR_STUCK RESOLVED s03");
  }

  @Test
  void thoseThatWaitOrLastSurviveARestoreAtEveryStep() {
    Feed feed =
        Feed.simulated(8, 160)
            .freeze("s03", 30, 160)
            .omit("s05", 40, 160)
            .renameFrom("s01", "z", 70);
    Annotation[] all = {
      maintenance("s02", 50, 90),
      rename("s01", "z", 60),
      rename("s02", "b", 65),
      say(Action.DISMISS, "s03", 80),
      say(Action.ACCEPT, "s05", 85),
      say(Action.REMOVE, "s07", 100)
    };
    Outcome outcome = new Outcome();
    MemorySink store = new MemorySink();
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, SETTINGS);
    for (Annotation annotation : all) {
      tracker.annotate(annotation, outcome);
    }
    for (Step step : feed.steps()) {
      tracker.save(store);
      tracker = store.restore(SETTINGS);
      outcome.feed(tracker, List.of(step));
    }
    outcome.finish(tracker);

    assertThat(outcome.transcript()).isEqualTo(run(feed, all).transcript());
    assertThat(outcome.flags("b", 65, 90)).containsExactly("3 maintenance");
  }

  @Test
  void oneThatCannotBeCarriedOutIsRefusedWithTheCause() {
    assertThatThrownBy(() -> say(Action.MAINTENANCE, "s01", 1))
        .hasMessageContaining("needs an end");
    assertThatThrownBy(() -> maintenance("s01", 5, 5)).hasMessageContaining("after the time");
    assertThatThrownBy(() -> say(Action.RENAME, "s01", 1)).hasMessageContaining("new id");
    assertThatThrownBy(() -> say(Action.ACCEPT, " ", 1)).hasMessageContaining("empty");
  }
}
