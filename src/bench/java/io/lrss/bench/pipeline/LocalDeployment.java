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
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** A broker, a cluster and the job, with checkpoints on disk, in a folder that goes with them. */
final class LocalDeployment implements AutoCloseable {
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

  void start(Configuration options) {
    String checkpoints = LocalJob.uri(folder.path().resolve("checkpoints"));
    options.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints);
    job = cluster.submit(settings, options, false);
  }

  void send(List<Outgoing> records) {
    records.forEach(sender::send);
    sent += records.size();
  }

  void flush() {
    sender.flush();
  }

  /** Waits until every reading that was sent has become a step. */
  void catchUp() throws IOException {
    flush();
    await(sent);
  }

  /** Waits until so many steps have closed, and says how many have. */
  long await(long steps) throws IOException {
    while (metric("lrss_steps_total") < steps) {
      if (job != null && job.hasEnded()) {
        throw new OperationException("the job ended early: " + job.result());
      }
      LockSupport.parkNanos(50_000_000);
    }
    return metric("lrss_steps_total");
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
