package io.lrss.network.topology;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Innovation;
import java.util.List;
import java.util.function.Predicate;

/**
 * Measures the {@link InnovationFilter} of every sensor at a step. What they share is set here: the
 * activity of the step, and how far back an innovation reaches. Where each change all but repeats
 * the one before, the last is discounted. Where changes are mostly noise, the discount is negative
 * and more are summed.
 */
final class Innovations {

  private double discount;

  void record(List<MonitoredSensor> sensors, Predicate<Sensor> swapped, boolean hole, long now) {
    double total = 0;
    int count = 0;
    for (MonitoredSensor sensor : sensors) {
      double size =
          sensor.filter.measure(sensor.reading(swapped.test(sensor.sensor)), hole, discount);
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
                  -Innovation.HANDOVER_DISCOUNT,
                  Math.min(
                      1,
                      discount
                          + Innovation.DISCOUNT_GAIN
                              * (autocorrelation - Innovation.MAX_AUTOCORRELATION)))
              : Math.max(
                  -Innovation.MAX_EXTRA_CARRY_OVER_SHARE,
                  discount
                      + Innovation.CARRY_OVER_GAIN
                          * (autocorrelation - Innovation.MIN_AUTOCORRELATION));
    }
  }

  void store(Section state) {
    discount = state.field("discount", discount);
  }
}
