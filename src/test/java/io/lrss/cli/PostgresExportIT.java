package io.lrss.cli;

import static io.lrss.export.postgres.PostgresServer.PASSWORD;
import static io.lrss.export.postgres.PostgresServer.query;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.bench.ExportBench;
import io.lrss.export.ScriptedJob;
import io.lrss.export.postgres.PostgresServer;
import io.lrss.kafka.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.table.CleanCsv;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.util.PSQLException;

/** The export with a real broker and a real database. */
class PostgresExportIT {
  private static final String VALUES =
      """
      SELECT to_char(time AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'), network, sensor, raw,
             flag, reason, incident, value, error FROM lrss_values""";

  private static PostgresServer server;
  private static EmbeddedKafka broker;

  @TempDir Path folder;
  private String url;
  private String prefix;
  private KafkaSettings kafka;

  @BeforeAll
  static void start(@TempDir Path shared) throws Exception {
    server = new PostgresServer();
    broker = EmbeddedKafka.start(shared.resolve("kafka"), 0);
  }

  @AfterAll
  static void stop() throws Exception {
    if (broker != null) {
      broker.close();
    }
    if (server != null) {
      server.close();
    }
  }

  @BeforeEach
  void prepare(TestInfo test) throws SQLException {
    url = server.newDatabase();
    prefix = test.getTestMethod().orElseThrow().getName();
    kafka =
        Settings.DEFAULTS
            .with("bootstrap-servers", broker.bootstrapServers())
            .with("topic-prefix", prefix)
            .kafka();
  }

  private void send(Topic topic, Stream<String> messages) {
    Topics.ensure(kafka, List.of(Topic.DENOISED, Topic.ALERTS, topic));
    try (var producer =
        new KafkaProducer<>(
            kafka.clientProperties(), new StringSerializer(), new StringSerializer())) {
      messages.forEach(
          message -> producer.send(new ProducerRecord<>(kafka.topic(topic), "key", message)));
    }
  }

  private void sendSteps(ScriptedJob job, int from, int to) {
    send(Topic.DENOISED, IntStream.range(from, to).mapToObj(t -> job.step(t).toString()));
  }

  private Object[] onTopics(Object... words) {
    return Stream.concat(
            Stream.of(words),
            Stream.of("--bootstrap-servers", broker.bootstrapServers(), "--topic-prefix", prefix))
        .toArray();
  }

  private static Cli succeed(Object... arguments) {
    Cli result = Cli.run(arguments);
    assertThat(result.exit()).as(result.err()).isZero();
    return result;
  }

