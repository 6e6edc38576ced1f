package io.lrss.bench.pipeline;

import io.lrss.flink.LrssJob;
import io.lrss.flink.StateFormat;
import io.lrss.flink.state.TrackerStore;
import io.lrss.network.StateVersion;
import io.lrss.network.window.StateSink;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.BooleanSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Stands in for the job's operator "track", and only fills its state with copies of a few networks.
 * The job then starts from a savepoint of it, and need not solve every network's warm-up.
 */
final class CopiedNetworks extends AbstractStreamOperator<Long>
    implements OneInputStreamOperator<Long, Long> {
  private static final long serialVersionUID = 1L;
  private static final long IDLE_MILLIS = 50;

  /** What a tracker has stored. */
  static final class Original implements StateSink, Serializable {
    private static final long serialVersionUID = 1L;
    private final Map<Long, byte[]> columns = new TreeMap<>();
    private byte[] head = new byte[0];

    @Override
    public void putColumn(long key, byte[] column) {
      columns.put(key, column);
    }

    @Override
    public void removeColumn(long key) {
      columns.remove(key);
    }

    @Override
    public void putHead(byte[] bytes) {
      head = bytes;
    }
  }

  private final List<Original> originals;
  private final int networks;

  /** Network k is a copy of the original k, modulo their number. */
  CopiedNetworks(List<Original> originals, int networks) {
    this.originals = originals;
    this.networks = networks;
  }

  static String name(int network) {
    return "n" + network;
  }

  /** Adds it behind a source that never ends, since only a running job can make a savepoint. */
  void build(StreamExecutionEnvironment env) {
    env.setMaxParallelism(LrssJob.MAX_PARALLELISM);
    env.fromSequence(0, Long.MAX_VALUE - 1)
        .filter(
            tick -> {
              Thread.sleep(IDLE_MILLIS);
              return false;
            })
        .keyBy(String::valueOf, Types.STRING)
        .transform("track", Types.LONG, this)
        .uid("track");
  }

  @Override
  public void open() throws Exception {
    super.open();
    // Without it, the job would take the state for that of an older release.
    getOperatorStateBackend()
        .getUnionListState(new ListStateDescriptor<>("loading-history", BooleanSerializer.INSTANCE))
        .add(false);
    TrackerStore store = new TrackerStore(Settings.DEFAULTS, getKeyedStateStore(), bytes(), null);
    TaskInfo task = getRuntimeContext().getTaskInfo();
    // In the order of RocksDB's keys, so that the job inherits no files that are still to be
    // merged.
    Comparator<Integer> byKeyGroup =
        Comparator.comparingInt(
            k -> KeyGroupRangeAssignment.assignToKeyGroup(name(k), LrssJob.MAX_PARALLELISM));
    for (int network : IntStream.range(0, networks).boxed().sorted(byKeyGroup).toList()) {
      int owner =
          KeyGroupRangeAssignment.assignKeyToParallelOperator(
              name(network), LrssJob.MAX_PARALLELISM, task.getNumberOfParallelSubtasks());
      if (owner == task.getIndexOfThisSubtask()) {
        setCurrentKey(name(network));
        Original original = originals.get(network % originals.size());
        original.columns.forEach(store::putColumn);
        store.putHead(original.head);
      }
    }
  }

  /** The job's serializer of state, as a savepoint names it. */
  private static TypeSerializer<byte[]> bytes() throws IOException {
    DataOutputSerializer name = new DataOutputSerializer(16);
    name.writeUTF("state");
    StateFormat<byte[]> format = new StateFormat<>();
    format.readSnapshot(
        StateVersion.CURRENT.number(),
        new DataInputDeserializer(name.getCopyOfBuffer()),
        CopiedNetworks.class.getClassLoader());
    return format.restoreSerializer();
  }

  @Override
  public void processElement(StreamRecord<Long> none) {}
}
