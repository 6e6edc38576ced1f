package io.lrss.network.topology;

import io.lrss.network.state.Section;

/**
 * Turns one sensor's readings into innovations: how far each lies from the sensor's last few, in
 * units of what is usual for it. Neither a unit, an offset nor a stormy day leaves a trace in them.
 */
final class InnovationFilter {
  /** Carried to the next step, so that a front one step late still matches. */
  private static final double CARRY_OVER_SHARE = 0.6;

  /** Without it, one jump would echo for long enough to look lasting. */
  private static final double MAX_CARRIED_SCALES = 3;

  private static final double MAX_SIZE_SCALES = 20;
  private static final double SOFT_LIMIT_SCALES = 2.5;
  private static final double MAX_UPDATE_SCALES = 4;
  private static final int SCALE_MEMORY_STEPS = 16;
  private static final int SIZE_MEMORY_STEPS = 8;
  private static final int MAX_GAP_STEPS = 2;

  /** A recent size so many times the scale, or so many times less, means a new unit. */
  private static final double MAX_SIZE_RATIO = 5;

  /** Less than this share of the usual second difference is a straight line. */
  private static final double MAX_LINE_CURVATURE_SHARE = 0.03;

  /** Keeps a step at which almost nothing moves from being magnified. */
  private static final double MIN_ACTIVITY_SCALES = 0.3;

  /** A sensor is calm while its scale is below this share of the usual one. */
  private static final double CALM_SHARE = 0.8;

  private static final int USUAL_MEMORY_STEPS = 256;
  private static final int LIVELINESS_MEMORY_STEPS = 32;

  /** Weakens the pull of the network's activity on a sensor's scale. */
  private static final double ACTIVITY_DIVISOR = 3;

  private double last = Double.NaN;
  private double lastChange = Double.NaN;
  private double innovation;
  private double scale;
  private double curvature;
  private double recentSize = 1;
  private double usualScale;
  private double liveliness = 1;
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
    if (hole || missed > MAX_GAP_STEPS) {
      last = Double.NaN;
      lastChange = Double.NaN;
    }
    if (Double.isNaN(reading)) {
      missed = Math.min(missed + 1, MAX_GAP_STEPS + 1);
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
        Math.max(-MAX_CARRIED_SCALES * scale, Math.min(MAX_CARRIED_SCALES * scale, innovation));
    innovation = change - expected + (CARRY_OVER_SHARE - Math.min(0, discount)) * carried;
    if (scale == 0) {
      scale = Math.abs(change);
    }
    innovation = Math.max(-MAX_SIZE_SCALES * scale, Math.min(MAX_SIZE_SCALES * scale, innovation));
    return Math.abs(innovation) / scale;
  }

  /** A frozen value, or a gap that someone has interpolated, says nothing of the neighbours. */
  private boolean isFilledIn(double change) {
    double turn = Math.abs(change - lastChange);
    lastChange = change;
    if (turn <= MAX_LINE_CURVATURE_SHARE * curvature) {
      straight = Math.min(straight + 1, 2);
    } else if (Double.isFinite(turn)) {
      straight = 0;
      curvature =
          curvature == 0
              ? turn
              : curvature
                  + (Math.min(turn, MAX_UPDATE_SCALES * curvature) - curvature) / (seen + 1);
    }
    return straight == 2;
  }

  /**
   * The innovation just measured, softly limited, or NaN while the scale is unsure.
   *
   * @param activity the mean size of the network's innovations at this step
   */
  double standardise(double activity) {
    double damped = (activity + MIN_ACTIVITY_SCALES) / (1 + MIN_ACTIVITY_SCALES);
    double value = innovation / scale / damped;
    double size = Math.abs(value);
    seen = Math.min(seen + 1, SCALE_MEMORY_STEPS);
    recentSize += (Math.min(size, 2 * MAX_SIZE_RATIO) - recentSize) / SIZE_MEMORY_STEPS;
    if (seen < SIZE_MEMORY_STEPS
        || recentSize > MAX_SIZE_RATIO
        || recentSize < 1 / MAX_SIZE_RATIO) {
      seen = Math.min(seen, SIZE_MEMORY_STEPS);
      double factor = 1 + (Math.abs(innovation) / scale - 1) / (seen + 1);
      scale *= factor;
      usualScale = seen < SIZE_MEMORY_STEPS ? 0 : usualScale;
      curvature *= seen < SIZE_MEMORY_STEPS ? 1 : factor;
      return Double.NaN;
    }
    scale *=
        1
            + (Math.min(size, MAX_UPDATE_SCALES)
                    - 1
                    + (Math.min(activity, MAX_UPDATE_SCALES) - 1) / ACTIVITY_DIVISOR)
                / seen;
    usualScale += (scale - usualScale) / (usualScale == 0 ? 1 : USUAL_MEMORY_STEPS);
    liveliness +=
        (Math.min(1, scale / (CALM_SHARE * usualScale)) - liveliness) / LIVELINESS_MEMORY_STEPS;
    return value / Math.sqrt(1 + value * value / (SOFT_LIMIT_SCALES * SOFT_LIMIT_SCALES));
  }

  /**
   * From 0 to 1: what its recent innovations are worth. In a calm, such as a river's low water,
   * little is left of what the sensors share, and the scale magnifies each one's own noise.
   */
  double weight() {
    return liveliness * liveliness;
  }

  void store(Section state) {
    last = state.field("last", last);
    lastChange = state.field("lastChange", lastChange);
    innovation = state.field("innovation", innovation);
    scale = state.field("scale", scale);
    curvature = state.field("curvature", curvature);
    recentSize = state.field("recentSize", recentSize);
    usualScale = state.field("usualScale", usualScale);
    liveliness = state.field("liveliness", liveliness);
    missed = state.field("missed", missed);
    straight = state.field("straight", straight);
    seen = state.field("seen", seen);
  }
}
