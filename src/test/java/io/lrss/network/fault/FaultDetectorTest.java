package io.lrss.network.fault;

import static io.lrss.network.fault.Site.DAY;
import static io.lrss.network.fault.Site.FAULTY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.incident.DetectorSettings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What fires, how soon, and under what name. */
class FaultDetectorTest {
  private static final int START = 600;
  private static final int END = 800;

  private static Site planted(Alert.Kind kind) {
    Random random = new Random(3);
    Site site = new Site(1300, 1);
    return site.change(
        FAULTY,
        START,
        END,
        (value, age) ->
            switch (kind) {
              case OFFSET -> value + 2;
              case DRIFT -> value - age / 40;
              case GAIN -> 20 + 0.4 * (value - 20);
              case NOISE -> value + 0.8 * random.nextGaussian();
              case DELAY -> site.healthy[START + (int) age - 6][FAULTY];
              case CLIPPING -> Math.min(value, 20.5);
              case SPIKES -> age % 11 == 0 ? value + 9 : value;
              case DISAGREES -> value + (age % 14 < 7 ? 5 : -5);
              default -> -127 + age % 2;
            });
  }

  @ParameterizedTest
  @EnumSource(
      names = {"OFFSET", "DRIFT", "GAIN", "NOISE", "OUT_OF_RANGE", "DELAY", "CLIPPING", "SPIKES"})
  void aFaultIsOneIncidentOfItsKindThatEndsWithTheRepair(Alert.Kind kind) {
    Site site = planted(kind).run();

    assertThat(site.lines()).containsExactly("s05 " + kind, "s05 RECOVERED");
    Alert firing = site.faults().get(0);
    Alert resolved = site.faults().get(1);
    // A cap can be told from a stuck sensor only once the readings have left it again.
    assertThat(site.stepOf(0)).isBetween(START, START + (kind == Alert.Kind.CLIPPING ? 125 : 80));
    assertThat(site.stepOf(firing.since())).isBetween(START - 24, START + 24);
    assertThat(firing.summary()).contains(firing.sensors().get(0).neighbours().get(0));
    assertThat(site.stepOf(resolved.until())).isBetween(END - 30, END + 30);
    assertThat(resolved.summary()).isEqualTo("s05 reads as expected again");
    assertThat(resolved.incident()).isEqualTo(firing.incident());
  }

  @ParameterizedTest
  @CsvSource({"OFFSET, 2", "GAIN, 0.4", "NOISE, 0.8", "DELAY, 1800", "CLIPPING, 20.5", "SPIKES, 9"})
  void theSizeIsThatOfTheFault(Alert.Kind kind, double size) {
    assertThat(planted(kind).run().size(0)).isCloseTo(size, withinPercentage(30));
  }

  @Test
  void aNewWayOfBeingWrongIsOneIncidentThatDisagreesByItsSize() {
    Site site = planted(Alert.Kind.DISAGREES).run();

    assertThat(site.lines()).hasSize(2).last().isEqualTo("s05 RECOVERED");
    assertThat(site.faults().get(1).kind()).isEqualTo(Alert.Kind.DISAGREES);
    assertThat(Math.abs(site.size(1))).isCloseTo(5, withinPercentage(30));
  }

  @ParameterizedTest
  @EnumSource(names = {"OFFSET", "DRIFT", "GAIN", "NOISE", "OUT_OF_RANGE"})
  void whatIsExpectedIsNearerToTheTruthThanTheReadingAndKnowsItsError(Alert.Kind kind) {
    Site site = planted(kind).run();
    double ofExpected = 0;
    double ofReading = 0;
    double errors = 0;
    int covered = 0;
    for (int t = site.stepOf(0); t < END; t++) {
      DenoisedStep step = site.denoised.get(t);
      double miss = Math.abs(step.expected()[FAULTY] - site.healthy[t][FAULTY]);
      ofExpected += miss;
      ofReading += Math.abs(site.values[t][FAULTY] - site.healthy[t][FAULTY]);
      errors += step.expectedError()[FAULTY];
      covered += miss <= 2 * step.expectedError()[FAULTY] ? 1 : 0;
    }

    assertThat(ofExpected).isLessThan(ofReading / 2);
    assertThat(covered).isGreaterThan((int) (0.9 * (END - site.stepOf(0))));
    assertThat(errors).as("the errors are not merely huge").isLessThan(4 * ofExpected);
  }

  @Test
  void aShortAbruptFaultIsFoundWithinFourSteps() {
    Site site = new Site(700, 1).change(FAULTY, START, START + 8, (value, age) -> value + 4).run();

    assertThat(site.lines()).containsExactly("s05 OFFSET");
    assertThat(site.stepOf(0)).isEqualTo(START + 3);
  }

