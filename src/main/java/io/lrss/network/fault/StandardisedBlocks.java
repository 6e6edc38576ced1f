package io.lrss.network.fault;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's blocks as a fit sees them: in sds about their mean, and cut off a little beyond their
 * usual range, so that a few wild ones cannot steer it.
 *
 * @param known how many of the main blocks have a value
 * @param rests whether two thirds of those are at the lowest value
 */
record StandardisedBlocks(
    float[] values, double mean, double sd, float low, float high, int known, boolean rests) {
  /** The usual range leaves this share of the blocks outside each end. */
  private static final double TAIL_SHARE = 0.03;

  /**
   * Standardises in place. Null if too few blocks are known, or they never move.
   *
   * @param main the first so many blocks set the range. The rest are older, and may lie further
   *     out.
   */
  static @Nullable StandardisedBlocks of(float[] values, int main, int minBlocks) {
    float[] sorted = new float[main];
    int known = 0;
    for (int t = 0; t < main; t++) {
      if (!Float.isNaN(values[t])) {
        sorted[known++] = values[t];
      }
    }
    if (known < minBlocks) {
      return null;
    }
    Arrays.sort(sorted, 0, known);
    int tail = (int) (TAIL_SHARE * known + 0.5);
    float low = sorted[tail];
    float high = sorted[known - 1 - tail];
    double width = (double) high - low;
    double sum = 0;
    double squares = 0;
    for (int t = 0; t < known; t++) {
      double above = clamp((double) sorted[t] - low, -width / 4, 1.25 * width);
      sum += above;
      squares += above * above;
    }
    double mean = low + sum / known;
    double sd = Math.sqrt((squares - sum * sum / known) / known);
    if (!((float) sd > 0)) {
      return null;
    }
    for (int t = 0; t < values.length; t++) {
      double margin = (t < main ? 0.5 : 3) * width;
      values[t] = (float) ((clamp(values[t], low - margin, high + margin) - mean) / sd);
    }
    return new StandardisedBlocks(values, mean, sd, low, high, known, sorted[2 * known / 3] == low);
  }

  /** NaN stays NaN. Faster than min and max, which also order the zeros. */
  static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
