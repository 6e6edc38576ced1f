package io.lrss.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.local.HealthCheck.Progress;
import io.lrss.local.HealthCheck.Sample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HealthCheckTest {
  private static final String STALL = "records are waiting, and none has been processed for 40s";

  private final List<String> notes = new ArrayList<>();
  private long second;
  private long lastCheckpoint;
  private boolean checkpoints = true;
  private boolean running = true;
  private List<String> causes = List.of();
  private List<String> ofNetworks = List.of();
  private Progress progress = new Progress(10, 10, 10, 10, 1);
  private final HealthCheck check =
      new HealthCheck(sample(), HealthCheck.MAX_WAIT, Duration.ofSeconds(5), notes::add);

  private Sample sample() {
    Duration age = Duration.ofSeconds(second - lastCheckpoint);
    return new Sample(second * 1_000_000_000, running, true, causes, ofNetworks, progress, age);
  }

  private List<String> after(int seconds) {
    List<String> problems = List.of();
    for (int i = 0; i < seconds; i++) {
      second++;
      lastCheckpoint = checkpoints && running ? second : lastCheckpoint;
      problems = check.update(sample());
    }
    return problems;
  }

  @Test
  void anIdleFeedASlowBacklogAndTransactionMarkersAreHealthy() {
    after(600);
    for (int i = 11; i < 20; i++) {
      progress = new Progress(9000, 500, 500, i, 1);
      after(30);
    }
    for (int i = 0; i < 100; i++) {
      progress = new Progress(9001 + i, 9000 + i, 500, 500, 1);
      after(1);
    }
    assertThat(notes).isEmpty();
  }

  @Test
  void oneNetworksProblemDoesNotHideAStallOfAll() {
    ofNetworks = List.of("network big does not fit");
    progress = new Progress(11, 10, 10, 10, 1);

    assertThat(after(45)).containsExactly("network big does not fit", STALL);
  }

  @Test
  void unreadRecordsAreAStallEvenWithFreshCheckpoints() {
    after(600);
    progress = new Progress(11, 10, 10, 10, 1);
    assertThat(after(39)).isEmpty();
    assertThat(after(6)).containsExactly(STALL);
    after(600);
    progress = new Progress(11, 11, 11, 11, 1);
    assertThat(after(1)).isEmpty();
    assertThat(notes).containsExactly("unhealthy: " + STALL, "resolved: " + STALL);
  }

  @Test
  void aSourceThatReadsOnDoesNotHideStuckOperators() {
    for (int i = 11; i < 20; i++) {
      progress = new Progress(i, i, i, 10, 1);
      after(5);
    }
    assertThat(after(1)).containsExactly(STALL);
  }

  @Test
  void checkpointsThatStopAreAProblemUntilTheNextOneEvenAcrossARestart() {
    checkpoints = false;
    assertThat(after(44)).isEmpty();
    assertThat(after(2)).containsExactly("no checkpoint has completed for 45s");
    running = false;
    after(3);
    running = true;
    assertThat(after(3)).hasSize(1);
    checkpoints = true;
    assertThat(after(1)).isEmpty();
    assertThat(notes).hasSize(2);
  }

  @Test
  void aKnownCauseIsTheOnlyOneNamedAndItsEndLeavesTimeToCatchUp() {
    causes = List.of("partition a-1 has no leader");
    progress = new Progress(99, 10, 10, 10, 1);
    checkpoints = false;
    assertThat(after(600)).isEqualTo(causes);
    causes = List.of();
    assertThat(after(30)).isEmpty();
    assertThat(notes).hasSize(2);
  }

  @Test
  void aJobThatNeverStartsIsNoted() {
    running = false;
    assertThat(after(1)).containsExactly("the job is not running");
    after(60);
    assertThat(notes).containsExactly("unhealthy: the job has not started within 40s");
  }
}
