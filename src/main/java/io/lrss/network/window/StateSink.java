package io.lrss.network.window;

/**
 * Where a {@link NetworkTracker} stores itself. A column is written once and never changes, so the
 * bytes stored per step grow with the number of sensors and not with the window.
 */
public interface StateSink {
  /** Stores a step that entered the window. */
  void putColumn(long key, byte[] column);

  /** Forgets a step that left the window. */
  void removeColumn(long key);

  /** Replaces everything but the columns. */
  void putHead(byte[] head);
}