  @Test
  void aGrossFaultIsFoundWithinFourStepsOnASensorWithoutNeighbours() {
    Random random = new Random(2);
    Site site =
        new Site(1100, 1)
            .change(FAULTY, 0, 1100, (value, age) -> 5 + random.nextGaussian())
            .change(FAULTY, START, START + 5, (value, age) -> -127)
            .run();

    assertThat(site.lines()).containsExactly("s05 OUT_OF_RANGE", "s05 RECOVERED");
    assertThat(site.stepOf(0)).isEqualTo(START + 3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0.6, 1.5})
  void aWrongScaleOrSignIsAGainAboutZero(double factor) {
    Site site =
        Site.ofInverters(12).change(FAULTY, 96 * 7, 96 * 12, (value, age) -> factor * value).run();

    assertThat(site.lines()).containsExactly("s05 GAIN");
    assertThat(site.size(0)).isCloseTo(factor, within(0.1));
    assertThat(site.faults().get(0).sensors().get(0).about()).isNaN();
    assertThat(site.faults().get(0).summary().contains("sign is flipped")).isEqualTo(factor < 0);
  }

  @Test
  void aClockThatIsAnHourLateSaysByHowMuch() {
    Site site = Site.ofWeather(7);
    site.change(
            FAULTY,
            3 * DAY,
            7 * DAY,
            (value, age) -> site.healthy[3 * DAY + (int) age - 12][FAULTY])
        .run();

    assertThat(site.lines()).containsExactly("s05 DELAY");
    assertThat(site.faults().get(0).summary()).contains("60 minutes behind");
  }

  @Test
  void theSensorsOfASiteShareOneIncidentForItsClock() {
    Site site = new Site(1300, 1);
    site.ids =
        IntStream.range(0, Site.SENSORS)
            .mapToObj(i -> "site" + i / 2 + "/" + "ab".charAt(i % 2))
            .toList();
    for (int sensor : List.of(FAULTY - 1, FAULTY)) {
      site.change(sensor, START, END, (value, age) -> site.healthy[START + (int) age - 6][sensor]);
    }

    assertThat(site.run().faults())
        .extracting(Alert::kind)
        .containsExactly(Alert.Kind.DELAY, Alert.Kind.DELAY);
    assertThat(Arrays.copyOfRange(site.denoised.get(END - 1).reasons(), FAULTY - 1, FAULTY + 1))
        .containsOnly("delay");
  }

  @Test
  void aDriftOverThousandsOfStepsIsFoundBeforeItIsLearned() {
    Site site =
        new Site(5000, 1).change(FAULTY, 3000, 5000, (value, age) -> value + age / 1000).run();

    assertThat(site.lines()).containsExactly("s05 DRIFT");
    assertThat(site.stepOf(0)).isBetween(3000, 4500);
  }

  @Test
  void aWildFirstReadingChangesNothing() {
    Site clean = planted(Alert.Kind.OFFSET).run();
    Site site = planted(Alert.Kind.OFFSET).change(FAULTY, 0, 1, (value, age) -> 4294967295.0).run();

    assertThat(site.lines()).isEqualTo(clean.lines()).isNotEmpty();
    assertThat(site.stepOf(0)).isEqualTo(clean.stepOf(0));
  }

  @Test
  void aLevelFarFromZeroCostsNoDigits() {
    Site site = planted(Alert.Kind.OFFSET);
    for (int i = 0; i < Site.SENSORS; i++) {
      site.change(i, 0, 1300, (value, age) -> value + 1e9);
    }

    assertThat(site.run().lines()).containsExactly("s05 OFFSET", "s05 RECOVERED");
  }

  @Test
  void twoFaultsAtOnceAccuseNobodyElse() {
    Site site =
        planted(Alert.Kind.OFFSET).change(6, START + 10, END, (value, age) -> value - 3).run();

    assertThat(site.lines())
        .containsExactlyInAnyOrder("s05 OFFSET", "s06 OFFSET", "s05 RECOVERED", "s06 RECOVERED");
  }

  @ParameterizedTest
  @ValueSource(doubles = {4, 40})
  void aFrontThatAllSensorsSeeIsNoFault(double size) {
    Site site = new Site(1000, 1);
    for (int i = 0; i < Site.SENSORS; i++) {
      site.change(i, START + i / 4, END, (value, age) -> value - size);
    }

    assertThat(site.run().faults()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1000, 0.001})
  void aNewUnitForTheWholeNetworkBlamesNoSensor(double factor) {
    Site site = new Site(1300, 1);
    for (int i = 0; i < Site.SENSORS; i++) {
      site.change(i, 500, 1300, (value, age) -> factor * value);
    }

    assertThat(site.run().faults()).isEmpty();
  }

