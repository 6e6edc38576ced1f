package io.lrss.network.health;

import io.lrss.network.sensor.Series;
import java.util.ArrayList;
import java.util.List;

/**
 * Notices many sensors leaving their ranges at one step by about one factor, as when a gateway
 * turns from watts to kilowatts, or from Celsius to Fahrenheit. No one sensor is at fault, so their
 * readings are output as sent and kept from the fit and the detectors, until they return or are
 * learned anew.
 */
final class UnitScreen {
  /** Readings in the new unit after which a sensor is learned anew. */
  static final int CONFIRMING_READINGS = 3;

  private static final int MIN_SENSORS = 3;

  /** One of several variables may change alone. */
  private static final double MIN_SHARE = 0.1;

  /** The least factor, which is that from Celsius to Fahrenheit on a hot day. */
  private static final double MIN_FACTOR = 2.5;

  /**
   * By how much a sensor's factor may differ from the median, since a unit may also have an offset.
   */
  private static final double MAX_SPREAD = 1.25;

  private UnitScreen() {}

  static void screen(List<SensorHealth> sensors) {
    double factor = commonFactor(sensors);
    for (SensorHealth sensor : sensors) {
      if (hasFactor(sensor, factor)) {
        sensor.rescaledReadings++;
        sensor.history.leaveOut(sensor.history.newest(), Series.Cause.UNIT_CHANGE, true);
        sensor.reading = Double.NaN;
        sensor.changed = false;
      } else if (sensor.hasReading()) {
        sensor.rescaledReadings = 0;
      }
    }
  }

  /** NaN if too few sensors share one. */
  private static double commonFactor(List<SensorHealth> sensors) {
    List<SensorHealth> far = new ArrayList<>(0);
    for (SensorHealth sensor : sensors) {
      if (isFar(sensor)) {
        far.add(sensor);
      }
    }
    double enough = Math.max(MIN_SENSORS, MIN_SHARE * sensors.size());
    if (far.size() < enough) {
      return Double.NaN;
    }
    double median = far.stream().mapToDouble(UnitScreen::factor).sorted().toArray()[far.size() / 2];
    long sharing = far.stream().filter(sensor -> hasFactor(sensor, median)).count();
    return sharing >= Math.max(enough, 0.75 * far.size()) ? median : Double.NaN;
  }

  private static boolean isFar(SensorHealth sensor) {
    if (!(sensor.reading < sensor.range.low || sensor.reading > sensor.range.high)) {
      return false;
    }
    double factor = factor(sensor);
    return sensor.range.isEstablished()
        && factor > 0
        && Double.isFinite(factor)
        && Math.max(factor, 1 / factor) >= MIN_FACTOR
        && sensor.jumps.isLeap(sensor.reading);
  }

  private static boolean hasFactor(SensorHealth sensor, double factor) {
    double ratio = Double.isNaN(factor) ? factor : factor(sensor) / factor;
    return ratio >= 1 / MAX_SPREAD && ratio <= MAX_SPREAD;
  }

  private static double factor(SensorHealth sensor) {
    return sensor.reading / sensor.jumps.last;
  }
}
