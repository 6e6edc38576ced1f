package io.lrss.network.health;

import io.lrss.network.state.Section;
import java.time.Duration;
import java.time.Instant;

/**
 * The latest outage that was as long as a night. Another is expected to start at the same time of
 * day in the next few days, and to last about as long.
 */
final class DailyPattern {
  private static final long MIN_NIGHT_SECONDS = Duration.ofHours(3).toSeconds();
  private static final long MAX_NIGHT_SECONDS = Duration.ofHours(20).toSeconds();
  private static final long DAY_SECONDS = Duration.ofDays(1).toSeconds();

  /** Dusk comes earlier under clouds. */
  private static final long TOLERANCE_SECONDS = Duration.ofMinutes(90).toSeconds();

  /** Long enough to span a weekend. */
  private static final int MAX_DAYS = 3;

  /** When it began, in seconds of the epoch, and its length in seconds; 0 if there was none. */
  private long start;

  private int length;

  void onOutage(Instant from, Instant to) {
    long seconds = to.getEpochSecond() - from.getEpochSecond();
    // A shorter outage by day does not displace last night's.
    boolean replaces =
        seconds > length || from.getEpochSecond() - start >= DAY_SECONDS - TOLERANCE_SECONDS;
    if (seconds >= MIN_NIGHT_SECONDS && seconds < MAX_NIGHT_SECONDS && replaces) {
      start = from.getEpochSecond();
      length = (int) seconds;
    }
  }

  /** Whether an outage that has lasted from one time to another is, so far, the usual one. */
  boolean expects(Instant from, Instant to) {
    if (length == 0) {
      return false;
    }
    long days = Math.floorDiv(from.getEpochSecond() - start + DAY_SECONDS / 2, DAY_SECONDS);
    long usualStart = start + days * DAY_SECONDS;
    return days >= 1
        && days <= MAX_DAYS
        && Math.abs(from.getEpochSecond() - usualStart) <= TOLERANCE_SECONDS
        && to.getEpochSecond() <= usualStart + length + TOLERANCE_SECONDS;
  }

  void store(Section state) {
    start = state.field("start", start);
    length = state.field("length", length);
  }
}
