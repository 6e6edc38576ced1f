package io.lrss.network.topology;

import io.lrss.network.sensor.Series;
import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Naming;
import io.lrss.network.topology.DetectorConstants.Swap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds two sensors that have swapped. Weighing every pair would cost N² a step, so only a few
 * suspects are compared with all the others, and a promising pair is then followed.
 */
final class SwapDetector {

  final NetworkMisfit misfit = new NetworkMisfit();
  private final MonitoredSensors monitored;

  SwapDetector(MonitoredSensors monitored) {
    this.monitored = monitored;
  }

  /** Adds the likeliest swap of each sensor that is under suspicion. */
  void find(List<MonitoredSensor> sensors, long now, List<Finding> findings) {
    misfit.record(sensors, now);
    for (MonitoredSensor sensor : sensors) {
      if (sensor.regression() != null) {
        sensor.search.observe(sensor.error(now));
      }
    }
    for (int search = 0; search < Swap.SEARCHES_PER_STEP; search++) {
      MonitoredSensor suspect = nextSuspect(sensors, search == 0);
      if (suspect != null) {
        suspect.search.searched(likeliestPartner(suspect, sensors, now));
      }
    }
    for (MonitoredSensor sensor : sensors) {
      MonitoredSensor partner = sensor.search.partner();
      boolean followed = partner != null && !sensor.inIncident() && !partner.inIncident();
      Finding finding =
          partner != null && followed ? score(sensor, partner, now, Swap.MIN_LOG_ODDS) : null;
      if (finding == null) {
        sensor.search.dropPartner();
      } else {
        findings.add(finding);
      }
    }
  }

  /**
   * Adds the swaps of those that a finding's sensors are predicted from. The finding may be the
   * effect of one whose sensors have not had their turn yet.
   */
  void findBehind(Finding finding, long now, List<Finding> findings) {
    for (MonitoredSensor sensor : finding.sensors()) {
      Neighbours inputs =
          sensor.reference().first(Swap.SEARCHES_BEHIND, other -> !other.inIncident());
      for (int k = 0; k < inputs.size(); k++) {
        MonitoredSensor input = inputs.sensor(k);
        if (input.search.partner() == null && input.search.cusum() > 0) {
          MonitoredSensor partner = likeliestPartner(input, monitored.sensors(), now);
          input.search.searched(partner);
          Finding behind = partner == null ? null : score(input, partner, now, Swap.MIN_LOG_ODDS);
          if (behind != null) {
            findings.add(behind);
          }
        }
      }
    }
  }

  /** The most suspect sensor not just searched; or, in turn, the one that waited longest. */
  private static @Nullable MonitoredSensor nextSuspect(
      List<MonitoredSensor> sensors, boolean inTurn) {
    MonitoredSensor suspect = null;
    double highest = 0;
    for (MonitoredSensor sensor : sensors) {
      double urgency = inTurn ? sensor.search.waitedSteps() : sensor.search.urgency();
      if (urgency > highest && !sensor.inIncident()) {
        highest = urgency;
        suspect = sensor;
      }
    }
    return suspect;
  }

  private @Nullable MonitoredSensor likeliestPartner(
      MonitoredSensor suspect, List<MonitoredSensor> sensors, long now) {
    MonitoredSensor partner = null;
    double highest = Swap.MIN_LOG_ODDS;
    for (MonitoredSensor other : sensors) {
      Finding finding =
          other == suspect || other.inIncident() ? null : score(suspect, other, now, highest);
      if (finding != null && monitored.mayCompare(suspect, other)) {
        highest = finding.score();
        partner = other;
      }
    }
    return partner;
  }

