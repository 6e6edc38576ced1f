package io.lrss.network.health;

import io.lrss.network.Alert;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Recognises a sensor that has come back under a new id, as after a change of battery or logger.
 */
final class FormerIds {
  /** How far it may have moved meanwhile, in standard deviations of a walk of its typical moves. */
  private static final double MAX_DISTANCE = 5;

  /** By how many of those the best match must beat the next. */
  private static final double MIN_LEAD = 1;

  private static final int MAX_HINTS = 3;

  private FormerIds() {}

  /**
   * For each newcomer that has one, the only sensor that has stopped and that it carries on from.
   */
  static Map<SensorHealth, String> of(List<SensorHealth> newcomers, List<SensorHealth> all) {
    List<SensorHealth> stopped =
        new ArrayList<>(all.stream().filter(s -> s.presence.isLate(1) && !s.newcomer).toList());
    Map<SensorHealth, String> former = new HashMap<>();
    for (SensorHealth newcomer : newcomers) {
      SensorHealth best = null;
      double least = Double.POSITIVE_INFINITY;
      double next = Double.POSITIVE_INFINITY;
      for (SensorHealth old : stopped) {
        double distance = distance(old, newcomer);
        if (distance < next) {
          next = Math.max(least, distance);
          best = distance < least ? old : best;
          least = Math.min(least, distance);
        }
      }
      if (best != null && least <= MAX_DISTANCE && next - least >= MIN_LEAD) {
        former.put(newcomer, best.sensor.id());
        stopped.remove(best);
      }
    }
    return former;
  }

  /** NaN where they measure different things. */
  private static double distance(SensorHealth old, SensorHealth newcomer) {
    if (!variable(old.sensor.id()).equals(variable(newcomer.sensor.id()))) {
      return Double.NaN;
    }
    double gap = Math.abs(newcomer.lastReading() - old.lastReading());
    double walk = old.typicalMove() * Math.sqrt((double) old.presence.missed + 1);
    return gap == 0 ? 0 : gap / Math.min(walk, old.typicalMove() + old.range.deviation());
  }

  /** The last part of an id such as {@code site/temp}; empty if it has one part. */
  private static String variable(String id) {
    int slash = id.lastIndexOf('/');
    return slash < 0 ? "" : id.substring(slash);
  }

  /**
   * What a summary adds for these sensors: nothing, or the commands that join them to their past.
   */
  static String hint(List<Alert.Affected> sensors) {
    List<String> commands =
        sensors.stream()
            .filter(sensor -> sensor.formerly() != null)
            .map(sensor -> "lrss annotate rename " + sensor.formerly() + " --to " + sensor.id())
            .toList();
    if (commands.isEmpty()) {
      return "";
    }
    return ". If only the id is new, keep what was learned with: "
        + String.join("; ", commands.subList(0, Math.min(MAX_HINTS, commands.size())))
        + (commands.size() > MAX_HINTS ? "; and so on" : "");
  }
}
