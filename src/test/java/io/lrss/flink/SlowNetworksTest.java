package io.lrss.flink;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class SlowNetworksTest {
  private static final class SetClock implements SlowNetworks.Clock {
    private static final long serialVersionUID = 1L;
    private long wall;
    private long cpu;

    @Override
    public long wall() {
      return wall * 1_000_000;
    }

    @Override
    public long cpu(long thread) {
      return cpu * 1_000_000;
    }
  }

  private final SetClock clock = new SetClock();
  private final SlowNetworks networks = new SlowNetworks(clock, Duration.ofSeconds(5));

  private void step(String network, long cpuMillis, long wallMillis) {
    networks.beginStep(network);
    clock.cpu += cpuMillis;
    clock.wall += wallMillis;
    networks.endStep();
  }

  private void idle(long millis) {
    clock.wall += millis;
    networks.review();
  }

  @Test
  void onlyTheNetworkThatTakesTheTimeIsNamedAndWaits() {
    step("once", 200, 200);
    for (int i = 0; i < 25; i++) {
      step("heavy", 1000, 1000);
      step("light", 1, 1);
    }

    assertThat(networks.causes()).singleElement().asString().contains("\"heavy\" is slow");
    assertThat(networks.mustWait("heavy")).isTrue();
    assertThat(networks.mustWait("light")).isFalse();

    networks.onBarrier();
    idle(20_000);

    assertThat(networks.mustWait("heavy")).isFalse();
    assertThat(networks.causes()).isEmpty();
  }

  @Test
  void aBacklogAPauseAndRareSlowStepsAreNoProblem() {
    for (int i = 0; i < 5000; i++) {
      step("backlog", 10, 10);
    }
    step("paused", 10, 60_000);
    assertThat(networks.causes()).isEmpty();

    for (int i = 0; i < 5; i++) {
      step("hourly", 2000, 2000);
      networks.onBarrier();
      idle(3_600_000);
      assertThat(networks.causes()).isEmpty();
    }
  }

  @Test
  void aStepThatDoesNotEndIsNamedMeanwhile() {
    networks.beginStep("stuck");
    clock.cpu += 21_000;

    assertThat(networks.causes()).singleElement().asString().contains("\"stuck\" is slow");
  }
}
