package io.lrss.network.topology;

import static io.lrss.network.topology.SwapLikelihoodRatio.PAST_STEPS;

import io.lrss.network.sensor.Series;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds two sensors that have swapped. Weighing every pair would cost N² a step, so only a few
 * suspects are compared with all the others, and a promising pair is then followed.
 */
final class SwapDetector {
  private static final int SEARCHES_PER_STEP = 3;

  /** Between searches for a sensor that stays suspect. */
  private static final int SEARCH_INTERVAL_STEPS = 8;

  /** Suspects are ranked by a leaky CUSUM of their errors, in spreads. */
  private static final double CUSUM_DECAY = 0.97;

  private static final double CUSUM_DRIFT = 1.1;
  private static final double CUSUM_MAX_ERROR = 5;
  private static final double MIN_SUSPECT_CUSUM = 2;

  /** A lower score is chance, and counts as none. */
  private static final double MIN_LOG_ODDS = 3;

  /** A regression with a lower correlation, in Fisher's z, suits many a stranger by chance. */
  static final double GOOD_Z = 1.2;

  /** Two are opposed below minus this, in Fisher's z. */
  private static final double OPPOSED_Z = 0.4;

  /** Of the steps, those in which one sensor must read higher to count as above the other. */
  private static final double MIN_ORDER_SHARE = 0.9;

  private SwapDetector() {}

  /** Adds the likeliest swap of each sensor that is under suspicion. */
  static void find(MonitoredSensors all, long now, List<Finding> findings) {
    for (MonitoredSensor sensor : all.sensors()) {
      double error = Math.abs(sensor.innovations.at(now) - sensor.predictions.at(now));
      double excess = Math.min(error / sensor.regression.spread(), CUSUM_MAX_ERROR) - CUSUM_DRIFT;
      sensor.cusum = Math.max(0, CUSUM_DECAY * sensor.cusum + (Double.isNaN(error) ? 0 : excess));
      sensor.waitedSteps = Math.min(sensor.waitedSteps + 1, SEARCH_INTERVAL_STEPS);
    }
    for (int search = 0; search < SEARCHES_PER_STEP; search++) {
      searchForNextSuspect(all, now);
    }
    for (MonitoredSensor sensor : all.sensors()) {
      MonitoredSensor partner = sensor.partner;
      Finding finding = partner == null ? null : score(sensor, partner, now, MIN_LOG_ODDS);
      if (finding == null) {
        sensor.partner = null;
      } else {
        findings.add(finding);
      }
    }
  }

  private static void searchForNextSuspect(MonitoredSensors all, long now) {
    MonitoredSensor suspect = null;
    double urgency = MIN_SUSPECT_CUSUM;
    for (MonitoredSensor sensor : all.sensors()) {
      if (sensor.waitedSteps == SEARCH_INTERVAL_STEPS
          && sensor.cusum > urgency
          && !sensor.inIncident) {
        urgency = sensor.cusum;
        suspect = sensor;
      }
    }
    if (suspect != null) {
      search(suspect, all, now);
    }
  }

  /**
   * The swap that is behind one, or else that one. A swap makes two of its neighbours seem to have
   * swapped too, and those may pass the threshold first. But they still follow their other inputs.
   *
   * @param bar the score from which another swap is worth waiting for
   */
  static Finding behind(Finding swap, MonitoredSensors all, long now, double bar) {
    for (MonitoredSensor input : swap.first().regression.inputs()) {
      Finding other = search(input, all, now);
      if (other != null
          && other.score() > bar
          && Collections.disjoint(other.sensors(), swap.sensors())
          && swap.second().isAdjacentTo(other.sensors())
          && attachment(other, swap, now) < attachment(swap, other, now)) {
        return other;
      }
    }
    return swap;
  }

