package io.lrss.local;

import static io.lrss.local.EmbeddedKafka.LOOPBACK;

import io.lrss.flink.LrssJob;
import io.lrss.kafka.OutputTopics;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.RpcOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.metrics.MetricRegistryConfiguration;
import org.apache.flink.runtime.metrics.MetricRegistryImpl;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.rocksdb.CompressionType;

/** A Flink cluster inside this process, on loopback, for one job at a time. */
public final class LocalCluster implements AutoCloseable {
  private final int parallelism;
  private final JobMetrics metrics;
  private final MiniCluster cluster;

  /** Starts it, with its working files in a folder. */
  public LocalCluster(Settings settings, Path temporary) {
    parallelism = settings.job().localParallelism();
    int slots = Math.max(parallelism, settings.job().readers());
    Configuration config = configuration(temporary, slots);
    JobMetrics registry =
        new JobMetrics(
            MetricRegistryConfiguration.fromConfiguration(config, Integer.MAX_VALUE),
            settings.job().metricNetworks());
    metrics = registry;
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(LOOPBACK)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(slots)
                .build()) {
          @Override
          protected MetricRegistryImpl createMetricRegistry(Configuration ignored, long bytes) {
            return registry;
          }
        };
    try {
      cluster.start();
    } catch (Exception e) {
      throw new OperationException("cannot start Flink: " + OperationException.rootMessage(e), e);
    }
  }

  private static Configuration configuration(Path temporary, int slots) {
    return new Configuration()
        .set(JobManagerOptions.ADDRESS, LOOPBACK)
        .set(JobManagerOptions.BIND_HOST, LOOPBACK)
        .set(TaskManagerOptions.HOST, LOOPBACK)
        .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
        .set(RestOptions.ADDRESS, LOOPBACK)
        .set(RestOptions.BIND_ADDRESS, LOOPBACK)
        .set(RestOptions.BIND_PORT, "0")
        .set(WebOptions.SUBMIT_ENABLE, false)
        .set(WebOptions.CANCEL_ENABLE, false)
        .set(WebOptions.TMP_DIR, temporary.toString())
        .set(CoreOptions.TMP_DIRS, temporary.toString())
        // Each task keeps buffers for each other task.
        .set(TaskManagerOptions.NETWORK_MEMORY_MIN, networkMemory(slots))
        .set(TaskManagerOptions.NETWORK_MEMORY_MAX, networkMemory(slots))
        // A barrier waits behind the readings in the buffers, so they hold only a second's work.
        .set(TaskManagerOptions.BUFFER_DEBLOAT_ENABLED, true)
        // Only RocksDB uses it. With less, it flushes small files and merges them again and again.
        .set(
            TaskManagerOptions.MANAGED_MEMORY_SIZE,
            MemorySize.ofMebiBytes(Math.max(512, 128L * slots)))
        // The two ends are in one process: a missed heartbeat is a pause, such as a laptop's sleep.
        .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(20))
        .set(RpcOptions.ASK_TIMEOUT_DURATION, Duration.ofMinutes(2));
  }

  private static MemorySize networkMemory(int slots) {
    return MemorySize.ofMebiBytes(16 + 4L * slots + (long) slots * slots / 2);
  }

  /** Starts the job. It ends at its first failure: restarting is the caller's decision. */
  public LocalJob submit(Settings settings, Configuration options, boolean bounded) {
    return submit(settings, options, bounded, OutputTopics.prepare(settings.kafka()));
  }

  LocalJob submit(Settings settings, Configuration options, boolean bounded, OutputTopics topics) {
    Configuration config = new Configuration(options);
    if (!bounded) {
      config.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, settings.job().checkpointInterval());
    }
    return submit(config, environment -> LrssJob.build(environment, settings, bounded, topics));
  }

  /** Starts any dataflow. */
  public LocalJob submit(Configuration options, Consumer<StreamExecutionEnvironment> dataflow) {
    Configuration config =
        new Configuration(options)
            .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
            .set(PipelineOptions.NAME, "lrss")
            // The state is mostly floating-point numbers, which hardly compress.
            .set(
                RocksDBConfigurableOptions.COMPRESSION_PER_LEVEL,
                List.of(CompressionType.NO_COMPRESSION))
            .set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(config);
    dataflow.accept(environment);
    JobGraph graph = environment.getStreamGraph().getJobGraph();
    cluster.submitJob(graph).join();
    return new LocalJob(cluster, graph.getJobID());
  }

  /** The job's metrics, by family and then by labels. */
  public Map<String, Map<String, Double>> metrics() {
    return metrics.values();
  }

  /** The causes that the job's tasks have raised. */
  List<String> problems() {
    return metrics.problems();
  }

  /** The problems of single networks. */
  List<String> networkProblems() {
    return metrics.networkProblems();
  }

  @Override
  public void close() {
    cluster.closeAsync().join();
  }
}
