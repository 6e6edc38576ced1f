package io.lrss.network.topology;

import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Burst;
import java.util.Arrays;

/**
 * One sensor's changes in the present block of steps, and their usual size, for the {@link
 * BurstDetector}.
 */
final class PairResidual {
  private final float[] changes = new float[Burst.BLOCK_STEPS];
  private double last = Double.NaN;

  /** The root mean square of its changes, which is also the unit of those in the block. */
  private double scale;

  private int steps;

  /** Takes a reading, which may be NaN, at a place in the block. */
  void add(int place, double reading, boolean hole) {
    double change = hole ? Double.NaN : reading - last;
    last = reading;
    if (scale == 0 && Double.isFinite(change)) {
      scale = Math.abs(change);
    }
    changes[place] = change == 0 ? 0 : (float) Math.max(-1e6, Math.min(1e6, change / scale));
  }

  /**
   * The root mean square of what a neighbour leaves unexplained of the block, which is usually
   * about 1. The largest step is left out, since one jump is an offset or a spike.
   */
  double against(PairResidual other, double correlation) {
    double own = damping();
    double others = correlation * other.damping();
    double variance = Burst.MIN_UNEXPLAINED + 1 - correlation * correlation;
    double sum = 0;
    double largest = 0;
    for (int t = 0; t < changes.length && steps >= Burst.MIN_STEPS; t++) {
      double residual = own * changes[t] - others * other.changes[t];
      double square =
          Double.isNaN(residual) ? 0 : Math.min(residual * residual / variance, Burst.MAX_SQUARE);
      sum += square;
      largest = Math.max(largest, square);
    }
    return Math.sqrt(Math.max(0, sum - largest) / changes.length);
  }

  /** Keeps a sensor that has been all but still from outweighing everything. */
  private double damping() {
    double largest = 0;
    for (float change : changes) {
      largest = Math.abs(change) > largest ? Math.abs(change) : largest;
    }
    return 1 / (1 + largest / Burst.MAX_SCALES);
  }

  /** Takes the block into the usual size. */
  void endBlock() {
    double sum = 0;
    int count = 0;
    for (float change : changes) {
      sum += Float.isNaN(change) ? 0 : change * change - 1;
      count += Float.isNaN(change) ? 0 : 1;
    }
    steps = Math.min(Burst.MEMORY_STEPS, steps + count);
    scale *= Math.sqrt(Math.max(0, 1 + sum / Math.max(1, steps)));
    Arrays.fill(changes, Float.NaN);
  }

  void store(Section state) {
    state.fill("changes", changes);
    last = state.field("last", last);
    scale = state.field("scale", scale);
    steps = state.field("steps", steps);
  }
}
