package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.SharedData;
import io.lrss.network.GraphResult;
import io.lrss.network.health.SensorSettings;
import io.lrss.network.incident.DetectorSettings;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spikes and frozen sensors, and the real things that look like them. */
class ScreeningTest {
  private static final int STEPS = 520;
  private static final int FAULT = 400;
  private static final Outcome CLEAN = feed().run();

  private static Feed feed() {
    return Feed.simulated(16, STEPS);
  }

  private static List<Integer> steps(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  private static void assertOthersUntouched(Outcome outcome, String faulty, int from) {
    for (String sensor : feed().sensors()) {
      for (int t = from; t < from + 5 && !sensor.equals(faulty); t++) {
        assertThat(outcome.value(sensor, t)).isCloseTo(CLEAN.value(sensor, t), within(0.2));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"400, 85", "400, -127", "400, 1e200", "0, 85", "2, 85", "9, 85", "10, 85"})
  void aLoneSpikeIsReplacedAndLeavesNoTrace(int step, double spike) {
    Outcome outcome = feed().set("s06", step, spike).run();

    assertThat(outcome.imputed("s06")).containsExactly(step);
    assertThat(outcome.imputedCount()).isOne();
    assertThat(outcome.denoised.get(step).raw()[5]).isEqualTo(spike);
    assertThat(outcome.value("s06", step)).isCloseTo(CLEAN.value("s06", step), within(0.8));
    assertOthersUntouched(outcome, "s06", step);
    assertThat(outcome.weightMoved(CLEAN, step + 50)).isLessThan(0.05);
    assertThat(outcome.alerts).isEmpty();
  }

  @Test
  void aSpikeOnASensorThatNeverMovedIsReplacedButItsFirstTickIsNot() {
    Feed feed = Feed.simulated(16, 23).change("s06", 0, 23, v -> 20);
    assertThat(feed.set("s06", 21, 85).run().value("s06", 21)).isEqualTo(20);
    assertThat(feed.set("s06", 21, 21).run().imputedCount()).isZero();
  }

  @Test
  void aPlausibleOutlierIsOutputAsSentButDoesNotSmear() {
    double outlier = feed().value("s06", FAULT) + 9;
    Outcome outcome = feed().set("s06", FAULT, outlier).run();

    assertThat(outcome.value("s06", FAULT)).isEqualTo(outlier);
    assertThat(outcome.imputedCount()).isZero();
    assertOthersUntouched(outcome, "s06", FAULT);
    assertThat(outcome.weightMoved(CLEAN, FAULT + 50)).isLessThan(0.05);
  }

  @Test
  void aLevelChangeIsLetBackInByTheNextReading() {
    Feed feed = feed().change("s06", FAULT, STEPS, v -> v + 65);
    // The change is a fault too, which would keep the sensor out of the graph.
    WindowSettings noFaults = WindowSettings.DEFAULTS.withDetector(new DetectorSettings(2, 0.0));
    Outcome prompt = feed.run(noFaults);
    Outcome lagged = feed.run(noFaults.withLag(1));

    assertThat(prompt.imputed("s06")).containsExactly(FAULT);
    assertThat(prompt.value("s06", FAULT + 1)).isCloseTo(feed.value("s06", FAULT + 1), within(0.5));
    assertThat(prompt.alerts).isEmpty();
    assertThat(prompt.weightMoved(CLEAN, FAULT + 50)).isLessThan(0.1);
    assertOthersUntouched(prompt, "s06", FAULT);
    assertThat(lagged.imputedCount()).isZero();
    assertThat(lagged.value("s06", FAULT)).isCloseTo(feed.value("s06", FAULT), within(0.5));
  }

  @Test
  void anEventThatSensorsShareIsNoSpike() {
    assertThat(feed().changeAll(FAULT, FAULT + 1, v -> v + 65).run().imputedCount()).isZero();
    Feed local = feed().set("s01", FAULT, 85).set("s02", FAULT, 60).set("s05", FAULT, 50);
    assertThat(local.run().imputedCount()).isZero();
    assertThat(Feed.simulated(2, 60).changeAll(50, 51, v -> v + 65).run().imputedCount()).isZero();
  }

  @Test
  void aFrozenSensorIsReportedOnceFilledFromItsNeighboursAndTakenBack() {
    Outcome outcome = feed().freeze("s06", FAULT, FAULT + 60).run();

    assertThat(outcome.alertLines())
        .containsExactly("424 SENSOR_STUCK FIRING s06", "480 SENSOR_STUCK RESOLVED s06");
    assertThat(outcome.alerts).allMatch(alert -> alert.since().equals(Feed.time(FAULT)));
    assertThat(outcome.alerts.get(1).incident()).isEqualTo(outcome.alerts.get(0).incident());
    assertThat(outcome.imputed("s06")).isEqualTo(steps(424, 460));
    assertThat(outcome.graphAt(450).nodes().get(5).status()).isEqualTo(GraphResult.Status.STUCK);
    assertThat(outcome.errorOverHolding(CLEAN, "s06", FAULT, 460)).isLessThan(0.9);
    assertThat(outcome.degree("s06", 510)).isPositive();
  }

  @Test
  void twoFrozenSensorsGetNoEdge() {
    Outcome outcome = feed().freeze("s01", 300, STEPS).freeze("s16", 300, STEPS).run();

    assertThat(outcome.alertLines())
        .filteredOn(line -> line.contains("s01") || line.contains("s16") || line.contains("SENSOR"))
        .containsExactly("324 SENSOR_STUCK FIRING s01 s16");
    for (int t = 300; t < STEPS; t++) {
      assertThat(outcome.edges(t)).as("step %d", t).doesNotContainKey(List.of("s01", "s16"));
    }
    assertThat(outcome.degree("s01", 324) + outcome.degree("s16", STEPS - 1)).isZero();
    assertThat(outcome.isFinite()).isTrue();
  }

  @Test
  void aDryRainGaugeIsNotStuckAndStaysAtZero() {
    Outcome outcome = Feed.simulated(8, 200).change("s03", 0, 200, v -> 0).run();

    assertThat(outcome.alerts).isEmpty();
    assertThat(steps(0, 200)).allMatch(t -> outcome.value("s03", t) == 0);
    assertThat(steps(19, 200)).allMatch(t -> outcome.degree("s03", t) == 0);
  }

  @Test
  void aCoarseSensorIsJudgedByItsOwnHabits() {
    Feed feed = feed().freeze("s06", 0, 19).freeze("s06", 50, 80).freeze("s06", 100, 150);
    assertThat(feed.run().imputedCount()).isZero();
    assertThat(feed.freeze("s06", 200, 350).run().alertLines())
        .anyMatch(line -> line.endsWith("SENSOR_STUCK FIRING s06"));
  }

  @Test
  void aNetworkThatIsStillAsAWholeHasNoStuckSensor() {
    Outcome outcome = Feed.simulated(8, 200).changeAll(60, 160, v -> 0).run();
    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.imputedCount()).isZero();
  }

  @Test
  void screeningCanBeTurnedOff() {
    WindowSettings off =
        WindowSettings.DEFAULTS.withSensors(SensorSettings.DEFAULTS.withoutScreening());
    Outcome outcome = Feed.simulated(8, 120).set("s01", 50, 85).freeze("s02", 50, 120).run(off);
    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.imputedCount()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"brittany-temperature-gaps", "germany-pm10", "beijing-pm25", "dancer-z"})
  void noRealReadingIsTakenForAFault(String name) {
    DMatrixRMaj table = SharedData.matrix("data/" + name + ".csv");
    table = CommonOps_DDRM.extract(table, 0, table.numRows, 0, Math.min(2000, table.numCols));
    Outcome outcome = new Feed(table).run(WindowSettings.DEFAULTS.withSlide(100));

    assertThat(outcome.denoised)
        .allMatch(
            d ->
                IntStream.range(0, d.values().length)
                    .allMatch(i -> d.imputed()[i] == Double.isNaN(d.raw()[i])));
  }
}
