package io.lrss.flink;

import io.lrss.flink.state.HeapBudget;
import io.lrss.flink.state.TrackerStore;
import io.lrss.flink.state.WriteBackCache;
import io.lrss.kafka.AnnotationLog;
import io.lrss.kafka.OutputTopics;
import io.lrss.network.Alert;
import io.lrss.network.window.NetworkTracker;
import io.lrss.pipeline.Admission;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StatusRecords;
import io.lrss.pipeline.StepEvent;
import io.lrss.pipeline.Tracking;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.apache.flink.util.function.ThrowingRunnable;

/** Slides each network's window, solves it and detects changes. Keyed by network. */
@SuppressWarnings("NullAway.Init") // Flink fills the transient fields by calling open().
final class TrackOperator extends AbstractStreamOperator<OutputRecord>
    implements OneInputStreamOperator<StepEvent, OutputRecord>, BoundedOneInput {
  static final OutputTag<OutputRecord> FAULTS =
      new OutputTag<>("faults", new CodecType<>(Codec.OUTPUT_RECORD));

  private static final long serialVersionUID = 1L;

  private final Settings settings;
  private final JobTopics topics;
  private final double cacheShare;
  private final boolean checkpointed;
  private final SlowNetworks.Clock clock;
  private transient Tracking tracking;
  private transient HeapBudget budget;
  private transient SlowNetworks slow;
  private transient TrackerStore store;
  private transient WriteBackCache<NetworkTracker> trackers;
  private transient TrackMetrics results;
  private transient OutputTopics allowed;
  private transient boolean resumed;
  private transient IncidentStatus incidents;
  private transient AnnotationLog annotations;
  private transient AnnotationPlacement placement;
  private transient AnnotationRouter router;
  private transient HeldEvents events;
  private transient long nextHeartbeat;

  /**
   * An operator for one job.
   *
   * @param cacheShare the largest share of the heap for live trackers
   */
  TrackOperator(
      Settings settings,
      JobTopics topics,
      boolean checkpointed,
      double cacheShare,
      SlowNetworks.Clock clock) {
    this.checkpointed = checkpointed;
    this.clock = clock;
    this.topics = topics;
    this.settings = settings;
    this.cacheShare = cacheShare;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    resumed = context.isRestored();
  }

  @Override
  public void open() throws Exception {
    super.open();
    MetricGroup group = getMetricGroup().addGroup(LrssJob.METRICS);
    allowed = topics.prepare();
    allowed.warnings().values().forEach(LOG::warn);
    tracking = new Tracking(group, this::emit, allowed::maxMessageBytes);
    budget = new HeapBudget(WriteBackCache.heapOf(this), cacheShare);
    boolean onHeap = HeapBudget.holdsState(getKeyedStateBackend());
    store =
        new TrackerStore(
            settings,
            getKeyedStateStore(),
            CodecSerializer.of(Codec.STATE),
            onHeap ? budget : null);
    if (onHeap) {
      store.chargeRestored(getKeyedStateBackend());
    }
    trackers = new WriteBackCache<>(store, this::setCurrentKey, budget::cacheBudget);
    results =
        new TrackMetrics(
            group,
            settings.job().metricNetworks(),
            getKeyedStateBackend(),
            getProcessingTimeService()::getCurrentProcessingTime);
    group.gauge("faultsTopicWritable", () -> allowed.writesFaults() ? 1 : 0);
    group.gauge("cachedNetworks", trackers::size);
    slow = new SlowNetworks(clock, checkpointed ? checkpointInterval() : null);
    group.gauge("slowNetworks", slow);
    List<String> networks = NetworkKeys.of(getKeyedStateBackend(), "head");
    openIncidents(networks);
    group.gauge("loadingHistory", () -> incidents.isLoading() ? 1 : 0);
    openAnnotations(networks);
  }

  private void openIncidents(List<String> networks) throws Exception {
    incidents = new IncidentStatus(this, resumed, topics.hasHistory(), this::emit);
    for (String network : incidents.isUpgraded() ? networks : List.<String>of()) {
      setCurrentKey(network);
      for (Alert firing : store.load(network).firing()) {
        incidents.add(firing);
      }
    }
  }

  private void openAnnotations(List<String> networks) throws Exception {
    annotations = allowed.uses(Topic.ANNOTATIONS) ? topics.annotations() : AnnotationLog.empty();
    placement =
        new AnnotationPlacement(annotations, resumed, settings.job().readers() == 1, this::now);
    events =
        new HeldEvents(getKeyedStateBackend(), this::setCurrentKey, slow::mustWait, this::track);
    router = new AnnotationRouter(this, annotations, networks, events, this::emit);
    if (!resumed) {
      // No result has gone out yet, so they come before every reading, as in a replay.
      annotate(AnnotationPlacement.NO_TIMESTAMP, HeldEvents.NO_CHECKPOINT);
    }
  }

  @Override
  public void processElement(StreamRecord<StepEvent> record) throws Exception {
    StepEvent event = record.getValue();
    if (event instanceof StepEvent.SetAside) {
      events.setAside(event.network());
    } else if (event instanceof StepEvent.Ended && events.dropIfSetAside(event.network())) {
      results.record(event, new Tracking.Tally(0, 0, 0, 0, false));
      forget(event.network());
    } else {
      annotate(record.getTimestamp(), events.started());
      router.admit(event.network());
      events.add(event, HeldEvents.NO_CHECKPOINT);
    }
  }

  /** The source has passed on all that was written up to some moment. */
  @Override
  public void processWatermark(Watermark mark) throws Exception {
    placement.onWatermark(mark.getTimestamp());
    annotate(AnnotationPlacement.NO_TIMESTAMP, events.started());
    slow.review();
    if (!events.isBehind()) {
      incidents.onCaughtUp(now());
    }
    if (now() >= nextHeartbeat && getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
      nextHeartbeat = now() + StatusRecords.HEARTBEAT_INTERVAL.toMillis();
      emit(StatusRecords.heartbeat(checkpointInterval()));
    }
    super.processWatermark(mark);
  }

  private Duration checkpointInterval() {
    return getContainingTask()
        .getJobConfiguration()
        .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
        .orElse(settings.job().checkpointInterval());
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  /** Takes the annotations whose turn has come, and goes on where a checkpoint allows it. */
  private void annotate(long writtenAt, long afterCheckpoint) throws Exception {
    for (AnnotationLog.Entry entry = placement.poll(writtenAt);
        entry != null;
        entry = placement.poll(writtenAt)) {
      router.route(entry, afterCheckpoint);
    }
    events.release();
    router.answer();
  }

  private void track(StepEvent event) throws Exception {
    budget.awaitRoom();
    if (event instanceof StepEvent.Closed closed) {
      int window = settings.windowSteps(event.network());
      budget.useWorkspace(Admission.workspaceBytes(closed.step().values().length, window));
      slow.beginStep(event.network());
    }
    setCurrentKey(event.network());
    trackers.update(
        event.network(),
        tracker -> {
          Tracking.Tally tally = tracking.accept(event, tracker);
          results.record(event, tally);
          if (event instanceof StepEvent.Annotated annotated) {
            router.onApplied(annotated.annotation(), annotated.offset(), tally.matched());
          }
        });
    slow.endStep();
    if (event instanceof StepEvent.Ended) {
      forget(event.network());
    }
  }

  /** Drops the network of the current key. */
  private void forget(String network) throws Exception {
    trackers.remove(network);
    store.clear();
    incidents.clear();
    router.remove(network);
    slow.remove(network);
  }

  private void emit(OutputRecord record) {
    Topic topic = record.topic();
    if (topic == Topic.ALERTS || topic == Topic.FAULTS) {
      // Without the status topic, nothing would announce what is open at the end of the history.
      boolean isHistory = incidents.isLoading() && allowed.uses(Topic.STATUS);
      write(new OutputRecord(topic, record.key(), record.json(), isHistory));
      ThrowingRunnable.unchecked(() -> incidents.onMessage(record)).run();
    } else if (topic != Topic.STATUS || record.json().length <= allowed.maxMessageBytes(topic)) {
      write(record);
    }
  }

  private void write(OutputRecord record) {
    if (!allowed.uses(record.topic())) {
      return;
    }
    if (record.topic() == Topic.FAULTS) {
      output.collect(FAULTS, new StreamRecord<>(record));
    } else {
      output.collect(new StreamRecord<>(record));
    }
  }

  @Override
  public void endInput() throws Exception {
    events.releaseAll();
    router.answer();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    slow.onBarrier();
    trackers.flush();
    events.snapshot(context.getCheckpointId());
    router.snapshot();
    incidents.snapshot();
    super.snapshotState(context);
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    events.onCheckpointComplete(checkpoint);
  }

  @Override
  public void close() throws Exception {
    try (AnnotationLog opened = annotations) {
      super.close();
    }
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long time, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    OperatorSnapshotFutures futures = super.snapshotState(checkpoint, time, options, streams);
    budget.checkpointBegan(futures.getKeyedStateManagedFuture());
    return futures;
  }
}
