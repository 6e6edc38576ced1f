package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Alert;
import io.lrss.network.Refusal;
import io.lrss.network.Rejection;
import io.lrss.network.Step;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.quantity.QuantitySettings.ValidRange;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The quality flag of each reading, and the causes that a silent sensor's alert gives. */
class FlagsTest {
  private static final WindowSettings QUICK = WindowSettings.DEFAULTS.withSlide(5);
  private static final WindowSettings RANGED =
      QUICK.withQuantities(
          new QuantitySettings(List.of(new ValidRange("*", -50, 60)), List.of(), List.of()));

  @Test
  void aSensorIsNotEvaluatedUntilItCanBeChecked() {
    Outcome outcome = Feed.simulated(8, 500).omit("s04", 0, 400).run(QUICK);

    assertThat(outcome.flags("s01", 0, 500)).containsExactly("2 warm-up", "1");
    assertThat(outcome.flags("s04", 400, 410)).containsExactly("2 warm-up");
  }

  @Test
  void noReadingIsCalledGoodWhileNoFaultIsLookedFor() {
    Outcome outcome = Feed.simulated(4, 300).run(QUICK.withDetector(new DetectorSettings(1, 0.0)));
    assertThat(outcome.flags("s01", 0, 300)).containsExactly("2 checks-off");
  }

  @Test
  void aDeadSensorStaysFlaggedWhenItCanNoLongerBeFilled() {
    Outcome outcome = Feed.simulated(8, 300).omit("s04", 50, 300).run(QUICK);

    assertThat(outcome.denoised.get(299).sensors()).doesNotContain("s04");
    assertThat(outcome.flags("s04", 50, 300)).containsExactly("9 missing");
    assertThat(outcome.incident("s04", 299)).isEqualTo(outcome.alerts.get(0).incident());
  }

  @Test
  void aStuckSensorStaysFlaggedForAsLongAsItIsStuck() {
    Outcome outcome = Feed.simulated(8, 330).freeze("s04", 50, 300).run(QUICK);

    assertThat(outcome.flags("s04", 74, 300)).containsExactly("4 stuck");
    assertThat(outcome.incident("s04", 299)).isEqualTo(outcome.alerts.get(0).incident());
    assertThat(outcome.flag("s04", 305)).doesNotContain("stuck");
  }

  @Test
  void aFaultFlagsTheStepsAtWhichItWasOpenHoweverLateTheyAreOutput() {
    Feed feed = Feed.simulated(12, 560).change("s06", 400, 460, v -> v + 65);
    Outcome prompt = feed.run(QUICK);
    Outcome late = feed.run(QUICK.withLag(80));

    Alert fired = late.alerts.get(0);
    assertThat(late.flags("s06", (int) Outcome.step(fired.time()), 460))
        .allMatch(flag -> flag.startsWith("4 "));
    assertThat(late.incident("s06", 450))
        .isEqualTo(fired.incident())
        .isEqualTo(prompt.incident("s06", 450));
    assertThat(late.flag("s06", 559)).isEqualTo("1");
    assertThat(late.alerts.get(1).outcome()).isEqualTo(Alert.Outcome.RECOVERED);
  }

  @Test
  void aSensorThatSendsOnlyInvalidReadingsIsFlaggedAndItsAlertSaysSo() {
    Feed feed = Feed.simulated(8, 100).change("s02", 50, 100, v -> 850).omit("s03", 50, 100);
    Outcome outcome = feed.change("s07", 0, 100, v -> -99).run(RANGED);

    assertThat(outcome.flags("s02", 50, 100)).containsExactly("4 out-of-range");
    assertThat(outcome.flags("s07", 0, 100)).containsExactly("4 out-of-range");
    assertThat(outcome.alerts)
        .map(Alert::summary)
        .containsExactly(
            "s02 sends only readings outside --range, such as 850.0",
            "s03 has sent no reading for 10 steps");
    assertThat(outcome.notes).singleElement().asString().contains("s07", "--range");
  }

  @Test
  void aSensorWhoseReadingsAreRejectedHasThatInItsAlert() {
    Map<String, Refusal> late = Map.of("s02", new Refusal(Rejection.Reason.LATE, "sends too late"));
    Outcome outcome = new Outcome();
    outcome.feed(
        new NetworkTracker(Feed.NETWORK, QUICK),
        Feed.simulated(8, 70).omit("s02", 50, 70).steps().stream()
            .map(
                s ->
                    new Step(
                        s.network(),
                        s.time(),
                        0,
                        s.sensors(),
                        s.values(),
                        s.sensors().size() < 8 ? late : Map.of()))
            .toList());

    assertThat(outcome.alerts).map(Alert::summary).containsExactly("s02 sends too late");
  }
}
