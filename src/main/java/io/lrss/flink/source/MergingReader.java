package io.lrss.flink.source;

import static java.util.Comparator.comparingInt;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.toCollection;

import io.lrss.network.ReadingEvent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Passes the records of Kafka's reader through a {@link PartitionMerge}, pausing the partitions
 * that run ahead. Its watermark is the moment up to which it has passed on all that was written.
 */
final class MergingReader implements SourceReader<ReadingEvent, KafkaPartitionSplit> {
  /** Records to take from Kafka's reader before the task handles its mailbox again. */
  private static final int MAX_BATCH_RECORDS = 64;

  private final SourceReader<BufferedRecord, KafkaPartitionSplit> kafka;
  private final RecordDecoder decoder;
  private final PartitionMerge merge;
  private final EndOffsetPoller poller;
  private final GroupOffsets group;
  private final SourceMetrics metrics;
  private final PartitionOutput fetched;
  private CompletableFuture<EndOffsets> answer;

  MergingReader(
      SourceReader<BufferedRecord, KafkaPartitionSplit> kafka,
      RecordDecoder decoder,
      PartitionMerge merge,
      EndOffsetPoller poller,
      GroupOffsets group,
      SourceMetrics metrics) {
    this.group = group;
    this.metrics = metrics;
    this.kafka = kafka;
    this.decoder = decoder;
    this.merge = merge;
    this.poller = poller;
    fetched = new PartitionOutput(merge, poller::now);
    answer = CompletableFuture.completedFuture(new EndOffsets(poller.now(), Map.of(), Map.of()));
  }

  @Override
  public InputStatus pollNext(ReaderOutput<ReadingEvent> output) throws Exception {
    if (answer.isDone()) {
      Map<TopicPartition, Long> stalled = merge.onEndOffsets(answer.get());
      metrics.onPositions(merge.buffers());
      answer =
          poller.request(
              merge.buffers().stream().map(PartitionBuffer::partition).toList(), stalled);
      if (merge.buffers().isEmpty()) {
        // A reader without a partition must not hold back the others' watermarks.
        output.markIdle();
      }
    }
    if (!merge.buffers().isEmpty()) {
      merge
          .progress()
          .caughtUpTo()
          .ifPresent(moment -> output.emitWatermark(new Watermark(moment)));
    }
    BufferedRecord next = merge.poll();
    if (next != null) {
      metrics.onForwarded(next);
      next.events().forEach(event -> output.collect(event, next.sentAt()));
      throttle();
      return InputStatus.MORE_AVAILABLE;
    }
    ConsumerRecord<byte[], byte[]> held = decoder.held();
    return held == null ? fetch() : retry(held);
  }

  private InputStatus retry(ConsumerRecord<byte[], byte[]> held) {
    BufferedRecord decoded = decoder.retry();
    if (decoded == null) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    merge.add(bufferOf(held), decoded, poller.now());
    return InputStatus.MORE_AVAILABLE;
  }

  private PartitionBuffer bufferOf(ConsumerRecord<byte[], byte[]> record) {
    return merge.buffers().stream()
        .filter(buffer -> buffer.partition().partition() == record.partition())
        .findAny()
        .orElseThrow();
  }

  private InputStatus fetch() throws Exception {
    InputStatus status = InputStatus.MORE_AVAILABLE;
    for (int i = 0; i < MAX_BATCH_RECORDS && status == InputStatus.MORE_AVAILABLE; i++) {
      status = kafka.pollNext(fetched);
      ConsumerRecord<byte[], byte[]> held = decoder.held();
      if (held != null) {
        // Kafka's reader counts it as read, and a checkpoint must not.
        bufferOf(held).jumpTo(held.offset());
        return InputStatus.MORE_AVAILABLE;
      }
    }
    throttle();
    if (status == InputStatus.END_OF_INPUT) {
      merge.buffers().forEach(PartitionBuffer::finish);
    }
    if (merge.isEmpty() || status == InputStatus.MORE_AVAILABLE) {
      return status;
    }
    if (merge.hasNext()) {
      return InputStatus.MORE_AVAILABLE;
    }
    poller.expedite();
    return InputStatus.NOTHING_AVAILABLE;
  }

  private void throttle() {
    for (PartitionBuffer buffer : merge.buffers()) {
      if (buffer.throttle(merge.capacity())) {
        List<String> split = List.of(buffer.id());
        kafka.pauseOrResumeSplits(
            buffer.isPaused() ? split : List.of(), buffer.isPaused() ? List.of() : split);
      }
    }
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    CompletableFuture<?> next =
        decoder.held() == null ? CompletableFuture.anyOf(kafka.isAvailable(), answer) : answer;
    return next.handle((any, failure) -> null);
  }

  /** Records that still wait are not in the checkpoint, so their offsets count as unread. */
  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
    Map<String, KafkaPartitionSplit> splits = new LinkedHashMap<>();
    kafka.snapshotState(checkpoint).forEach(split -> splits.put(split.splitId(), split));
    for (PartitionBuffer buffer : merge.buffers()) {
      if (!buffer.isEmpty() || (buffer.position() >= 0 && !buffer.isFinished())) {
        splits.put(buffer.id(), buffer.rewound());
      }
    }
    List<KafkaPartitionSplit> state = new ArrayList<>(splits.values());
    group.onSnapshot(checkpoint, state);
    return state;
  }

  /**
   * The connector assigns a partition again whenever one discovery outlasts the interval to the
   * next. The first start holds, which is also the lowest.
   */
  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    Set<String> held =
        merge.buffers().stream().map(PartitionBuffer::id).collect(toCollection(HashSet::new));
    List<KafkaPartitionSplit> added = new ArrayList<>();
    for (KafkaPartitionSplit split :
        splits.stream().sorted(comparingLong(KafkaPartitionSplit::getStartingOffset)).toList()) {
      if (held.add(split.splitId())) {
        added.add(split);
      }
    }
    added.sort(comparingInt(KafkaPartitionSplit::getPartition));
    for (KafkaPartitionSplit split : added) {
      merge
          .open(split)
          .onGap((from, to) -> metrics.expired().onGap(split.getTopicPartition(), from, to));
    }
    if (!added.isEmpty()) {
      kafka.addSplits(added);
    }
  }

  @Override
  public void start() {
    kafka.start();
  }

  @Override
  public void notifyNoMoreSplits() {
    kafka.notifyNoMoreSplits();
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    kafka.notifyCheckpointComplete(checkpoint);
    group.onCheckpointComplete(checkpoint);
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeAll(poller, kafka, group);
  }
}
