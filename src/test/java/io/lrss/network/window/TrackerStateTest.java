package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Step;
import io.lrss.network.health.SensorSettings;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.quantity.QuantitySettings.ValidRange;
import io.lrss.solver.Correlation;
import io.lrss.solver.SolverSettings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TrackerStateTest {
  private static final WindowSettings SETTINGS =
      WindowSettings.DEFAULTS.withWindow(50, 15).withSensors(new SensorSettings(5, 30, 12, true));

  private static final QuantitySettings QUANTITIES =
      new QuantitySettings(
          List.of(new ValidRange("s01", 0, 50), new ValidRange("s05", 0, 1000)),
          List.of("s02"),
          List.of("s05"));

  private final MemorySink store = new MemorySink();
  private final Outcome outcome = new Outcome();

  private static Feed everyFault() {
    return Feed.simulated(8, 260)
        .set("s01", 1, 85)
        .set("s01", 70, 85)
        .set("s01", 90, 35)
        .change("s02", 120, 260, v -> v + 65)
        .freeze("s03", 40, 110)
        .omit("s04", 0, 60)
        .omit("s04", 65, 67)
        .omit("s05", 100, 120)
        .omit("s06", 130, 170)
        .change("s07", 0, 25, v -> Double.NaN)
        .change("s07", 180, 230, v -> Double.NaN)
        .holeBefore(150, 1000);
  }

  private void saveAfter(WindowSettings settings, List<Step> steps) {
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, settings);
    outcome.feed(tracker, steps);
    tracker.save(store);
  }

  static Stream<WindowSettings> settings() {
    Correlation list = Correlation.diagonal(1, 0.9, 0.8, 0.7, 1, 0.9, 0.8, 0.7);
    return Stream.of(
        SETTINGS,
        SETTINGS.withLag(2).withQuantities(QUANTITIES),
        SETTINGS.withSlide(3).withLag(4).withGraphEvery(2),
        SETTINGS.withSolver(SolverSettings.DEFAULTS.withCorrelation(list)));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void restoringAtEveryStepChangesNoBit(WindowSettings settings) {
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, settings);
    for (Step step : everyFault().steps()) {
      outcome.feed(tracker, List.of(step));
      tracker.save(store);
      tracker = store.restore(settings);
    }
    outcome.finish(tracker);

    assertThat(outcome.transcript()).isEqualTo(everyFault().run(settings).transcript());
    assertThat(outcome.alerts)
        .map(Alert::kind)
        .contains(Alert.Kind.SENSOR_JOINED, Alert.Kind.SENSOR_SILENT, Alert.Kind.SENSOR_STUCK);
  }

  @ParameterizedTest
  @CsvSource({"7", "80"})
  void rareSavesStoreExactlyTheWindow(int every) {
    NetworkTracker tracker = new NetworkTracker(Feed.NETWORK, SETTINGS);
    List<Step> steps = everyFault().steps();
    int saved = 0;
    for (; saved + every < steps.size(); saved += every) {
      outcome.feed(tracker, steps.subList(saved, saved + every));
      tracker.save(store);
      assertThat(store.columns).hasSize(Math.min(50, saved + every));
    }
    outcome.feed(store.restore(SETTINGS), steps.subList(saved, steps.size()));

    assertThat(outcome.transcript()).isEqualTo(everyFault().run(SETTINGS).transcript());
    assertThat(store.columns.values()).allMatch(column -> column.length <= 13 + 12 * 8);
  }

  @ParameterizedTest
  @CsvSource({"50, 1, 0, 80", "50, 1, 0, 20", "50, 45, 5, 10", "50, 1, 40, 10"})
  void aChangedWindowDegreeAndSensitivityLoseNoStep(int window, int slide, int lag, int newWindow) {
    List<Step> steps = Feed.simulated(12, 200).steps();
    saveAfter(SETTINGS.withWindow(window, 15).withSlide(slide).withLag(lag), steps.subList(0, 100));
    int graphsBefore = outcome.graphs.size();
    WindowSettings changed =
        SETTINGS
            .withWindow(newWindow, 15)
            .withSolver(SolverSettings.DEFAULTS.withDegree(3))
            .withDetector(new DetectorSettings(0.1));

    NetworkTracker tracker = store.restore(changed);
    outcome.feed(tracker, steps.subList(100, 200));
    tracker.save(store);

    assertThat(outcome.denoised)
        .map(DenoisedStep::time)
        .isEqualTo(steps.stream().map(Step::time).toList());
    assertThat(outcome.isFinite()).isTrue();
    assertThat(outcome.graphs.get(graphsBefore).solver().warm()).isTrue();
    GraphResult last = outcome.graphAt(199);
    assertThat(last.steps()).isEqualTo(newWindow);
    assertThat(2.0 * last.graph().edges() / 12).isBetween(2.0, 4.0);
    assertThat(store.columns).hasSize(newWindow);
  }

  @Test
  void aSensorThatBecomesACounterStartsAnewAndTheOthersGoOn() {
    Feed feed = Feed.simulated(8, 160).set("s05", 100, -1);
    List<Step> steps = feed.steps();
    saveAfter(SETTINGS, steps.subList(0, 100));
    WindowSettings changed = SETTINGS.withQuantities(QUANTITIES);

    NetworkTracker tracker = store.restore(changed);
    outcome.feed(tracker, steps.subList(100, 110));
    tracker.save(store);
    outcome.feed(store.restore(changed), steps.subList(110, 160));

    assertThat(outcome.isFinite()).isTrue();
    assertThat(outcome.denoised).hasSize(160);
    assertThat(outcome.value("s05", 101)).isEqualTo(feed.value("s05", 101));
    assertThat(outcome.graphAt(100).steps()).isEqualTo(50);
    assertThat(outcome.alerts).isEmpty();
  }

  @Test
  void damagedOrNewerStateIsRefusedWithTheCause() {
    saveAfter(SETTINGS, Feed.simulated(4, 30).steps());
    byte[] head = store.head;

    store.columns.remove(12L);
    assertThatThrownBy(() -> store.restore(SETTINGS)).hasMessageContainingAll("site", "step 12");
    store.head = Arrays.copyOf(head, head.length / 2);
    assertThatThrownBy(() -> store.restore(SETTINGS)).hasMessageContaining("cut short");
    store.head[0] = 9;
    assertThatThrownBy(() -> store.restore(SETTINGS)).hasMessageContaining("format 9");
  }
}
