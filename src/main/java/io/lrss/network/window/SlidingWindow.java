package io.lrss.network.window;

import java.time.Instant;
import java.util.BitSet;

/**
 * Which steps are in the window, with their times and breaks. Steps are numbered from the network's
 * first; each sensor's {@link Series} holds its readings under the same numbers.
 */
final class SlidingWindow {
  private final Instant[] times;
  private final BitSet broken = new BitSet();
  private long first;
  private long end;

  /** An empty window whose first step will have the number {@code first}. */
  SlidingWindow(int capacity, long first) {
    times = new Instant[capacity];
    this.first = first;
    end = first;
  }

  /** Appends a step and returns its number. */
  long add(Instant time) {
    times[slot(end)] = time;
    return end++;
  }

  /** Removes the oldest step and returns its number. */
  long dropOldest() {
    broken.clear(slot(first));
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

  /**
   * Keeps the solver from comparing a step with the one before it, if it is still in the window.
   */
  void breakBefore(long step) {
    if (step >= first) {
      broken.set(slot(step));
    }
  }

  /** Whether a step of the window has no break before it. */
  boolean follows(long step) {
    return !broken.get(slot(step));
  }

  /** The columns that have a break before them. */
  BitSet breaks() {
    BitSet breaks = new BitSet();
    for (int slot = broken.nextSetBit(0); slot >= 0; slot = broken.nextSetBit(slot + 1)) {
      breaks.set(Math.floorMod(slot - slot(first), times.length));
    }
    return breaks;
  }

  private int slot(long step) {
    return (int) (step % times.length);
  }
}
