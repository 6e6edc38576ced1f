package io.lrss.network.watch;

import java.util.List;

/**
 * Evidence that one sensor drifted from its place, or that two traded places.
 *
 * @param sensors one or two, the more affected first
 * @param score about the logarithm of the odds of the change against none
 * @param onset the first step of the change that fits best
 */
record Finding(List<WatchedSensor> sensors, double score, long onset) {
  boolean isTrade() {
    return sensors.size() == 2;
  }
}
