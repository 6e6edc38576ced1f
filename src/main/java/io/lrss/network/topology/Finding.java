package io.lrss.network.topology;

import java.util.List;

/**
 * Evidence of a change.
 *
 * @param sensors the most affected first
 * @param score about the logarithm of the odds of the change against none
 * @param onset the first step of the change that fits best
 */
record Finding(Kind kind, List<MonitoredSensor> sensors, double score, long onset) {
  /** Over which evidence adds up, and part of the stored format. */
  static final int MAX_STEPS = 128;

  /** What has changed. */
  enum Kind {
    /** Two sensors have traded places. */
    SWAP,
    /** One sensor no longer follows its neighbours. */
    DECOUPLING,
    /** Several have left their usual ranges at once. */
    REGIME
  }

  boolean isSwap() {
    return kind == Kind.SWAP;
  }

  MonitoredSensor first() {
    return sensors.get(0);
  }

  MonitoredSensor second() {
    return sensors.get(1);
  }
}
