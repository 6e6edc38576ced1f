package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertAll;

import io.lrss.local.EmbeddedKafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CrashIT {
  private static final int KILLS = 5;

  /** Side by side, because most of the time goes to starting, which keeps only one core busy. */
  @Test
  void killsChangeNoOutputInEitherDeliveryMode(@TempDir Path first, @TempDir Path second) {
    FutureTask<Void> atLeastOnce =
        new FutureTask<>(
            () -> {
              killRepeatedly(first, "at-least-once", "rocksdb", 1);
              return null;
            });
    new Thread(atLeastOnce).start();

    assertAll(() -> killRepeatedly(second, "exactly-once", "heap", 2), atLeastOnce::get);
  }

  private static void killRepeatedly(Path folder, String delivery, String backend, long seed)
      throws Exception {
    Story story = new Story(folder, 360);
    String flags =
        "%s --delivery %s --state-backend %s --checkpoint-interval 300ms"
            .formatted(Story.FLAGS, delivery, backend);
    Random random = new Random(seed);
    for (int kill = 0; kill < KILLS; kill++) {
      try (LrssProcess lrss = LrssProcess.run(folder, flags)) {
        lrss.awaitLine("ready");
        await("a checkpoint to resume from")
            .atMost(LrssProcess.TIMEOUT)
            .until(() -> Files.exists(folder.resolve("lrss-data/state.seal")));
        story.publish(lrss.kafka(), kill, KILLS + 1);
        // Counted in windows first, so that a slow machine too is killed in the midst of its work.
        // The first part makes only about 120.
        lrss.awaitMetric("lrss_windows_total", 1 + random.nextInt(100));
        Thread.sleep(random.nextInt(1000));
        assertThat(lrss.isAlive()).as(lrss.err()).isTrue();
      }
    }
    try (LrssProcess lrss = LrssProcess.run(folder, flags)) {
      story.publish(lrss.kafka(), KILLS, KILLS + 1);
      story.assertOutputs(lrss.kafka(), delivery.equals("at-least-once"));
      assertThat(lrss.err()).contains("resuming from").doesNotContain("failed", "warning");
      await("the earlier runs' checkpoints go")
          .atMost(LrssProcess.TIMEOUT)
          .until(
              () -> {
                try (Stream<Path> runs = Files.list(folder.resolve("lrss-data/state"))) {
                  return runs.count() == 1;
                }
              });
    }
  }

  @Test
  void theJobRidesOutABrokerRestart(@TempDir Path folder) throws Exception {
    Story story = new Story(folder, 120);
    EmbeddedKafka first = EmbeddedKafka.start(folder.resolve("broker"), 0);
    String servers = first.bootstrapServers();
    String flags = " --delivery exactly-once --checkpoint-interval 1s --bootstrap-servers ";
    try (LrssProcess lrss = LrssProcess.run(folder, Story.FLAGS + flags + servers)) {
      try (first) {
        story.publish(lrss.kafka(), 0, 2);
      }
      lrss.awaitNote("lost contact with Kafka at " + servers);
      assertThat(lrss.get("/health").statusCode()).isEqualTo(503);

      try (EmbeddedKafka second = EmbeddedKafka.start(folder.resolve("broker"), first.port())) {
        story.publish(second.bootstrapServers(), 1, 2);
        story.assertOutputs(servers, false);
        lrss.awaitNote("is back");
        assertThat(lrss.stop()).isZero();
      }
    }
  }
}
