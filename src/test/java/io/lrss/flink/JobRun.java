package io.lrss.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.cli.Cli;
import io.lrss.kafka.TopicReader;
import io.lrss.kafka.Topics;
import io.lrss.local.LocalCluster;
import io.lrss.local.LocalJob;
import io.lrss.pipeline.Counts;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A job with topics of its own on the real broker. */
final class JobRun implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Path folder;
  private final Settings settings;
  private final Outputs outputs = new Outputs();
  private final TopicReader reader;
  private LocalCluster flink;
  private LocalJob job;

  JobRun(Path folder, Settings settings, int partitions) throws Exception {
    this.folder = folder;
    this.settings = settings;
    try (Admin admin = Admin.create(settings.kafka().clientProperties())) {
      admin.createTopics(List.of(new NewTopic(topic(), partitions, (short) 1))).all().get();
    }
    Topics.ensure(settings.kafka());
    reader = new TopicReader(settings.kafka(), Topic.OUTPUTS, true);
  }

  Settings settings() {
    return settings;
  }

  String topic() {
    return settings.kafka().topic(Topic.READINGS);
  }

  /** Runs a command on this job's topics. */
  Cli lrss(Object... arguments) {
    KafkaSettings kafka = settings.kafka();
    Stream<Object> topics =
        Stream.of(
            "--bootstrap-servers", kafka.bootstrapServers(), "--topic-prefix", kafka.groupId());
    return Cli.run(Stream.concat(Stream.of(arguments), topics).toArray());
  }

  KafkaProducer<byte[], byte[]> producer(boolean transactional) {
    Properties properties = settings.kafka().clientProperties();
    if (transactional) {
      properties.put("transactional.id", topic());
    }
    return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Sends each record to the partition that its index gives. */
  void send(List<byte[]> records, IntUnaryOperator partition) {
    try (KafkaProducer<byte[], byte[]> producer = producer(false)) {
      for (int i = 0; i < records.size(); i++) {
        producer.send(new ProducerRecord<>(topic(), partition.applyAsInt(i), null, records.get(i)));
      }
    }
  }

  void start(int parallelism, Path savepoint) throws IOException {
    Configuration options = new Configuration();
    if (savepoint != null) {
      options.set(StateRecoveryOptions.SAVEPOINT_PATH, LocalJob.uri(savepoint));
    }
    submit(parallelism, options, false);
    awaitOutputs(any -> job.isRunning());
  }

  private void submit(int parallelism, Configuration options, boolean bounded) {
    stopCluster();
    flink = new LocalCluster(settings.with("parallelism", Integer.toString(parallelism)), folder);
    options.set(
        CheckpointingOptions.CHECKPOINTS_DIRECTORY, LocalJob.uri(folder.resolve("checkpoints")));
    job = flink.submit(settings, options, bounded);
  }

  private void stopCluster() {
    if (flink != null) {
      flink.close();
    }
  }

  /** Runs the bounded job to its end. */
  Counts replay() throws Exception {
    Configuration options =
        new Configuration().set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(1));
    submit(2, options, true);
    await().atMost(PATIENCE).until(job::hasEnded);
    awaitCommits();
    reader.drain(outputs::add);
    return Counts.of(job.result());
  }

  /** The broker answers a commit before it has made the records visible to readers. */
  private void awaitCommits() {
    ListTransactionsOptions committing =
        new ListTransactionsOptions().filterStates(List.of(TransactionState.PREPARE_COMMIT));
    try (Admin admin = Admin.create(settings.kafka().clientProperties())) {
      await()
          .atMost(PATIENCE)
          .until(() -> admin.listTransactions(committing).all().get().isEmpty());
    }
  }

  Outputs awaitOutputs(Predicate<Outputs> enough) throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!enough.test(outputs)) {
      if (job.hasEnded()) {
        throw new AssertionError("the job has ended: " + job.result());
      }
      assertThat(System.nanoTime())
          .as("waiting at %d outputs", outputs.size())
          .isLessThan(deadline);
      reader.poll(outputs::add);
    }
    return outputs;
  }

  /** Waits for as many outputs as expected, and compares them. */
  void assertOutputs(Outputs expected) throws IOException {
    awaitOutputs(
        own ->
            own.size() >= expected.size()
                || own.count(Topic.REJECTED) > expected.count(Topic.REJECTED));
    assertThat(outputs.count(Topic.REJECTED)).isEqualTo(expected.count(Topic.REJECTED));
    assertThat(outputs.all()).isEqualTo(expected.all());
  }

  Outputs outputs() {
    reader.drain(outputs::add);
    return outputs;
  }

  /** The sum of one of the job's metrics. */
  double metric(String family) {
    return flink.metrics().getOrDefault(family, Map.of()).values().stream()
        .mapToDouble(Double::doubleValue)
        .sum();
  }

  Path stopWithSavepoint(Path folder) {
    Path savepoint = job.stopWithSavepoint(folder, PATIENCE);
    await().atMost(PATIENCE).until(job::hasEnded);
    return savepoint;
  }

  @Override
  public void close() {
    reader.close();
    stopCluster();
  }
}
