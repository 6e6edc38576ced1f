package io.lrss.local;

import static io.lrss.settings.Topic.DENOISED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.flink.Traffic;
import io.lrss.format.avro.AvroRecords;
import io.lrss.format.avro.MockRegistry;
import io.lrss.kafka.OutputTopics;
import io.lrss.kafka.Topics;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator sees of the service when its brokers and topics let it down. */
class ServiceIT {
  private static final List<byte[]> ROWS = Traffic.json(Traffic.rows("net", 4, 60));

  private static TestBrokers brokers;

  @TempDir Path folder;

  @BeforeAll
  static void startBroker(@TempDir Path folder) throws Exception {
    brokers = new TestBrokers(folder);
  }

  @AfterAll
  static void stopBroker() {
    brokers.close();
  }

  private Settings settings(String prefix, String properties) throws Exception {
    Path file = Files.writeString(folder.resolve("kafka.properties"), properties);
    return Settings.DEFAULTS
        .with("bootstrap-servers", brokers.servers())
        .with("kafka-properties", file.toString())
        .with("topic-prefix", prefix)
        .with("data-dir", folder.resolve("data").toString())
        .with("parallelism", "2")
        .with("checkpoint-interval", "200ms");
  }

  private static void send(String prefix, int partition, List<byte[]> records) {
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            // A new partition refuses a batch for good if a later one reaches it first.
            Map.of(
                "bootstrap.servers", brokers.servers(), "max.in.flight.requests.per.connection", 1),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      records.forEach(
          value ->
              producer.send(new ProducerRecord<>(prefix + ".readings", partition, null, value)));
    }
  }

  private static long committed(String prefix) throws Exception {
    OffsetAndMetadata offset =
        brokers
            .admin()
            .listConsumerGroupOffsets(prefix)
            .partitionsToOffsetAndMetadata()
            .get()
            .get(new TopicPartition(prefix + ".readings", 0));
    return offset == null ? 0 : offset.offset();
  }

  @Test
  void aPartitionWithoutALeaderIsNamedAndWhatWaitsForItCountsAsLag() throws Exception {
    String problem = "partition lead.readings-1 has no leader";
    try (ServiceRun run = new ServiceRun(settings("lead", "partition.discovery.interval.ms=300"))) {
      send("lead", 0, ROWS.subList(0, 30));
      run.await(() -> committed("lead") == 30);
      try (AutoCloseable second = brokers.startSecond()) {
        NewPartitions onSecond = NewPartitions.increaseTo(2, List.of(List.of(2)));
        brokers.admin().createPartitions(Map.of("lead.readings", onSecond)).all().get();
        // Once a record has come from it, the consumer needs no leader to know its position.
        send("lead", 1, ROWS.subList(30, 31));
        run.await(() -> run.metric("lrss_records_total") == 31);
      }
      run.awaitProblem(problem);
      send("lead", 0, ROWS.subList(31, 60));
      run.await(() -> run.metric("lrss_partition_leaderless") == 1 && run.metric("lrss_lag") == 29);
      run.awaitCheckpoints(5);
      assertThat(committed("lead")).isEqualTo(30);

      try (AutoCloseable second = brokers.startSecond()) {
        run.awaitHealthy();
        run.awaitOutputs(DENOISED, 60);
        run.await(() -> committed("lead") == 59);
        assertThat(run.notes()).containsOnlyOnce("unhealthy: " + problem, "resolved: " + problem);
      }
    }
  }

  @Test
  void recordsWaitForTheSchemaRegistryEvenThroughARestart() throws Exception {
    Schema schema =
        AvroRecords.schema(
            "{'name':'ts','type':'long'},{'name':'a','type':'double'},{'name':'b','type':'double'}");
    List<byte[]> rows = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      GenericRecord row =
          AvroRecords.record(schema, 1_772_359_200L + 60 * i, Math.sin(i), Math.cos(i));
      rows.add(AvroRecords.framed(1 + i / 30, AvroRecords.plain(row)));
    }
    try (MockRegistry registry = new MockRegistry()) {
      registry.register(1, schema);
      registry.register(2, schema);
      Settings settings =
          settings("avro", "").with("format", "avro").with("schema-registry", registry.url());
      try (ServiceRun run = new ServiceRun(settings)) {
        send("avro", 0, rows.subList(0, 25));
        run.await(() -> committed("avro") == 25);
        registry.failWith(503);
        send("avro", 0, rows.subList(25, 60));
        run.awaitProblem("gives no schema (HTTP 503)");
        run.await(() -> committed("avro") == 30);
        assertThat(run.status().json() + run.notes()).doesNotContain(MockRegistry.PASSWORD);
        run.stop();
      }
      try (ServiceRun run = new ServiceRun(settings)) {
        run.awaitProblem("gives no schema (HTTP 503)");
        run.awaitCheckpoints(2);
        registry.failWith(0);
        run.awaitHealthy();
        run.awaitOutputs(DENOISED, 60);
        run.await(() -> committed("avro") == 60);
        assertThat(run.metric("lrss_rejected_total")).isZero();
      }
    }
  }

  @Test
  void aDeletedOutputIsNamedAndCreatedAgainAndReplacedReadingsEndTheService() throws Exception {
    Settings settings = settings("gone", "");
    try (ServiceRun run = new ServiceRun(settings)) {
      send("gone", 0, ROWS.subList(0, 30));
      run.awaitOutputs(DENOISED, 30);
      try (AutoCloseable denial = brokers.deny(TOPIC, "gone.denoised", AclOperation.CREATE)) {
        brokers.admin().deleteTopics(List.of("gone.denoised")).all().get();
        run.awaitProblem("the topic gone.denoised does not exist and cannot be created");
        send("gone", 0, ROWS.subList(30, 60));
      }
      run.awaitHealthy();
      run.awaitOutputs(DENOISED, 30);
      assertThat(run.notes())
          .contains("warning: the topic gone.denoised was deleted, and has been created again");

      brokers.admin().deleteTopics(List.of("gone.readings")).all().get();
      run.await(() -> !Topics.missing(settings.kafka(), List.of(Topic.READINGS)).isEmpty());
      Topics.ensure(settings.kafka(), List.of(Topic.READINGS));
      assertThatThrownBy(() -> run.await(() -> false))
          .hasMessageStartingWith("the topic gone.readings was deleted and created again");
    }
  }

  @Test
  void expiredReadingsAreCountedAndTheRestAreReadEvenWithStartFromLatest() throws Exception {
    Settings settings = settings("old", "").with("start-from", "latest");
    try (ServiceRun run = new ServiceRun(settings)) {
      run.awaitHealthy();
      send("old", 0, ROWS.subList(0, 25));
      run.awaitOutputs(DENOISED, 25);
      run.stop();
    }
    send("old", 0, ROWS.subList(25, 60));
    TopicPartition partition = new TopicPartition("old.readings", 0);
    brokers.admin().deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(28))).all().get();
    try (ServiceRun run = new ServiceRun(settings)) {
      run.await(
          () ->
              run.metric("lrss_expired_records_total") > 0
                  && run.metric("lrss_records_total") == 32);
      assertThat(run.notes())
          .anyMatch(note -> note.contains(" 3 record(s) expired from old.readings"));
    }
  }

  @Test
  void recordsThatNoReaderTakesAreAStallThoughCheckpointsComplete() throws Exception {
    Settings settings = settings("stall", "partition.discovery.interval.ms=-1");
    try (ServiceRun run = new ServiceRun(settings, Duration.ofSeconds(1))) {
      run.awaitHealthy();
      brokers
          .admin()
          .createPartitions(Map.of("stall.readings", NewPartitions.increaseTo(2)))
          .all()
          .get();
      run.await(
          () ->
              brokers
                      .admin()
                      .describeTopics(List.of("stall.readings"))
                      .allTopicNames()
                      .get()
                      .get("stall.readings")
                      .partitions()
                      .size()
                  == 2);
      send("stall", 1, ROWS);
      run.await(() -> run.metric("lrss_lag") >= 60);
      run.awaitProblem("records are waiting");
      assertThat(run.status().prometheus()).contains("\nlrss_up 0\n", "\nlrss_lag 60\n");
    }
  }

  @Test
  void anAccountThatMayOnlyWriteTheOlderOutputsGoesOnWithoutFaults() throws Exception {
    Settings settings =
        settings("acl", "transaction.timeout.ms=5000").with("delivery", "exactly-once");
    Topics.ensure(settings.kafka(), Topic.REQUIRED_OUTPUTS);
    brokers.deny(TOPIC, "acl.faults", AclOperation.ALL);
    brokers.deny(TRANSACTIONAL_ID, "acl.faults", AclOperation.ALL);
    brokers.deny(TOPIC, "acl.annotations", AclOperation.READ);
    brokers.deny(TOPIC, "acl.status", AclOperation.ALL);
    brokers.deny(TOPIC, "acl.history", AclOperation.ALL);
    brokers.deny(TOPIC, "acl.graphs", AclOperation.READ);
    brokers.deny(TOPIC, "acl.graphs", AclOperation.DESCRIBE_CONFIGS);
    try (ServiceRun run = new ServiceRun(settings)) {
      send("acl", 0, ROWS);
      run.awaitOutputs(DENOISED, 60);
      run.awaitHealthy();
      assertThat(run.status().prometheus()).contains("\nlrss_faults_topic_writable 0\n");
      assertThat(run.notes())
          .anyMatch(note -> note.startsWith("warning: going on without acl.faults"))
          .anyMatch(
              note -> note.matches("warning: going on without acl.annotations .* may not read it"))
          .anyMatch(note -> note.startsWith("warning: going on without acl.status"))
          .anyMatch(note -> note.startsWith("warning: transaction.timeout.ms"));
    }
  }

  @Test
  void eachWayOfRefusingTheFaultsTopicIsFound() throws Exception {
    brokers.deny(TOPIC, "a.faults", AclOperation.CREATE);
    brokers.deny(TOPIC, "b.faults", AclOperation.WRITE);
    brokers.deny(TRANSACTIONAL_ID, "c.faults", AclOperation.ALL);
    List<String> warnings = new ArrayList<>();
    for (String prefix : List.of("a", "b", "c", "d")) {
      Settings settings = settings(prefix, "").with("delivery", "exactly-once");
      warnings.add(OutputTopics.prepare(settings.kafka()).faultsWarning().orElse("none"));
    }
    assertThat(warnings)
        .satisfiesExactly(
            a -> assertThat(a).contains("cannot be created"),
            b -> assertThat(b).contains("may not write"),
            c -> assertThat(c).contains("transactional ids"),
            d -> assertThat(d).isEqualTo("none"));
  }

  @Test
  void metricsByNetworkAreCappedEscapedDocumentedAndOutliveARestart() throws Exception {
    Settings settings = settings("met", "").with("metric-networks", "3");
    String label = "{network=\"a \\\"b\\\" \\\\ é\"}";
    List<Reading> rows = new ArrayList<>(Traffic.rows("a \"b\" \\ é", 4, 40));
    rows.set(30, Traffic.firstValue(rows.get(30)));
    rows.add(rows.get(0));
    String text;
    try (ServiceRun run = new ServiceRun(settings)) {
      send("met", 0, Traffic.json(rows));
      run.await(
          () ->
              run.metric("lrss_steps_total") == 40
                  && run.metric("lrss_network_rejected_total") == 1);
      run.stop();
    }
    try (ServiceRun run = new ServiceRun(settings)) {
      run.awaitHealthy();
      assertThat(run.status().metrics().get("lrss_network_step_age_seconds").get(label))
          .isGreaterThan(10 * 365 * 86400.0);
      List<Reading> more = Traffic.rows("a \"b\" \\ é", 4, 50);
      send("met", 0, Traffic.json(List.of(Traffic.firstValue(more.get(40)), rows.get(0))));
      send("met", 0, Traffic.json(more.subList(41, 50)));
      send("met", 0, Traffic.json(Traffic.networks(9, 4, 25)));
      send("met", 0, List.of("{".getBytes(UTF_8)));
      run.awaitOutputs(DENOISED, 50 + 9 * 25);
      run.await(
          () ->
              run.metric("lrss_network_rejected_total") == 2
                  && run.metric("lrss_fills_total") == 3);
      text = run.status().prometheus();
      run.status()
          .metrics()
          .forEach(
              (family, series) ->
                  assertThat(series.size())
                      .isLessThanOrEqualTo(family.startsWith("lrss_network_") ? 4 : 99));
    }
    assertThat(text)
        .contains(
            "lrss_network_fills_total" + label + " 3\n",
            "lrss_network_rejected_total" + label + " 1\n",
            "lrss_network_rejected_total{network=\"(other)\"} 1\n",
            "lrss_network_lag_seconds" + label,
            "lrss_network_firing_alerts" + label);
    String manual = Files.readString(Path.of("docs/operations.md"));
    text.lines()
        .filter(line -> line.startsWith("# TYPE "))
        .forEach(line -> assertThat(manual).contains("`" + line.split(" ")[2]));
    Promtool.assertPasses(text, "check", "metrics");
  }
}
