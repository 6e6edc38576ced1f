package io.lrss.network.window;

import java.util.List;

/**
 * Keeps frozen sensors out of the fit. Two of them would look perfectly alike, and so take the
 * graph's heaviest edge.
 */
final class StuckScreen {
  /** The share of the reporting sensors that must change for another's repeat to count. */
  private static final double CHANGING = 0.1;

  private StuckScreen() {}

  /** Screens the newest step, whose readings are already in each sensor's series. */
  static void screen(List<Sensor> sensors, SlidingWindow window, int stuckAfter) {
    int reporting = 0;
    int changing = 0;
    for (Sensor sensor : sensors) {
      if (sensor.hasReading()) {
        reporting++;
        changing += sensor.repeats.wouldRepeat(sensor.reading) ? 0 : 1;
      }
    }
    boolean telling = changing >= CHANGING * reporting;
    for (Sensor sensor : sensors) {
      if (!sensor.hasReading()) {
        continue;
      }
      boolean wasStuck = sensor.repeats.isStuck();
      sensor.repeats.add(sensor.reading, window, telling, stuckAfter);
      if (sensor.repeats.isStuck()) {
        long from =
            wasStuck ? window.newest() : Math.max(window.first(), sensor.repeats.firstStep());
        for (long step = from; step < window.end(); step++) {
          sensor.series.leaveOut(step, false);
        }
      }
    }
  }
}
