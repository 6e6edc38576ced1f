package io.lrss.network.window;

import java.time.Instant;
import java.util.BitSet;

/**
 * Which steps are in the window, with their times and holes. Steps are numbered from the network's
 * first; each sensor's {@link Series} holds its readings under the same numbers.
 */
final class SlidingWindow {
  private final Instant[] times;
  private final BitSet afterHole = new BitSet();
  private long first;
  private long end;

  /** An empty window whose first step will have the number {@code first}. */
  SlidingWindow(int capacity, long first) {
    times = new Instant[capacity];
    this.first = first;
    end = first;
  }

  /** Appends a step and returns its number. */
  long add(Instant time, boolean hole) {
    times[slot(end)] = time;
    afterHole.set(slot(end), hole);
    return end++;
  }

  /** Removes the oldest step and returns its number. */
  long dropOldest() {
    afterHole.clear(slot(first));
    return first++;
  }

  int capacity() {
    return times.length;
  }

  long first() {
    return first;
  }

  /** The number after the newest step's. */
  long end() {
    return end;
  }

  long newest() {
    return end - 1;
  }

  int size() {
    return (int) (end - first);
  }

  int column(long step) {
    return (int) (step - first);
  }

  Instant time(long step) {
    return times[slot(step)];
  }

  boolean followsHole(long step) {
    return afterHole.get(slot(step));
  }

  /** The columns that have a hole before them. */
  BitSet breaks() {
    BitSet breaks = new BitSet();
    for (int slot = afterHole.nextSetBit(0); slot >= 0; slot = afterHole.nextSetBit(slot + 1)) {
      breaks.set(Math.floorMod(slot - slot(first), times.length));
    }
    return breaks;
  }

  private int slot(long step) {
    return (int) (step % times.length);
  }
}
