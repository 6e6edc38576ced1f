package io.lrss.network.health;

import io.lrss.network.quantity.Quantity;
import io.lrss.network.state.Section;
import java.time.Instant;

/** How long one sensor has sent nothing, against how often and when it usually reports. */
final class Presence {
  /** A sensor that is slower than its network is silent once it has missed this many reports. */
  private static final int MAX_MISSED_REPORTS = 3;

  final DailyPattern nights = new DailyPattern();

  /** Steps since the latest reading. */
  long missed;

  /** Those of them at hours when it usually reports. */
  long unexpected;

  long lastGap;
  long usualGap;

  /** The first step of the latest gap. */
  Instant since = Instant.EPOCH;

  boolean silent;

  /** The latest value outside its range that it has sent in the present gap, or NaN. */
  double invalid = Double.NaN;

  /** The longest gap that a person has called a false alarm. */
  long trustedGap;

  void onReading(Instant time) {
    if (missed > MAX_MISSED_REPORTS * usualGap + 1) {
      nights.onOutage(since, time);
    }
    // The lesser of two gaps in a row, so that one outage is not taken for a habit.
    usualGap = Math.min(lastGap, missed);
    lastGap = missed;
    missed = 0;
    unexpected = 0;
    silent = false;
    invalid = Double.NaN;
  }

  /** Takes a step without a usable reading, at which the sensor sent that value or NaN. */
  void onMissing(Instant time, double sent, Quantity quantity) {
    invalid = Double.isNaN(sent) || quantity.isValid(sent) ? invalid : sent;
    if (missed++ == 0) {
      since = time;
    }
    unexpected += nights.expects(since, time) ? 0 : 1;
  }

  /** Whether it has been gone for long enough to be called silent on its own evidence. */
  boolean isOverdue(int silentAfter) {
    return unexpected >= silentAfter
        && missed > Math.max(MAX_MISSED_REPORTS * usualGap, trustedGap);
  }

  /** Whether it has missed a report that was due, and at least so many steps. */
  boolean isLate(long steps) {
    return unexpected >= steps && missed > usualGap;
  }

  void store(Section state) {
    missed = state.field("missed", missed);
    unexpected = state.field("unexpected", unexpected);
    lastGap = state.field("lastGap", lastGap);
    usualGap = state.field("usualGap", usualGap);
    since = state.field("since", since);
    silent = state.field("silent", silent);
    trustedGap = state.field("trustedGap", trustedGap);
    invalid = state.field("invalid", invalid);
    nights.store(state.section("nights"));
  }
}
