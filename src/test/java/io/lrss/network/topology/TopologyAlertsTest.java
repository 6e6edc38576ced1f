package io.lrss.network.topology;

import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.network.Alert.Status.RESOLVED;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.window.GraphSettings;
import io.lrss.network.window.WindowSettings;
import io.lrss.simulation.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The changes that must raise an alert, and what it must say. */
class TopologyAlertsTest {
  @Test
  void aSwapFiresOnceWithItsOnsetSensorsAndNeighboursAndIsAcceptedOnlyOnRequest() {
    SimulatedFeed feed = SimulatedFeed.of(900).swap(0, 29, 400);
    SimulatedFeed.Outputs outputs =
        feed.run(
            WindowSettings.DEFAULTS.withDetector(
                new DetectorSettings(1, null, Duration.ofSeconds(300))));

    assertThat(feed.run().statuses()).containsExactly(FIRING);

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    Alert firing = outputs.alerts().get(0);
    assertThat(SimulatedFeed.step(firing.time())).isBetween(400L, 420L);
    assertThat(SimulatedFeed.step(firing.since())).isBetween(397L, 403L);
    assertThat(outputs.named(0)).containsExactlyInAnyOrder("s01", "s30");
    Alert.Affected corner = firing.sensors().get(outputs.named(0).indexOf("s01"));
    assertThat(corner.lost()).contains("s02", "s07").doesNotContain("s29", "s24");
    assertThat(corner.gained()).contains("s29", "s24").doesNotContain("s02", "s07");
    assertThat(firing.summary())
        .matches(
            "s\\d\\d now moves with s\\d\\d and s\\d\\d, no longer with s\\d\\d and s\\d\\d,"
                + " as if it had traded places with s\\d\\d");

    Alert resolved = outputs.alerts().get(1);
    assertThat(resolved.incident()).isEqualTo(firing.incident());
    assertThat(resolved.since()).isEqualTo(firing.since());
    assertThat(SimulatedFeed.step(resolved.time())).isBetween(695L, 705L);
    assertThat(List.of(firing, resolved)).allMatch(Alert::swap);
    assertThat(resolved.outcome()).isEqualTo(Alert.Outcome.ACCEPTED);
    assertThat(resolved.summary()).endsWith("are now taken as normal");

    for (GraphResult graph : outputs.graphs()) {
      GraphResult.Change change = graph.change();
      if (graph.time().equals(firing.time())) {
        assertThat(firing.score()).isEqualTo(change.score()).isGreaterThan(change.threshold());
      } else if (graph.time().isAfter(resolved.time())) {
        assertThat(change.score()).isLessThan(change.threshold());
      }
    }
  }

  @Test
  void itResolvesSoonAfterTheOldTopologyIsBack() {
    SimulatedFeed.Outputs outputs = SimulatedFeed.of(1000).swap(0, 29, 400).swap(0, 29, 470).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    assertThat(SimulatedFeed.step(outputs.alerts().get(1).time())).isBetween(470L, 495L);
    assertThat(outputs.alerts().get(1).summary()).endsWith("are back");
  }

  @Test
  void aSwapThatIsUndoneMuchLaterRecoversAndRaisesNothingElse() {
    SimulatedFeed.Outputs outputs = SimulatedFeed.of(1700).swap(0, 29, 400).swap(0, 29, 1200).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    Alert resolved = outputs.alerts().get(1);
    assertThat(resolved.outcome()).isEqualTo(Alert.Outcome.RECOVERED);
    assertThat(SimulatedFeed.step(resolved.time())).isBetween(1200L, 1230L);
    assertThat(SimulatedFeed.step(resolved.until()))
        .isBetween(1200L, SimulatedFeed.step(resolved.time()) - 10);
  }

