package io.lrss.network.topology;

import io.lrss.network.state.Section;
import java.util.Arrays;

/**
 * A sensor's level and its activity, which are running means of its readings and of the sizes of
 * their changes, and the lowest and highest that each has been in the last twelve periods. Extremes
 * need no model of the readings: a sensor that is bursty, skewed or switched on and off simply has
 * a wide range.
 */
final class UsualRange {
  private static final int MEAN_STEPS = 16;
  private static final int PERIOD_STEPS = 64;

  /** The twelve, and the open one. */
  private static final int PERIODS = 13;

  private static final int MIN_PERIODS = 4;

  /** A period's extremes: the highest level, minus the lowest, and the same for the activity. */
  private static final int EXTREMES = 4;

  private static final int ACTIVITY = 2;

  /** Of the highest activity. Less is as good as none, where its logarithm would still fall. */
  private static final double STILL_SHARE = 0.02;

  private static final double MIN_LOG_WIDTH = 0.2;

  /** So that a sensor that has been all but constant does not outweigh everything. */
  private static final double MAX_WIDTHS = 8;

  /** A change of so many times the activity, and twice its highest, is a jump. */
  private static final double JUMP_ACTIVITIES = 6;

  /** After a longer gap, the first reading is no change. */
  private static final int MAX_GAP_STEPS = 8;

  private final float[] periods = new float[PERIODS * EXTREMES];
  private final float[] usual = new float[EXTREMES];

  /** The first reading. Floats keep their digits for what has happened since. */
  private double origin = Double.NaN;

  private double last;
  private double level;
  private double activity;
  private int readings;
  private int missed;
  private int jumpSteps;
  private long regimeFrom;

  UsualRange() {
    Arrays.fill(periods, Float.NaN);
    Arrays.fill(usual, Float.NaN);
  }

  /** Takes a step's reading, or NaN. */
  void add(double reading, boolean hole, long now) {
    int open = place(now / PERIOD_STEPS);
    if (now % PERIOD_STEPS == 0) {
      Arrays.fill(periods, open, open + EXTREMES, Float.NaN);
    } else if (now % PERIOD_STEPS == PERIOD_STEPS / 2) {
      // Half a period late, so that a change has time to be found before it counts as usual.
      System.arraycopy(extremesBefore(now, now), 0, usual, 0, EXTREMES);
    }
    jumpSteps = Math.max(0, jumpSteps - 1);
    missed = hole ? MAX_GAP_STEPS : missed;
    if (Double.isNaN(reading)) {
      missed = Math.min(MAX_GAP_STEPS, missed + 1);
      return;
    }
    origin = Double.isNaN(origin) ? reading : origin;
    double value = reading - origin;
    readings = Math.min(readings + 1, MEAN_STEPS);
    if (missed == MAX_GAP_STEPS) {
      // It may have got there slowly, so that is its usual level now.
      level = value;
      widen(usual, 0, isKnown() ? value : Double.NaN);
      widen(periods, place(now / PERIOD_STEPS - 1), value);
    } else {
      if (Math.abs(value - last) > Math.max(JUMP_ACTIVITIES * activity, 2 * usual[ACTIVITY])) {
        jumpSteps = 3 * MEAN_STEPS / 2;
      }
      level += (value - level) / readings;
      activity += (Math.abs(value - last) - activity) / readings;
    }
    last = value;
    missed = 0;
    if (readings == MEAN_STEPS) {
      widen(periods, open, level);
      widen(periods, open + ACTIVITY, activity);
    }
  }

  private static int place(long period) {
    return Math.floorMod(period, PERIODS) * EXTREMES;
  }

  private static void widen(float[] extremes, int place, double value) {
    extremes[place] = higher(extremes[place], (float) value);
    extremes[place + 1] = higher(extremes[place + 1], (float) -value);
  }

  private static float higher(float known, float value) {
    return value > known || Float.isNaN(known) ? value : known;
  }

  /** Of the periods that had ended by a step; NaN if they are too few. */
  private float[] extremesBefore(long step, long now) {
    float[] extremes = {Float.NaN, Float.NaN, Float.NaN, Float.NaN};
    int known = 0;
    for (long period = step / PERIOD_STEPS - 1;
        period > now / PERIOD_STEPS - PERIODS
            && (period * PERIOD_STEPS >= regimeFrom || known < MIN_PERIODS);
        period--) {
      known += Float.isNaN(periods[place(period) + ACTIVITY]) ? 0 : 1;
      for (int k = 0; k < EXTREMES; k++) {
        extremes[k] = higher(extremes[k], periods[place(period) + k]);
      }
    }
    if (known < MIN_PERIODS) {
      Arrays.fill(extremes, Float.NaN);
    }
    return extremes;
  }

  /** Lets go of what came before a step, as soon as enough has come since. */
  void startRegime(long step) {
    regimeFrom = step;
  }

  boolean isKnown() {
    return !Float.isNaN(usual[0]);
  }

  /** Whether it is known, and has a reading to compare with it. */
  boolean isLive() {
    return missed == 0 && isKnown();
  }

  /** Whether it has jumped so lately that the means have yet to follow. */
  boolean hasJumped() {
    return jumpSteps > 0;
  }

  /** How far its level is above its range, or below, as log(1 + widths); 0 if that is unknown. */
  double levelExcess() {
    return levelExcess(usual);
  }

  /** The same for the logarithm of its activity. */
  double activityExcess() {
    return activityExcess(usual);
  }

  /** The size of both together, against the range that it had before a step. */
  double excessOver(long step, long now) {
    float[] former = extremesBefore(step, now);
    return Math.abs(levelExcess(former)) + Math.abs(activityExcess(former));
  }

  /** A range without width says nothing of what is usual: a gauge may just have had no rain. */
  private double levelExcess(float[] range) {
    if (range[ACTIVITY] == 0) {
      return 0;
    }
    float value = (float) level;
    double beyond = Math.max(0, value - range[0]) + Math.min(0, value + range[1]);
    return compressed(beyond / (range[0] + range[1] + range[ACTIVITY] / 2));
  }

  private double activityExcess(float[] range) {
    double high = range[ACTIVITY];
    double low = -range[ACTIVITY + 1];
    double value = (float) activity;
    if (high == 0 || !(value > high || value < low)) {
      return 0;
    }
    double still = STILL_SHARE * high;
    double beyond = StrictMath.log((value + still) / ((value > high ? high : low) + still));
    double width = StrictMath.log((high + still) / (low + still));
    return compressed(beyond / (width + MIN_LOG_WIDTH));
  }

  private double compressed(double widths) {
    return missed == MAX_GAP_STEPS || !(Math.abs(widths) > 0)
        ? 0
        : Math.copySign(StrictMath.log1p(Math.min(Math.abs(widths), MAX_WIDTHS)), widths);
  }

  void store(Section state) {
    state.fill("periods", periods);
    state.fill("usual", usual);
    origin = state.field("origin", origin);
    last = state.field("last", last);
    level = state.field("level", level);
    activity = state.field("activity", activity);
    readings = state.field("readings", readings);
    jumpSteps = state.field("jumpSteps", jumpSteps);
    regimeFrom = state.field("regimeFrom", regimeFrom);
    missed = state.field("missed", missed);
  }
}