  /** How closely a swap's sensors still follow those inputs that are not part of a rival swap. */
  private static double attachment(Finding swap, Finding rival, long now) {
    FisherCorrelation pooled = new FisherCorrelation();
    for (MonitoredSensor sensor : swap.sensors()) {
      for (MonitoredSensor input : sensor.regression.inputs()) {
        boolean suspect = swap.sensors().contains(input) || rival.sensors().contains(input);
        for (long step = Math.max(swap.onset(), rival.onset()); step <= now && !suspect; step++) {
          pooled.add(sensor.innovations.at(step), input.innovations.at(step));
        }
      }
    }
    return pooled.value();
  }

  /** Compares a sensor with all others, and gives its likeliest swap. */
  private static @Nullable Finding search(MonitoredSensor suspect, MonitoredSensors all, long now) {
    Finding best = null;
    suspect.waitedSteps = 0;
    for (MonitoredSensor other : all.sensors()) {
      double bar = best == null ? MIN_LOG_ODDS : best.score();
      Finding finding =
          other == suspect || other.cusum == 0 ? null : score(suspect, other, now, bar);
      if (finding != null && all.graph.mayCompare(suspect.sensor, other.sensor)) {
        best = finding;
        suspect.partner = other;
      }
    }
    return best;
  }

  /** The evidence that the two have swapped; null unless its score is above {@code bar}. */
  static @Nullable Finding score(MonitoredSensor a, MonitoredSensor b, long now, double bar) {
    if (a.inIncident || b.inIncident || !a.regression.exists() || !b.regression.exists()) {
      return null;
    }
    SwapLikelihoodRatio ratio = new SwapLikelihoodRatio(a, b);
    SwapLikelihoodRatio.Stretch best = ratio.bestStretch(0, now, false);
    long onset = best.from();
    // Each discount takes a pass over the history, which most pairs are spared.
    double weaker = Math.min(a.regression.correlation(), b.regression.correlation());
    double score =
        best.score()
            * Math.min(1, weaker / GOOD_Z)
            * Math.max(a.filter.weight(), b.filter.weight());
    score *= score > bar ? ratio.fit(onset, now) : 0;
    score *= score > bar && ratio.isMutual(onset, now) ? 1 : 0;
    score *= score > bar ? ratio.distinctness(onset - PAST_STEPS, onset) : 0;
    List<MonitoredSensor> pair = a.cusum >= b.cusum ? List.of(a, b) : List.of(b, a);
    return score > bar ? new Finding(Finding.Kind.SWAP, pair, score, onset) : null;
  }

  /**
   * Two that move against each other, such as a station's temperature and humidity, both seem to
   * turn over in an event of their own. To innovations, which know nothing of levels, that is just
   * like a swap. But a swap would exchange their levels too.
   */
  static boolean mayBeLocalEvent(Finding swap, long now) {
    MonitoredSensor a = swap.first();
    MonitoredSensor b = swap.second();
    long onset = swap.onset();
    return keptTheirOrder(a.sensor.series(), b.sensor.series(), now - onset)
        && (opposes(a, b, onset) || opposes(b, a, onset));
  }

  private static boolean opposes(MonitoredSensor sensor, MonitoredSensor other, long onset) {
    return FisherCorrelation.between(
                sensor.innovations, other.predictions, onset - PAST_STEPS, onset - 1)
            .value()
        < -OPPOSED_Z;
  }

  /** Whether the same one has read higher, before an onset so many steps ago and since. */
  private static boolean keptTheirOrder(Series one, Series other, long age) {
    long onset = one.newest() - age;
    double since = shareAbove(one, other, onset, one.newest());
    double before = shareAbove(one, other, onset - Finding.MAX_STEPS, onset - 1);
    return Math.min(before, since) >= MIN_ORDER_SHARE
        || Math.max(before, since) <= 1 - MIN_ORDER_SHARE;
  }

  /** Of the steps at which the two sent different values; NaN if there is none. */
  private static double shareAbove(Series one, Series other, long from, long to) {
    int above = 0;
    int below = 0;
    for (long step = Math.max(from, one.first()); step <= to; step++) {
      double gap = one.sent(step) - other.sent(step);
      above += gap > 0 ? 1 : 0;
      below += gap < 0 ? 1 : 0;
    }
    return (double) above / (above + below);
  }
}
