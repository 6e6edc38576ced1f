package io.lrss.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Limits;
import io.lrss.settings.Settings;
import org.junit.jupiter.api.Test;

class AdmissionTest {
  /** The least that a task has at the default parallelism, under -Xmx512m or more. */
  private static final long HEAP = 480 << 20;

  private static int admitted(Admission admission, int sensors, int most) {
    int count = 0;
    while (count < most && admission.refusal(sensors + "-" + count, sensors) == null) {
      admission.resize(sensors + "-" + count++, sensors);
    }
    return count;
  }

  @Test
  void theLargestNetworkFitsAndSmallOnesStillJoinIt() {
    Admission admission = new Admission(Settings.DEFAULTS, HEAP, true, "");

    assertThat(admitted(admission, Limits.SENSORS, 100)).isBetween(1, 6);
    assertThat(admitted(admission, 30, 5000)).isEqualTo(5000);
    assertThat(admission.refusal("5000-0", Limits.SENSORS)).as("one that is in stays").isNull();
  }

  @Test
  void largeNetworksShareTheHeapOnlyIfTheirStateIsOnIt() {
    Admission onHeap = new Admission(Settings.DEFAULTS, HEAP, true, "");
    int count = admitted(onHeap, 1000, 1000);

    assertThat(count).isBetween(10, 50);
    assertThat(admitted(new Admission(Settings.DEFAULTS, HEAP, false, ""), 1000, 1000))
        .isEqualTo(1000);
    onHeap.remove("1000-0");
    assertThat(onHeap.refusal("next", 1000)).isNull();
  }
}
