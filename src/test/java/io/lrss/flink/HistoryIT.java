package io.lrss.flink;

import static io.lrss.settings.Topic.ALERTS;
import static io.lrss.settings.Topic.DENOISED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.Recipe;
import io.lrss.cli.Cli;
import io.lrss.kafka.HistoryTopic;
import io.lrss.network.Arrival;
import io.lrss.network.Reading;
import io.lrss.network.ReadingEvent;
import io.lrss.notify.MockReceiver;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.table.CleanCsv;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A job whose feed needs paths learns from a table first, as it would on a cluster. */
@ExtendWith(SharedBroker.Resolver.class)
class HistoryIT {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("window", "20");
  private static final int PAST = 90;

  private final List<Reading> rows = Traffic.rows("net", 5, PAST + 20);

  @TempDir Path folder;

  /** Two sensors fall silent in the history, and one of them comes back. */
  HistoryIT() {
    rows.subList(30, 50).forEach(row -> row.values()[0] = Double.NaN);
    rows.subList(35, rows.size()).forEach(row -> row.values()[1] = Double.NaN);
  }

  private Path table() throws IOException {
    return Files.writeString(
        folder.resolve("net.csv"),
        rows.stream()
            .limit(PAST)
            .map(row -> CleanCsv.row(row.time(), row.values()))
            .collect(Collectors.joining("", CleanCsv.header(rows.get(0).sensors()), "")));
  }

  /** Every sensor is under a member that only the job's paths find. */
  private List<byte[]> live(int from, int to) {
    return Traffic.json(rows.subList(from, to)).stream()
        .map(json -> new String(json, UTF_8).replace("\"values\"", "\"probes\"").getBytes(UTF_8))
        .toList();
  }

  @Test
  void historyComesFirstAndOnceAndOnlyWhatIsOpenAtItsEndIsSent(SharedBroker broker)
      throws Exception {
    try (JobRun run = broker.prepare(SETTINGS.with("value-path", "probes"), 1);
        MockReceiver receiver = new MockReceiver()) {
      Object[] notify = {"notify", "--once", "--webhook", receiver.url()};
      assertThat(run.lrss(notify).exit()).isZero();
      run.send(live(PAST, PAST + 10), i -> 0);
      Recipe recipe =
          Recipe.of("Go live with history", "lrss publish")
              .with("barn.csv", table())
              .with("kafka-1:9092", run.settings().kafka().bootstrapServers());
      assertThat(
              Cli.run(recipe.arguments("--topic-prefix", run.settings().kafka().groupId())).out())
          .contains("sent 90 messages");

      run.start(2, null);
      run.awaitOutputs(
          so -> so.count(DENOISED) == PAST + 10 && run.metric("lrss_loading_history") == 0);
      run.start(2, run.stopWithSavepoint(folder));
      run.send(live(PAST + 10, PAST + 20), i -> 0);

      run.assertOutputs(Outputs.direct(SETTINGS, Traffic.json(rows)));
      List<JsonNode> alerts = run.outputs().of(ALERTS, "net");
      assertThat(alerts).hasSize(3);
      run.lrss(notify);
      run.lrss(notify);
      assertThat(receiver.requests())
          .map(MockReceiver.Request::json)
          .containsExactly(alerts.get(1));

      expireAlerts(run);
      run.lrss("notify", "--once", "--webhook", receiver.url(), "--name", "a-year-later");
      assertThat(receiver.requests())
          .map(MockReceiver.Request::json)
          .containsExactly(alerts.get(1), alerts.get(1));

      Cli publish = run.lrss("publish", table());
      assertThat(publish.err()).contains("the job cannot read 90 of the 90 messages", "--history");
      assertThat(publish.out()).isEmpty();
      assertThat(publish.exit()).isOne();
    }
  }

  @Test
  void aReaderThatResumesInTheMidstOfTheHistoryGoesOnFromThere(SharedBroker broker)
      throws Exception {
    try (JobRun run = broker.prepare(SETTINGS, 1)) {
      run.lrss("publish", "--history", table());
      List<Instant> times = new ArrayList<>();

      List<KafkaPartitionSplit> state = read(run.settings(), List.of(), times, 40);
      assertThat(times).hasSize(40);
      state = read(run.settings(), state, times, Integer.MAX_VALUE);
      read(run.settings(), state, times, Integer.MAX_VALUE);

      assertThat(times).isEqualTo(rows.stream().limit(PAST).map(Reading::time).toList());
    }
  }

  /** Starts a reader from a state, before a live feed that has ended, and gives its next state. */
  private static List<KafkaPartitionSplit> read(
      Settings settings, List<KafkaPartitionSplit> state, List<Instant> times, int limit)
      throws Exception {
    SourceReader<ReadingEvent, KafkaPartitionSplit> live =
        stub(
            SourceReader.class,
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "pollNext" -> InputStatus.END_OF_INPUT;
                  case "snapshotState" -> List.of();
                  default -> null;
                });
    ReaderOutput<ReadingEvent> output =
        stub(
            ReaderOutput.class,
            (proxy, method, arguments) -> times.add(((Arrival) arguments[0]).reading().time()));
    HistoryTopic.Range range = HistoryTopic.find(settings.kafka()).orElseThrow();
    try (HistoryFirstReader reader =
        new HistoryFirstReader(live, settings, range, new UnregisteredMetricsGroup())) {
      if (!state.isEmpty()) {
        reader.addSplits(state);
      }
      reader.start();
      await()
          .atMost(Duration.ofMinutes(3))
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> times.size() >= limit || reader.pollNext(output) == InputStatus.END_OF_INPUT);
      return reader.snapshotState(1);
    }
  }

  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  private static <T> T stub(Class<? super T> type, InvocationHandler handler) {
    return (T) Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }

  private static void expireAlerts(JobRun run) throws Exception {
    KafkaSettings kafka = run.settings().kafka();
    try (Admin admin = Admin.create(kafka.clientProperties())) {
      TopicPartition alerts = new TopicPartition(kafka.topic(ALERTS), 0);
      admin.deleteRecords(Map.of(alerts, RecordsToDelete.beforeOffset(-1))).all().get();
    }
  }
}
