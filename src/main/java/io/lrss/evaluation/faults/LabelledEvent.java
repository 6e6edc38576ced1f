package io.lrss.evaluation.faults;

import io.lrss.evaluation.topology.Alarm;
import io.lrss.evaluation.topology.Branches;
import java.util.Collections;
import java.util.Set;

/**
 * The steps, both ends included, in which a network's owners say that something was wrong.
 *
 * @param sensors none if any may be named
 */
public record LabelledEvent(int start, int end, Set<Integer> sensors, Kind kind) {
  /** What the owners say of it. */
  public enum Kind {
    /** Its sensors are wrong. */
    FAULT,
    /** An alarm in it is neither a find nor false. */
    MINOR,
    /** It alters how sensors relate. */
    CHANGE
  }

  /** After an event, an alarm still belongs to it. */
  static final int GRACE_STEPS = 50;

  /** In which one that names no sensor must be found. */
  static final int MAX_DELAY_STEPS = 100;

  private static final int MIN_STEPS = 10;

  /** Whether it is to be found. */
  boolean counts() {
    return isScored() && end - start >= MIN_STEPS;
  }

  /** Whether an incident should be open on one of its sensors while it lasts. */
  boolean wantsIncident() {
    return counts() && !wantsTopologyAlert();
  }

  /** Whether it is a change. A fault of no sensor in particular is one of the whole network. */
  boolean wantsTopologyAlert() {
    return isScored() && (kind == Kind.CHANGE || sensors.isEmpty());
  }

  private boolean isScored() {
    return kind != Kind.MINOR && start >= Branches.WARM_UP_STEPS;
  }

  boolean covers(Alarm alarm) {
    return alarm.step() >= start
        && alarm.step() <= end + GRACE_STEPS
        && (sensors.isEmpty() || alarm.names(sensors));
  }

  boolean isFoundBy(Alarm alarm) {
    return covers(alarm) && (!sensors.isEmpty() || alarm.step() <= start + MAX_DELAY_STEPS);
  }

  /** Whether a planted fault would meet it. */
  public boolean overlaps(PlantedFault fault) {
    return start < fault.watchedUntil()
        && end + GRACE_STEPS >= fault.start()
        && (sensors.isEmpty() || !Collections.disjoint(sensors, fault.readings().keySet()));
  }
}