  /** The evidence that the two have swapped; null unless its score is above {@code bar}. */
  @Nullable Finding score(MonitoredSensor a, MonitoredSensor b, long now, double bar) {
    NeighbourRegression fitA = a.regression();
    NeighbourRegression fitB = b.regression();
    if (fitA == null || fitB == null) {
      return null;
    }
    SwapLikelihoodRatio ratio = new SwapLikelihoodRatio(a, fitA, b, fitB);
    SwapLikelihoodRatio.Stretch best = ratio.bestStretch(now, false);
    // Each discount takes a pass over the history, which most pairs are spared.
    double score = best.score();
    score *= score > bar ? misfit.evidenceWeight(best.from(), now) : 0;
    score *= score > bar ? ratio.plausibility(best.from(), now) : 0;
    score *= score > bar ? ratio.fit(best.from(), now) : 0;
    score *= score > bar ? ratio.rememberedDistinctness(best.from()) : 0;

    if (score <= bar) {
      return null;
    }
    return new Finding(
        a.search.cusum() >= b.search.cusum() ? List.of(a, b) : List.of(b, a), score, best.from());
  }

  /**
   * Two that move against each other, such as a station's temperature and humidity, both seem to
   * turn over in an event of their own. To innovations, which know nothing of levels, that is just
   * like a swap. But a swap would exchange their levels too.
   */
  static boolean mayBeLocalEvent(Finding swap, long now) {
    MonitoredSensor a = swap.sensors().get(0);
    MonitoredSensor b = swap.sensors().get(1);
    long onset = swap.onset();
    return keptTheirOrder(a, b, now - onset) && (opposes(a, b, onset) || opposes(b, a, onset));
  }

  private static boolean opposes(MonitoredSensor sensor, MonitoredSensor other, long onset) {
    FisherCorrelation before =
        FisherCorrelation.between(
            sensor.innovations, other.predictions, onset - Swap.DISTINCTNESS_STEPS, onset - 1);
    return before.value() < -Swap.MAX_OPPOSITION_Z;
  }

  /** Whether the same one has read higher, before an onset so many steps ago and since. */
  private static boolean keptTheirOrder(MonitoredSensor a, MonitoredSensor b, long age) {
    Series one = a.sensor.series();
    Series other = b.sensor.series();
    long onset = one.newest() - age;
    double since = shareAbove(one, other, onset, one.newest());
    double before = shareAbove(one, other, onset - Alarm.EVIDENCE_STEPS, onset - 1);
    return Math.min(before, since) >= Swap.MIN_ORDER_SHARE
        || Math.max(before, since) <= 1 - Swap.MIN_ORDER_SHARE;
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

  /** Whether a finding is a swap beyond doubt. One whose evidence was slow to gather is not yet. */
  static boolean isClear(Finding finding, long now) {
    return now - finding.onset() <= Naming.MAX_SWAP_STEPS
        && isMutual(finding, finding.onset(), now, Naming.MIN_SWAP_FIT_Z);
  }

  /** Whether a finding is a swap that both of its sensors have borne out since a step. */
  static boolean isMutual(Finding finding, long from, long now) {
    return isMutual(finding, from, now, 0);
  }

  private static boolean isMutual(Finding finding, long from, long now, double leastFit) {
    MonitoredSensor a = finding.sensors().get(0);
    MonitoredSensor b = finding.sensors().get(finding.sensors().size() - 1);
    NeighbourRegression fitA = a.regression();
    NeighbourRegression fitB = b.regression();
    return finding.isSwap()
        && fitA != null
        && fitB != null
        && Math.min(fitA.correlation(), fitB.correlation()) >= leastFit
        && new SwapLikelihoodRatio(a, fitA, b, fitB).isMutual(from, now);
  }

  /** Whether two that had swapped are back in their own, with a score above {@code bar}. */
  static boolean areBack(MonitoredSensor a, MonitoredSensor b, long now, double bar) {
    NeighbourRegression fitA = a.regression();
    NeighbourRegression fitB = b.regression();
    if (fitA == null || fitB == null) {
      return false;
    }
    SwapLikelihoodRatio.Stretch best =
        new SwapLikelihoodRatio(a, fitA, b, fitB).bestStretch(now, true);
    // Feeds that suit neither regression have not come back just because they suit their own
    // better.
    return best.score() > bar
        && now - best.from() >= Swap.MIN_RETURN_STEPS
        && a.follows(Swap.MIN_RETURN_SHARE, now - Swap.MIN_RETURN_STEPS, now)
        && b.follows(Swap.MIN_RETURN_SHARE, now - Swap.MIN_RETURN_STEPS, now);
  }
}
