package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.network.Limits;
import io.lrss.network.Step;
import io.lrss.network.health.SensorSettings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sensors that join, fall silent, return and are retired. */
class SensorChurnTest {
  private static final int STEPS = 560;
  private static final Outcome CLEAN = feed().run();

  private static Feed feed() {
    return Feed.simulated(16, STEPS);
  }

  private static void assertAlwaysWarm(Outcome outcome) {
    assertThat(outcome.graphs.stream().skip(1)).allMatch(graph -> graph.solver().warm());
  }

  @Test
  void aJoinIsItsOwnAlertAndTheNewcomerCapturesNoEdges() {
    Outcome outcome = feed().omit("s06", 0, 400).run();

    assertThat(outcome.alertLines())
        .containsExactly("400 SENSOR_JOINED FIRING s06", "428 SENSOR_JOINED RESOLVED s06");
    assertAlwaysWarm(outcome);
    assertThat(outcome.denoised.get(399).sensors()).doesNotContain("s06");
    assertThat(outcome.value("s06", 400)).isEqualTo(feed().value("s06", 400));
    assertThat(outcome.degree("s06", 427)).isZero();
    for (int t = 428; t < STEPS; t++) {
      assertThat(outcome.degree("s06", t)).as("step %d", t).isBetween(0.3, 1.5);
    }
    // The memory still holds steps that the newcomer has missed.
    assertThat(outcome.weightMoved(CLEAN, STEPS - 1)).isLessThan(0.1);
  }

  @Test
  void aSilenceIsItsOwnAlertAndIsFilledFromTheNeighbours() {
    Outcome outcome = feed().omit("s06", 400, 440).run();

    assertThat(outcome.alertLines())
        .containsExactly("409 SENSOR_SILENT FIRING s06", "460 SENSOR_SILENT RESOLVED s06");
    assertThat(outcome.alerts.get(0).since()).isEqualTo(Feed.time(400));
    assertAlwaysWarm(outcome);
    assertThat(outcome.imputed("s06")).isEqualTo(IntStream.range(400, 440).boxed().toList());
    assertThat(outcome.graphAt(420).nodes().get(5).status()).isEqualTo(GraphResult.Status.SILENT);
    assertThat(outcome.degree("s06", 420)).isZero();
    assertThat(outcome.degree("s06", 445)).isBetween(0.3, 1.5);
    assertThat(outcome.errorOverHolding(CLEAN, "s06", 399, 440)).isLessThan(0.9);
  }

  @Test
  void noValueIsMadeUpOnceTheLastReadingHasLeftTheWindow() {
    Outcome outcome = feed().omit("s06", 300, 450).run();

    assertThat(outcome.imputed("s06")).isEqualTo(IntStream.range(300, 399).boxed().toList());
    assertThat(outcome.denoised.get(399).sensors()).doesNotContain("s06");
    assertThat(outcome.denoised.get(450).sensors()).contains("s06");
    assertThat(outcome.alertLines())
        .containsExactly("309 SENSOR_SILENT FIRING s06", "470 SENSOR_SILENT RESOLVED s06");
    assertAlwaysWarm(outcome);
  }

  @Test
  void aRetiredSensorIsForgottenAndComesBackAsANewOne() {
    WindowSettings settings =
        WindowSettings.DEFAULTS.withSensors(new SensorSettings(10, 40, 24, true));
    Outcome outcome = feed().change("s06", 300, 360, v -> Double.NaN).run(settings);

    assertThat(outcome.alertLines())
        .containsExactly(
            "309 SENSOR_SILENT FIRING s06",
            "339 SENSOR_SILENT RESOLVED s06",
            "360 SENSOR_JOINED FIRING s06",
            "388 SENSOR_JOINED RESOLVED s06");
    assertThat(outcome.graphAt(339).nodes()).hasSize(15);
    assertAlwaysWarm(outcome);
  }

  @Test
  void retiringANetworkLeavesNoAlertFiring() {
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, WindowSettings.DEFAULTS.withLag(2));
    Outcome outcome = new Outcome();
    outcome.feed(tracker, Feed.simulated(8, 60).omit("s02", 40, 60).steps());
    outcome.retire(tracker);

    assertThat(outcome.denoised).hasSize(60);
    assertThat(outcome.alertLines())
        .containsExactly("49 SENSOR_SILENT FIRING s02", "59 SENSOR_SILENT RESOLVED s02");
  }

  @Test
  void threeSensorsThenTwoThenFour() {
    Outcome outcome = Feed.simulated(4, 160).omit("s04", 0, 120).omit("s03", 80, 120).run();

    assertThat(outcome.alertLines())
        .startsWith(
            "89 SENSOR_SILENT FIRING s03",
            "120 SENSOR_JOINED FIRING s04",
            "140 SENSOR_SILENT RESOLVED s03")
        .hasSize(4);
    assertThat(outcome.alerts.stream().map(Alert::incident).distinct()).hasSize(2);
    assertAlwaysWarm(outcome);
  }

  @Test
  void sensorsThatReportBeforeTheFirstSolveWereThereFromTheStart() {
    Outcome outcome = Feed.simulated(8, 40).omit("s02", 0, 3).run();
    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.imputed("s02")).containsExactly(0, 1, 2);
  }

  @Test
  void aSensorThatOnlyEverSendsNoReadingIsNoNode() {
    Outcome outcome = Feed.simulated(8, 40).change("s02", 0, 40, v -> Double.NaN).run();
    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.graphAt(39).nodes()).hasSize(7);
  }

  @Test
  void aSlowSensorIsFilledAlongWithTheNetworkAndSoonStopsBeingCalledSilent() {
    Feed feed = feed();
    IntStream.range(0, STEPS).filter(t -> t % 12 != 0).forEach(t -> feed.omit("s06", t, t + 1));
    Outcome outcome = feed.omit("s06", 480, STEPS).run();

    assertThat(outcome.alertLines().subList(2, outcome.alerts.size()))
        .containsExactly("502 SENSOR_SILENT FIRING s06");
    assertThat(outcome.degree("s06", 300)).isBetween(0.1, 1.0);
    double filled = 0;
    double held = 0;
    for (int t = 100; t < 480; t++) {
      filled += Math.pow(outcome.value("s06", t) - CLEAN.value("s06", t), 2);
      held += Math.pow(feed.value("s06", t - t % 12) - CLEAN.value("s06", t), 2);
    }
    assertThat(filled).isLessThan(0.9 * held);
  }

  @Test
  void everNewNamesCannotGrowANetworkPastItsLimit() {
    int window = Limits.WINDOW_CELLS / 20;
    NetworkTracker tracker =
        new NetworkTracker(Feed.NETWORK, WindowSettings.DEFAULTS.withWindow(window, 2));
    Outcome outcome = new Outcome();
    for (int t = 0; t < 60; t++) {
      List<String> names = List.of("a", "b", "pod-" + t);
      double[] values = {Math.sin(t), Math.cos(t), t};
      outcome.feed(tracker, List.of(new Step(Feed.NETWORK, Feed.time(t), 0, names, values)));
    }
    assertThat(outcome.graphAt(59).nodes())
        .map(GraphResult.Node::id)
        .hasSize(20)
        .contains("a", "b", "pod-59");
  }
}
