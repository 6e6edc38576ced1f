package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.SharedData;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.health.SensorSettings;
import io.lrss.network.incident.DetectorSettings;
import java.util.List;
import java.util.Random;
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
    // Its first zeros cannot be told from those of a gateway that has lost power.
    assertThat(outcome.imputed("s01")).isEqualTo(steps(60, 72));
    assertThat(steps(72, 160)).allMatch(t -> outcome.value("s01", t) == 0);
  }

  @Test
  void theZerosOfABrownOutAreAllFilled() {
    Random random = new Random(3);
    Feed feed = feed();
    List<Integer> zeros = steps(150, 230).stream().filter(t -> random.nextDouble() < 0.4).toList();
    zeros.forEach(t -> feed.set("s06", t, 0));
    Outcome outcome = feed.run();

    assertThat(outcome.imputed("s06")).isEqualTo(zeros);
    assertThat(zeros).allMatch(t -> Math.abs(outcome.value("s06", t) - CLEAN.value("s06", t)) < 2);
    assertThat(zeros).allMatch(t -> outcome.flag("s06", t).startsWith("4 "));
  }

  @Test
  void zerosThatADeviceOrTheWholeNetworkSendsTogetherAreFilled() {
    Feed feed = Feed.rooms(8, 200).changeAll(170, 171, v -> 0);
    List.of("s01", "s02", "s03").forEach(sensor -> feed.change(sensor, 140, 143, v -> 0));
    Outcome outcome = feed.run();

    assertThat(outcome.imputed("s02")).containsExactly(140, 141, 142, 170);
    assertThat(outcome.imputed("s08")).containsExactly(170);
    assertThat(outcome.values().getMin()).isGreaterThan(15);
  }

  @Test
  void aMachineThatIsKnownToStopHasItsZerosBelieved() {
    Feed feed = Feed.rooms(8, 300).change("s01", 100, 130, v -> 0).change("s01", 200, 203, v -> 0);
    assertThat(feed.run().imputed("s01")).isEqualTo(steps(100, 112));
  }

  @Test
  void aDeadSpellLongAgoDoesNotMakeFalseZerosBelievedForGood() {
    Feed feed = Feed.rooms(6, 900).change("s01", 100, 130, v -> 0);
    List.of(200, 240, 880).forEach(t -> feed.set("s01", t, 0));
    assertThat(feed.run().imputed("s01")).contains(880).doesNotContain(200, 240);
  }

  @Test
  void negativeReadingsThatWrapAroundAreFilledForAsLongAsAFrostLasts() {
    Feed feed = Feed.rooms(8, 230).changeAll(0, 230, v -> v - 18.7);
    List<Integer> frost = steps(110, 230).stream().filter(t -> feed.value("s04", t) < 0).toList();
    Outcome outcome = feed.change("s04", 110, 230, v -> v < 0 ? 655.36 + v : v).run();

    assertThat(frost).hasSizeGreaterThan(5);
    assertThat(outcome.imputed("s04")).isEqualTo(frost);
    assertThat(outcome.values().getMax()).isLessThan(10);
  }

  @ParameterizedTest
  @CsvSource({"0.001, 0", "1000, 0", "1.8, 32"})
  void aChangeOfTheWholeNetworksUnitIsOneNoteAndBlamesNoSensor(double factor, double offset) {
    Feed feed = feed().changeAll(FAULT, STEPS, v -> factor * v + offset);
    Outcome outcome = feed.run(WindowSettings.DEFAULTS.withSlide(5).withLag(2));

    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.notes).singleElement().asString().contains("16 sensors", "unit");
    assertThat(outcome.imputedCount()).isZero();
    assertThat(outcome.flags("s06", FAULT - 1, FAULT + 9))
        .containsExactly("1", "3 unit-change", "2 warm-up");
    for (String sensor : feed.sensors()) {
      assertThat(steps(FAULT, STEPS))
          .allMatch(t -> Math.abs(outcome.value(sensor, t) - feed.value(sensor, t)) < 1.5 * factor);
    }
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

    // A reading is also wronged if it is output as sent, but kept from the fit or called suspect.
    long readings = 0;
    long doubted = 0;
    long accused = 0;
    for (DenoisedStep step : outcome.denoised) {
      for (int i = 0; i < step.values().length; i++) {
        assertThat(step.imputed()[i]).isEqualTo(Double.isNaN(step.raw()[i]));
        readings += step.imputed()[i] ? 0 : 1;
        DenoisedStep.Flag flag = step.flags()[i];
        if (flag == DenoisedStep.Flag.SUSPECT || flag == DenoisedStep.Flag.BAD) {
          doubted += step.incidents()[i] == null ? 1 : 0;
          accused += step.incidents()[i] == null ? 0 : 1;
        }
      }
    }
    assertThat((double) doubted / readings).isLessThan(0.001);
    // One fault, real or not, flags hundreds of readings.
    assertThat((double) accused / readings).isLessThan(0.01);
    assertThat(outcome.alerts).noneMatch(alert -> alert.kind() == Alert.Kind.SENSOR_STUCK);
    assertThat(outcome.notes).isEmpty();
  }
}
