package io.lrss.network.fault;

import io.lrss.network.state.Section;
import java.util.Arrays;

/**
 * A sensor's trusted past at three resolutions: single steps, and means of 4 and of 32 steps. Each
 * series runs from old to new, with NaN where nothing is known or the readings were wrong. The
 * {@code count} that methods take is the number of steps that the network has had.
 */
final class TrustedHistory {
  /** Of each series. Part of the stored format, as are the blocks' sizes. */
  static final int LENGTH = 128;

  static final int NEWEST = LENGTH - 1;
  static final int SHORT_BLOCK = 4;
  static final int LONG_BLOCK = 32;

  /** One reading that lies this many times further out than the rest of its block is left out. */
  private static final float STRAY_SPREADS = 6;

  final float[] steps = unknown();
  final float[] shortBlocks = unknown();
  final float[] longBlocks = unknown();

  /** Subtracted from every reading, so that single precision suffices. */
  double origin;

  static float[] unknown() {
    float[] values = new float[LENGTH];
    Arrays.fill(values, Float.NaN);
    return values;
  }

  static void push(float[] series, float value) {
    System.arraycopy(series, 1, series, 0, NEWEST);
    series[NEWEST] = value;
  }

  /** A reading as it is kept. The bound keeps sums of such values finite. */
  float relative(double reading) {
    return (float) Math.max(-1e30, Math.min(1e30, reading - origin));
  }

  /** Takes the value of the step that makes the count. */
  void add(float value, long count) {
    push(steps, value);
    if (count % SHORT_BLOCK == 0) {
      push(shortBlocks, shortBlock(LENGTH));
    }
    if (count % LONG_BLOCK == 0) {
      push(longBlocks, mean(shortBlocks, LENGTH, LONG_BLOCK / SHORT_BLOCK));
    }
  }

  private float shortBlock(int end) {
    float a = steps[end - 4];
    float b = steps[end - 3];
    float c = steps[end - 2];
    float d = steps[end - 1];
    float low = Math.min(Math.min(a, b), Math.min(c, d));
    float high = Math.max(Math.max(a, b), Math.max(c, d));
    float inner = Math.max(Math.min(a, b), Math.min(c, d));
    float outer = Math.min(Math.max(a, b), Math.max(c, d));
    float second = Math.min(inner, outer);
    float third = Math.max(inner, outer);
    if (high - third > STRAY_SPREADS * (third - low)) {
      return (low + second + third) / 3;
    }
    if (second - low > STRAY_SPREADS * (high - second)) {
      return (second + third + high) / 3;
    }
    return mean(steps, end, SHORT_BLOCK);
  }

  /** Unknown unless half of the values before {@code end} are known. */
  private static float mean(float[] series, int end, int size) {
    double sum = 0;
    int known = 0;
    for (int t = end - size; t < end; t++) {
      if (!Float.isNaN(series[t])) {
        sum += series[t];
        known++;
      }
    }
    return 2 * known >= size ? (float) (sum / known) : Float.NaN;
  }

  /** How many of the latest steps have a value. */
  int known(int latest) {
    int known = 0;
    for (int t = LENGTH - latest; t < LENGTH; t++) {
      known += Float.isNaN(steps[t]) ? 0 : 1;
    }
    return known;
  }

  /** Forgets the latest steps. */
  void forgetLatest(long latest, long count) {
    erase(steps, LENGTH - latest, LENGTH);
    forgetLatestBlocks(latest, count);
  }

  /** Keeps the latest steps out of every later fit, while they can still be tested. */
  void forgetLatestBlocks(long latest, long count) {
    erase(shortBlocks, block(latest, count, SHORT_BLOCK), LENGTH);
    erase(longBlocks, block(latest, count, LONG_BLOCK), LENGTH);
  }

  /** Forgets all but the latest steps. */
  void keepLatest(long latest, long count) {
    erase(steps, 0, LENGTH - latest);
    erase(shortBlocks, 0, block(latest + 1, count, SHORT_BLOCK) + 1);
    erase(longBlocks, 0, block(latest + 1, count, LONG_BLOCK) + 1);
  }

  /** Trusts the latest of these readings after all. */
  void restoreLatest(float[] readings, long latest, long count) {
    int from = (int) Math.max(0, LENGTH - latest);
    System.arraycopy(readings, from, steps, from, LENGTH - from);
    int block = NEWEST;
    for (int end = LENGTH - (int) (count % SHORT_BLOCK);
        end - SHORT_BLOCK >= from;
        end -= SHORT_BLOCK) {
      shortBlocks[block--] = shortBlock(end);
    }
  }

  /** Moves the origin without changing what the values mean. */
  void recentre(double by) {
    origin += by;
    shift(steps, -by);
    shift(shortBlocks, -by);
    shift(longBlocks, -by);
  }

  /** Forgets so many of the latest steps, but for the last few. */
  void forgetBetween(long earliest, int latest, long count) {
    float[] kept = steps.clone();
    forgetLatest(earliest, count);
    restoreLatest(kept, latest, count);
  }

  static void shift(float[] series, double by) {
    for (int t = 0; t < LENGTH; t++) {
      series[t] = (float) (series[t] + by);
    }
  }

  /** The block that holds the first of the latest steps; LENGTH if that block is still open. */
  private static long block(long latest, long count, int size) {
    return LENGTH - (count / size - Math.floorDiv(count - latest, size));
  }

  private static void erase(float[] series, long from, long to) {
    for (long t = Math.max(0, from); t < Math.min(to, LENGTH); t++) {
      series[(int) t] = Float.NaN;
    }
  }

  void store(Section state) {
    origin = state.field("origin", origin);
    store(state, "steps", steps);
    store(state, "shortBlocks", shortBlocks);
    store(state, "longBlocks", longBlocks);
  }

  /** The unknown values at the start are left out, so that a young network's state is small. */
  static void store(Section state, String name, float[] series) {
    int first = 0;
    while (first < LENGTH && Float.isNaN(series[first])) {
      first++;
    }
    float[] stored = state.field(name, Arrays.copyOfRange(series, first, LENGTH));
    System.arraycopy(stored, 0, series, LENGTH - stored.length, stored.length);
  }
}
