package io.lrss.flink;

import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.network.ReadingEvent;
import io.lrss.pipeline.Decoding;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StepEvent;
import io.lrss.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** The job's two operators in Flink's test harnesses, one feeding the other. */
final class Operators implements AutoCloseable {
  record Snapshot(OperatorSubtaskState assemble, OperatorSubtaskState track, long id) {
    Snapshot(OperatorSubtaskState assemble, OperatorSubtaskState track) {
      this(assemble, track, 0);
    }
  }

  /** What the operators take for their heap, roughly, and for their clocks. */
  record Machine(long heap, SlowNetworks.Clock clock) {
    static final Machine REAL = withHeap(Runtime.getRuntime().maxMemory());

    static Machine withHeap(long bytes) {
      return new Machine(bytes, new SlowNetworks.SystemClock());
    }
  }

  /** The job's own, so that its savepoints fit. */
  private static final int MAX_PARALLELISM = 720;

  private final Decoding decoding;
  private final Outputs outputs;
  private final KeyedOneInputStreamOperatorTestHarness<String, ReadingEvent, StepEvent> assemble;
  private final KeyedOneInputStreamOperatorTestHarness<String, StepEvent, OutputRecord> track;
  private long watermark;
  private long checkpoints;

  Operators(Settings settings, Outputs outputs, Snapshot from) throws Exception {
    this(settings, outputs, from, new HashMapStateBackend(), 0.1);
  }

  Operators(Settings settings, Outputs outputs, Snapshot from, StateBackend backend, double cache)
      throws Exception {
    this(settings, outputs, from, backend, cache, new ListedTopics(List.of(), false), Machine.REAL);
  }

  Operators(Settings settings, Outputs outputs, Snapshot from, ListedTopics topics)
      throws Exception {
    this(settings, outputs, from, new HashMapStateBackend(), 0.1, topics, Machine.REAL);
  }

  Operators(
      Settings settings, Outputs outputs, Snapshot from, StateBackend backend, Machine machine)
      throws Exception {
    this(settings, outputs, from, backend, 0.1, new ListedTopics(List.of(), false), machine);
  }

  private Operators(
      Settings settings,
      Outputs outputs,
      Snapshot from,
      StateBackend backend,
      double cache,
      ListedTopics topics,
      Machine machine)
      throws Exception {
    this.outputs = outputs;
    decoding = new Decoding(settings);
    assemble =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new AssembleOperator(settings, false, true, cache),
            ReadingEvent::key,
            Types.STRING,
            MAX_PARALLELISM,
            1,
            0);
    track =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new TrackOperator(settings, topics, true, cache, machine.clock()),
            StepEvent::network,
            Types.STRING,
            MAX_PARALLELISM,
            1,
            0);
    assemble
        .getEnvironment()
        .getTaskManagerInfo()
        .getConfiguration()
        .set(
            TaskManagerOptions.NUM_TASK_SLOTS,
            (int) (Runtime.getRuntime().maxMemory() / machine.heap()));
    assemble.setStateBackend(backend);
    track.setStateBackend(backend);
    assemble.setup(CodecSerializer.of(Codec.STEP_EVENT));
    track.setup(CodecSerializer.of(Codec.OUTPUT_RECORD));
    if (from != null) {
      checkpoints = from.id();
      assemble.setRestoredCheckpointId(checkpoints);
      assemble.initializeState(from.assemble());
      track.initializeState(from.track());
    }
    assemble.open();
    track.open();
    assemble.setProcessingTime(Instant.parse("2026-01-01T00:00:00Z").toEpochMilli());
  }

  void send(List<Reading> readings) throws Exception {
    sendRecords(Traffic.json(readings));
  }

  void sendRecords(List<byte[]> records) throws Exception {
    sendRecords(records, 0);
  }

  /** Sends records that have this timestamp in Kafka. */
  void sendRecords(List<byte[]> records, long writtenAt) throws Exception {
    for (byte[] json : records) {
      for (ReadingEvent input :
          decoding.decode(null, json, name -> null, -1, new Origin("t", 0, 0))) {
        assemble.processElement(input, writtenAt);
      }
    }
    pass();
  }

  /** The source keeps up for so many seconds, and checkpoints are taken or not. */
  void listen(int seconds, boolean withCheckpoints) throws Exception {
    for (int i = 0; i < 4 * seconds; i++) {
      catchUpAfter(250);
      if (withCheckpoints && i % 4 == 0) {
        checkpoint();
      }
    }
  }

  /** The source has read to the end for the first time in so many milliseconds. */
  void catchUpAfter(long millis) throws Exception {
    watermark += millis;
    assemble.setProcessingTime(assemble.getProcessingTime() + millis);
    assemble.processWatermark(watermark);
    pass();
  }

  Snapshot checkpoint() throws Exception {
    Snapshot snapshot = startCheckpoint();
    assemble.notifyOfCompletedCheckpoint(checkpoints);
    track.notifyOfCompletedCheckpoint(checkpoints);
    return snapshot;
  }

  Snapshot startCheckpoint() throws Exception {
    checkpoints++;
    return new Snapshot(
        assemble.snapshot(checkpoints, 0), track.snapshot(checkpoints, 0), checkpoints);
  }

  void endInput() throws Exception {
    assemble.endInput();
    pass();
    track.endInput();
    pass();
  }

  int stateEntries() {
    return assemble.numKeyedStateEntries()
        + track.numKeyedStateEntries()
        + assemble.numEventTimeTimers();
  }

  private void pass() throws Exception {
    track.setProcessingTime(assemble.getProcessingTime());
    for (Object element : assemble.getOutput()) {
      if (element instanceof StreamRecord<?> record) {
        track.processElement((StepEvent) record.getValue(), record.getTimestamp());
      } else {
        track.processWatermark((Watermark) element);
      }
    }
    track.extractOutputValues().forEach(outputs::add);
    assemble.getOutput().clear();
    track.getOutput().clear();
    drain(assemble.getSideOutput(AssembleOperator.REJECTED));
    drain(track.getSideOutput(TrackOperator.FAULTS));
  }

  private void drain(Queue<StreamRecord<OutputRecord>> side) {
    while (side != null && !side.isEmpty()) {
      outputs.add(side.remove().getValue());
    }
  }

  @Override
  public void close() throws Exception {
    assemble.close();
    track.close();
  }
}
