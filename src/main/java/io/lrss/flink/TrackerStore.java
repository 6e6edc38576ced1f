package io.lrss.flink;

import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.StateSink;
import io.lrss.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.util.function.ThrowingRunnable;

/** A tracker in keyed state: each column of its window is written once, and its head each time. */
final class TrackerStore implements StateMirror.Store<NetworkTracker>, StateSink {
  private final Settings settings;
  private final ValueState<byte[]> head;
  private final MapState<Long, byte[]> columns;

  TrackerStore(Settings settings, KeyedStateStore state) {
    this.settings = settings;
    CodecSerializer<byte[]> bytes = CodecSerializer.of(Codec.STATE);
    head = state.getState(new ValueStateDescriptor<>("head", bytes));
    columns = state.getMapState(new MapStateDescriptor<>("window", LongSerializer.INSTANCE, bytes));
  }

  @Override
  public NetworkTracker load(String network) throws Exception {
    byte[] stored = head.value();
    if (stored == null) {
      return new NetworkTracker(network, settings.window(network));
    }
    // One scan costs RocksDB far less than a look-up for each column.
    Map<Long, byte[]> window = new HashMap<>();
    columns.entries().forEach(column -> window.put(column.getKey(), column.getValue()));
    return NetworkTracker.restore(network, settings.window(network), stored, window::get);
  }

  @Override
  public void save(NetworkTracker tracker) {
    tracker.save(this);
  }

  @Override
  public long approximateBytes(NetworkTracker tracker) {
    return tracker.approximateBytes();
  }

  void clear() {
    head.clear();
    columns.clear();
  }

  @Override
  public void putColumn(long key, byte[] column) {
    ThrowingRunnable.unchecked(() -> columns.put(key, column)).run();
  }

  @Override
  public void removeColumn(long key) {
    ThrowingRunnable.unchecked(() -> columns.remove(key)).run();
  }

  @Override
  public void putHead(byte[] bytes) {
    ThrowingRunnable.unchecked(() -> head.update(bytes)).run();
  }
}
