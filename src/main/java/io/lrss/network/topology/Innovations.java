package io.lrss.network.topology;

import io.lrss.network.state.Section;
import java.util.List;

/**
 * Measures the {@link InnovationFilter} of every sensor at a step. What they share is set here: the
 * activity of the step, and how far back an innovation reaches. Where each change all but repeats
 * the one before, the last is discounted. Where changes are mostly noise, the discount is negative
 * and more are summed.
 */
final class Innovations {
  /** The discount keeps the lag-1 autocorrelation of the innovations between these. */
  private static final double MIN_AUTOCORRELATION = 0.6;

  private static final double MAX_AUTOCORRELATION = 0.75;

  /** With more, a spell of weather looks like a lasting change. */
  private static final double MAX_EXTRA_CARRY_OVER_SHARE = 0.2;

  /** The feedback per step while the discount is positive, and from just below 0 on. */
  private static final double DISCOUNT_GAIN = 0.1;

  private static final double CARRY_OVER_GAIN = 0.02;
  private static final double HANDOVER_DISCOUNT = 0.001;

  private double discount;

  void record(List<MonitoredSensor> sensors, boolean hole, long now) {
    double total = 0;
    int count = 0;
    for (MonitoredSensor sensor : sensors) {
      double size = sensor.filter.measure(sensor.reading(), hole, discount);
      sensor.innovations.set(now, size);
      if (!Double.isNaN(size)) {
        total += size;
        count++;
      }
    }
    // One imagined usual innovation steadies the mean of a few.
    double activity = (total + 1) / (count + 1);
    for (MonitoredSensor sensor : sensors) {
      if (!Double.isNaN(sensor.innovations.at(now))) {
        sensor.innovations.set(now, sensor.filter.standardise(activity));
      }
    }
    adaptDiscount(sensors, now);
  }

  /** Looks across the sensors, so a cycle that they all share does not count as autocorrelation. */
  private void adaptDiscount(List<MonitoredSensor> sensors, long now) {
    double sumNew = 0;
    double sumOld = 0;
    double products = 0;
    double squares = 0;
    int count = 0;
    for (MonitoredSensor sensor : sensors) {
      double newer = sensor.innovations.at(now);
      double older = sensor.innovations.at(now - 1);
      if (!Double.isNaN(newer + older)) {
        sumNew += newer;
        sumOld += older;
        products += newer * older;
        squares += (newer * newer + older * older) / 2;
        count++;
      }
    }
    double variance = squares - (sumNew * sumNew + sumOld * sumOld) / (2 * count);
    if (variance > 1e-6) {
      double autocorrelation = (products - sumNew * sumOld / count) / variance;
      // Between the two goals each side pulls towards the other, so the discount stays near 0.
      discount =
          discount >= 0
              ? Math.max(
                  -HANDOVER_DISCOUNT,
                  Math.min(1, discount + DISCOUNT_GAIN * (autocorrelation - MAX_AUTOCORRELATION)))
              : Math.max(
                  -MAX_EXTRA_CARRY_OVER_SHARE,
                  discount + CARRY_OVER_GAIN * (autocorrelation - MIN_AUTOCORRELATION));
    }
  }

  void store(Section state) {
    discount = state.field("discount", discount);
  }
}
