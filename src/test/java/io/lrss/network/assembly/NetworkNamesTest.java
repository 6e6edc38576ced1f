package io.lrss.network.assembly;

import static io.lrss.network.assembly.Assembled.hour;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Identity;
import io.lrss.network.Reading;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class NetworkNamesTest {
  @Test
  void aNameKeepsItsQuantityAfterARestore() {
    Assembled feed = Assembled.live();
    for (int hour = 0; hour < 10; hour++) {
      feed.send(reading(hour, "temperature", 7)).send(reading(hour, "humidity", 55));
    }
    feed.restore(Assembled.rules(StepSettings.DEFAULTS));
    feed.send(reading(10, "humidity", 56)).send(reading(10, "temperature", 8)).finish();

    assertThat(feed.reasons).isEmpty();
    assertThat(feed.last().sensors()).containsExactly("a", "a/humidity");
    assertThat(feed.last().values()).containsExactly(8, 56);
  }

  @Test
  void devicesAndAliasesKeepTheirNamesAfterARestoreAtAnyPoint() {
    Assembled feed = Assembled.live();
    for (int hour = 0; hour < 12; hour++) {
      List<Reading> readings =
          new ArrayList<>(
              List.of(
                  reading(hour, "probe", new Identity("", "01", "", false), 1),
                  reading(hour, "probe", new Identity("", "02", "", false), 2),
                  reading(
                      hour,
                      hour == 0 ? "flow" : "alias3",
                      new Identity("", "", "#3", hour == 0),
                      3)));
      Collections.rotate(readings, hour);
      for (Reading reading : readings) {
        feed.send(reading).restore(Assembled.rules(StepSettings.DEFAULTS));
      }
    }

    assertThat(feed.finish().steps)
        .hasSize(12)
        .allSatisfy(
            step -> {
              assertThat(step.sensors()).containsExactly("02/probe", "flow", "probe");
              assertThat(step.values()).containsExactly(2, 3, 1);
            });
  }

  @Test
  void aSensorThatAnEarlierReleaseNamedWithABlankKeepsThatName() {
    Assembled feed = Assembled.live();
    for (int hour = 0; hour < 10; hour++) {
      feed.send(hour(hour), "old ", hour);
    }
    feed.restore(Assembled.rules(StepSettings.DEFAULTS));
    feed.send(reading(10, "new ", new Identity("new", "", "", false), 1))
        .send(reading(10, "old ", new Identity("old", "", "", false), 2));

    assertThat(feed.finish().last().sensors()).containsExactly("new", "old ");
  }

  private static Reading reading(int hour, String name, Identity identity, double value) {
    return new Reading(
        "net", hour(hour), List.of(name), new double[] {value}, null, null, List.of(identity));
  }

  private static Reading reading(int hour, String quantity, double value) {
    return new Reading(
        "net", hour(hour), List.of("a"), new double[] {value}, null, List.of(quantity));
  }
}
