package io.lrss.network.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Rejection.Reason;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  /**
   * Sensors a and b are right. From hour 20, c stamps its readings as a function says, or is quiet.
   */
  private static Assembled feed(IntFunction<Instant> stamp) {
    Assembled feed = Assembled.live().hours(0, 20);
    for (int hour = 20; hour < 60; hour++) {
      feed.send(Assembled.hour(hour), List.of("a", "b"), 1, 2);
      if (stamp.apply(hour) != null) {
        feed.send(stamp.apply(hour), "c", hour);
      }
      feed.restore(Assembled.rules(StepSettings.DEFAULTS));
    }
    return feed.finish();
  }

  @ParameterizedTest
  @CsvSource({"-9, LATE, 9 hours behind", "240, BAD_CLOCK, 10 days ahead"})
  void aStepSaysWhyASensorThatSendsIsAbsent(int offset, Reason reason, String detail) {
    assertThat(feed(hour -> Assembled.hour(hour + offset)).steps.subList(25, 55))
        .allSatisfy(
            step -> {
              assertThat(step.refused()).containsOnlyKeys("c");
              assertThat(step.refused().get("c").reason()).isEqualTo(reason);
              assertThat(step.refused().get("c").detail()).contains(detail);
            });
  }

  @Test
  void aSensorThatStopsAfterSomeLateReadingsIsSilent() {
    Assembled feed = feed(hour -> hour < 23 ? Assembled.hour(hour - 9) : null);
    assertThat(feed.steps.get(21).refused()).containsOnlyKeys("c");
    assertThat(feed.steps.subList(30, 60)).allMatch(step -> step.refused().isEmpty());
  }

  @Test
  void aReadingThatIsUsedEndsIt() {
    Assembled feed = feed(hour -> Assembled.hour(hour < 40 ? hour - 9 : hour));
    assertThat(feed.steps.get(35).refused()).containsOnlyKeys("c");
    assertThat(feed.steps.subList(42, 60)).allMatch(step -> step.refused().isEmpty());
  }
}
