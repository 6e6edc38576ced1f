package io.lrss.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.flink.state.HeapBudget;
import io.lrss.flink.state.WriteBackCache;
import io.lrss.network.Arrival;
import io.lrss.network.ReadingEvent;
import io.lrss.network.Rejection;
import io.lrss.pipeline.Admission;
import io.lrss.pipeline.Assembly;
import io.lrss.pipeline.Counts;
import io.lrss.pipeline.NetworkMetrics;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StepEvent;
import io.lrss.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.slf4j.LoggerFactory;

/** Assembles each network's readings into steps. Keyed by network; timers use {@link IdleClock}. */
@SuppressWarnings("NullAway.Init") // Flink fills the transient fields by calling open().
final class AssembleOperator extends AbstractStreamOperator<StepEvent>
    implements OneInputStreamOperator<ReadingEvent, StepEvent>,
        Triggerable<String, VoidNamespace>,
        BoundedOneInput {
  static final OutputTag<OutputRecord> REJECTED =
      new OutputTag<>("rejected", new CodecType<>(Codec.OUTPUT_RECORD));

  private static final long serialVersionUID = 1L;
  private static final long NAMES_DELAY_MILLIS = 20_000;

  private final Settings settings;
  private final boolean bounded;
  private final boolean checkpointed;
  private final double cacheShare;
  private transient Admission admission;
  private transient RefusedNetworks refused;
  private transient Assembly assembly;
  private transient AssemblerStore store;
  private transient WriteBackCache<IdleAwareAssembler> assemblers;
  private transient InternalTimerService<VoidNamespace> timers;
  private transient IdleClock clock;
  private transient NetworkMetrics<Counter> rejected;

  /** Kafka's timestamp of the reading in hand, which goes with the steps that it closes. */
  private transient long writtenAt;

  /** When to look for networks that have settings and no readings, on the {@link IdleClock}. */
  private transient long namesDue;

  /** Keeps live assemblers in this share of the heap. */
  AssembleOperator(Settings settings, boolean bounded, boolean checkpointed, double cacheShare) {
    this.settings = settings;
    this.bounded = bounded;
    this.checkpointed = checkpointed;
    this.cacheShare = cacheShare;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    clock = new IdleClock(context, checkpointed);
  }

  @Override
  public void open() throws Exception {
    super.open();
    MetricGroup metrics = getMetricGroup().addGroup(LrssJob.METRICS);
    rejected =
        new NetworkMetrics<>(
            metrics, settings.job().metricNetworks(), own -> own.counter("rejected"));
    writtenAt = AnnotationPlacement.NO_TIMESTAMP;
    store = new AssemblerStore(settings, bounded, getKeyedStateStore());
    openAdmission();
    metrics.gauge("refusedNetworks", refused);
    assembly =
        new Assembly(
            metrics,
            admission,
            (network, sensors, cause) -> refused.add(network, sensors, cause, now()),
            this::emit,
            this::reject);
    namesDue = bounded ? IdleAwareAssembler.NEVER : clock.now().listened() + NAMES_DELAY_MILLIS;
    if (!bounded) {
      assembly.logNotes();
    }
    long budget = (long) (WriteBackCache.heapOf(this) * cacheShare);
    assemblers = new WriteBackCache<>(store, this::setCurrentKey, () -> budget);
    timers = getInternalTimerService("quiet", VoidNamespaceSerializer.INSTANCE, this);
  }

  /** Counts the restored networks, and sets those aside that were stored from a larger heap. */
  private void openAdmission() throws Exception {
    admission =
        new Admission(
            settings,
            WriteBackCache.heapOf(this),
            HeapBudget.holdsState(getKeyedStateBackend()),
            "give each task more, by a larger -Xmx or a lower --parallelism");
    Map<String, Integer> tooLarge = new TreeMap<>();
    for (String network : NetworkKeys.of(getKeyedStateBackend(), AssemblerStore.NAME)) {
      setCurrentKey(network);
      int sensors = store.load(network).sensorCount();
      if (!admission.restore(network, sensors)) {
        tooLarge.put(network, sensors);
      }
    }
    refused = new RefusedNetworks(getKeyedStateBackend(), this::setCurrentKey, admission, now());
    tooLarge.forEach(
        (network, sensors) -> {
          refused.setAside(
              network, sensors, Objects.requireNonNull(admission.refusal(network, sensors)));
          emit(new StepEvent.SetAside(network));
        });
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private void emit(StepEvent event) {
    if (event instanceof StepEvent.Ended) {
      refused.remove(event.network());
    }
    output.collect(new StreamRecord<>(event, writtenAt));
  }

  @Override
  public void processElement(StreamRecord<ReadingEvent> record) throws Exception {
    ReadingEvent input = record.getValue();
    if (input instanceof Arrival reading) {
      // A count must exist before its first rise, or Prometheus misses that rise.
      rejected.of(input.key());
      assemblers.update(input.key(), feed -> offer(reading, record.getTimestamp(), feed));
    } else if (input instanceof Rejection unreadable) {
      assembly.refuse(unreadable);
    }
  }

  private void offer(Arrival reading, long timestamp, IdleAwareAssembler feed) {
    assembly.count(reading);
    feed.beforeReading(clock.now(), assembly);
    writtenAt = timestamp;
    feed.onReading(reading, clock.now(), assembly);
    writtenAt = AnnotationPlacement.NO_TIMESTAMP;
    admission.resize(reading.key(), feed.sensorCount());
    // A timer that is too early sets itself again, so a busy network seldom touches its timer.
    if (feed.firstTimeout() < feed.timer()) {
      setTimer(feed, feed.firstTimeout());
    }
  }

  private void reject(OutputRecord rejection) {
    byte[] network = rejection.key();
    rejected.of(network == null ? "" : new String(network, UTF_8)).inc();
    output.collect(REJECTED, new StreamRecord<>(rejection));
  }

  private void setTimer(IdleAwareAssembler feed, long time) {
    if (feed.timer() != IdleAwareAssembler.NEVER) {
      timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, feed.timer());
    }
    if (time != IdleAwareAssembler.NEVER) {
      timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time);
    }
    feed.setTimer(time);
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    clock.onWatermark(mark.getTimestamp());
    super.processWatermark(new Watermark(clock.now().listened()));
    if (clock.now().listened() >= namesDue) {
      namesDue = IdleAwareAssembler.NEVER;
      warnOfUnusedNames();
    }
  }

  private void warnOfUnusedNames() throws Exception {
    Set<String> unused = new TreeSet<>(settings.networkNames());
    unused.removeIf(name -> !NetworkKeys.belongsTo(getRuntimeContext().getTaskInfo(), name));
    networks().forEach(unused::remove);
    for (String name : unused) {
      LoggerFactory.getLogger(AssembleOperator.class).warn(Settings.unusedNetwork(name));
    }
  }

  private List<String> networks() throws Exception {
    assemblers.flush();
    return NetworkKeys.of(getKeyedStateBackend(), AssemblerStore.NAME);
  }

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) throws Exception {
    Instant wallClock = Instant.ofEpochMilli(now());
    update(timer.getKey(), feed -> feed.onTimer(clock.now(), wallClock, assembly));
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {
    throw new IllegalStateException("no timer is set on the wall clock");
  }

  /** Reached at the end of a bounded input and by a stop with drain, but not by a plain stop. */
  @Override
  public void endInput() throws Exception {
    for (String network : networks()) {
      setCurrentKey(network);
      update(network, feed -> feed.finish(assembly));
    }
    ListAccumulator<Counts> counts = new ListAccumulator<>();
    counts.add(assembly.counts());
    getRuntimeContext().addAccumulator(Counts.ACCUMULATOR, counts);
  }

  /**
   * Runs an action on a network, sets its timer for the time that it names, and drops it if it has
   * ended.
   */
  private void update(String network, ToLongFunction<IdleAwareAssembler> action) throws Exception {
    IdleAwareAssembler feed =
        assemblers.update(network, own -> setTimer(own, action.applyAsLong(own)));
    if (feed.isReleased()) {
      assemblers.remove(network);
      store.clear();
    } else {
      admission.resize(network, feed.sensorCount());
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    assemblers.flush();
    refused.snapshot(now());
    clock.snapshot(context.getCheckpointId());
    super.snapshotState(context);
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    clock.onCheckpointComplete(checkpoint);
  }
}
