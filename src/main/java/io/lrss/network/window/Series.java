package io.lrss.network.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** One sensor's readings in the window, each either kept for the fit or left out of it. */
final class Series {
  /** A reading that is out of the fit. A credible one is still output as it was sent. */
  private record LeftOut(double value, boolean credible) {}

  /** A ring, NaN wherever no reading is kept, so that two array copies make a row of the fit. */
  private final double[] kept;

  private final Map<Long, LeftOut> leftOut = new TreeMap<>();
  private int keptCount;

  Series(int capacity) {
    kept = new double[capacity];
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

  /** Takes the reading at that step, if it has one, out of the fit. */
  void leaveOut(long step, boolean credible) {
    double value = sent(step);
    if (!Double.isNaN(value)) {
      take(step);
      leftOut.put(step, new LeftOut(value, credible));
    }
  }

  /** Undoes {@link #leaveOut}, if that step is still in the window. */
  void letIn(long step) {
    LeftOut reading = leftOut.remove(step);
    if (reading != null) {
      add(step, reading.value());
    }
  }

  /** The reading that the fit sees at a step of the window, or NaN. */
  double kept(long step) {
    return kept[slot(step)];
  }

  /** The reading that the sensor sent at a step of the window, or NaN. */
  double sent(long step) {
    double value = kept(step);
    LeftOut reading = Double.isNaN(value) ? leftOut.get(step) : null;
    return reading == null ? value : reading.value();
  }

  /** Whether the reading at that step was left out only to protect the other sensors. */
  boolean isCredibleOutlier(long step) {
    LeftOut reading = leftOut.get(step);
    return reading != null && reading.credible();
  }

  int keptCount() {
    return keptCount;
  }

  boolean isEmpty() {
    return keptCount == 0 && leftOut.isEmpty();
  }

  /** Copies the kept readings of the whole window, oldest first. */
  void copyTo(SlidingWindow window, double[] target, int offset) {
    int start = slot(window.first());
    int beforeWrap = Math.min(window.size(), kept.length - start);
    System.arraycopy(kept, start, target, offset, beforeWrap);
    System.arraycopy(kept, 0, target, offset + beforeWrap, window.size() - beforeWrap);
  }

  /** Writes the readings that are left out. The kept ones come back from the stored columns. */
  void write(DataOutput out) throws IOException {
    out.writeInt(leftOut.size());
    for (Map.Entry<Long, LeftOut> entry : leftOut.entrySet()) {
      out.writeLong(entry.getKey());
      out.writeDouble(entry.getValue().value());
      out.writeBoolean(entry.getValue().credible());
    }
  }

  void read(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      leftOut.put(in.readLong(), new LeftOut(in.readDouble(), in.readBoolean()));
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
