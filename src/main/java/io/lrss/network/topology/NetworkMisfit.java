package io.lrss.network.topology;

import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Swap;
import java.util.List;

/**
 * How badly the network as a whole has fitted its regressions at the recent steps. While hardly any
 * sensor fits, some pair will always seem to have swapped by chance.
 */
final class NetworkMisfit {

  private final QuantizedHistory shares = new QuantizedHistory(Alarm.EVIDENCE_STEPS);

  void record(List<MonitoredSensor> sensors, long now) {
    double missed = 0;
    int count = 0;
    for (MonitoredSensor sensor : sensors) {
      double miss = sensor.error(now);
      if (!Double.isNaN(miss) && !sensor.inIncident()) {
        missed += miss > 1 ? 1 : 0;
        count++;
      }
    }
    // A swap upsets two sensors and their nearest, which in a small network is most of them.
    shares.set(now, missed / (count + 2));
  }

  /** From 0 to 1: the weight of evidence gathered since the onset. */
  double evidenceWeight(long onset, long now) {
    return evidenceWeight(since(onset, now));
  }

  /** The mean share of the sensors that have missed since a step, as far back as is kept. */
  double since(long onset, long now) {
    long from = Math.max(onset, now + 1 - Alarm.EVIDENCE_STEPS);
    double total = 0;
    for (long step = from; step <= now; step++) {
      total += shares.at(step);
    }
    return total / (now - from + 1);
  }

  /** The share of the sensors that missed at a recent step. */
  double at(long step) {
    return shares.at(step);
  }

  /** The weight of evidence from steps at which, on average, that share missed. */
  static double evidenceWeight(double share) {
    return share > Swap.MAX_TRUSTED_MISFIT_SHARE
        ? Math.max(
            0,
            (Swap.MAX_MISFIT_SHARE - share)
                / (Swap.MAX_MISFIT_SHARE - Swap.MAX_TRUSTED_MISFIT_SHARE))
        : 1;
  }

  QuantizedHistory history() {
    return shares;
  }
}
