package io.lrss.flink;

import io.lrss.format.message.MessageWriter;
import io.lrss.format.output.OutputMessage;
import io.lrss.network.Alert;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StatusRecords;
import io.lrss.settings.Topic;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.BooleanSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;

/**
 * Keeps the status topic saying which incidents are open, long after their own topics have dropped
 * them. Those topics cannot take the repeats, as their readers count each firing message.
 *
 * <p>It says nothing while the job is in its history, so that what it says first is what is still
 * open at the end.
 */
final class IncidentStatus {
  private static final long MIN_INTERVAL_MILLIS = 60_000;

  /** With many incidents open, repeats slow down to about one a second. */
  private static final long MILLIS_PER_INCIDENT = 1000;

  private final KeyedStateBackend<String> backend;
  private final Consumer<String> setKey;
  private final Consumer<OutputRecord> out;
  private final Map<Topic, MapStateDescriptor<String, byte[]>> open = new EnumMap<>(Topic.class);
  private final ListState<Boolean> storedLoading;
  private final boolean upgraded;
  private volatile boolean loading;
  private long nextRepeat = Long.MIN_VALUE;

  /** Takes whether a job without state would begin with history. */
  IncidentStatus(
      AbstractStreamOperator<?> operator,
      boolean resumed,
      boolean hasHistory,
      Consumer<OutputRecord> out)
      throws Exception {
    backend = operator.getKeyedStateBackend();
    setKey = operator::setCurrentKey;
    this.out = out;
    for (Topic topic : List.of(Topic.ALERTS, Topic.FAULTS)) {
      open.put(
          topic,
          new MapStateDescriptor<>(
              "open-" + topic.word(), StringSerializer.INSTANCE, CodecSerializer.of(Codec.STATE)));
      messages(topic);
    }
    storedLoading =
        operator
            .getOperatorStateBackend()
            .getUnionListState(
                new ListStateDescriptor<>("loading-history", BooleanSerializer.INSTANCE));
    loading = hasHistory && !resumed;
    storedLoading.get().forEach(ofSubtask -> loading |= ofSubtask);
    upgraded = resumed && !storedLoading.get().iterator().hasNext();
  }

  private MapState<String, byte[]> messages(Topic topic) throws Exception {
    return backend.getPartitionedState(
        VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, open.get(topic));
  }

  /** Whether the job is still in its history, or in the live readings that came meanwhile. */
  boolean isLoading() {
    return loading;
  }

  /** Whether the state is from a release that did not keep the messages of open incidents. */
  boolean isUpgraded() {
    return upgraded;
  }

  /** Takes an open incident of the current network from such a state. */
  void add(Alert firing) throws Exception {
    messages(firing.kind().isFault() ? Topic.FAULTS : Topic.ALERTS)
        .put(firing.incident(), new MessageWriter().alert(firing));
  }

  /** Takes an alert or a fault of the current network. */
  void onMessage(OutputRecord record) throws Exception {
    OutputMessage message = OutputMessage.parse(record.json());
    String incident = message.text("incident");
    if (message.text("status").equals("firing")) {
      messages(record.topic()).put(incident, record.json());
    } else {
      messages(record.topic()).remove(incident);
    }
    if (!loading) {
      out.accept(StatusRecords.incident(record.topic(), incident, record.json()));
    }
  }

  /** Forgets the incidents of the current network. */
  void clear() throws Exception {
    for (Topic topic : open.keySet()) {
      messages(topic).clear();
    }
  }

  /** The job is up to date with its readings: repeats the open incidents, if that is due. */
  void onCaughtUp(long now) throws Exception {
    if (now < nextRepeat) {
      return;
    }
    long count = 0;
    for (Topic topic : open.keySet()) {
      for (String network : NetworkKeys.of(backend, open.get(topic).getName())) {
        setKey.accept(network);
        for (Map.Entry<String, byte[]> one : messages(topic).entries()) {
          out.accept(StatusRecords.incident(topic, one.getKey(), one.getValue()));
          count++;
        }
      }
    }
    loading = false;
    nextRepeat = now + Math.max(MIN_INTERVAL_MILLIS, count * MILLIS_PER_INCIDENT);
  }

  void snapshot() throws Exception {
    storedLoading.update(List.of(loading));
  }
}
