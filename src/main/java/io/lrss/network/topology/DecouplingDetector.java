package io.lrss.network.topology;

import java.util.Arrays;
import java.util.List;

/**
 * Finds a sensor that has lost its correlation with its regression.
 *
 * <p>The weather also loosens a sensor from its neighbours for a while, so only the part of the
 * loss beyond a wide allowance counts, and little of what the whole network shares. But no weather
 * makes one neighbour alone predict it better than all together. That happens where a network has
 * split, and counts in full.
 */
final class DecouplingDetector {
  private static final int INTERVAL_STEPS = 10;
  private static final int ONSET_INTERVAL_STEPS = 6;

  /** In the shortest stretch that is tested, and those of them that count for nothing. */
  private static final int MIN_STEPS = 30;

  private static final int DISCOUNTED_STEPS = 10;

  /** Of its usual correlation, what the weather leaves a sensor. */
  private static final double ALLOWED_SHARE = 0.7;

  /** A network that keeps less than this share has changed as a whole, whatever the weather. */
  private static final double MIN_NETWORK_SHARE = 0.6;

  /**
   * In Fisher's z. A flood in one branch takes two gauges from near-perfect to merely good, so no
   * usual correlation counts as more than this.
   */
  private static final double MAX_USUAL_Z = 1.5;

  /** Of its usual correlation, what a sensor must have regained, and over how many steps. */
  private static final double RETURN_SHARE = 0.8;

  private static final int RETURN_STEPS = 45;

  /** Over the steps of a stretch, what the best of its inputs gains in Fisher's z by chance. */
  private static final double LUCK_STEPS = 8;

  private DecouplingDetector() {}

  /** Adds the findings on the sensors whose turn it is. */
  static void find(List<MonitoredSensor> sensors, long now, List<Finding> findings) {
    double total = 0;
    int count = 0;
    for (MonitoredSensor sensor : sensors) {
      total += Double.isNaN(sensor.retainedShare) ? 0 : sensor.retainedShare;
      count += Double.isNaN(sensor.retainedShare) ? 0 : 1;
    }
    double shared = count == 0 ? 1 : Math.max(MIN_NETWORK_SHARE, total / count);
    for (MonitoredSensor sensor : sensors) {
      if ((now + sensor.sensor.index()) % INTERVAL_STEPS == 0 && sensor.regression.exists()) {
        long onset = examine(sensor, shared, now);
        if (sensor.decouplingScore > 0 && !sensor.inIncident) {
          findings.add(
              new Finding(Finding.Kind.DECOUPLING, List.of(sensor), sensor.decouplingScore, onset));
        }
      }
    }
  }

  /** Scores a sensor, and gives the likeliest onset among the recent steps. */
  private static long examine(MonitoredSensor sensor, double shared, long now) {
    NeighbourRegression regression = sensor.regression;
    double allowed = ALLOWED_SHARE * shared * Math.min(MAX_USUAL_Z, regression.correlation());
    sensor.retainedShare = Double.NaN;
    sensor.decouplingScore = 0;
    long onset = now;
    FisherCorrelation since = new FisherCorrelation();
    List<MonitoredSensor> inputs = regression.inputs();
    FisherCorrelation[] single = new FisherCorrelation[inputs.size()];
    Arrays.setAll(single, k -> new FisherCorrelation());
    long counted = now;
    int nextTest = MIN_STEPS;
    for (long step = now; step > now - Finding.MAX_STEPS; step--) {
      since.add(sensor.innovations.at(step), sensor.predictions.at(step));
      if (since.steps() < nextTest) {
        continue;
      }
      double correlation = Math.max(0, since.value());
      if (nextTest == MIN_STEPS) {
        sensor.retainedShare = Math.min(1, correlation / regression.correlation());
        if (sensor.retainedShare >= RETURN_SHARE) {
          // A loss that is over by the time that it is sure would resolve as soon as it fired.
          break;
        }
      }
      nextTest += ONSET_INTERVAL_STEPS;
      for (; counted >= step; counted--) {
        for (int k = 0; k < single.length; k++) {
          single[k].add(sensor.innovations.at(counted), inputs.get(k).innovations.at(counted));
        }
      }
      double expected = allowed;
      for (FisherCorrelation one : single) {
        if (4 * one.steps() >= 3 * since.steps()) {
          // The best of several is partly luck.
          double sure = one.value() - LUCK_STEPS / one.steps();
          expected = Math.max(expected, Math.min(sure, regression.correlation()));
        }
      }
      double gap = Math.max(0, expected - correlation);
      double score =
          sensor.filter.weight()
              * (regression.independence() * since.steps() - DISCOUNTED_STEPS)
              * gap
              * gap;
      if (score > sensor.decouplingScore) {
        sensor.decouplingScore = score;
        onset = step;
      }
    }
    return onset;
  }

  /** Whether a sensor follows its regression as it used to, with readings enough to tell. */
  static boolean isBack(MonitoredSensor sensor, long now) {
    FisherCorrelation latest =
        FisherCorrelation.between(sensor.innovations, sensor.predictions, now - RETURN_STEPS, now);
    return 3 * latest.steps() >= 2 * RETURN_STEPS
        && latest.value() > RETURN_SHARE * sensor.regression.correlation();
  }
}
