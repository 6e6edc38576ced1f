package io.lrss.network.health;

import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;
import java.time.Instant;

/** How long one sensor has sent the same value, against how long it usually does. */
final class FlatlineTracker {
  /** A coarse sensor is stuck only at this many times its longest healthy run ... */
  private static final int MIN_RATIO_TO_LONGEST = 3;

  /** ... and its mean one. With geometric lengths, one run in a million is longer. */
  private static final int MIN_RATIO_TO_MEAN = 14;

  /** What is left of the longest healthy run after each change of value. */
  private static final double DECAY_PER_CHANGE = 0.998;

  private static final int MEMORY_RUNS = 50;

  /** The mean number of repeats from which a sensor is a coarse one. */
  private static final double MIN_COARSE_REPEATS = 0.4;

  final DailyPattern nights = new DailyPattern();

  /** The latest reading, and the step and time at which that value first came. */
  double value = Double.NaN;

  long firstStep;
  Instant since = Instant.EPOCH;

  /** The repeats of that value that speak for a fault. */
  int count;

  /** Whether the run is at a rest value, and whether the sensor was known to rest when it began. */
  boolean atRest;

  boolean restedBefore;

  double longestHealthy;
  double meanHealthy;
  int runs;
  boolean stuck;

  /** Whether a person has vouched for the present run. */
  boolean trusted;

  /** The most repeats that a person has called a false alarm. */
  int trustedRepeats;

  /**
   * Ends the run at a reading with another value.
   *
   * @param gentle whether the change is an ordinary one. A frozen sensor wakes with a jump, so a
   *     coarse one that does not was only slow.
   */
  void onChange(double reading, Series history, boolean gentle, int stuckAfter) {
    Instant now = history.time(history.newest());
    if (!atRest && !Double.isNaN(value)) {
      if (!stuck || (gentle && isCoarse())) {
        runs = Math.min(runs + 1, MEMORY_RUNS);
        meanHealthy += (count - meanHealthy) / runs;
        longestHealthy = Math.max(count, DECAY_PER_CHANGE * longestHealthy);
      }
      if (length(history) > stuckAfter) {
        nights.onOutage(since, now);
      }
    }
    value = reading;
    firstStep = history.newest();
    since = now;
    count = 0;
    atRest = false;
    stuck = false;
    trusted = false;
  }

  boolean isCoarse() {
    return meanHealthy >= MIN_COARSE_REPEATS;
  }

  void onSuspectRepeat() {
    count += count < Integer.MAX_VALUE ? 1 : 0;
  }

  /** Whether the run is too long for this sensor, on its own evidence. */
  boolean isOverdue(int stuckAfter) {
    if (trusted || count < (long) MIN_RATIO_TO_LONGEST * trustedRepeats) {
      return false;
    }
    if (count < stuckAfter || atRest) {
      return count >= stuckAfter;
    }
    // A coarse sensor stands still at each turning point of its quantity.
    return (!isCoarse() || count / 2 >= stuckAfter)
        && count > MIN_RATIO_TO_LONGEST * longestHealthy
        && count > MIN_RATIO_TO_MEAN * meanHealthy;
  }

  /** Steps since the value first came. */
  long length(Series history) {
    return history.newest() - firstStep;
  }

  void store(Section state) {
    value = state.field("value", value);
    firstStep = state.field("firstStep", firstStep);
    since = state.field("since", since);
    count = state.field("count", count);
    atRest = state.field("atRest", atRest);
    restedBefore = state.field("restedBefore", restedBefore);
    longestHealthy = state.field("longestHealthy", longestHealthy);
    meanHealthy = state.field("meanHealthy", meanHealthy);
    runs = state.field("runs", runs);
    stuck = state.field("stuck", stuck);
    trusted = state.field("trusted", trusted);
    trustedRepeats = state.field("trustedRepeats", trustedRepeats);
    nights.store(state.section("nights"));
  }
}
