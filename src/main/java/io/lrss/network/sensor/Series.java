package io.lrss.network.sensor;

import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One sensor's readings in the window, each either kept for the fit or left out of it. */
public final class Series {
  /** A reading that is out of the fit. A credible one is still output as it was sent. */
  record LeftOut(double value, Cause cause, boolean credible) {}

  /** Why a reading is out of the fit. */
  public enum Cause {
    SPIKE,
    STUCK,
    FAULT,
    MAINTENANCE,
    UNIT_CHANGE
  }

  private final SlidingWindow window;

  /** A ring, NaN wherever no reading is kept, so that two array copies make a row of the fit. */
  private final double[] kept;

  private final Map<Long, LeftOut> leftOut = new TreeMap<>();
  private int keptCount;

  Series(SlidingWindow window) {
    this.window = window;
    kept = new double[window.capacity()];
    Arrays.fill(kept, Double.NaN);
  }

  /** Keeps a reading, unless the state being restored says that it was left out. */
  void add(long step, double value) {
    LeftOut mark = leftOut.isEmpty() ? null : leftOut.get(step);
    if (mark == null) {
      kept[slot(step)] = value;
      keptCount++;
    }
  }

  /** Forgets a step that has left the window. */
  void drop(long step) {
    if (Double.isNaN(take(step)) && !leftOut.isEmpty()) {
      leftOut.remove(step);
    }
  }

  /** Takes the reading at a step, if any, out of the fit. A credible one is still output. */
  public void leaveOut(long step, Cause cause, boolean credible) {
    double value = sent(step);
    if (!Double.isNaN(value)) {
      take(step);
      leftOut.put(step, new LeftOut(value, cause, credible));
    }
  }

  /** Puts back a reading that was left out, as the start of a new level. */
  public void acceptLevelChange(long step) {
    // Or the solver would smooth the new level into the old one, and into the neighbours.
    window.breakBefore(step);
    putBack(step);
  }

  /** Puts the reading at a step back into the fit, if it was left out. */
  public void putBack(long step) {
    LeftOut reading = leftOut.remove(step);
    if (reading != null) {
      add(step, reading.value());
    }
  }

  public long first() {
    return window.first();
  }

  public long newest() {
    return window.newest();
  }

  public Instant time(long step) {
    return window.time(step);
  }

  /** The reading that the fit sees at a step, or NaN. */
  public double kept(long step) {
    return kept[slot(step)];
  }

  /** The reading that the sensor sent at a step of the window, or NaN. */
  public double sent(long step) {
    double value = kept(step);
    LeftOut reading = Double.isNaN(value) ? leftOut.get(step) : null;
    return reading == null ? value : reading.value();
  }

  /** Whether the reading at that step was left out only to protect the other sensors. */
  boolean isCredibleOutlier(long step) {
    LeftOut reading = leftOut.get(step);
    return reading != null && reading.credible();
  }

  /** Why the reading at a step is out of the fit; null if it is not. */
  public @Nullable Cause cause(long step) {
    LeftOut reading = leftOut.isEmpty() ? null : leftOut.get(step);
    return reading == null ? null : reading.cause();
  }

  /**
   * Saves or loads what screening has made of the readings, which themselves are in the columns.
   */
  void store(Section state) {
    state.byStep(
        "leftOut",
        leftOut,
        new LeftOut(0, Cause.SPIKE, false),
        (reading, own) ->
            new LeftOut(
                own.field("value", reading.value),
                own.field("cause", reading.cause),
                own.field("credible", reading.credible)));
  }

  /** How many readings the fit sees. */
  public int keptCount() {
    return keptCount;
  }

  boolean isEmpty() {
    return keptCount == 0 && leftOut.isEmpty();
  }

  /** Copies the kept readings of the whole window, oldest first. */
  public void copyTo(double[] target, int offset) {
    int start = slot(window.first());
    int beforeWrap = Math.min(window.size(), kept.length - start);
    System.arraycopy(kept, start, target, offset, beforeWrap);
    System.arraycopy(kept, 0, target, offset + beforeWrap, window.size() - beforeWrap);
  }

  /** The latest step up to this one at which a reading is kept, or -1. */
  public long keptAtOrBefore(long step) {
    for (long other = keptCount == 0 ? -1 : step; other >= window.first(); other--) {
      if (!Double.isNaN(kept(other))) {
        return other;
      }
    }
    return -1;
  }

  /** The first step after this one at which a reading is kept, or -1. */
  public long keptAfter(long step) {
    for (long other = step + 1; other < window.end(); other++) {
      if (!Double.isNaN(kept(other))) {
        return other;
      }
    }
    return -1;
  }

  /** Draws straight lines across the gaps of a copied row that are at most so long. */
  public static void bridgeShortGaps(double[] row, int longest) {
    for (int t = 0, last = -1; t < row.length; t++) {
      if (!Double.isNaN(row[t])) {
        for (int k = last + 1; k < t && last >= 0 && t - last - 1 <= longest; k++) {
          double part = (double) (k - last) / (t - last);
          row[k] = row[last] + (part * row[t] - part * row[last]);
        }
        last = t;
      }
    }
  }

  /** Bridges every gap of a copied row that has a reading, and holds its first and last ones. */
  public static void bridgeGaps(double[] row) {
    bridgeShortGaps(row, row.length);
    for (int t = 1; t < row.length; t++) {
      row[t] = Double.isNaN(row[t]) ? row[t - 1] : row[t];
    }
    for (int t = row.length - 2; t >= 0 && Double.isNaN(row[0]); t--) {
      row[t] = Double.isNaN(row[t]) ? row[t + 1] : row[t];
    }
  }

  private double take(long step) {
    int slot = slot(step);
    double value = kept[slot];
    if (!Double.isNaN(value)) {
      kept[slot] = Double.NaN;
      keptCount--;
    }
    return value;
  }

  private int slot(long step) {
    return (int) (step % kept.length);
  }
}
