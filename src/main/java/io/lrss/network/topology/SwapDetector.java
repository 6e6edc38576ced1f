package io.lrss.network.topology;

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