  private void awaitCount(String rows, int count) {
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(200))
        .ignoreException(PSQLException.class)
        .untilAsserted(
            () ->
                assertThat(query(url, "SELECT count(*) FROM " + rows)).containsExactly("" + count));
  }

  /** The two write numbers in different ways. */
  private static List<String> canonical(Stream<String> rows) {
    Pattern number = Pattern.compile("(?<=,)-?[0-9.]+([eE][-+]?\\d+)?(?=,|$)");
    return rows.map(
            row -> number.matcher(row).replaceAll(n -> Double.valueOf(n.group()).toString()))
        .sorted()
        .toList();
  }

  private void assertHolds(Path csv) throws IOException, SQLException {
    List<String> expected = canonical(Files.readAllLines(csv).stream().skip(1));
    List<String> stored = canonical(query(url, VALUES).stream());
    assertThat(stored).hasSameSizeAs(expected);
    IntStream.range(0, stored.size())
        .forEach(k -> assertThat(stored.get(k)).isEqualTo(expected.get(k)));
  }

  @Test
  void aKillAndAnOutageLoseAndDoubleNothing() throws Exception {
    ScriptedJob job = new ScriptedJob(2400);
    job.spoil(0, 600, 760, t -> job.truth[0][t] + 2);
    job.spoil(4, 1300, 1400, t -> t == 1350 ? Double.NaN : 0);
    var offset = job.fires("offset", 615, 650, 0).ends("recovered", 770, 800);
    var dismissed = job.fires("drift", 900, 950, 2).ends("dismissed", 1100, 1100);
    job.fires("sensor-stuck", 1300, 1324, 4).ends("recovered", 1420, 1420);
    Object[] command = onTopics("export", "--postgres", url, "--verbose");
    sendSteps(job, 0, 700);

    try (LrssProcess export = LrssProcess.java(folder, Lrss.class, command)) {
      awaitCount("lrss_values WHERE flag = 4", 50);
      send(Topic.FAULTS, Stream.of(offset.firing(), "not ours"));
      awaitCount("lrss_values WHERE flag = 4", 100);
      send(Topic.FAULTS, Stream.of(offset.resolving(), dismissed.firing()));
      sendSteps(job, 700, 1000);
      awaitCount("lrss_values WHERE sensor = 'a' AND flag > 1", 160);
      export.awaitNote("which lrss did not write");
      sendSteps(job, 1000, 1350);
    }
    try (LrssProcess export = LrssProcess.java(folder, Lrss.class, command)) {
      awaitCount("lrss_values", 6 * 1350);
      export.awaitNote("writing to");
      server.crash();
      // A job that restarts may also send steps again.
      sendSteps(job, 640, 2400);
      send(Topic.FAULTS, Stream.of(dismissed.resolving(), offset.firing()));
      send(Topic.ALERTS, job.messages(Topic.ALERTS));
      try {
        export.awaitNote("waiting for PostgreSQL");
      } finally {
        server.start();
      }
      awaitCount("lrss_incidents WHERE settled", 3);
      awaitCount("lrss_values", 6 * 2400);
      assertThat(export.stop()).isZero();
      assertThat(export.err() + export.out()).doesNotContain(PASSWORD, "did not write");
    }

    Path csv = folder.resolve("topics.csv");
    assertThat(succeed(onTopics("export", "--csv", csv)).err()).contains("skipped 1 records");
    assertHolds(csv);
    assertThat(query(url, "SELECT count(*) FROM lrss_values WHERE sensor = 'c' AND flag > 1"))
        .containsExactly("0");
    assertThat(query(url, "SELECT sensor, status, outcome FROM lrss_incidents ORDER BY 1"))
        .containsExactly("a,resolved,recovered", "c,resolved,dismissed", "e,resolved,recovered");
  }

  @Test
  void theOffsetsAreCommittedWithTheRowsOrNotAtAll() throws Exception {
    ScriptedJob job = new ScriptedJob(30);
    Object[] once = onTopics("export", "--postgres", url, "--once");
    sendSteps(job, 0, 10);
    succeed(once);
    sendSteps(job, 10, 30);
    query(url, "ALTER TABLE lrss_offsets ADD CONSTRAINT refuse CHECK (next_offset <= 10)");

    assertThat(Cli.run(once).err()).contains("violates check constraint");
    assertThat(query(url, "SELECT count(*) FROM lrss_values")).containsExactly("60");

    // Rows that the user has deleted show where the export resumes.
    query(url, "ALTER TABLE lrss_offsets DROP CONSTRAINT refuse; DELETE FROM lrss_values");
    succeed(once);
    assertThat(query(url, "SELECT count(*) FROM lrss_values")).containsExactly("120");

    query(url, "UPDATE lrss_offsets SET topic_id = 'an earlier topic of this name'");
    succeed(once);
    assertThat(query(url, "SELECT count(*) FROM lrss_values")).containsExactly("180");
  }

  @Test
  void anIncidentThatOnlyTheStatusTopicStillHoldsIsRevisedUntilItsLateEnd() throws Exception {
    ScriptedJob job = new ScriptedJob(900);
    job.spoil(0, 500, 900, t -> job.truth[0][t] + 2);
    var fault = job.fires("offset", 500, 550, 0).ends("accepted", 700, 700);
    Object[] once = onTopics("export", "--postgres", url, "--once");
    String flagged = "SELECT count(*) FROM lrss_values WHERE flag > 1";
    sendSteps(job, 0, 900);
    send(Topic.STATUS, Stream.of("{\"checkpointMillis\":10}", fault.firing(), fault.firing()));

    assertThat(succeed(once).err()).doesNotContain("skipped");
    assertThat(query(url, flagged)).containsExactly("400");

    send(Topic.FAULTS, Stream.of(fault.firing(), fault.resolving()));
    succeed(once);
    assertThat(query(url, flagged)).containsExactly("200");
  }

  @Test
  void namesStayData() throws Exception {
    String drop = "x'); DROP TABLE lrss_values; --";
    List<String> sensors =
        List.of(drop, "\\.\n\t\\N", "{\"é\",?}$1%s", "nul\0", "NULL", "\uD83C\uDF0A".repeat(256));
    ScriptedJob job = new ScriptedJob(drop, sensors, 500);
    job.spoil(2, 300, 500, t -> job.truth[2][t] + 2);
    job.fires("offset", 310, 340, 2);

    succeed("export", job.write(folder), "--postgres", url);

    assertThat(query(url, "SELECT DISTINCT sensor FROM lrss_values"))
        .containsExactlyInAnyOrderElementsOf(
            sensors.stream().map(s -> s.replace('\0', '\uFFFD')).toList());
    assertThat(
            query(
                url,
                "SELECT network, sensor, count(*) FROM lrss_values WHERE error < 0.2 GROUP BY 1, 2"))
        .containsExactly(drop + "," + sensors.get(2) + ",200");
  }

  @Test
  void aRefusalNamesItsCauseAndNotThePassword() throws IOException {
    new ScriptedJob(3).write(folder);
    String closed = "postgres://lrss:" + PASSWORD + "@127.0.0.1:" + LrssProcess.unusedPort();
    Map.of(
            url.replace(PASSWORD, "wrong" + PASSWORD),
            "password authentication failed",
            url + "0",
            "does not exist",
            "jdbc:" + url.replaceFirst("//.*@", "//") + "?user=nobody&password=" + PASSWORD,
            "\"nobody\"",
            closed,
            "refused")
        .forEach(
            (address, cause) -> {
              Cli result = Cli.run("export", folder, "--postgres", address, "--verbose");
              assertThat(result.exit()).isEqualTo(1);
              assertThat(result.err())
                  .contains("lrss: PostgreSQL at 127.0.0.1:", cause)
                  .doesNotContain("s3cr");
            });
  }

  @Test
  @Tag("slow")
  @Tag("benchmark")
  void theBenchmarkPrintsItsRatesAndLeavesNothing() throws Exception {
    StringWriter out = new StringWriter();

    new ExportBench(url, true).print(new PrintWriter(out));

    assertThat(out.toString()).containsPattern("the topics( \\| [0-9.]+){2} \\|");
    assertThat(query(url, "SELECT tablename FROM pg_tables WHERE tablename ~ 'lrss'")).isEmpty();
  }

  private static List<String> manual(String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Path.of("docs", "export.md"), UTF_8))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private Object[] manualCommand(String start) throws IOException {
    String line =
        manual("sh").stream()
            .flatMap(String::lines)
            .filter(l -> l.startsWith(start))
            .findFirst()
            .orElseThrow();
    return Stream.of(line.replaceFirst(" *#.*", "").split(" "))
        .skip(1)
        .map(
            word ->
                word.contains("://")
                    ? url
                    : word.matches("out|.*\\.csv") ? folder.resolve(word) : word)
        .toArray();
  }

  @Test
  void theManualsRecipeLeadsFromACsvToADashboard() throws Exception {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(12, 1));
    List<String> sensors =
        network.sensors().stream().map(s -> s.replace(network.sensors().get(3), "brest")).toList();
    StringBuilder table = new StringBuilder(CleanCsv.header(sensors));
    for (int t = 0; t < 900; t++) {
      double[] readings = network.next();
      readings[3] += t >= 810 ? 8 : 0;
      table.append(CleanCsv.row(ScriptedJob.time(t), readings));
    }
    Files.writeString(folder.resolve("coast.csv"), table);

    succeed(manualCommand("lrss replay"));
    succeed(manualCommand("lrss export out --csv"));
    for (Topic topic : List.of(Topic.DENOISED, Topic.ALERTS, Topic.FAULTS, Topic.GRAPHS)) {
      send(topic, Files.readAllLines(folder.resolve("out/" + topic.word() + ".jsonl")).stream());
    }
    succeed(
        onTopics(
            Stream.concat(
                    Stream.of(manualCommand("lrss export --postgres")),
                    Stream.of("--once", "--edges-every=6h"))
                .toArray()));

    assertHolds(folder.resolve("data.csv"));
    List<String> queries = List.of(manual("sql").get(0).split(";\n"));
    assertThat(queries).hasSize(3);
    List<String> chart = query(url, queries.get(0));
    assertThat(chart).hasSize(900);
    String[] first = chart.get(810).split(",");
    assertThat(Double.parseDouble(first[1]) - Double.parseDouble(first[2])).isBetween(7.0, 9.0);
    assertThat(query(url, queries.get(1))).singleElement().asString().startsWith("coast,brest,");
    assertThat(query(url, queries.get(2)))
        .hasSize(24)
        .anyMatch(row -> row.matches("coast,brest,2026-04,(50|4\\d)\\.\\d"));
    String edges = "SELECT count(DISTINCT time), count(*), sum(weight::numeric) FROM lrss_edges";
    List<String> kept = query(url, edges);
    assertThat(kept.get(0)).startsWith("3,");

    succeed("export", folder.resolve("out"), "--postgres", url, "--edges-every=6h");
    assertHolds(folder.resolve("data.csv"));
    assertThat(query(url, edges)).isEqualTo(kept);
  }
}
