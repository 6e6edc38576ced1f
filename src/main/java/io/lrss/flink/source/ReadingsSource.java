package io.lrss.flink.source;

import io.lrss.network.ReadingEvent;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;

/** Flink's {@link KafkaSource}, state and all, with a {@link MergingReader} around its reader. */
public final class ReadingsSource
    implements Source<ReadingEvent, KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long serialVersionUID = 1L;

  /**
   * Starts at the ends. The connector's own also returns to the end whenever an offset has expired,
   * and so would skip all the readings that the topic still holds.
   */
  private record FromLatest() implements OffsetsInitializer {
    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
      return retriever.endOffsets(partitions);
    }

    @Override
    @SuppressWarnings("deprecation") // The connector's interface has it.
    public OffsetResetStrategy getAutoOffsetResetStrategy() {
      return OffsetResetStrategy.EARLIEST;
    }
  }

  private final Settings settings;
  private final RecordDecoder decoder;
  private final String metricGroup;
  private final KafkaSource<BufferedRecord> kafka;

  /** A source of the readings topic; if bounded, of what it holds when the job starts. */
  public ReadingsSource(Settings settings, boolean bounded, String metricGroup) {
    this.settings = settings;
    this.metricGroup = metricGroup;
    decoder = new RecordDecoder(settings, bounded);
    KafkaSourceBuilder<BufferedRecord> builder =
        KafkaSource.<BufferedRecord>builder()
            .setProperties(consumerProperties(settings.kafka()))
            .setProperty(KafkaSourceOptions.COMMIT_OFFSETS_ON_CHECKPOINT.key(), "false")
            .setGroupId(settings.kafka().groupId())
            .setTopics(settings.kafka().topic(Topic.READINGS))
            .setStartingOffsets(
                settings.kafka().startFromEarliest()
                    ? OffsetsInitializer.earliest()
                    : new FromLatest())
            .setDeserializer(decoder);
    kafka = (bounded ? builder.setBounded(OffsetsInitializer.latest()) : builder).build();
  }

  private static Properties consumerProperties(KafkaSettings kafka) {
    Properties properties = kafka.clientProperties();
    properties.putIfAbsent(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    // A partition that is resumed has to wait for the fetch under way.
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100");
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, Integer.toString(16 << 20));
    properties.putIfAbsent(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "10000");
    return properties;
  }

  @Override
  public SourceReader<ReadingEvent, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    PartitionMerge merge = new PartitionMerge(settings::steps);
    MetricGroup group = context.metricGroup().addGroup(metricGroup);
    group.gauge("decoderBlocked", decoder.problem());
    SourceMetrics metrics = new SourceMetrics(group, settings.job().metricNetworks());
    group.gauge("lag", () -> merge.progress().lag() + metrics.transactions().passedOver());
    return new MergingReader(
        kafka.createReader(context),
        decoder,
        merge,
        new EndOffsetPoller(consumerProperties(settings.kafka()), metrics),
        new GroupOffsets(settings.kafka().groupId(), settings.kafka().clientProperties()),
        metrics);
  }

  @Override
  public Boundedness getBoundedness() {
    return kafka.getBoundedness();
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return kafka.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return kafka.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return kafka.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return kafka.getEnumeratorCheckpointSerializer();
  }
}