  @Test
  void goingBackFromAnAcceptedSwapIsAnotherChange() {
    SimulatedFeed.Outputs outputs =
        SimulatedFeed.of(760)
            .swap(0, 29, 400)
            .swap(0, 29, 700)
            .run(
                SimulatedFeed.QUICK.withDetector(
                    new DetectorSettings(1, null, Duration.ofSeconds(1))));

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED, FIRING);
    assertThat(outputs.named(2)).containsExactlyInAnyOrder("s01", "s30");
  }

  @Test
  void sensorsOfDifferentGroupsAreNeitherJoinedNorTakenAsSwapped() {
    SimulatedFeed.Outputs outputs =
        SimulatedFeed.of(500)
            .swap(0, 29, 400)
            .run(SimulatedFeed.QUICK.withGraph(new GraphSettings(null, List.of("s0?"))));

    assertThat(outputs.alerts()).noneMatch(Alert::swap);
    assertThat(outputs.graphs())
        .allMatch(
            result ->
                IntStream.range(0, result.graph().edges())
                    .allMatch(e -> result.graph().source(e) < 9 == result.graph().target(e) < 9));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 60, 150})
  void aSecondChangeSoonAfterAFirstIsASecondAlert(int later) {
    SimulatedFeed.Outputs outputs =
        SimulatedFeed.of(1000).swap(0, 29, 400).swap(5, 24, 400 + later).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, FIRING);
    assertThat(outputs.named(1)).containsExactlyInAnyOrder("s06", "s25");
    assertThat(outputs.alerts().get(1).incident()).isNotEqualTo(outputs.alerts().get(0).incident());
  }

  @Test
  void aSecondChangeOfASensorInAnOpenIncidentIsASecondAlert() {
    SimulatedFeed.Outputs outputs = SimulatedFeed.of(1000).swap(0, 29, 400).swap(0, 5, 460).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, FIRING, RESOLVED, RESOLVED);
    assertThat(outputs.named(1)).contains("s06");
  }

  @Test
  void aScoreThatWobblesAroundTheThresholdFiresOnceAndResolvesOnce() {
    SimulatedFeed feed = new SimulatedFeed(Scenario.of(30, 1).withNoise(0.5), 800).swap(0, 29, 400);
    for (int step = 420; step < 560; step += 20) {
      feed.swap(0, 29, step).swap(0, 29, step + 10);
    }
    feed.swap(0, 29, 700);
    SimulatedFeed.Outputs outputs = feed.run(WindowSettings.DEFAULTS);

    List<Boolean> above =
        outputs.graphs().stream().map(g -> g.change().score() > g.change().threshold()).toList();
    int rises = 0;
    for (int k = 1; k < above.size(); k++) {
      rises += above.get(k) && !above.get(k - 1) ? 1 : 0;
    }
    assertThat(rises).isGreaterThan(2);
    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
  }

  @Test
  void aSensorThatFollowsNobodyLosesNeighboursAndGainsNone() {
    SimulatedFeed.Outputs outputs = SimulatedFeed.of(1000).detach(400, 14).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    Alert firing = outputs.alerts().get(0);
    assertThat(SimulatedFeed.step(firing.time())).isLessThan(480);
    assertThat(firing.sensors().get(0).id()).isEqualTo("s15");
    assertThat(firing.sensors().get(0).lost()).contains("s14", "s16");
    assertThat(firing.sensors().get(0).gained()).isEmpty();
    assertThat(firing.summary()).startsWith("s15 no longer moves with ");
  }

  @Test
  void severalSensorsThatTurnRestlessAtOnceAreOneIncidentThatRecovers() {
    SimulatedFeed feed = SimulatedFeed.of(800);
    feed.each(
        500,
        508,
        t ->
            IntStream.of(3, 14, 25)
                .forEach(i -> feed.values[t][i] += 8 * Math.sin(t * (double) i / 7)));
    SimulatedFeed.Outputs outputs = feed.run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    assertThat(SimulatedFeed.step(outputs.alerts().get(0).time())).isBetween(500L, 545L);
    assertThat(outputs.named(0)).contains("s04", "s15", "s26");
    assertThat(outputs.alerts().get(1).outcome()).isEqualTo(Alert.Outcome.RECOVERED);
  }

  /** From step 500 on, those sensors read so much higher, or lower if their number is odd. */
  private static SimulatedFeed shifted(int steps, double size, int... sensors) {
    SimulatedFeed feed = SimulatedFeed.of(steps);
    return feed.each(
        500,
        steps,
        t -> IntStream.of(sensors).forEach(i -> feed.values[t][i] += i % 2 == 0 ? size : -size));
  }

  @Test
  void aNewRegimeIsOneAlertWithNoFaultAndIsThenTheNewNormal() {
    SimulatedFeed.Outputs outputs = shifted(1100, 100, 0, 3, 8, 11, 14, 19, 22, 27).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    assertThat(SimulatedFeed.step(outputs.alerts().get(0).time())).isBetween(500L, 520L);
    assertThat(outputs.alerts().get(0).summary()).startsWith("much of the network has changed");
    assertThat(outputs.alerts().get(1).outcome()).isEqualTo(Alert.Outcome.ACCEPTED);
    assertThat(outputs.faults()).extracting(Alert::summary).isEmpty();
  }

  @Test
  void twoSensorsThatJumpAtOnceAreTwoFaultsAndNoChange() {
    SimulatedFeed.Outputs outputs = shifted(620, 100, 3, 22).run();

    assertThat(outputs.alerts()).isEmpty();
    assertThat(outputs.faults())
        .extracting(fault -> fault.sensors().get(0).id())
        .containsExactlyInAnyOrder("s04", "s23");
  }

  @Test
  void theFaultsThatASwapFiresByItsJumpsEndOnceItIsFound() {
    SimulatedFeed feed = shifted(560, 100, 0, 29).swap(0, 29, 500);
    SimulatedFeed.Outputs outputs = feed.run();

    assertThat(outputs.statuses()).containsExactly(FIRING);
    assertThat(outputs.named(0)).containsExactlyInAnyOrder("s01", "s30");
    assertThat(outputs.faults())
        .extracting(Alert::status)
        .containsExactly(FIRING, FIRING, RESOLVED, RESOLVED);
  }

  @Test
  void aGroupThatSplitsOffIsOneIncident() {
    SimulatedFeed.Outputs outputs =
        SimulatedFeed.of(1000).detach(400, 0, 1, 2, 6, 7, 8, 12, 13).run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    assertThat(SimulatedFeed.step(outputs.alerts().get(0).time())).isLessThan(520);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aWhollyRewiredNetworkIsOneIncident(long seed) {
    SimulatedFeed feed = SimulatedFeed.of(1000);
    Random random = new Random(seed);
    for (int i = 29; i > 0; i--) {
      feed.swap(i, random.nextInt(i), 400);
    }
    SimulatedFeed.Outputs outputs = feed.run();

    assertThat(outputs.statuses()).containsExactly(FIRING, RESOLVED);
    assertThat(SimulatedFeed.step(outputs.alerts().get(0).time())).isLessThan(470);
  }

  @ParameterizedTest
  @CsvSource({"30, 10, 5", "30, 100, 100", "30, 500, 50", "6, 100, 10", "200, 100, 100"})
  void aSwapIsFoundWhateverTheSizeWindowAndSlide(int sensors, int window, int slide) {
    SimulatedFeed feed =
        new SimulatedFeed(Scenario.of(sensors, 2).withRank(Math.min(8, sensors / 2)), 1200);
    SimulatedFeed.Outputs outputs =
        feed.swap(0, sensors - 1, 450)
            .run(WindowSettings.DEFAULTS.withWindow(window, Math.min(window, 20)).withSlide(slide));

    assertThat(outputs.statuses()).containsExactly(FIRING);
    assertThat(SimulatedFeed.step(outputs.alerts().get(0).time())).isBetween(450L, 490L);
    assertThat(outputs.named(0)).containsExactlyInAnyOrder(feed.id(0), feed.id(sensors - 1));
  }

  @Test
  void aSwapIsFoundAmidMissingReadingsHolesAndOtherUnits() {
    Random random = new Random(1);
    SimulatedFeed feed = SimulatedFeed.of(500).swap(0, 29, 400);
    feed.holeBefore = step -> step % 37 == 0;
    for (double[] step : feed.values) {
      for (int i = 0; i < step.length; i++) {
        step[i] = random.nextInt(5) == 0 ? Double.NaN : step[i] * (i % 2 == 0 ? 1e6 : 1) + 273;
      }
    }

    assertThat(feed.run().named(0)).containsExactlyInAnyOrder("s01", "s30");
  }

  @Test
  void aSwapIsFoundOnVerySmoothSeries() {
    SimulatedFeed.Outputs outputs = SimulatedFeed.of(700).smooth().swap(0, 29, 600).run();

    assertThat(outputs.named(0)).containsExactlyInAnyOrder("s01", "s30");
  }

  @Test
  void aHigherSensitivityFiresSoonerAndZeroNever() {
    SimulatedFeed feed = new SimulatedFeed(Scenario.of(30, 1).withNoise(0.8), 550).swap(0, 29, 400);

    Alert keen =
        feed.run(SimulatedFeed.QUICK.withDetector(new DetectorSettings(5))).alerts().get(0);
    Alert calm =
        feed.run(SimulatedFeed.QUICK.withDetector(new DetectorSettings(0.05))).alerts().get(0);
    assertThat(keen.time()).isAfter(SimulatedFeed.time(400)).isBefore(calm.time());
    assertThat(feed.run(SimulatedFeed.QUICK.withDetector(new DetectorSettings(0))).alerts())
        .isEmpty();
  }
}
