package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.quantity.QuantitySettings.ValidRange;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rain, humidity, wind directions and running totals, none of which behaves as a temperature. */
class QuantitiesTest {
  private static final int SENSORS = 6;
  private static final int STEPS = 400;
  private static final List<String> ALL = List.of("*");
  private static final WindowSettings ANGLES = with(List.of(), ALL, List.of());
  private static final WindowSettings COUNTERS = with(List.of(), List.of(), ALL);

  private final Random random = new Random(1);

  private static WindowSettings with(
      List<ValidRange> ranges, List<String> angles, List<String> counters) {
    return WindowSettings.DEFAULTS.withQuantities(new QuantitySettings(ranges, angles, counters));
  }

  private static WindowSettings range(double min, double max) {
    return with(List.of(new ValidRange("*", min, max)), List.of(), List.of());
  }

  /** A shower of 15 steps in each 90, which reaches each gauge a step after the one before. */
  private double rain(int sensor, int step) {
    int phase = (step - sensor + 50) % 90;
    return phase < 15 ? 0.2 * Math.round(1 + 8 * random.nextDouble()) : 0;
  }

  private Feed totals() {
    double[] totals = {0, 37, 74, 111, 148, 185};
    return Feed.of(SENSORS, STEPS, (i, t) -> totals[i] += rain(i, t));
  }

  private Feed humidity() {
    return Feed.of(
        SENSORS,
        STEPS,
        (i, t) ->
            Math.min(100, Math.rint(95 - i + 20 * Math.sin(t / 25.0) + random.nextGaussian())));
  }

  private Feed directions() {
    return Feed.of(
        SENSORS,
        STEPS,
        (i, t) ->
            Math.floorMod(Math.round(30 * Math.sin(t / 20.0) + 4 * random.nextGaussian()), 360));
  }

  private static double degreesApart(double a, double b) {
    return Math.abs(Math.IEEEremainder(a - b, 360));
  }

  private static void assertOutputAsSent(Outcome outcome) {
    assertThat(outcome.denoised).allSatisfy(d -> assertThat(d.values()).isEqualTo(d.raw()));
    assertThat(outcome.alerts).isEmpty();
  }

  @Test
  void dryGaugesAreNotStuckAndALocalCloudburstIsNoSpike() {
    assertOutputAsSent(Feed.of(SENSORS, STEPS, this::rain).set("s03", 280, 40).run());
  }

  @Test
  void aGapInADrySpellIsFilledWithZeroAndNoFillIsNegative() {
    Outcome outcome = Feed.of(SENSORS, STEPS, this::rain).omit("s03", 270, 350).run();

    assertThat(outcome.value("s03", 295)).isZero();
    assertThat(outcome.value("s03", 320)).isPositive();
    assertThat(outcome.values().getMin()).isZero();
  }

  @Test
  void aSolarCellAtZeroInTheSunIsStuckButNotAtNight() {
    Feed sun =
        Feed.of(
            SENSORS,
            STEPS,
            (i, t) ->
                Math.max(0, 900 * Math.sin(t * Math.PI / 48)) * (1 + 0.02 * random.nextGaussian()));

    assertThat(sun.run().alerts).isEmpty();
    assertThat(sun.change("s02", 280, STEPS, v -> 0).run().alertLines())
        .singleElement()
        .asString()
        .endsWith("SENSOR_STUCK FIRING s02");
  }

  @Test
  void theFirstCloudlessHoursAreNotStuck() {
    Feed feed =
        Feed.rooms(SENSORS, 200).change("s01", 0, 60, v -> 0).change("s01", 60, 200, v -> 0.167);
    assertThat(feed.run().alerts).isEmpty();
  }

  @Test
  void saturatedHumidityIsNotStuck() {
    Outcome outcome = humidity().run();
    assertThat(outcome.alerts).isEmpty();
    assertThat(outcome.values().getMax()).isEqualTo(100);
  }

  @Test
  void aHygrometerThatLevelsOffJustBelowItsRecordIsNotStuck() {
    Feed feed = Feed.rooms(SENSORS, STEPS);
    int[] step = {0};
    feed.change(
        "s01", 0, STEPS, v -> Math.rint(Math.min(96, 80 + 17 * Math.sin(step[0]++ / 30.0))));

    assertThat(feed.change("s01", 230, 300, v -> 95).run().alertLines())
        .noneMatch(line -> line.contains("STUCK"));
    assertThat(feed.change("s01", 230, 300, v -> 85).run().alertLines())
        .anyMatch(line -> line.contains("STUCK"));
  }