  @Test
  void aNewRegimeOfHalfTheSensorsBlamesNoneAndALaterFaultIsFound() {
    Site site = new Site(1600, 1).change(1, 1500, 1600, (value, age) -> value + 200);
    for (int i = 0; i < Site.SENSORS; i += 2) {
      double shift = 15 * (i - 5);
      site.change(i, START, 1600, (value, age) -> value + shift);
    }

    assertThat(site.run().lines()).containsExactly("s01 OUT_OF_RANGE");
  }

  @Test
  void anInverterThatDropsOutAtNoonIsFoundThoughItRestsEachNight() {
    Site site = Site.ofInverters(9).change(FAULTY, 96 * 7 + 44, 96 * 8, (value, age) -> 0);
    Random random = new Random(4);
    for (int i = 0; i < Site.SENSORS; i++) {
      site.change(i, 0, 96 * 9, (value, age) -> value * (1 + 0.12 * random.nextGaussian()));
    }

    assertThat(site.run().lines().get(0)).startsWith("s05 ");
    assertThat(site.stepOf(0)).isBetween(96 * 7 + 44, 96 * 7 + 64);
  }

  @Test
  void aSensorThatIsBurstyByNatureIsNoFault() {
    Random random = new Random(8);
    double[] silt = {0};
    Site site =
        new Site(3000, 1)
            .change(
                FAULTY,
                0,
                3000,
                (value, age) -> {
                  silt[0] =
                      0.8 * silt[0]
                          + (random.nextInt(50) == 0
                              ? 30 * Math.exp(random.nextGaussian() / 2)
                              : 0);
                  return 3 + silt[0] + 0.3 * random.nextGaussian();
                });

    assertThat(site.run().lines()).isEmpty();
  }

  @Test
  void aFaultIsExplainedByItsOwnVariable() {
    Site site = planted(Alert.Kind.OFFSET);
    site.ids =
        IntStream.range(0, Site.SENSORS)
            .mapToObj(i -> "site" + i / 3 + "/" + "abc".charAt(i % 3))
            .toList();

    assertThat(site.run().faults().get(0).sensors().get(0).neighbours())
        .isNotEmpty()
        .allMatch(id -> id.endsWith("/c"));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 3_600, 86_400})
  void theLengthOfAStepDoesNotMatter(long seconds) {
    Site site = planted(Alert.Kind.OFFSET);
    site.step = Duration.ofSeconds(seconds);

    assertThat(site.run().lines()).containsExactly("s05 OFFSET", "s05 RECOVERED");
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.000001, 0", "4, 1"})
  void theFalseAlarmsAWeekGovernEvenAGrossFault(double weekly, int fired) {
    Site site = new Site(700, 1).change(FAULTY, START, 700, (value, age) -> value + 30);
    site.settings = new DetectorSettings(1, weekly);

    assertThat(site.run().faults()).hasSize(fired);
  }

  private static Site troubled() {
    Random random = new Random(4);
    return new Site(2100, 2)
        .change(FAULTY, 400, 550, (value, age) -> value + 2)
        .change(1, 450, 2100, (value, age) -> value + 1e6)
        .change(2, 700, 900, (value, age) -> value + random.nextGaussian())
        .change(3, 800, 806, (value, age) -> 1e308)
        .change(4, 300, 1000, (value, age) -> Double.NaN)
        .change(7, 1000, 1200, (value, age) -> age % 9 == 0 ? 0 : value)
        .change(8, 600, 1900, (value, age) -> value - 5)
        .change(FAULTY, 1500, 2100, (value, age) -> value + age / 100)
        .change(6, 0, 2100, (value, age) -> random.nextInt(5) == 0 ? Double.NaN : value);
  }

  @Test
  void restoringAtEveryStepChangesNoBit() {
    Site unbroken = troubled().run();
    Site restored = troubled().run(1);

    assertThat(unbroken.faults()).hasSizeGreaterThanOrEqualTo(11);
    assertThat(unbroken.faults())
        .allMatch(alert -> Double.isFinite(alert.score() + alert.sensors().get(0).size()));
    assertThat(restored.alerts).isEqualTo(unbroken.alerts);
    assertThat(expectations(restored)).isEqualTo(expectations(unbroken));
  }

  private static List<String> expectations(Site site) {
    return site.denoised.stream()
        .map(
            step ->
                Arrays.deepToString(
                    new Object[] {step.expected(), step.expectedError(), step.flags()}))
        .toList();
  }
}
