package io.lrss.web.history;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** For how many steps in a row each sensor of a network has sent a reading that was used. */
final class GoodStreaks {
  /** A sensor that flaps seldom manages so many. */
  private static final int RECOVERY_STEPS = 12;

  private SensorList sensors = SensorList.EMPTY;
  private byte[] lengths = new byte[0];
  private double[] readings = new double[0];
  private double[] changed = new double[0];
  private double time = Double.NEGATIVE_INFINITY;

  void add(StepFrame step) {
    if (!sensors.equals(step.sensors())) {
      reorder(step.sensors());
    }
    sensors = step.sensors();
    time = step.time();
    for (int i = 0; i < lengths.length; i++) {
      double reading = step.raw()[i];
      boolean used = !step.filled()[i] && !Double.isNaN(step.values()[i]);
      lengths[i] = (byte) (!used ? 0 : Math.min(RECOVERY_STEPS, lengths[i] + 1));
      if (!Double.isNaN(reading)) {
        changed[i] = Math.abs(reading - readings[i]) > 0 ? time : changed[i];
        readings[i] = reading;
      }
    }
  }

  private void reorder(SensorList next) {
    Map<String, Integer> indices = sensors.indices();
    int[] from = next.ids().stream().mapToInt(id -> indices.getOrDefault(id, -1)).toArray();
    byte[] moved = new byte[from.length];
    for (int i = 0; i < from.length; i++) {
      moved[i] = from[i] < 0 ? 0 : lengths[from[i]];
    }
    lengths = moved;
    readings = reordered(readings, from, Double.NaN);
    changed = reordered(changed, from, Double.NEGATIVE_INFINITY);
  }

  private static double[] reordered(double[] values, int[] from, double absent) {
    return IntStream.of(from).mapToDouble(i -> i < 0 ? absent : values[i]).toArray();
  }

  /** That of the newest step. */
  double time() {
    return time;
  }

  /** The sensors whose streak is long enough, each with the time when its reading last changed. */
  Map<String, Double> longEnough() {
    Map<String, Double> changes = new HashMap<>();
    for (int i = 0; i < lengths.length; i++) {
      if (lengths[i] == RECOVERY_STEPS) {
        changes.put(sensors.ids().get(i), changed[i]);
      }
    }
    return changes;
  }

  long bytes() {
    return 104 + 17L * lengths.length;
  }
}
