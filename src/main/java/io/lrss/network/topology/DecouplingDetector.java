package io.lrss.network.topology;

import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Decoupling;
import java.util.List;

/**
 * Finds a sensor that has left its neighbours in any other way than a swap: it now follows its
 * neighbours in the newest graph much better than those in the reference, or it follows nobody.
 *
 * <p>The weather also loosens a sensor from its neighbours for a while, so only the part of the
 * loss beyond a wide allowance counts, and none that the whole network shares.
 */
final class DecouplingDetector {

  private DecouplingDetector() {}

  /** Adds the findings on the sensors whose turn it is. */
  static void find(
      List<MonitoredSensor> sensors, NetworkMisfit misfit, long now, List<Finding> findings) {
    double total = 0;
    int count = 0;
    for (MonitoredSensor sensor : sensors) {
      if (!Double.isNaN(sensor.decoupling.retained())) {
        total += sensor.decoupling.retained();
        count++;
      }
    }
    double shared = count == 0 ? 1 : total / count;
    for (MonitoredSensor sensor : sensors) {
      if ((now + sensor.index()) % Decoupling.INTERVAL_STEPS == 0) {
        Finding finding = examine(sensor, shared, misfit, now);
        if (!sensor.inIncident()) {
          findings.add(finding);
        }
      }
    }
  }

  /** Tries onsets over the recent steps; {@code shared} is the mean correlation retained by all. */
  private static Finding examine(
      MonitoredSensor sensor, double shared, NetworkMisfit misfit, long now) {
    NeighbourRegression regression = sensor.regression();
    double retained = Double.NaN;
    double score = 0;
    long onset = now;
    double missed = 0;
    FisherCorrelation former = new FisherCorrelation();
    FisherCorrelation present = new FisherCorrelation();
    for (int back = 0; regression != null && back < Alarm.EVIDENCE_STEPS; back++) {
      long step = now - back;
      double innovation = sensor.innovations.at(step);
      double predicted = sensor.predictions.at(step);
      if (Double.isNaN(innovation + predicted)) {
        continue;
      }
      missed += misfit.at(step);
      former.add(innovation, predicted);
      present.add(innovation, sensor.present().meanInnovation(step));
      int steps = former.steps();
      if (steps >= Decoupling.MIN_STEPS && steps % Decoupling.ONSET_INTERVAL_STEPS == 0) {
        double correlation = former.value();
        if (steps == Decoupling.MIN_STEPS) {
          retained = Math.max(0, Math.min(1, correlation / regression.correlation()));
        }
        // A bad spell for all may be over by now, and still fill most of this stretch.
        double rival =
            Decoupling.MIN_RETAINED_SHARE
                * Math.min(shared, NetworkMisfit.evidenceWeight(missed / steps))
                * regression.correlation();
        if (4 * present.steps() >= 3 * steps) {
          rival =
              Math.max(
                  rival,
                  Math.min(present.value(), regression.correlation())
                      - Decoupling.SELECTION_PENALTY_Z);
        }
        double gap = Math.max(0, rival - Math.max(0, correlation));
        double evidence =
            (regression.independence() * steps - Decoupling.DISCOUNTED_STEPS) * gap * gap;
        if (evidence > score) {
          score = evidence;
          onset = step;
        }
      }
    }
    sensor.decoupling.set(retained, score);
    return new Finding(List.of(sensor), score, onset);
  }

  /** Whether a sensor that had decoupled follows its regression again. */
  static boolean isBack(MonitoredSensor sensor, long now) {
    return sensor.follows(Decoupling.MIN_RETURN_SHARE, now - Decoupling.RETURN_STEPS, now);
  }
}
