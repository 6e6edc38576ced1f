package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.GRAPHS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.kafka.OutputTopics;
import io.lrss.network.Reading;
import io.lrss.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Ways in which the connector or the broker could stop the job or wear the broker down. */
@ExtendWith(SharedBroker.Resolver.class)
class KafkaFaultsIT {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("window", "30");
  private static final Settings EXACT = SETTINGS.with("delivery", "exactly-once");

  @TempDir Path folder;

  @Test
  void aDiscoveryThatOutlastsItsIntervalStopsNothing(SharedBroker broker) throws Exception {
    Path properties = Files.writeString(folder.resolve("p"), "partition.discovery.interval.ms=1");
    Settings settings = SETTINGS.with("kafka-properties", properties.toString());
    List<byte[]> records = Traffic.json(Traffic.rows("net", 4, 30));
    try (JobRun run = broker.prepare(settings, 1);
        Admin admin = Admin.create(run.settings().kafka().clientProperties())) {
      run.start(1, null);
      // Several discoveries find the new partition before the first of them has assigned it.
      admin.createPartitions(Map.of(run.topic(), NewPartitions.increaseTo(2))).all().get();
      run.awaitOutputs(any -> run.metric("lrss_partitions") > 1);
      run.send(records, i -> i % 2);
      run.assertOutputs(Outputs.direct(run.settings(), records));
    }
  }

  @Test
  void messagesAreSplitToEachTopicsOwnLimit(SharedBroker broker) throws Exception {
    List<Reading> rows = new ArrayList<>();
    for (Reading row : Traffic.rows("wide", 200, 20)) {
      List<String> names = row.sensors().stream().map(s -> "plant/hall/".repeat(20) + s).toList();
      rows.add(new Reading(row.network(), row.time(), names, row.values()));
    }
    try (JobRun run = broker.prepare(SETTINGS, 1);
        Admin admin = Admin.create(run.settings().kafka().clientProperties())) {
      ConfigResource graphs =
          new ConfigResource(ConfigResource.Type.TOPIC, run.settings().kafka().topic(GRAPHS));
      ConfigEntry limit = new ConfigEntry("max.message.bytes", "40000");
      admin
          .incrementalAlterConfigs(
              Map.of(graphs, List.of(new AlterConfigOp(limit, AlterConfigOp.OpType.SET))))
          .all()
          .get();
      // The broker learns of it from the controller a moment later.
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> OutputTopics.prepare(run.settings().kafka()).maxMessageBytes(GRAPHS) < 40_000);
      run.send(Traffic.json(rows), i -> 0);
      run.replay();

      assertThat(run.outputs().of(DENOISED, "wide")).hasSize(20);
      assertThat(run.outputs().of(GRAPHS, "wide"))
          .flatMap(part -> part.get("nodes").findValuesAsText("id"))
          .containsExactlyInAnyOrderElementsOf(rows.get(0).sensors());
      assertThat(run.outputs().count(GRAPHS)).isGreaterThan(1);
    }
  }

  @Test
  void transactionalIdsAreReusedAndSurviveRescaling(SharedBroker broker) throws Exception {
    List<byte[]> records = Traffic.json(Traffic.networks(4, 4, 40));
    try (JobRun run = broker.prepare(EXACT.with("checkpoint-interval", "50ms"), 1);
        Admin admin = Admin.create(run.settings().kafka().clientProperties())) {
      run.start(1, null);
      for (int step = 0; step < 32; step++) {
        int closed = 4 * (step + 1);
        run.send(records.subList(4 * step, closed), i -> 0);
        // Each wait takes a checkpoint.
        run.awaitOutputs(outputs -> closed < 100 || outputs.count(DENOISED) == closed);
      }
      assertThat(transactions(admin, run)).hasSizeBetween(3, 9);
      run.start(2, run.stopWithSavepoint(folder));
      run.send(records.subList(128, 160), i -> 0);
      run.assertOutputs(Outputs.direct(run.settings(), records));
    }
  }

  @Test
  void aLaterTransactionUnderARestoredIdIsAborted(SharedBroker broker) throws Exception {
    List<byte[]> records = Traffic.json(Traffic.networks(6, 4, 30));
    try (JobRun run = broker.prepare(EXACT.with("checkpoint-interval", "1h"), 1);
        Admin admin = Admin.create(run.settings().kafka().clientProperties())) {
      run.send(records.subList(0, 150), i -> 0);
      run.start(2, null);
      run.awaitOutputs(any -> run.metric("lrss_steps_total") == 150);
      Path savepoint = run.stopWithSavepoint(folder);

      // What a run leaves that goes on from the savepoint, reuses the id and is killed.
      String id = run.settings().kafka().transactionalPrefix(GRAPHS) + "-1-0";
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(transactions(admin, run))
                      .anyMatch(
                          t ->
                              t.transactionalId().equals(id)
                                  && t.state() == TransactionState.COMPLETE_COMMIT));
      Properties properties = run.settings().kafka().clientProperties();
      properties.put("transactional.id", id);
      properties.put("transaction.timeout.ms", "900000");
      KafkaProducer<byte[], byte[]> killed =
          new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
      killed.initTransactions();
      killed.beginTransaction();
      killed
          .send(new ProducerRecord<>(run.settings().kafka().topic(DENOISED), "{}".getBytes(UTF_8)))
          .get();
      killed.close(Duration.ZERO);

      run.start(1, savepoint);
      // The one subtask that is left may have begun a transaction of its own, with its status.
      assertThat(transactions(admin, run))
          .filteredOn(t -> t.transactionalId().matches(".*-1-\\d+"))
          .anyMatch(t -> t.transactionalId().equals(id))
          .noneMatch(t -> t.state() == TransactionState.ONGOING);
      run.send(records.subList(150, 180), i -> 0);
      run.awaitOutputs(any -> run.metric("lrss_steps_total") == 30);
      run.stopWithSavepoint(folder);
      Outputs unbroken = Outputs.direct(run.settings(), records);
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(() -> assertThat(run.outputs().all()).isEqualTo(unbroken.all()));
    }
  }

  private static List<TransactionListing> transactions(Admin admin, JobRun run) throws Exception {
    String prefix = run.topic().replace("readings", "");
    return admin.listTransactions().all().get().stream()
        .filter(transaction -> transaction.transactionalId().startsWith(prefix))
        .toList();
  }
}
