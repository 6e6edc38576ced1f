package io.lrss.solver;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What one window hands to the next: L, X and what the network has learned about its noise and
 * scales. Tell it how the window moved with {@link #slide} and {@link #reorder}. Immutable.
 */
public final class WarmStart {
  private final @Nullable Estimate estimate;
  private final int[] nodeOfSensor;
  private final int dropped;
  private final @Nullable Memory memory;

  WarmStart(@Nullable Estimate estimate, int[] nodeOfSensor, int dropped, @Nullable Memory memory) {
    this.memory = memory;
    this.estimate = estimate;
    this.nodeOfSensor = nodeOfSensor;
    this.dropped = dropped;
  }

  /**
   * For a window that has lost this many steps at its start. New steps at its end need no notice.
   */
  public WarmStart slide(int droppedSteps) {
    if (droppedSteps < 0) {
      throw new IllegalArgumentException("a window cannot slide by " + droppedSteps + " steps");
    }
    return new WarmStart(estimate, nodeOfSensor, Memory.sum(dropped, droppedSteps), memory);
  }

  /** For a window with other rows: each entry is a sensor's former row, or -1 for a new sensor. */
  public WarmStart reorder(int[] formerRows) {
    int[] nodes = new int[formerRows.length];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = formerRows[i] < 0 ? -1 : nodeOfSensor[formerRows[i]];
    }
    return new WarmStart(
        estimate, nodes, dropped, memory == null ? null : memory.reorder(formerRows));
  }

  /**
   * For sensors whose relations have changed: the coming windows replace what is remembered of
   * them.
   */
  public WarmStart forget(int... rows) {
    for (int row : rows) {
      requireRows(row >= 0 && row < nodeOfSensor.length, "there is no row " + row);
    }
    return memory == null
        ? this
        : new WarmStart(estimate, nodeOfSensor, dropped, memory.forget(rows));
  }

  /**
   * With a memory that is known from elsewhere, in place of its own.
   *
   * @param correlations as {@link Solution#correlations()} gives them
   * @param steps for how many steps before the window they stand
   */
  public WarmStart remember(Graph correlations, int steps) {
    requireRows(
        correlations.nodes() == nodeOfSensor.length, "the graph has " + correlations.nodes());
    int window = estimate == null ? 0 : estimate.factors().steps();
    return new WarmStart(
        estimate, nodeOfSensor, dropped, Memory.of(correlations, Math.max(0, steps), window));
  }

  private void requireRows(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(
          "the warm start has " + nodeOfSensor.length + " sensors and " + otherwise);
    }
  }

  /** Writes this in a numbered format that every later release reads. */
  public void write(DataOutput out) throws IOException {
    WarmStartFormat.write(this, out);
  }

  /** Reads what {@link #write} wrote. A solve from it gives the same bits as from the original. */
  public static WarmStart read(DataInput in) throws IOException {
    return WarmStartFormat.read(in.readUnsignedByte(), in);
  }

  @Nullable Estimate estimate() {
    return estimate;
  }

  @Nullable Memory memory() {
    return memory;
  }

  int[] nodeOfSensor() {
    return nodeOfSensor;
  }

  int dropped() {
    return dropped;
  }

  void requireFit(int sensors) {
    requireRows(nodeOfSensor.length == sensors, "the window " + sensors);
  }

  /** This as it bears on a window, or null where the two share too little. */
  @Nullable Overlap overlap(Window window) {
    if (estimate == null || dropped >= estimate.factors().steps()) {
      return null;
    }
    int[] former = window.sensorOfNode();
    double[] ranges = window.ranges();
    int shared = 0;
    for (int node = 0; node < former.length; node++) {
      int was = nodeOfSensor[former[node]];
      // Once a huge value has left the window, the old signal holds only its rounding errors.
      boolean comparable = was >= 0 && estimate.tuning().range()[was] <= 1000 * ranges[node];
      former[node] = comparable ? was : -1;
      shared += comparable ? 1 : 0;
    }
    int kept = Math.min(window.steps(), estimate.factors().steps() - dropped);
    return shared < 2
        ? null
        : new Overlap(estimate, former, dropped, kept, estimate.age() + window.steps() - kept);
  }
}
