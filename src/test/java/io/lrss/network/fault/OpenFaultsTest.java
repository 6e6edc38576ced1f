package io.lrss.network.fault;

import static io.lrss.network.fault.Site.DAY;
import static io.lrss.network.fault.Site.FAULTY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lrss.network.Alert;
import io.lrss.network.Annotation.Action;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.network.incident.DetectorSettings;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An incident is open while a sensor is wrong, and only then. */
class OpenFaultsTest {
  private static final int START = 600;

  /** Sensors whose relations change with a year of so many steps. */
  private static Site seasonal(int steps, int year) {
    return new Site(
        steps,
        3,
        0.1,
        (t, place, weather) -> {
          double season = Math.sin(2 * Math.PI * t / year);
          return 12
              + (8 + 3 * place * place) * season
              - (3 + season * place) * Math.cos(2 * Math.PI * t / 24)
              + weather;
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {700, 6000})
  void aFaultStaysOpenUntilItsRepairHoweverLateThatComes(int lasts) {
    Site site =
        seasonal(START + lasts + 600, 8760)
            .change(FAULTY, START, START + lasts, (value, age) -> value + 5)
            .run();

    assertThat(site.lines()).containsExactly("s05 OFFSET", "s05 RECOVERED");
    assertThat(site.stepOf(1)).isBetween(START + lasts, START + lasts + 60);
    assertThat(site.stepOf(site.faults().get(1).until()))
        .isBetween(START + lasts - 1, START + lasts + 1);
    assertThat(site.denoised.subList(START + 4, START + lasts))
        .extracting(step -> step.flags()[FAULTY])
        .containsOnly(Flag.BAD);
  }

  @Test
  void eachOfSeveralLongFaultsIsFoundAndNoRepairIsAccused() {
    Site site = new Site(4000, 1);
    for (int start = START; start < 3500; start += 800) {
      site.change(FAULTY, start, start + 450, (value, age) -> value - 4);
    }
    site.step = Duration.ofHours(1);

    assertThat(site.run().lines()).hasSize(8).containsOnly("s05 OFFSET", "s05 RECOVERED");
    assertThat(IntStream.range(0, 8).mapToDouble(site::size)).allMatch(size -> size < -3);
  }

  @Test
  void aSensorThatIsNotRepairedStillHelpsItsTwin() {
    Random random = new Random(5);
    Site site = new Site(1500, 1);
    double own = 0;
    for (double[] step : site.values) {
      own = 0.98 * own + 0.5 * random.nextGaussian();
      step[FAULTY] = own + 0.1 * random.nextGaussian();
      step[FAULTY + 1] = own + 0.1 * random.nextGaussian();
    }
    site.change(FAULTY, START, 1500, (value, age) -> value + 12)
        .change(FAULTY + 1, 1200, 1500, (value, age) -> value - 4)
        .run();

    assertThat(site.lines()).containsExactly("s05 OFFSET", "s06 OFFSET");
    assertThat(site.faults().get(1).sensors().get(0).neighbours()).containsExactly("s05");
  }

  @Test
  void anOpenFaultDoesNotHoldBackAGrosserOne() {
    Site site =
        new Site(1000, 1)
            .change(FAULTY, START, 1000, (value, age) -> age < 200 ? value + 2 : 1.8 * value + 32)
            .run();

    assertThat(site.lines()).containsExactly("s05 OFFSET", "s05 UNCERTAIN", "s05 OUT_OF_RANGE");
    assertThat(site.stepOf(2)).isEqualTo(START + 203);
  }

  @Test
  void aFaultThatComesEachNoonIsOneIncidentAndTheNightsAreGood() {
    Site site =
        Site.ofWeather(12)
            .change(
                FAULTY,
                3 * DAY,
                9 * DAY,
                (value, age) -> value + 5 * Math.max(0, -Math.cos(2 * Math.PI * age / DAY)))
            .run();

    assertThat(site.lines()).hasSize(2).last().isEqualTo("s05 RECOVERED");
    assertThat(site.stepOf(0)).isLessThan(4 * DAY);
    assertThat(site.stepOf(1)).isGreaterThan(9 * DAY);
    assertThat(site.faults().get(1).intermittent()).isTrue();
    assertThat(site.denoised.get(7 * DAY + DAY / 2).flags()[FAULTY]).isNotEqualTo(Flag.GOOD);
    assertThat(site.denoised.get(8 * DAY).flags()[FAULTY]).isEqualTo(Flag.GOOD);
  }

  @Test
  void zerosEachNightAreOneIncidentAndNoneGoesOutUnmarked() {
    Random random = new Random(6);
    Site site =
        Site.ofWeather(9)
            .change(
                FAULTY,
                3 * DAY,
                9 * DAY,
                (value, age) -> age % DAY < 60 && random.nextInt(3) == 0 ? 0 : value)
            .run();

    assertThat(site.lines()).containsExactly("s05 SPIKES");
    assertThat(site.denoised.subList(site.stepOf(0), 9 * DAY))
        .filteredOn(step -> step.raw()[FAULTY] == 0)
        .hasSizeGreaterThan(80)
        .extracting(step -> step.flags()[FAULTY])
        .containsOnly(Flag.BAD);
  }

  @Test
  void rareSpikesAreOneIncident() {
    Random random = new Random(7);
    Site site =
        Site.ofWeather(9)
            .change(
                FAULTY,
                3 * DAY,
                9 * DAY,
                (value, age) -> random.nextInt(25) > 0 ? value : random.nextBoolean() ? 130 : -40)
            .run();

    assertThat(site.lines()).containsExactly("s05 SPIKES");
  }

  @Test
  void clippingIsOpenWhileTheCapIsThoughMostReadingsAreRight() {
    Site site =
        Site.ofInverters(18)
            .change(FAULTY, 96 * 8, 96 * 15, (value, age) -> Math.min(value, 700))
            .run();

    assertThat(site.lines()).containsExactly("s05 CLIPPING", "s05 RECOVERED");
    assertThat(site.size(0)).isEqualTo(700);
    assertThat(site.stepOf(1)).isGreaterThan(96 * 15);
  }

  @Test
  void soilingIsFoundAndTheCleaningResolvesIt() {
    Site site =
        Site.ofInverters(17)
            .change(FAULTY, 240, 1200, (value, age) -> value * (1 - age / 3840))
            .run();

    assertThat(site.lines()).hasSize(2).last().isEqualTo("s05 RECOVERED");
    assertThat(site.faults().get(0).kind()).isIn(Alert.Kind.GAIN, Alert.Kind.DRIFT);
    assertThat(site.stepOf(0)).isLessThan(1200);
    assertThat(site.stepOf(1)).isGreaterThan(1200);
  }

  @Test
  void acceptAfterTakesASteadyFaultAsNormalAndItsRepairIsNoFault() {
    Site site =
        new Site(2600, 1)
            .change(FAULTY, START, 1800, (value, age) -> value + 8)
            .change(FAULTY, 2400, 2600, (value, age) -> value - 2);
    site.settings = new DetectorSettings(1, null, Duration.ofDays(1));
    site.run();

    assertThat(site.lines()).containsExactly("s05 OFFSET", "s05 ACCEPTED", "s05 OFFSET");
    assertThat(site.stepOf(1)).isBetween(START + DAY - 1, START + DAY + 1);
    assertThat(site.size(2)).isCloseTo(-2, withinPercentage(30));
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCEPT", "DISMISS"})
  void whatAPersonHasClosedDoesNotFireAgainButALaterFaultDoes(Action action) {
    Site site =
        new Site(1900, 1)
            .change(FAULTY, START, 1900, (value, age) -> value + 3)
            .change(FAULTY, 1700, 1900, (value, age) -> value + 12)
            .annotate(1100, action)
            .run();

    assertThat(site.lines()).containsExactly("s05 OFFSET", "s05 " + action + "ED", "s05 OFFSET");
    assertThat(site.size(2)).isCloseTo(12, withinPercentage(10));
  }

  @Test
  void aDismissedEventMayComeAgain() {
    Site site = new Site(2500, 1).annotate(START + 30, Action.DISMISS);
    for (int start = START; start < 2400; start += 600) {
      site.change(FAULTY, start, start + 20, (value, age) -> value + 3);
    }

    assertThat(site.run().lines()).containsExactly("s05 OFFSET", "s05 DISMISSED");
  }

  @Test
  void aGradualErrorThatTheOldReferenceCannotConfirmEndsAsUncertain() {
    Site site =
        new Site(9000, 1)
            .change(FAULTY, START, 9000, (value, age) -> value + Math.min(2, age / 60))
            .run();

    assertThat(site.lines()).containsExactly("s05 DRIFT", "s05 UNCERTAIN");
    assertThat(site.stepOf(1)).isGreaterThan(START + 3 * DAY);
  }

  /** A river's level at a site of its own: no other sensor says anything of it. */
  private static Site withLoneSensor(int steps) {
    Random random = new Random(9);
    double[] level = {0};
    return new Site(steps, 1)
        .change(
            FAULTY,
            0,
            steps,
            (value, age) -> 50 + (level[0] = 0.95 * level[0] + 0.2 * random.nextGaussian()));
  }

  @Test
  void aStepThatNoNeighbourCanBearOutOutlastsAWeekendAndThenEndsAsUncertain() {
    Site site = withLoneSensor(3500).change(FAULTY, START, 3000, (value, age) -> value + 8).run();

    assertThat(site.lines()).hasSize(2).last().isEqualTo("s05 UNCERTAIN");
    assertThat(site.stepOf(1)).isBetween(START + 4 * DAY, START + 5 * DAY);
  }

  @Test
  void aBurstThatDiesAwayEndsAtOnceAndItsLikeFiresNoMore() {
    Site site = withLoneSensor(2600);
    for (int start = START; start < 2400; start += 400) {
      site.change(FAULTY, start, start + 200, (value, age) -> value + 40 * Math.exp(-age / 25));
    }

    assertThat(site.run().lines()).hasSize(2).last().isEqualTo("s05 RECOVERED");
    assertThat(site.stepOf(1)).isLessThan(START + 80);
  }

  @Test
  void overAHundredThousandStepsWithSeasonsFaultsDoNotPileUp() {
    Site site = seasonal(100_000, 8760);
    site.step = Duration.ofHours(1);
    site.slide = 100;
    int open = 0;
    int mostOpen = 0;
    for (Alert fault : site.run().faults()) {
      open += fault.status() == Alert.Status.FIRING ? 1 : -1;
      mostOpen = Math.max(mostOpen, open);
    }

    assertThat(mostOpen).isLessThanOrEqualTo(2);
    assertThat(site.faults()).hasSizeLessThan(40);
    assertThat(site.denoised.get(99_999).flags()).containsOnly(Flag.GOOD);
  }
}
