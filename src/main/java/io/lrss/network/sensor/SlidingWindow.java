package io.lrss.network.sensor;

import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Which steps are in the window, with their times and breaks. Steps are numbered from the network's
 * first; each sensor's {@link Series} holds its readings under the same numbers.
 */
public final class SlidingWindow {
  private Instant[] times;
  private final BitSet broken = new BitSet();
  private long first;
  private long end;
  private double stepSeconds;

  /** An empty window. */
  public SlidingWindow(int capacity) {
    times = new Instant[capacity];
  }

  /** Appends a step, which may follow a hole, and returns its number. */
  long add(Instant time, boolean hole) {
    if (hole) {
      breakBefore(end);
    } else if (size() > 0) {
      Instant before = time(newest());
      stepSeconds =
          time.getEpochSecond()
              - before.getEpochSecond()
              + (time.getNano() - before.getNano()) / 1e9;
    }
    times[slot(end)] = time;
    return end++;
  }

  /** The length of a step; 0 until it is known. */
  public double stepSeconds() {
    return stepSeconds;
  }

  /** Saves or loads all but the times, which are in the stored columns: see {@link #setTime}. */
  void store(Section state) {
    first = state.field("first", first);
    end = first + state.field("size", size());
    stepSeconds = state.field("stepSeconds", stepSeconds);
    int[] breaks = state.field("breaks", breaks().stream().toArray());
    if (state.isLoading()) {
      // The stored window may be longer than the settings now ask for.
      times = new Instant[Math.max(times.length, size() + 1)];
      Arrays.stream(breaks).forEach(column -> breakBefore(first + column));
    }
  }

  /** Gives a loaded step its time. */
  void setTime(long step, Instant time) {
    times[slot(step)] = time;
  }

  /** Removes the oldest step and returns its number. */
  long dropOldest() {
    broken.clear(slot(first));
    return first++;
  }

  public int capacity() {
    return times.length;
  }

  public long first() {
    return first;
  }

  /** The number after the newest step's. */
  public long end() {
    return end;
  }

  public long newest() {
    return end - 1;
  }

  public int size() {
    return (int) (end - first);
  }

  public int column(long step) {
    return (int) (step - first);
  }

  public Instant time(long step) {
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
  public boolean follows(long step) {
    return !broken.get(slot(step));
  }

  /** The columns that have a break before them. */
  public BitSet breaks() {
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
