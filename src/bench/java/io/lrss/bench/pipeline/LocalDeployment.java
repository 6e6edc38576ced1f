package io.lrss.bench.pipeline;

import io.lrss.kafka.Outgoing;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.local.LocalCluster;
import io.lrss.local.LocalJob;
import io.lrss.local.Scratch;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** A broker, a cluster and the job, with checkpoints on disk, in a folder that goes with them. */
final class LocalDeployment implements AutoCloseable {
  private static final Duration SAVEPOINT_TIMEOUT = Duration.ofMinutes(10);

  /** Each look at the metrics takes CPU that is counted as the job's. */
  private static final long POLL_NANOS = 200_000_000;

  private final Scratch folder;
  private final EmbeddedKafka broker;
  private final Settings settings;
  private final LocalCluster cluster;
  private final ReadingSender sender;
  private @Nullable LocalJob job;
  private long sent;

  LocalDeployment(Settings given, int partitions) throws IOException {
    folder = Scratch.create();
    broker =
        EmbeddedKafka.start(
            folder.path().resolve("kafka"),
            0,
            Map.of("num.partitions", Integer.toString(partitions)));
    settings = given.with("bootstrap-servers", broker.bootstrapServers());
    Topics.ensure(settings.kafka());
    cluster = new LocalCluster(settings, folder.path());
    sender = new ReadingSender(settings.kafka());
  }

  Settings settings() {
    return settings;
  }

  LocalJob start(Configuration options) {
    job = cluster.submit(settings, withCheckpointFolder(options), false);
    return job;
  }

  /** Runs another dataflow until it has opened, and gives its savepoint. */
  Path savepointOf(Configuration options, Consumer<StreamExecutionEnvironment> dataflow)
      throws IOException {
    LocalJob other = cluster.submit(withCheckpointFolder(options), dataflow);
    await(other, other::isRunning);
    return other.stopWithSavepoint(folder.path(), SAVEPOINT_TIMEOUT, SavepointFormatType.NATIVE);
  }

  private Configuration withCheckpointFolder(Configuration options) {
    String checkpoints = LocalJob.uri(folder.path().resolve("checkpoints"));
    return options.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints);
  }

  void send(List<Outgoing> records) {
    records.forEach(sender::send);
    sent += records.size();
  }

  void flush() {
    sender.flush();
  }

  /** Waits until the job has taken every reading that was sent. */
  void catchUp() throws IOException {
    flush();
    awaitRecords(sent);
  }

  /** Waits until the job has taken so many records. */
  void awaitRecords(long records) throws IOException {
    await(Objects.requireNonNull(job), () -> metric("lrss_records_total") >= records);
  }

  /** Waits for a checkpoint that begins from now on. */
  void awaitCheckpoint() throws IOException {
    long now = System.currentTimeMillis();
    LocalJob running = Objects.requireNonNull(job);
    await(
        running,
        () -> running.checkpoints().stream().anyMatch(one -> one.getTriggerTimestamp() >= now));
  }

  private static void await(LocalJob running, BooleanSupplier condition) throws IOException {
    while (!condition.getAsBoolean()) {
      if (running.hasEnded()) {
        throw new OperationException("the job ended early: " + running.result());
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  long metric(String family) {
    return cluster.metrics().getOrDefault(family, Map.of()).getOrDefault("", 0.0).longValue();
  }

  @Override
  public void close() throws IOException {
    sender.close();
    cluster.close();
    broker.close();
    folder.close();
  }
}
