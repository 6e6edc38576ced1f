package io.lrss.network.health;

import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;

/** Where one sensor's believable readings have lain, and the bounds at which it comes to rest. */
public final class ObservedRange {
  private static final int MEMORY_READINGS = 1000;

  /** A free quantity hardly ever returns to exactly its extreme; one that saturates does. */
  private static final int MIN_VISITS_TO_BOUND = 3;

  /** The share of its readings at rest from which a sensor is an intermittent one. */
  private static final double MIN_REST_SHARE = 0.05;

  /** Readings from which lying far outside the range says something. */
  private static final int MIN_ESTABLISHED_READINGS = 100;

  private static final double FULL_PERCENTAGE = 100;

  double low = Double.POSITIVE_INFINITY;
  double high = Double.NEGATIVE_INFINITY;
  int lowVisits;
  int highVisits;
  int count;
  double mean;
  double deviation;
  double restShare;

  /** Takes a reading, and whether it is a new visit to its value, which a repeat is not. */
  void add(double reading, boolean isVisit) {
    int visit = isVisit ? 1 : 0;
    if (reading <= low) {
      lowVisits = reading < low ? 1 : Math.min(MIN_VISITS_TO_BOUND, lowVisits + visit);
      low = reading;
    }
    if (reading >= high) {
      highVisits = reading > high ? 1 : Math.min(MIN_VISITS_TO_BOUND, highVisits + visit);
      high = reading;
    }
    count = Math.min(count + 1, MEMORY_READINGS);
    mean += reading / count - mean / count;
    deviation += Math.abs(reading / count - mean / count) - deviation / count;
    restShare += ((isRest(reading) ? 1 : 0) - restShare) / count;
  }

  /** Starts again from the readings that the window holds. */
  void relearn(Series history) {
    low = Double.POSITIVE_INFINITY;
    high = Double.NEGATIVE_INFINITY;
    count = 0;
    mean = 0;
    deviation = 0;
    double last = Double.NaN;
    for (long step = history.first(); step <= history.newest(); step++) {
      double reading = history.kept(step);
      if (!Double.isNaN(reading)) {
        add(reading, reading != last);
        last = reading;
      }
    }
  }

  /** The lowest reading so far; infinite before the first. */
  public double low() {
    return low;
  }

  /** The highest reading so far; infinite before the first. */
  public double high() {
    return high;
  }

  /** The mean of the recent readings. */
  public double mean() {
    return mean;
  }

  /** Their mean distance from it. */
  public double deviation() {
    return deviation;
  }

  /** Whether a healthy sensor might stay at this value: zero, or a bound where it saturates. */
  public boolean isRest(double value) {
    return value == 0
        || (value == low && lowVisits >= MIN_VISITS_TO_BOUND)
        || (value == high
            && (highVisits >= MIN_VISITS_TO_BOUND || value == FULL_PERCENTAGE || isIntermittent()));
  }

  /** Whether this is an amount that is often zero, as rain, sunshine and counts are. */
  public boolean isIntermittent() {
    return low == 0 && restsOften();
  }

  /** Where a value lies, from 0 at the lowest reading to 1 at the highest. */
  double place(double value) {
    return (value - low) / (high - low);
  }

  boolean isEstablished() {
    return count >= MIN_ESTABLISHED_READINGS;
  }

  /** Whether it is known to read exactly zero, and not just once. */
  boolean knowsZero() {
    return restsOften() || (low == 0 && lowVisits > 1);
  }

  boolean restsOften() {
    return restShare >= MIN_REST_SHARE;
  }

  void store(Section state) {
    low = state.field("low", low);
    high = state.field("high", high);
    lowVisits = state.field("lowVisits", lowVisits);
    highVisits = state.field("highVisits", highVisits);
    count = state.field("count", count);
    mean = state.field("mean", mean);
    deviation = state.field("deviation", deviation);
    restShare = state.field("restShare", restShare);
  }
}
