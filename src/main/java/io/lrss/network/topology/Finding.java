package io.lrss.network.topology;

import java.util.List;

/**
 * Evidence that one sensor decoupled from its neighbours, or that two swapped.
 *
 * @param sensors one or two, the more affected first
 * @param score about the logarithm of the odds of the change against none
 * @param onset the first step of the change that fits best
 */
record Finding(List<MonitoredSensor> sensors, double score, long onset) {
  boolean isSwap() {
    return sensors.size() == 2;
  }
}
