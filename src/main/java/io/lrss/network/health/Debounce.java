package io.lrss.network.health;

import io.lrss.network.state.Section;

/** Keeps one sensor in its incident until it has stayed well, so that flapping is one incident. */
final class Debounce {
  /** A sensor that fails again within this many times the least wait is flapping. */
  private static final int MAX_RELAPSE_WAITS = 5;

  private static final long NEVER = Long.MIN_VALUE / 2;

  long lastAffected = NEVER;

  /** Steps that it must stay well for, where flapping has made that more than the least wait. */
  int waitSteps;

  /** Whether a person has closed its incident, which then stays closed while the state lasts. */
  boolean acknowledged;

  void onAffected(long step, int leastWait) {
    long well = step - lastAffected - 1;
    if (well > waitSteps + (long) MAX_RELAPSE_WAITS * leastWait) {
      waitSteps = 0;
    } else {
      waitSteps = (int) Math.max(waitSteps, Math.min(2 * well, 2L * MAX_RELAPSE_WAITS * leastWait));
    }
    lastAffected = step;
  }

  boolean hasSettled(long step, int leastWait) {
    return step - lastAffected > Math.max(leastWait, waitSteps);
  }

  void store(Section state) {
    lastAffected = state.field("lastAffected", lastAffected);
    waitSteps = state.field("waitSteps", waitSteps);
    acknowledged = state.field("acknowledged", acknowledged);
  }
}
