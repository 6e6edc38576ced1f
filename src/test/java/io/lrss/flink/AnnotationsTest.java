package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Where annotations fall among the steps. Each step is written to Kafka a second after the last.
 */
class AnnotationsTest {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("window", "20");
  private static final int STEPS = 60;

  private final List<Reading> rows = Traffic.rows("net", 4, STEPS);
  private final String sensor = rows.get(0).sensors().get(0);
  private final ListedTopics topics = new ListedTopics(List.of(), false);
  private final Outputs outputs = new Outputs();
  private Operators job;

  @AfterEach
  void stop() throws Exception {
    job.close();
  }

  private void start(Operators.Snapshot from) throws Exception {
    if (job != null) {
      job.close();
    }
    job = new Operators(SETTINGS, outputs, from, topics);
  }

  private void send(int from, int to) throws Exception {
    for (int step = from; step < to; step++) {
      job.sendRecords(Traffic.json(List.of(rows.get(step))), 1000L * step);
    }
  }

  /** Maintenance up to step 50, which shows in the flags of every step that it covers. */
  private byte[] maintenance(String network, Integer step) {
    Instant time = step == null ? null : rows.get(step).time();
    return AnnotationJson.write(
        new Annotation(
            network, sensor, Annotation.Action.MAINTENANCE, time, rows.get(50).time(), null, null));
  }

  private List<Integer> flaggedSteps(String network) {
    List<JsonNode> steps = outputs.of(DENOISED, network).stream().distinct().toList();
    assertThat(steps)
        .map(step -> step.get("id"))
        .as("one content for each id")
        .hasSize(STEPS)
        .doesNotHaveDuplicates();
    return IntStream.range(0, STEPS)
        .filter(i -> steps.get(i).path("reasons").path(sensor).asText().equals("maintenance"))
        .boxed()
        .toList();
  }

  private static List<Integer> steps(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  private void assertSameAsReplay(byte[] annotation) {
    outputs.all().replaceAll((place, messages) -> messages.stream().distinct().toList());
    assertThat(outputs.all())
        .isEqualTo(Outputs.direct(SETTINGS, List.of(annotation), Traffic.json(rows)).all());
    assertThat(flaggedSteps("net")).isEqualTo(steps(40, 50));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 25, 39})
  void anEarlyOneGivesTheResultsOfAReplay(int sentAt) throws Exception {
    start(null);
    send(0, sentAt);
    topics.write(maintenance("net", 40), 1000L * sentAt);
    send(sentAt, STEPS);
    job.listen(2, true);
    job.endInput();

    assertSameAsReplay(maintenance("net", 40));
  }

  @Test
  void soDoesOneThatIsSentWhileTheJobIsDown() throws Exception {
    start(null);
    send(0, 25);
    Operators.Snapshot checkpoint = job.checkpoint();
    send(25, 30);
    topics.write(maintenance("net", 40), 33_000);
    start(checkpoint);
    send(25, STEPS);
    job.endInput();

    assertSameAsReplay(maintenance("net", 40));
  }

  @Test
  void aLateOneHoldsFromThenOnButOnlyOnceACheckpointHasIt() throws Exception {
    start(null);
    send(0, 35);
    topics.write(maintenance("net", 22), 35_000);
    send(35, STEPS);
    job.listen(1, false);
    assertThat(outputs.count(DENOISED)).isEqualTo(35);
    assertThat(outputs.status()).noneMatch(record -> record.has("offset"));

    job.listen(1, true);

    assertThat(flaggedSteps("net")).isEqualTo(steps(35, 50));
    assertThat(outputs.status())
        .filteredOn(record -> record.has("offset"))
        .map(record -> record.get("matched").asBoolean())
        .containsExactly(true);
  }

  /** The first run has passed step 35 without it. A crash may come at any stage of what follows. */
  @ParameterizedTest
  @CsvSource({
    "unread, 39",
    "read, 39",
    "failed, 39",
    "unconfirmed, 35",
    "confirmed, 35",
    "later, 35"
  })
  void outputsAfterACrashAreTheSameWheneverALateOneCame(String stage, int firstFlagged)
      throws Exception {
    start(null);
    send(0, 25);
    Operators.Snapshot restored = job.checkpoint();
    int resumeAt = 25;
    send(25, 35);
    topics.write(maintenance("net", null), 35_000);
    send(35, stage.equals("unread") ? 35 : 42);
    if (stage.equals("failed")) {
      job.startCheckpoint();
    } else if (!stage.endsWith("read")) {
      restored = stage.equals("unconfirmed") ? job.startCheckpoint() : job.checkpoint();
      resumeAt = 42;
    }
    send(42, stage.equals("unread") ? 42 : 46);
    if (stage.equals("later")) {
      restored = job.checkpoint();
      resumeAt = 46;
    }

    start(restored);
    send(resumeAt, STEPS);
    job.endInput();

    assertThat(flaggedSteps("net")).isEqualTo(steps(firstFlagged, 50));
  }

  @Test
  void withoutYoungerReadingsAResumedJobTakesItOnceItHasCaughtUp() throws Exception {
    start(null);
    send(0, 25);
    Operators.Snapshot checkpoint = job.checkpoint();
    send(25, 35);
    topics.write(maintenance("net", 22), 500_000);

    start(checkpoint);
    send(25, 35);
    job.listen(3, true);
    send(35, STEPS);

    assertThat(flaggedSteps("net")).isEqualTo(steps(35, 50));
  }

  @Test
  void oneWithoutANetworkReachesThoseThatAppearAfterARestart() throws Exception {
    topics.write(maintenance(null, 40), 0);
    start(null);
    send(0, 10);
    start(job.checkpoint());
    send(10, STEPS);
    job.send(Traffic.rows("later", 4, STEPS));

    assertThat(flaggedSteps("net")).isEqualTo(steps(40, 50));
    assertThat(flaggedSteps("later")).isEqualTo(steps(40, 50));
  }

  @Test
  void aBadOneIsRejectedOnceWithItsCauseAndHoldsUpNothing() throws Exception {
    start(null);
    topics.write("{\"netwrok\":\"net\",\"sensor\":\"*\",\"action\":\"remove\"}".getBytes(UTF_8), 0);
    topics.write(null, 0);
    send(0, 30);
    start(job.checkpoint());
    send(30, STEPS);

    assertThat(outputs.of(REJECTED, ""))
        .map(
            one ->
                Stream.of("topic", "offset", "reason")
                    .map(member -> one.get(member).asText())
                    .toList())
        .containsExactly(
            List.of("lrss.annotations", "0", "invalid"), List.of("lrss.annotations", "1", "empty"));
    assertThat(outputs.of(REJECTED, "").get(0).get("detail").asText()).contains("netwrok");
    assertThat(flaggedSteps("net")).isEmpty();
  }
}
