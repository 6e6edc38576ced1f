package io.lrss.flink;

import io.lrss.kafka.HistoryTopic;
import io.lrss.network.ReadingEvent;
import io.lrss.settings.Settings;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The readings source, state and all, with a {@link HistoryFirstReader} around its reader. Flink's
 * HybridSource has a state of its own, which the released savepoints would not fit.
 */
final class HistoryFirstSource
    implements Source<ReadingEvent, KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long serialVersionUID = 1L;

  private final Source<ReadingEvent, KafkaPartitionSplit, KafkaSourceEnumState> live;
  private final Settings settings;
  private final HistoryTopic.@Nullable Range history;

  /** Takes the history for a start without state, if there is one. */
  HistoryFirstSource(
      Source<ReadingEvent, KafkaPartitionSplit, KafkaSourceEnumState> live,
      Settings settings,
      HistoryTopic.@Nullable Range history) {
    this.live = live;
    this.settings = settings;
    this.history = history;
  }

  @Override
  public SourceReader<ReadingEvent, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    return new HistoryFirstReader(
        live.createReader(context),
        settings,
        history,
        context.metricGroup().addGroup(LrssJob.METRICS));
  }

  @Override
  public Boundedness getBoundedness() {
    return live.getBoundedness();
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) throws Exception {
    return live.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws Exception {
    return live.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return live.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return live.getEnumeratorCheckpointSerializer();
  }
}
