package io.lrss.network.health;

import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;

/** How far one sensor usually moves between readings, and the jump that awaits confirmation. */
final class JumpStatistics {
  /** About how many moves the typical size is averaged over. */
  private static final int MEMORY_MOVES = 50;

  /** The most, in typical moves, that one move counts for once that many have been seen. */
  private static final int MAX_MOVE_RATIO = 10;

  /** A jump of over so many typical moves is out of the ordinary. */
  static final double LEAP_MOVES = 10;

  private static final long NONE = -1;

  double last = Double.NaN;
  double typical;
  int count;
  long suspectStep = NONE;
  double suspect;

  /** Whether the suspect was replaced, rather than output as sent. */
  boolean suspectReplaced;

  /** For how many more readings the suspect's level is disbelieved, even if they confirm it. */
  int doubts;

  /** The mean size of a move, repeats apart, so that it is never below a coarse sensor's unit. */
  double typical() {
    return typical;
  }

  /** How far a reading is from the latest kept one; NaN if there is none. */
  double jumpTo(double reading) {
    return Math.abs(reading - last);
  }

  boolean isLeap(double reading) {
    return typical > 0 && jumpTo(reading) > LEAP_MOVES * typical;
  }

  /** Takes a reading that stays in the fit. */
  void keep(double reading) {
    double move = jumpTo(reading);
    if (move > 0 && Double.isFinite(move)) {
      count = Math.min(count + 1, MEMORY_MOVES);
      typical +=
          ((count < MAX_MOVE_RATIO ? move : Math.min(move, MAX_MOVE_RATIO * typical)) - typical)
              / count;
    }
    last = reading;
  }

  /** Takes a reading that is left out until the next one shows what it was. */
  void suspect(long step, double reading, boolean replaced) {
    suspectReplaced = replaced;
    suspectStep = step;
    suspect = reading;
  }

  /**
   * Whether a reading is more of the last spike: an exact repeat, as of an error code and not of a
   * new level, or a level that is still in doubt. Zero may be either, so it counts only while in
   * doubt.
   */
  boolean continuesSpike(double reading) {
    if (suspectStep == NONE || !suspectReplaced || count == 0) {
      return false;
    }
    if (suspect == 0) {
      return doubts > 0 && reading == 0;
    }
    return reading == suspect || (doubts > 0 && Math.abs(reading - suspect) < jumpTo(reading));
  }

  /** Lets a suspect back into the fit if the reading after it stays nearer to its level. */
  void settle(double next, Series history) {
    if (suspectStep != NONE && Math.abs(next - suspect) < jumpTo(next)) {
      history.acceptLevelChange(suspectStep);
      keep(suspect);
    }
    suspectStep = NONE;
  }

  /** Takes the next reading as it comes, however far it is from the last. */
  void trustNext() {
    last = Double.NaN;
    suspectStep = NONE;
  }

  /** Replaces a typical size that was learned from a spike. */
  void relearn(double size) {
    typical = size;
  }

  void store(Section state) {
    last = state.field("last", last);
    typical = state.field("typical", typical);
    count = state.field("count", count);
    doubts = state.field("doubts", doubts);
    suspectStep = state.field("suspectStep", suspectStep);
    suspect = state.field("suspect", suspect);
    suspectReplaced = state.field("suspectReplaced", suspectReplaced);
  }
}
