package io.lrss.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BaselineTest {
  /** A baseline that solved some other problem would run to the limit, and flatter lrss. */
  @Test
  void eachBaselineReachesTheSolversAccuracy() {
    List<Sample> samples = Sample.of(Workload.simulated(20, 40));

    assertThat(Arrays.stream(Baseline.plain().iterations(samples)))
        .allMatch(count -> count >= 1 && count <= 12);
    assertThat(Arrays.stream(Baseline.admm(2).iterations(samples)))
        .allMatch(count -> count >= 2 && count <= 50);
  }
}
