package io.lrss.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.cli.Cli;
import io.lrss.format.output.OutputMessage;
import io.lrss.kafka.TopicReader;
import io.lrss.local.EmbeddedKafka;
import io.lrss.local.Service;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * An upgrade after a release has crashed in exactly-once mode, with steps 10 to 19 in an open
 * transaction. If the crash came before their checkpoint, that transaction must be aborted and the
 * steps made again. If it came between the checkpoint and the commit, it must be committed.
 */
class OpenTransactionsIT {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final List<Topic> TOPICS = List.of(Topic.DENOISED, Topic.GRAPHS, Topic.REJECTED);

  /** However old the stored transactions have become, the broker must not expire them itself. */
  private static final Map<String, String> NO_EXPIRY =
      Map.of(
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "86400000",
          "transaction.remove.expired.transaction.cleanup.interval.ms", "86400000");

  private final Map<Topic, List<OutputMessage>> committed = new EnumMap<>(Topic.class);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "V0_1_0, before-checkpoint",
    "V0_1_0, before-commit",
    "V0_2_0, before-checkpoint",
    "V0_2_0, before-commit"
  })
  void nothingIsLostOrRepeated(Release release, String crash) throws Exception {
    release.unzip("open-transactions.zip", folder);
    TOPICS.forEach(topic -> committed.put(topic, new ArrayList<>()));
    try (EmbeddedKafka broker = EmbeddedKafka.start(folder.resolve("kafka"), 0, NO_EXPIRY)) {
      Settings settings =
          Settings.DEFAULTS
              .with("bootstrap-servers", broker.bootstrapServers())
              .with("data-dir", folder.resolve(crash).toString())
              .with("delivery", "exactly-once")
              .with("checkpoint-interval", "500ms")
              .with("parallelism", "1")
              .with("step", "1h")
              .with("window", "5");
      try (TopicReader reader = new TopicReader(settings.kafka(), TOPICS, true)) {
        reader.drain(this::keep);
        assertThat(times(Topic.DENOISED)).as("committed by the release").isEqualTo(hours(0, 10));

        publishTheRest(broker);
        try (Service service = Service.open(settings, Optional.empty(), note -> {})) {
          await()
              .atMost(Duration.ofMinutes(5))
              .pollInSameThread()
              .until(
                  () -> {
                    service.poll();
                    reader.poll(this::keep);
                    return hasTheEnd();
                  });
        }
        reader.drain(this::keep);
      }
    }

    assertThat(times(Topic.DENOISED)).isEqualTo(hours(0, 30));
    assertThat(times(Topic.GRAPHS)).isEqualTo(hours(4, 30));
    assertThat(committed.get(Topic.REJECTED))
        .map(rejected -> rejected.text("payload"))
        .containsExactly("{\"cut off\":0", "{\"cut off\":10", "{\"cut off\":20");
  }

  private void publishTheRest(EmbeddedKafka broker) throws Exception {
    Stream<String> readings =
        hours(20, 30).stream()
            .map(
                time ->
                    "{\"network\":\"pier\",\"time\":\"%s\",\"values\":{\"s1\":15,\"s2\":14,\"s3\":16}}"
                        .formatted(time));
    Path file =
        Files.write(
            folder.resolve("rest.jsonl"),
            Stream.concat(Stream.of("{\"cut off\":20"), readings).toList());
    assertThat(Cli.run("publish", file, "--bootstrap-servers", broker.bootstrapServers()).exit())
        .isZero();
  }

  private boolean hasTheEnd() {
    return times(Topic.DENOISED).containsAll(hours(29, 30))
        && times(Topic.GRAPHS).containsAll(hours(29, 30))
        && committed.get(Topic.REJECTED).stream().anyMatch(m -> m.text("payload").endsWith(":20"));
  }

  private void keep(Topic topic, byte[] json) {
    committed.get(topic).add(OutputMessage.parse(json));
  }

  private List<Instant> times(Topic topic) {
    return committed.get(topic).stream().map(message -> message.time("time")).toList();
  }

  private static List<Instant> hours(int from, int to) {
    return IntStream.range(from, to).mapToObj(hour -> START.plus(Duration.ofHours(hour))).toList();
  }
}
