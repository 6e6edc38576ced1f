package io.lrss.network.topology;

import io.lrss.network.state.Section;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a network that has entered another regime: sensors at several sites leave their {@link
 * UsualRange} at once, and their neighbours do not go with them. Innovations cannot show that,
 * since they know nothing of levels and sizes.
 *
 * <p>The statistic is the excess of the second site, since one sensor or one logger is a fault. It
 * is divided by its own mean, so a regular plant has a low bar and a river a high one.
 */
final class RegimeDetector {
  /** The bar, in means of the statistic. It gives about 0.1 false alerts in 1,000 steps. */
  private static final double MEANS = 5;

  private static final double MIN_MEAN = 0.02;

  /** The mean starts from a restless network's, which weighs as much as so many steps. */
  private static final double FIRST_MEAN = 0.15;

  private static final int FIRST_STEPS = 64;
  private static final int MEMORY_STEPS = 1024;

  /** What one step may add to the mean, or a real change would hide the next. */
  private static final double MAX_LEARNED = 0.15;

  /**
   * It fires after so many steps at twice the bar, or after more at less, and never sooner. A swap
   * or a jump is found before that, and as what it is.
   */
  private static final int MIN_STEPS = 12;

  private static final double MAX_GAIN = 2;

  /** From so many sites with this excess on, their sensors are not to be blamed one by one. */
  private static final int MANY_SITES = 3;

  private static final double UPSET_EXCESS = 0.5;

  /** In a large network some sensors are always outside, so each site stands for this share. */
  private static final double SHARE_PER_RANK = 0.015;

  /** With a lower excess, a sensor is no part of a change. */
  static final double MIN_EXCESS = 0.15;

  private record Excess(MonitoredSensor sensor, double size) {}

  private final MonitoredSensors all;
  private double mean = FIRST_MEAN;
  private int steps = FIRST_STEPS;

  /** The mean as it was before the present rise. */
  private double calmMean = FIRST_MEAN;

  /** For how long the score has been over a third of the limit. */
  private int risingSteps;

  /** Page's CUSUM of the score over the limit, in limits. */
  private double surplus;

  private boolean upset;

  RegimeDetector(MonitoredSensors all) {
    this.all = all;
  }

  /**
   * Takes the newest step, and gives a finding if any sensors stand out.
   *
   * @param usual the score to give a change that is just at the bar
   */
  @Nullable Finding observe(boolean hole, long now, double usual, double limit) {
    List<MonitoredSensor> sensors = all.sensors();
    sensors.forEach(sensor -> sensor.range.add(sensor.sensor.comparableReading(), hole, now));
    Excesses levels = new Excesses(all, UsualRange::levelExcess);
    Excesses activities = new Excesses(all, UsualRange::activityExcess);
    List<Excess> outside = new ArrayList<>();
    List<Excess> unshared = new ArrayList<>();
    for (MonitoredSensor sensor : sensors) {
      double size = levels.of(sensor) + activities.of(sensor) + (sensor.range.hasJumped() ? 1 : 0);
      if (size > 0) {
        outside.add(new Excess(sensor, size));
        unshared.add(new Excess(sensor, levels.unshared(sensor) + activities.unshared(sensor)));
      }
    }
    outside.sort(Comparator.comparingDouble(Excess::size).reversed());
    unshared.sort(Comparator.comparingDouble(Excess::size).reversed());
    upset = ofSite(MANY_SITES, outside) > UPSET_EXCESS;
    // A fault that has just fired is no reason for a change, unless the change is a broad one.
    List<Excess> unexplained = unshared.stream().filter(one -> !one.sensor.fault.recent()).toList();
    double broad = ofSite(MANY_SITES, unshared);
    double statistic = Math.max(ofSite(2, unexplained), broad);
    double score = usual * statistic / (MEANS * (MIN_MEAN + calmMean));
    risingSteps = score > limit / 3 ? Math.min(risingSteps + 1, Finding.MAX_STEPS) : 0;
    surplus = Math.min(MIN_STEPS, Math.max(0, surplus + Math.min(MAX_GAIN, score / limit - 1)));
    if (sensors.stream().anyMatch(sensor -> sensor.range.isKnown())) {
      steps = Math.min(steps + 1, MEMORY_STEPS);
      mean += (Math.min(statistic, MAX_LEARNED) - mean) / steps;
    }
    calmMean = risingSteps % Finding.MAX_STEPS == 0 ? mean : calmMean;
    if (statistic == 0) {
      return null;
    }
    double least = Math.min(MIN_EXCESS, statistic);
    List<MonitoredSensor> named =
        (broad > statistic / 2 ? unshared : unexplained)
            .stream().filter(one -> one.size >= least).map(Excess::sensor).toList();
    return new Finding(Finding.Kind.REGIME, named, score, now + 1 - Math.max(1, risingSteps));
  }

  /** Whether the latest finding has been above the limit for long enough to fire. */
  boolean hasLasted() {
    return surplus == MIN_STEPS && risingSteps >= MIN_STEPS;
  }

  /**
   * Whether a sensor is far outside its range together with others, as at the start of a change or
   * in a flood. No reference has seen the like, so nobody can tell yet whether it is wrong.
   */
  boolean isUpset(MonitoredSensor sensor) {
    UsualRange range = sensor.range;
    return upset && (range.hasJumped() || range.levelExcess() != 0 || range.activityExcess() != 0);
  }

  /** Whether that is true of any sensor. */
  boolean isUpset() {
    return upset;
  }

  /** The excess of the site of that rank, from a list with the largest first. */
  private double ofSite(int rank, List<Excess> excesses) {
    List<MonitoredSensor> sensors = all.sensors();
    int least = Math.max(rank, (int) (rank * SHARE_PER_RANK * sensors.size()));
    if (excesses.size() < least) {
      return 0;
    }
    double ofShare = excesses.get(least - 1).size;
    // Ids that all start alike name no sites.
    if (sensors.get(0).site().equals(sensors.get(sensors.size() - 1).site())) {
      return ofShare;
    }
    Set<String> sites = new HashSet<>();
    for (Excess excess : excesses) {
      if (sites.add(excess.sensor.site()) && sites.size() == rank) {
        return Math.min(excess.size, ofShare);
      }
    }
    return 0;
  }

  void store(Section state) {
    mean = state.field("mean", mean);
    steps = state.field("steps", steps);
    calmMean = state.field("calmMean", calmMean);
    risingSteps = state.field("risingSteps", risingSteps);
    surplus = state.field("surplus", surplus);
    upset = state.field("upset", upset);
  }
}
