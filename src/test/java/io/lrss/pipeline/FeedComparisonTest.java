package io.lrss.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FeedComparisonTest {
  private final List<String> warnings = new ArrayList<>();

  /** The history is of the network barn, whose sensors a and b send every ten minutes. */
  private void compare(Settings settings, String network, int minutes, String... sensors) {
    FeedComparison comparison = new FeedComparison(settings::steps, warnings::add);
    for (int step = 0; step < 50; step++) {
      comparison.onHistory(
          new Reading(
              "barn", Instant.ofEpochSecond(600L * step), List.of("a", "b"), new double[2]));
    }
    for (int step = 0; step < 50; step++) {
      for (String sensor : sensors) {
        Instant time = Instant.ofEpochSecond(1_000_000 + 60L * minutes * step + step % 3);
        comparison.onLive(new Reading(network, time, List.of(sensor), new double[1]));
      }
    }
  }

  @Test
  void aFeedThatMatchesGetsNoWarningDespiteJitter() {
    compare(Settings.DEFAULTS, "barn", 10, "b", "a");

    assertThat(warnings).isEmpty();
  }

  @Test
  void anotherNetworkIsNamedOnce() {
    compare(Settings.DEFAULTS, "hall", 10, "a", "b");

    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("\"hall\"", "\"barn\"", "--network-name");
  }

  @Test
  void idsThatOnlyOneSideHasAreNamed() {
    compare(Settings.DEFAULTS, "barn", 10, "a", "b/temp");

    assertThat(warnings).hasSize(2);
    assertThat(warnings.get(0)).contains("the history lacks, such as \"b/temp\"");
    assertThat(warnings.get(1)).endsWith("the feed has not sent, such as \"b\"");
  }

  @Test
  void anotherStepIsNamedUnlessTheUserHasChosenOne() {
    compare(Settings.DEFAULTS.with("step", "10m"), "barn", 1, "a", "b");
    assertThat(warnings).isEmpty();

    compare(Settings.DEFAULTS, "barn", 1, "a", "b");
    assertThat(warnings).singleElement().asString().contains("a step of 10m", "one of 61s");
  }
}