  @Test
  void aReadingOutsideTheRangeIsFilledAndNoOutputLeavesIt() {
    Outcome outcome = humidity().set("s01", 200, 100.5).omit("s06", 5, 60).run(range(0, 100));

    assertThat(outcome.imputed("s01")).containsExactly(200);
    assertThat(outcome.denoised.get(200).raw()[0]).isEqualTo(100.5);
    assertThat(outcome.values().getMax()).isEqualTo(100);
  }

  @Test
  void aSensorThatStaysOutsideTheRangeIsSilent() {
    Outcome outcome =
        Feed.rooms(SENSORS, 120).change("s02", 100, 120, v -> v + 40).run(range(0, 50));
    assertThat(outcome.alertLines()).containsExactly("109 SENSOR_SILENT FIRING s02");
  }

  @Test
  void anglesAreDenoisedAndFilledAcrossNorth() {
    Feed truth = directions();
    Feed feed =
        Feed.of(
            SENSORS,
            STEPS,
            (i, t) -> i == 2 && t % 7 == 6 ? Double.NaN : truth.value(truth.sensors().get(i), t));
    Outcome outcome = feed.run(ANGLES);

    for (String sensor : feed.sensors()) {
      for (int t = 0; t < STEPS; t++) {
        assertThat(degreesApart(outcome.value(sensor, t), truth.value(sensor, t))).isLessThan(20);
      }
    }
    assertThat(outcome.imputedCount()).isEqualTo(STEPS / 7);
    assertThat(outcome.values().getMin()).isBetween(0.0, 1.0);
    assertThat(outcome.values().getMax()).isBetween(359.0, 360.0);
    assertThat(outcome.notes).isEmpty();
  }

  @Test
  void totalsAreKeptAndAResetIsFollowed() {
    Feed feed = totals();
    double atReset = feed.value("s05", 250);
    assertOutputAsSent(feed.change("s05", 250, STEPS, v -> v - atReset).run(COUNTERS));
  }

  /** Meters that count about ten a step, from a thousand. */
  private static Feed meters() {
    return Feed.of(6, 200, (i, t) -> 1000 + 10 * t + 20 * Math.sin(t / 9.0 + i / 5.0));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "3, 0", "1, 1200"})
  void aFallThatComesStraightBackIsNoReset(int steps, double fallen) {
    Outcome outcome = meters().change("s03", 150, 150 + steps, v -> fallen).run(COUNTERS);

    assertThat(outcome.imputed("s03")).hasSize(steps).startsWith(150);
    assertThat(outcome.flag("s03", 150)).isEqualTo("4 spike");
    for (int t = 148; t < 160; t++) {
      assertThat(outcome.value("s03", t)).isCloseTo(meters().value("s03", t), within(2.0));
    }
  }

  @Test
  void aResetOfARunningMeterIsBelievedOnceItCountsOn() {
    double atReset = meters().value("s03", 150);
    Feed feed = meters().change("s03", 150, 200, v -> v - atReset);
    Outcome prompt = feed.run(COUNTERS);

    assertThat(prompt.imputed("s03")).containsExactly(150);
    assertThat(prompt.value("s03", 151)).isEqualTo(feed.value("s03", 151));
    assertThat(feed.run(COUNTERS.withLag(1)).value("s03", 150)).isZero();
  }

  @Test
  void aGapInATotalIsFilledWithTheRainThatItsNeighboursHad() {
    Feed feed = totals();
    double before = feed.value("s03", 299);
    double rise = feed.value("s03", 339) - before;
    Outcome outcome = feed.omit("s03", 300, 340).run(COUNTERS);

    assertThat(outcome.value("s03", 300)).isEqualTo(before);
    assertThat(outcome.value("s03", 339) - before).isCloseTo(rise, within(0.6 * rise));
    assertThat(outcome.imputed("s03")).map(t -> outcome.value("s03", t)).hasSize(40).isSorted();
    assertThat(outcome.value("s03", 340)).isEqualTo(feed.value("s03", 340));
  }

  @Test
  void oneNoteNamesTheFlagThatIsMissing() {
    assertThat(directions().run().notes).singleElement().asString().contains("--angles");
    assertThat(totals().run().notes).singleElement().asString().contains("--counters");
    assertThat(humidity().run().notes).isEmpty();
    assertThat(Feed.of(SENSORS, STEPS, this::rain).run().notes).isEmpty();
  }
}
