package io.lrss.flink;

import io.lrss.network.StateVersion;
import io.lrss.pipeline.StepEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * Holds a network's events from an annotation on, until a checkpoint has recorded the annotation's
 * place among them. So no result of an annotation goes out that a run after a crash would not
 * repeat.
 */
final class HeldEvents {
  /** For an event that waits only for those before it. */
  static final long NO_CHECKPOINT = -1;

  /** Past this, a backlog goes on without waiting, as it must not fill the heap. */
  private static final long MAX_BYTES = 32 << 20;

  private static final String STATE_NAME = "held-events";

  private record Held(StepEvent event, long afterCheckpoint) {}

  private final Consumer<String> setKey;
  private final ListState<byte[]> state;
  private final ThrowingConsumer<StepEvent, Exception> out;
  private final Map<String, Deque<Held>> networks = new LinkedHashMap<>();
  private final Set<String> stored = new HashSet<>();
  private long bytes;
  private long started;
  private long completed;
  private boolean mayRelease = true;

  /** Restores the events that a checkpoint holds, which are therefore free to go. */
  HeldEvents(
      KeyedStateBackend<String> backend,
      Consumer<String> setKey,
      ThrowingConsumer<StepEvent, Exception> out)
      throws Exception {
    this.setKey = setKey;
    this.out = out;
    ListStateDescriptor<byte[]> descriptor =
        new ListStateDescriptor<>(STATE_NAME, CodecSerializer.of(Codec.STATE));
    state =
        backend.getPartitionedState(
            VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, descriptor);
    for (String network : NetworkKeys.of(backend, STATE_NAME)) {
      setKey.accept(network);
      stored.add(network);
      for (byte[] event : state.get()) {
        DataInputDeserializer in = new DataInputDeserializer(event);
        StateVersion.read(in);
        hold(new Held(Codec.STEP_EVENT.reader().read(in), NO_CHECKPOINT));
      }
    }
  }

  /** The last checkpoint that was begun. What happens now is safe once a later one is complete. */
  long started() {
    return started;
  }

  /** Passes an event on, after its network's earlier ones and a checkpoint later than this one. */
  void add(StepEvent event, long afterCheckpoint) throws Exception {
    if (completed > afterCheckpoint && !networks.containsKey(event.network())) {
      out.accept(event);
    } else {
      hold(new Held(event, afterCheckpoint));
    }
  }

  private void hold(Held held) {
    networks.computeIfAbsent(held.event().network(), name -> new ArrayDeque<>()).add(held);
    bytes += approximateBytes(held.event());
  }

  /** Passes on what need wait no longer. */
  void release() throws Exception {
    if (bytes > MAX_BYTES) {
      releaseAll();
    } else if (mayRelease) {
      mayRelease = false;
      releaseBefore(completed);
    }
  }

  void releaseAll() throws Exception {
    releaseBefore(Long.MAX_VALUE);
  }

  private void releaseBefore(long checkpoint) throws Exception {
    for (Deque<Held> queue : networks.values()) {
      while (!queue.isEmpty() && queue.element().afterCheckpoint() < checkpoint) {
        StepEvent event = queue.remove().event();
        bytes -= approximateBytes(event);
        out.accept(event);
      }
    }
    networks.values().removeIf(Deque::isEmpty);
  }

  private static long approximateBytes(StepEvent event) {
    return 256 + (event instanceof StepEvent.Closed c ? 16L * c.step().values().length : 0);
  }

  void snapshot(long checkpoint) throws Exception {
    started = checkpoint;
    for (String network : stored) {
      setKey.accept(network);
      state.clear();
    }
    stored.clear();
    for (Map.Entry<String, Deque<Held>> network : networks.entrySet()) {
      setKey.accept(network.getKey());
      stored.add(network.getKey());
      for (Held held : network.getValue()) {
        DataOutputSerializer event = new DataOutputSerializer(256);
        StateVersion.CURRENT.write(event);
        Codec.STEP_EVENT.writer().write(held.event(), event);
        state.add(event.getCopyOfBuffer());
      }
    }
  }

  /** It releases nothing itself: after the savepoint of a stop, no more results may go out. */
  void onCheckpointComplete(long checkpoint) {
    if (checkpoint <= started) {
      completed = Math.max(completed, checkpoint);
      mayRelease = true;
    }
  }
}
