package io.lrss.flink;

import io.lrss.pipeline.Admission;
import io.lrss.pipeline.NetworkProblems;
import io.lrss.pipeline.ProblemGauge;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;

/**
 * Reports the networks that {@link Admission} refuses. What each asked for is in keyed state, so
 * that a restart with no more heap reports it again before it sends anything.
 */
final class RefusedNetworks implements NetworkProblems {
  /** A network that is refused nothing for so long has been mended, or has gone. */
  static final Duration REPORTED_FOR = Duration.ofHours(1);

  private static final String STATE_NAME = "refused-sensors";

  private static final class Entry {
    private final ProblemGauge problem = new ProblemGauge();
    private int sensors;
    private long until;
    private boolean stored;
  }

  private final Consumer<String> setKey;
  private final ValueState<Integer> state;
  private final Map<String, Entry> networks = new ConcurrentHashMap<>();

  /** Takes an admission that has the restored networks, and the time in milliseconds. */
  RefusedNetworks(
      KeyedStateBackend<String> backend, Consumer<String> setKey, Admission admission, long now)
      throws Exception {
    this.setKey = setKey;
    state =
        backend.getPartitionedState(
            VoidNamespace.INSTANCE,
            VoidNamespaceSerializer.INSTANCE,
            new ValueStateDescriptor<>(STATE_NAME, IntSerializer.INSTANCE));
    for (String network : NetworkKeys.of(backend, STATE_NAME)) {
      setKey.accept(network);
      String cause = admission.refusal(network, state.value());
      if (cause == null) {
        state.clear();
      } else {
        add(network, state.value(), cause, now);
      }
    }
  }

  /** Notes that a network could not have so many sensors just now. */
  void add(String network, int sensors, String cause, long now) {
    Entry entry = networks.computeIfAbsent(network, name -> new Entry());
    entry.problem.raise(cause);
    entry.stored &= sensors == entry.sensors;
    entry.sensors = sensors;
    entry.until = Math.max(entry.until, now + REPORTED_FOR.toMillis());
  }

  /** Reports a network for as long as it has state. */
  void setAside(String network, int sensors, String cause) {
    add(network, sensors, cause, Long.MAX_VALUE - REPORTED_FOR.toMillis());
  }

  /** Ends the report of a network that has ended, at the next checkpoint. */
  void remove(String network) {
    Entry entry = networks.get(network);
    if (entry != null) {
      entry.until = Long.MIN_VALUE;
    }
  }

  /** Ends the reports that are old, and stores the others. */
  void snapshot(long now) throws Exception {
    for (Map.Entry<String, Entry> network : Map.copyOf(networks).entrySet()) {
      Entry entry = network.getValue();
      setKey.accept(network.getKey());
      if (now >= entry.until) {
        entry.problem.clear();
        networks.remove(network.getKey());
        state.clear();
      } else if (!entry.stored) {
        state.update(entry.sensors);
        entry.stored = true;
      }
    }
  }

  @Override
  public List<String> causes() {
    return networks.values().stream().flatMap(entry -> entry.problem.cause().stream()).toList();
  }
}
