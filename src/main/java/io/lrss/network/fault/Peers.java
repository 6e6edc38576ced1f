package io.lrss.network.fault;

import io.lrss.network.state.Section;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the rest of a network shows, as a measure of chance for each sensor. A fault is one sensor's
 * own, while weather and traffic give evidence on many.
 */
final class Peers {
  /** Of the usual evidence, the weight of those with the sensor's own variable. */
  private static final double OWN_VARIABLE_SHARE = 0.6;

  /** What a round keeps of the background. */
  private static final double BACKGROUND_KEPT = 0.7;

  /** One in so many sensors may show strong evidence by chance. */
  private static final int SENSORS_PER_RIVAL = 40;

  /** The sums of each sort's usual evidence, and after them the number of sensors. */
  private final Map<String, double[]> usualByVariable = new HashMap<>();

  private double[] usual = new double[PastEvidence.SORTS + 1];

  /** By their latest evidence, the strongest first. */
  private List<CheckedSensor> ranked = List.of();

  private List<CheckedSensor> failed = List.of();
  private long count;
  private double background;

  /** Takes the sensors' latest evidence. Call it at each step before any other method. */
  void observe(List<CheckedSensor> sensors, long steps, boolean round) {
    count = steps;
    failed = sensors.stream().filter(this::hasJustFailed).toList();
    ranked =
        sensors.stream()
            .filter(sensor -> sensor.reference != null)
            .sorted(Comparator.comparingDouble(sensor -> -sensor.evidence))
            .toList();
    background *= round ? BACKGROUND_KEPT : 1;
    if (ranked.size() >= 4) {
      background = Math.max(background, ranked.get(Math.max(2, (ranked.size() - 1) / 5)).evidence);
    }
    usualByVariable.clear();
    usual = new double[usual.length];
    for (CheckedSensor sensor : sensors) {
      if (sensor.past.periods() > 0) {
        add(sensor, usual);
        add(
            sensor,
            usualByVariable.computeIfAbsent(sensor.variable(), v -> new double[usual.length]));
      }
    }
  }

  private boolean hasJustFailed(CheckedSensor sensor) {
    Episode episode = sensor.episode();
    return episode != null
        && episode.confirmation.sure
        && count - episode.onset < TrustedHistory.LENGTH;
  }

  private static void add(CheckedSensor sensor, double[] sums) {
    for (int sort = 0; sort < PastEvidence.SORTS; sort++) {
      sums[sort] += sensor.past.usual(sort);
    }
    sums[PastEvidence.SORTS]++;
  }

  /** The evidence that a fifth of the sensors show. It fades over a few rounds, not at once. */
  double background() {
    return background;
  }

  /** The evidence of this sort that sensors like this one usually show. */
  double usual(CheckedSensor sensor, int sort) {
    double all = mean(usual, sort);
    return all
        + OWN_VARIABLE_SHARE
            * (mean(usualByVariable.getOrDefault(sensor.variable(), usual), sort) - all);
  }

  private static double mean(double[] sums, int sort) {
    return sums[sort] / Math.max(1, sums[PastEvidence.SORTS]);
  }

  /** The strongest evidence on a sensor that a fault of this one would not touch. */
  double rival(CheckedSensor sensor) {
    int skipped = ranked.size() / SENSORS_PER_RIVAL;
    for (CheckedSensor other : ranked) {
      if (other != sensor
          && !sensor.isAtSiteOf(other.sensor)
          && !other.dependsOn(sensor)
          && skipped-- == 0) {
        return other.evidence;
      }
    }
    return 0;
  }

  /** Whether a sensor of its site has a fault beyond doubt that began about so many steps ago. */
  boolean failedAtSite(CheckedSensor sensor, int steps) {
    for (CheckedSensor other : failed) {
      Episode episode = other.episode();
      if (episode != null
          && Math.abs(count - steps - episode.onset) <= 2
          && sensor.isAtSiteOf(other.sensor)) {
        return true;
      }
    }
    return false;
  }

  void store(Section state) {
    background = state.field("background", background);
  }
}
