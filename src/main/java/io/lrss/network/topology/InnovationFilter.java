package io.lrss.network.topology;

import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Innovation;

/**
 * Turns one sensor's readings into innovations: how far each lies from the sensor's last few, in
 * units of what is usual for it. Neither a unit, an offset nor a stormy day leaves a trace in them.
 */
final class InnovationFilter {

  private double last = Double.NaN;
  private double lastChange = Double.NaN;
  private double innovation;
  private double scale;
  private double curvature;
  private double recentSize = 1;
  private int missed;
  private int straight;
  private int seen;

  /**
   * Takes a reading and gives the size of its innovation, about 1, or NaN where it tells nothing.
   *
   * @param discount the share of the last change that is expected again, and left out; or, below 0,
   *     how much more of the last innovation carries over
   */
  double measure(double reading, boolean hole, double discount) {
    if (hole || missed > Innovation.MAX_GAP_STEPS) {
      last = Double.NaN;
      lastChange = Double.NaN;
    }
    if (Double.isNaN(reading)) {
      missed = Math.min(missed + 1, Innovation.MAX_GAP_STEPS + 1);
      return Double.NaN;
    }
    double change = reading - last;
    double expected = Double.isFinite(lastChange) ? Math.max(0, discount) * lastChange : 0;
    last = reading;
    missed = 0;
    if (!Double.isFinite(change) || isFilledIn(change)) {
      innovation = 0;
      return Double.NaN;
    }
    double carried =
        Math.max(
            -Innovation.MAX_CARRIED_SCALES * scale,
            Math.min(Innovation.MAX_CARRIED_SCALES * scale, innovation));
    innovation =
        change - expected + (Innovation.CARRY_OVER_SHARE - Math.min(0, discount)) * carried;
    if (scale == 0) {
      scale = Math.abs(change);
    }
    innovation =
        Math.max(
            -Innovation.MAX_SIZE_SCALES * scale,
            Math.min(Innovation.MAX_SIZE_SCALES * scale, innovation));
    return Math.abs(innovation) / scale;
  }

  /** A frozen value, or a gap that someone has interpolated, says nothing of the neighbours. */
  private boolean isFilledIn(double change) {
    double turn = Math.abs(change - lastChange);
    lastChange = change;
    if (turn <= Innovation.MAX_LINE_CURVATURE_SHARE * curvature) {
      straight = Math.min(straight + 1, 2);
    } else if (Double.isFinite(turn)) {
      straight = 0;
      curvature =
          curvature == 0
              ? turn
              : curvature
                  + (Math.min(turn, Innovation.MAX_UPDATE_SCALES * curvature) - curvature)
                      / (seen + 1);
    }
    return straight == 2;
  }

  /**
   * The innovation just measured, softly limited, or NaN while the scale is unsure.
   *
   * @param activity the mean size of the network's innovations at this step
   */
  double standardise(double activity) {
    double damped =
        (activity + Innovation.MIN_ACTIVITY_SCALES) / (1 + Innovation.MIN_ACTIVITY_SCALES);
    double value = innovation / scale / damped;
    double size = Math.abs(value);
    seen = Math.min(seen + 1, Innovation.SCALE_MEMORY_STEPS);
    recentSize +=
        (Math.min(size, 2 * Innovation.MAX_SIZE_RATIO) - recentSize) / Innovation.SIZE_MEMORY_STEPS;
    if (seen < Innovation.SIZE_MEMORY_STEPS
        || recentSize > Innovation.MAX_SIZE_RATIO
        || recentSize < 1 / Innovation.MAX_SIZE_RATIO) {
      seen = Math.min(seen, Innovation.SIZE_MEMORY_STEPS);
      double factor = 1 + (Math.abs(innovation) / scale - 1) / (seen + 1);
      scale *= factor;
      curvature *= seen < Innovation.SIZE_MEMORY_STEPS ? 1 : factor;
      return Double.NaN;
    }
    scale *=
        1
            + (Math.min(size, Innovation.MAX_UPDATE_SCALES)
                    - 1
                    + (Math.min(activity, Innovation.MAX_UPDATE_SCALES) - 1)
                        / Innovation.ACTIVITY_DIVISOR)
                / seen;
    return value
        / Math.sqrt(
            1 + value * value / (Innovation.SOFT_LIMIT_SCALES * Innovation.SOFT_LIMIT_SCALES));
  }

  void store(Section state) {
    last = state.field("last", last);
    lastChange = state.field("lastChange", lastChange);
    innovation = state.field("innovation", innovation);
    scale = state.field("scale", scale);
    curvature = state.field("curvature", curvature);
    recentSize = state.field("recentSize", recentSize);
    missed = state.field("missed", missed);
    straight = state.field("straight", straight);
    seen = state.field("seen", seen);
  }
}
