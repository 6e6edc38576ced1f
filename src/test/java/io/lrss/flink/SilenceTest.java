package io.lrss.flink;

import static io.lrss.settings.Topic.ALERTS;
import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.REJECTED;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.flink.Operators.Snapshot;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test starts with 25 closed steps and one that has a single value. */
class SilenceTest {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("release-after", "60s");

  private final List<Reading> rows = Traffic.rows("net", 5, 60);
  private final Outputs outputs = new Outputs();
  private Operators job;

  @BeforeEach
  void start() throws Exception {
    job = new Operators(SETTINGS, outputs, null);
    job.listen(1, false);
    job.send(rows.subList(0, 25));
    job.send(List.of(Traffic.firstValue(rows.get(25))));
  }

  @AfterEach
  void stop() throws Exception {
    job.close();
  }

  private void restartFrom(Snapshot snapshot) throws Exception {
    job.close();
    job = new Operators(SETTINGS, outputs, snapshot);
  }

  private void assertThatTheRestOfTheStepIsStillTaken() throws Exception {
    assertThat(outputs.count(DENOISED)).isEqualTo(25);
    job.send(rows.subList(25, 26));
    assertThat(outputs.count(REJECTED)).isZero();
    assertThat(outputs.of(DENOISED, "net").get(25).get("imputed")).isEmpty();
  }

  @Test
  void aQuietFeedGetsItsLastStep() throws Exception {
    job.listen(4, true);
    assertThat(outputs.count(DENOISED)).isEqualTo(25);
    job.listen(3, true);
    assertThat(outputs.of(DENOISED, "net").get(25).get("imputed")).hasSize(4);
  }

  @Test
  void aSolveThatOutlastsEveryTimeoutClosesNothing() throws Exception {
    job.catchUpAfter(Duration.ofHours(1).toMillis());
    job.listen(2, true);
    assertThatTheRestOfTheStepIsStillTaken();
  }

  @Test
  void downtimeClosesNothing() throws Exception {
    restartFrom(job.checkpoint());
    job.catchUpAfter(Duration.ofDays(400).toMillis());
    job.listen(3, true);
    assertThatTheRestOfTheStepIsStillTaken();
  }

  @Test
  void aSilenceThatNoCheckpointHoldsHasNoEffect() throws Exception {
    job.listen(20, false);
    assertThatTheRestOfTheStepIsStillTaken();
  }

  @Test
  void aSilenceThatACheckpointHoldsIsRepeatedAfterACrash() throws Exception {
    job.listen(6, false);
    Snapshot snapshot = job.checkpoint();
    job.listen(1, false);
    assertThat(outputs.count(DENOISED)).isEqualTo(26);

    // This time the rest of the step is already waiting in the topic.
    restartFrom(snapshot);
    job.send(rows.subList(25, 26));
    assertThat(outputs.of(DENOISED, "net").get(26)).isEqualTo(outputs.of(DENOISED, "net").get(25));
    assertThat(outputs.of(REJECTED, "net").get(0).get("reason").asText()).isEqualTo("late");
  }

  @Test
  void aReleasedNetworkLeavesNoAlertFiring() throws Exception {
    job.send(rows.subList(26, 50).stream().map(Traffic::firstValue).toList());
    job.listen(10, true);
    int firing = outputs.count(ALERTS);
    job.listen(55, true);
    assertThat(firing).isPositive();
    assertThat(outputs.of(ALERTS, "net"))
        .filteredOn(alert -> alert.get("status").asText().equals("resolved"))
        .hasSize(firing);
  }

  @Test
  void anIdleNetworkReleasesAllItsStateAndCanStartAgain() throws Exception {
    job.listen(50, true);
    assertThat(job.stateEntries()).isPositive();
    restartFrom(job.checkpoint());
    job.listen(15, true);
    assertThat(job.stateEntries()).isZero();
    job.send(rows.subList(0, 20));
    assertThat(outputs.count(DENOISED)).isEqualTo(46);
  }
}
