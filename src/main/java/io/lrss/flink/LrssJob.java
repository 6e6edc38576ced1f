package io.lrss.flink;

import io.lrss.flink.sink.KafkaOutputs;
import io.lrss.flink.source.ReadingsSource;
import io.lrss.format.InputException;
import io.lrss.kafka.HistoryTopic;
import io.lrss.kafka.OutputTopics;
import io.lrss.kafka.Topics;
import io.lrss.network.ReadingEvent;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StepEvent;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The dataflow.
 *
 * <pre>
 * readings - keyBy(network) - assemble steps - window, solve, detect - graphs, denoised, alerts
 *                                   \- rejected       \- faults
 * </pre>
 *
 * Savepoints depend on the uids and on the maximum parallelism: they must never change.
 */
public final class LrssJob {
  /** The group of the job's own metrics. */
  static final String METRICS = "lrss";

  /** It divides evenly by most parallelisms. */
  public static final int MAX_PARALLELISM = 720;

  // The largest shares of the heap for live assemblers and trackers.
  private static final double ASSEMBLER_CACHE_SHARE = 0.06;
  private static final double TRACKER_CACHE_SHARE = 0.25;

  private LrssJob() {}

  /** The entry of the job jar. It takes the same settings as {@code lrss run}. */
  public static void main(String[] arguments) throws Exception {
    if (List.of(arguments).contains("--history")) {
      throw new InputException(
          "send history with 'lrss publish --history FILE...', then submit the job without that flag");
    }
    Settings settings = Settings.fromArguments(arguments, System.getenv());
    Topics.ensure(settings.kafka(), List.of(Topic.READINGS));
    OutputTopics topics = OutputTopics.prepare(settings.kafka());
    // The client's log is seldom read, and its terminal is.
    Stream.concat(
            topics.warnings().values().stream(), settings.kafka().overriddenProperty().stream())
        .forEach(warning -> System.err.println("lrss: warning: " + warning));
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    settings.job().parallelism().ifPresent(env::setParallelism);
    if (settings.job().namesCheckpointInterval()
        || !env.getCheckpointConfig().isCheckpointingEnabled()) {
      env.enableCheckpointing(settings.job().checkpointInterval().toMillis());
    }
    build(env, settings, false, topics);
    env.execute("lrss");
  }

  /**
   * Adds the dataflow to an environment whose checkpointing is already configured.
   *
   * @param bounded whether to read only what the topic holds now, and then close every step
   */
  public static void build(StreamExecutionEnvironment env, Settings settings, boolean bounded) {
    build(env, settings, bounded, OutputTopics.DEFAULTS);
  }

  /** The same, for what the broker has said of the output topics. */
  public static void build(
      StreamExecutionEnvironment env, Settings settings, boolean bounded, OutputTopics topics) {
    HistoryTopic.Range history = bounded ? null : history(settings);
    build(
        env,
        settings,
        new HistoryFirstSource(new ReadingsSource(settings, bounded, METRICS), settings, history),
        topic -> KafkaOutputs.sink(settings, topics, topic),
        new JobTopics.OnBroker(settings, topics.faultsWarning().orElse(null), history != null));
  }

  /** Several readers could not wait for each other, so they take no history. */
  private static HistoryTopic.@Nullable Range history(Settings settings) {
    HistoryTopic.Range history = HistoryTopic.find(settings.kafka()).orElse(null);
    if (history != null && settings.job().readers() > 1) {
      LoggerFactory.getLogger(LrssJob.class)
          .warn("{} is read only with --readers 1", settings.kafka().topic(Topic.HISTORY));
      return null;
    }
    return history;
  }

  /** The dataflow between any source and sinks. A sink is asked for by its first topic. */
  static void build(
      StreamExecutionEnvironment env,
      Settings settings,
      Source<ReadingEvent, ?, ?> source,
      Function<Topic, Sink<OutputRecord>> sinks,
      JobTopics topics) {
    env.configure(requirements());
    boolean bounded = source.getBoundedness() == Boundedness.BOUNDED;
    boolean checkpointed = env.getCheckpointConfig().isCheckpointingEnabled();

    SingleOutputStreamOperator<StepEvent> steps =
        env.fromSource(
                source,
                WatermarkStrategy.noWatermarks(),
                "readings",
                new CodecType<>(Codec.READING_EVENT))
            .uid("readings")
            .setParallelism(settings.job().readers())
            .keyBy(ReadingEvent::key, Types.STRING)
            .transform(
                "assemble",
                new CodecType<>(Codec.STEP_EVENT),
                new AssembleOperator(settings, bounded, checkpointed, ASSEMBLER_CACHE_SHARE))
            .uid("assemble");

    steps
        .getSideOutput(AssembleOperator.REJECTED)
        .sinkTo(sinks.apply(Topic.REJECTED))
        .name("rejected")
        .uid("rejected");

    // Steps are already where their network is, so they reach its window by a plain call.
    SingleOutputStreamOperator<OutputRecord> results =
        DataStreamUtils.reinterpretAsKeyedStream(steps, StepEvent::network, Types.STRING)
            .transform(
                "track",
                new CodecType<>(Codec.OUTPUT_RECORD),
                new TrackOperator(
                    settings,
                    topics,
                    checkpointed,
                    TRACKER_CACHE_SHARE,
                    new SlowNetworks.SystemClock()))
            .uid("track");
    results
        .getSideOutput(TrackOperator.FAULTS)
        .sinkTo(sinks.apply(Topic.FAULTS))
        .name("faults")
        .uid("faults");
    results.sinkTo(sinks.apply(Topic.GRAPHS)).name("results").uid("results");
  }

  private static Configuration requirements() {
    return new Configuration()
        .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING)
        .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(10))
        .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
        .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
        .set(PipelineOptions.GENERIC_TYPES, false)
        .set(PipelineOptions.OBJECT_REUSE, true);
  }
}
