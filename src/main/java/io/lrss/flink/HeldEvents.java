package io.lrss.flink;

import io.lrss.network.StateVersion;
import io.lrss.pipeline.StepEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
 * repeat. It also holds those of a slow network while a barrier waits behind them, and those of a
 * network that is set aside.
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
  private final Predicate<String> mustWait;
  private final Set<String> setAside = new HashSet<>();
  private final Map<String, Deque<Held>> networks = new LinkedHashMap<>();
  private final Set<String> stored = new HashSet<>();
  private long bytes;
  private long started;
  private long completed;
  private boolean mayRelease = true;
  private boolean behind;

  /**
   * Restores the events that a checkpoint holds, which are therefore free to go.
   *
   * @param mustWait whether a network is to wait for the next barrier
   */
  HeldEvents(
      KeyedStateBackend<String> backend,
      Consumer<String> setKey,
      Predicate<String> mustWait,
      ThrowingConsumer<StepEvent, Exception> out)
      throws Exception {
    this.setKey = setKey;
    this.mustWait = mustWait;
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
    String network = event.network();
    if (completed > afterCheckpoint
        && !networks.containsKey(network)
        && !setAside.contains(network)
        && !waitsForBarrier(network)) {
      out.accept(event);
    } else {
      hold(new Held(event, afterCheckpoint));
    }
  }

  private boolean waitsForBarrier(String network) {
    boolean waits = mustWait.test(network);
    behind |= waits;
    return waits;
  }

  /** Whether steps have been put off for being slow. */
  boolean isBehind() {
    return behind;
  }

  /** Passes on nothing more of a network. Its events stay in the state, for a later start. */
  void setAside(String network) {
    setAside.add(network);
  }

  /** Drops a network with its events if it is set aside, and says whether it was. */
  boolean dropIfSetAside(String network) {
    if (!setAside.remove(network)) {
      return false;
    }
    Deque<Held> queue = networks.remove(network);
    if (queue != null) {
      queue.forEach(held -> bytes -= approximateBytes(held.event()));
    }
    return true;
  }

  private void hold(Held held) {
    networks.computeIfAbsent(held.event().network(), name -> new ArrayDeque<>()).add(held);
    bytes += approximateBytes(held.event());
  }

  /** Passes on what need wait no longer. */
  void release() throws Exception {
    if (bytes > MAX_BYTES) {
      releaseBefore(Long.MAX_VALUE, network -> bytes <= MAX_BYTES && waitsForBarrier(network));
    } else if (mayRelease) {
      mayRelease = false;
      behind = false;
      releaseBefore(completed, this::waitsForBarrier);
    }
  }

  void releaseAll() throws Exception {
    releaseBefore(Long.MAX_VALUE, network -> false);
  }

  private void releaseBefore(long checkpoint, Predicate<String> waits) throws Exception {
    // In turns, or the first slow network would use up the time of all.
    Deque<String> turns = new ArrayDeque<>(networks.keySet());
    turns.removeIf(setAside::contains);
    while (!turns.isEmpty()) {
      String network = turns.remove();
      Deque<Held> queue = Objects.requireNonNull(networks.get(network));
      if (queue.element().afterCheckpoint() < checkpoint && !waits.test(network)) {
        StepEvent event = queue.remove().event();
        bytes -= approximateBytes(event);
        out.accept(event);
        if (queue.isEmpty()) {
          networks.remove(network);
        } else {
          turns.add(network);
        }
      }
    }
  }

  private static long approximateBytes(StepEvent event) {
    return 256 + (event instanceof StepEvent.Closed c ? 16L * c.step().values().length : 0);
  }

  void snapshot(long checkpoint) throws Exception {
    started = checkpoint;
    mayRelease |= behind;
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
