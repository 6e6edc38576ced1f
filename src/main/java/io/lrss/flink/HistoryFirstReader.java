package io.lrss.flink;

import io.lrss.kafka.HistoryTopic;
import io.lrss.network.Arrival;
import io.lrss.network.ReadingEvent;
import io.lrss.pipeline.FeedComparison;
import io.lrss.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the history to its end before it asks the live reader for anything, so live readings wait
 * in their topic. What is left of the history is one more split in the reader's state.
 */
final class HistoryFirstReader implements SourceReader<ReadingEvent, KafkaPartitionSplit> {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryFirstReader.class);

  private final SourceReader<ReadingEvent, KafkaPartitionSplit> live;
  private final Settings settings;
  private final TopicPartition partition;
  private final HistoryTopic.@Nullable Range atFirstStart;
  private final FeedComparison comparison;
  private boolean resumed;
  private volatile long next;
  private volatile long end;
  private @Nullable HistoryRecords records;

  HistoryFirstReader(
      SourceReader<ReadingEvent, KafkaPartitionSplit> live,
      Settings settings,
      HistoryTopic.@Nullable Range atFirstStart,
      MetricGroup metrics) {
    this.live = live;
    this.settings = settings;
    this.atFirstStart = atFirstStart;
    partition = HistoryTopic.partition(settings.kafka());
    comparison = new FeedComparison(settings::steps, LOG::warn);
    metrics.gauge("historyLag", () -> Math.max(0, end - next));
  }

  /** Flink gives a reader its restored splits before it starts it. */
  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    resumed = true;
    List<KafkaPartitionSplit> others = new ArrayList<>();
    for (KafkaPartitionSplit split : splits) {
      if (split.getTopicPartition().equals(partition)) {
        next = split.getStartingOffset();
        end = split.getStoppingOffset().orElseThrow();
      } else {
        others.add(split);
      }
    }
    if (!others.isEmpty()) {
      live.addSplits(others);
    }
  }

  @Override
  public void start() {
    if (!resumed && atFirstStart != null) {
      next = atFirstStart.from();
      end = atFirstStart.to();
    }
    if (next < end) {
      records = new HistoryRecords(settings, next);
    }
    live.start();
  }

  @Override
  public InputStatus pollNext(ReaderOutput<ReadingEvent> output) throws Exception {
    if (records == null) {
      return live.pollNext(comparison.isDone() ? output : new Watched(output, comparison));
    }
    for (ReadingEvent event : records.poll(end)) {
      if (event instanceof Arrival arrival) {
        comparison.onHistory(arrival.reading());
      }
      output.collect(event);
    }
    next = records.position();
    if (next >= end) {
      records.close();
      records = null;
    }
    return InputStatus.MORE_AVAILABLE;
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return records == null ? live.isAvailable() : CompletableFuture.completedFuture(null);
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
    List<KafkaPartitionSplit> splits = new ArrayList<>(live.snapshotState(checkpoint));
    // A state with no split at all would pass for a first start.
    if (next < end || (end > 0 && splits.isEmpty())) {
      splits.add(new KafkaPartitionSplit(partition, Math.min(next, end), end));
    }
    return splits;
  }

  @Override
  public void notifyNoMoreSplits() {
    live.notifyNoMoreSplits();
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    live.notifyCheckpointComplete(checkpoint);
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeAll(records, live);
  }

  /** Shows the first live readings to the comparison. */
  private record Watched(ReaderOutput<ReadingEvent> output, FeedComparison comparison)
      implements ReaderOutput<ReadingEvent> {
    @Override
    public void collect(ReadingEvent event) {
      collect(event, TimestampAssigner.NO_TIMESTAMP);
    }

    @Override
    public void collect(ReadingEvent event, long timestamp) {
      if (event instanceof Arrival arrival) {
        comparison.onLive(arrival.reading());
      }
      output.collect(event, timestamp);
    }

    @Override
    public void emitWatermark(Watermark watermark) {
      output.emitWatermark(watermark);
    }

    @Override
    public void markIdle() {
      output.markIdle();
    }

    @Override
    public void markActive() {
      output.markActive();
    }

    @Override
    public SourceOutput<ReadingEvent> createOutputForSplit(String split) {
      return output.createOutputForSplit(split);
    }

    @Override
    public void releaseOutputForSplit(String split) {
      output.releaseOutputForSplit(split);
    }
  }
}
