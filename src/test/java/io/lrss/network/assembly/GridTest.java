package io.lrss.network.assembly;

import static io.lrss.network.assembly.Assembled.ABC;
import static io.lrss.network.assembly.Assembled.START;
import static io.lrss.network.assembly.Assembled.hour;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Reading;
import io.lrss.network.Step;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GridTest {
  private static List<Instant> times(int count, IntFunction<Instant> time) {
    return IntStream.range(0, count).mapToObj(time).toList();
  }

  private static Assembled assemble(Spacing spacing, List<Instant> times) {
    Assembled feed = Assembled.live(StepSettings.DEFAULTS.withStep(spacing));
    times.forEach(feed::whole);
    return feed.finish();
  }

  private static void assertKeptWithoutHoles(Spacing spacing, List<Instant> times) {
    Assembled feed = assemble(spacing, times);
    assertThat(feed.times()).isEqualTo(times);
    assertThat(feed.steps).allMatch(step -> step.skipped() == 0);
  }

  @ParameterizedTest
  @CsvSource({
    "2014-01-01T00:00:00Z, PT0.004S",
    "2014-01-01T00:00:03Z, PT7S",
    "2014-01-01T00:30:00Z, PT1H",
    "1961-01-01T12:00:00Z, P1D",
    "1650-01-03T00:00:00Z, P7D",
    "2014-01-01T00:00:00Z, P30D"
  })
  void aRegularFeedKeepsItsTimes(Instant first, Duration step) {
    for (int count : new int[] {1, 2, 6, 60}) {
      List<Instant> times = times(count, i -> first.plus(step.multipliedBy(i)));
      assertKeptWithoutHoles(Spacing.AUTO, times);
      if (count > 1) {
        assertKeptWithoutHoles(new Spacing.Every(step), times);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "15, 1", "31, 1", "1, 3", "31, 3", "1, 12"})
  void calendarMonths(int day, int months) {
    ZonedDateTime first = ZonedDateTime.of(1959, 7, day, 0, 0, 0, 0, ZoneOffset.ofHours(2));
    List<Instant> times = times(80, i -> first.plusMonths((long) i * months).toInstant());
    assertKeptWithoutHoles(Spacing.AUTO, times);
    assertKeptWithoutHoles(new Spacing.Months(months), times);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-01-01T00:00+01:00[Europe/Paris]",
        "2025-03-25T00:00+01:00[Europe/Paris]",
        "2025-04-02T00:00+13:00[Pacific/Auckland]"
      })
  void localMidnightsCrossClockChanges(ZonedDateTime first) {
    List<Instant> times = times(400, i -> first.plusDays(i).toInstant());
    assertKeptWithoutHoles(Spacing.AUTO, times);
    assertKeptWithoutHoles(new Spacing.Every(Duration.ofDays(1)), times);
  }

  @ParameterizedTest
  @CsvSource({"300, 20, 0", "300, 20, 150", "60, 5, 0", "10, 1, 0", "3600, 200, 1800"})
  void jitterIsSnappedAwayAndAHoleIsCounted(int step, int jitter, int phase) {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      IntFunction<Instant> exact = i -> START.plusSeconds(phase + step * (i < 40 ? i : i + 24L));
      Assembled feed =
          assemble(
              Spacing.AUTO,
              times(80, i -> exact.apply(i).plusSeconds(random.nextInt(2 * jitter + 1) - jitter)));
      assertThat(feed.steps).as("seed %d", seed).hasSize(80);
      Duration shift = Duration.between(exact.apply(0), feed.times().get(0));
      assertThat(shift.abs().toSeconds()).isLessThanOrEqualTo(phase == 0 && step > 10 ? 0 : jitter);
      assertThat(feed.times())
          .as("seed %d", seed)
          .isEqualTo(times(80, i -> exact.apply(i).plus(shift)));
      assertThat(feed.steps.stream().mapToLong(Step::skipped).sum()).isEqualTo(24);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 0, 8", "false, 60, 16", "true, 0, 3"})
  void theFirstStepsWaitUntilTheGridIsSettled(boolean stated, int jitter, int wait) {
    Spacing spacing = stated ? new Spacing.Every(Duration.ofHours(1)) : Spacing.AUTO;
    Assembled feed = Assembled.live(StepSettings.DEFAULTS.withStep(spacing));
    while (feed.accepted == 0) {
      feed.whole(Assembled.hour(feed.offered).plusSeconds(feed.offered % 2 * jitter));
    }
    assertThat(feed.accepted).isEqualTo(feed.offered).isEqualTo(wait);
  }

  @Test
  void devicesThatSendOneAfterAnotherShareAStep() {
    Assembled feed = Assembled.live();
    for (int i = 0; i < 40; i++) {
      for (int device = 0; device < 20; device++) {
        feed.send(START.plusSeconds(300L * i + 11L * device), "s" + device, i);
      }
    }
    assertThat(feed.finish().steps).hasSize(40).allMatch(step -> step.sensors().size() == 20);
  }

  @Test
  void aTenYearHoleAllocatesNothing() {
    Assembled feed = Assembled.live().hours(0, 30).hours(87_660, 87_690);
    assertThat(feed.restore(Assembled.rules(StepSettings.DEFAULTS))).isLessThan(500);
    assertThat(feed.finish().steps).hasSize(60);
    assertThat(feed.steps.get(30).skipped()).isEqualTo(87_630);
  }

  @Test
  void holesAmongTheFirstStepsDoNotLengthenTheStep() {
    List<Instant> times =
        IntStream.of(0, 2, 3, 6, 7, 9, 10, 11, 14, 15, 17, 18, 19, 21, 22, 23, 24, 25)
            .mapToObj(Assembled::hour)
            .toList();
    assertThat(assemble(Spacing.AUTO, times).times()).isEqualTo(times);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 1, 1, 0",
    "0.2, 1, 1, 0",
    "0.3, 1, 1, 4",
    "1, 2, 3, 0",
    "1, 2, 3, 4",
    "0.7, 3, 4, 0"
  })
  void lossesAndMixedRatesGiveAMultipleOfWhatTheTimesAreMultiplesOf(
      double kept, int evenRate, int oddRate, int jitter) {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Assembled feed = Assembled.live();
      for (int i = 0; i < 400; i++) {
        for (int sensor = 0; sensor < 12; sensor++) {
          if (i % (sensor % 2 == 0 ? evenRate : oddRate) == 0 && random.nextDouble() < kept) {
            feed.send(START.plusSeconds(300L * i + random.nextInt(jitter + 1)), "s" + sensor, i);
          }
        }
      }
      assertThat(feed.finish().times())
          .as("seed %d", seed)
          .allMatch(time -> time.getEpochSecond() % 300 <= jitter);
    }
  }

  @ParameterizedTest
  @CsvSource({"150, 60", "62.4, 1"})
  void stampsThatAreOnlyRoundedKeepTheirTrueStep(double step, int resolution) {
    Assembled feed = Assembled.live();
    for (int i = 0; i < 60; i++) {
      for (int sensor = 0; sensor < 4; sensor++) {
        feed.send(
            START.plusSeconds((long) ((i + sensor / 4.0) * step / resolution) * resolution),
            "s" + sensor,
            i);
      }
    }
    assertThat(feed.finish().steps).hasSizeBetween(59, 62);
  }

  @Test
  void withoutAGridEveryTimeIsAStep() {
    Random random = new Random(1);
    List<Instant> times = new ArrayList<>(List.of(START));
    while (times.size() < 200) {
      times.add(
          times.get(times.size() - 1).plusMillis(1 + (long) (9000 * random.nextExponential())));
    }
    assertKeptWithoutHoles(Spacing.NONE, times);
    assertKeptWithoutHoles(Spacing.AUTO, times);
  }

  @Test
  void anInferredGridFollowsAChangeOfRate() {
    Assembled faster = Assembled.live().hours(0, 30);
    times(200, i -> hour(30).plusSeconds(600L * i)).forEach(faster::whole);
    assertThat(faster.finish().reasons).hasSizeBetween(1, 30);
    assertThat(faster.times()).endsWith(hour(63), hour(63).plusSeconds(600));

    Assembled slower = Assembled.live().hours(0, 30);
    times(100, i -> hour(30 + 2L * i)).forEach(slower::whole);
    assertThat(slower.finish().steps).hasSize(130);
    assertThat(slower.last().skipped()).isZero();
  }

  @Test
  void aChangedStepSettingTakesEffectAfterARestore() {
    Assembled feed = Assembled.live().hours(0, 30);
    feed.restore(
        Assembled.rules(StepSettings.DEFAULTS.withStep(new Spacing.Every(Duration.ofMinutes(30)))));
    times(20, i -> hour(30).plusSeconds(1800L * i)).forEach(feed::whole);
    assertThat(feed.finish().steps).hasSize(50);
    assertThat(feed.reasons).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"60, 1", "60, 20", "30, 20", "5, 40"})
  void theRepeatedHourWithoutOffsetsGivesBothSteps(int minutes, int stepsBefore) {
    Instant change = Instant.parse("2025-10-26T01:00:00Z");
    Instant first = change.minusSeconds(60L * minutes * stepsBefore).plusSeconds(30L * minutes);
    List<Instant> times = times(2 * stepsBefore, i -> first.plusSeconds(60L * minutes * i));
    Assembled feed = Assembled.live();
    for (Instant time : times) {
      long after = Duration.between(change, time).toSeconds();
      boolean repeated = after >= -3600 && after < 3600;
      Instant earlier = repeated && after >= 0 ? time.minusSeconds(3600) : time;
      for (String sensor : ABC) {
        Instant later = repeated ? earlier.plusSeconds(3600) : null;
        feed.send(new Reading("net", earlier, List.of(sensor), new double[] {7}, later));
      }
    }
    assertThat(feed.finish().times()).isEqualTo(times);
    assertThat(feed.steps).allMatch(step -> step.sensors().equals(ABC));
  }
}
