package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;

/** Holds a tracker to its promise that a column is put once and removed once. */
final class MemorySink implements StateSink {
  final Map<Long, byte[]> columns = new HashMap<>();
  byte[] head = {};

  @Override
  public void putColumn(long key, byte[] column) {
    assertThat(columns.put(key, column)).isNull();
  }

  @Override
  public void removeColumn(long key) {
    assertThat(columns.remove(key)).isNotNull();
  }

  @Override
  public void putHead(byte[] bytes) {
    head = bytes;
  }

  NetworkTracker restore(WindowSettings settings) {
    return NetworkTracker.restore(Feed.NETWORK, settings, head, columns::get);
  }
}
