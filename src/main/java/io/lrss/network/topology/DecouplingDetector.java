package io.lrss.network.topology;

import io.lrss.network.topology.DetectorConstants.Alarm;
import io.lrss.network.topology.DetectorConstants.Decoupling;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a sensor that has left its neighbours in any other way than a swap: it follows nobody, or
 * it follows one other sensor much better than its regression.
 *
 * <p>The weather also loosens a sensor from its neighbours for a while, so only the part of the
 * loss beyond a wide allowance counts, and none that the whole network shares. But no weather makes
 * a sensor follow a stranger, so that counts in full.
 */
final class DecouplingDetector {
  private final MonitoredSensors monitored;
  private final NetworkMisfit misfit;

  DecouplingDetector(MonitoredSensors monitored, NetworkMisfit misfit) {
    this.monitored = monitored;
    this.misfit = misfit;
  }

  /**
   * Adds the findings on the sensors whose turn it is. Only the loosest is compared with all
   * others.
   */
  void find(long now, List<Finding> findings) {
    double total = 0;
    int count = 0;
    List<MonitoredSensor> due = new ArrayList<>();
    MonitoredSensor loosest = null;
    double least = Decoupling.MAX_SEARCHED_SHARE;
    for (MonitoredSensor sensor : monitored.sensors()) {
      double retained = sensor.decoupling.retained();
      total += Double.isNaN(retained) ? 0 : retained;
      count += Double.isNaN(retained) ? 0 : 1;
      if ((now + sensor.index()) % Decoupling.INTERVAL_STEPS == 0) {
        due.add(sensor);
        if (retained < least && !sensor.inIncident()) {
          least = retained;
          loosest = sensor;
        }
      }
    }
    for (MonitoredSensor sensor : due) {
      Finding finding =
          examine(sensor, count == 0 ? 1 : total / count, rivals(sensor, sensor == loosest), now);
      if (!sensor.inIncident()) {
        findings.add(finding);
      }
    }
  }

  /**
   * Those that it may follow instead. One that had kept its correlation at its last test has none.
   */
  private List<MonitoredSensor> rivals(MonitoredSensor sensor, boolean all) {
    if (all) {
      return monitored.sensors();
    }
    List<MonitoredSensor> rivals = new ArrayList<>();
    for (int k = 0;
        k < sensor.reference().size()
            && sensor.decoupling.retained() < Decoupling.MAX_SEARCHED_SHARE;
        k++) {
      rivals.add(sensor.reference().sensor(k));
    }
    return rivals;
  }

  /** The rival that has moved most like the sensor in the latest steps. */
  private @Nullable MonitoredSensor closest(
      MonitoredSensor sensor, List<MonitoredSensor> rivals, long now) {
    MonitoredSensor closest = null;
    double highest = 0;
    for (MonitoredSensor other : rivals) {
      FisherCorrelation latest =
          FisherCorrelation.between(
              sensor.innovations, other.innovations, now + 1 - Decoupling.MIN_STEPS, now);
      double value =
          other == sensor || 4 * latest.steps() < 3 * Decoupling.MIN_STEPS ? 0 : latest.value();
      if (value > highest && !other.inIncident() && monitored.mayCompare(sensor, other)) {
        highest = value;
        closest = other;
      }
    }
    return closest;
  }

  /** Tries onsets over the recent steps; {@code shared} is the mean correlation retained by all. */
  private Finding examine(
      MonitoredSensor sensor, double shared, List<MonitoredSensor> rivals, long now) {
    NeighbourRegression regression = sensor.regression();
    MonitoredSensor closest = closest(sensor, rivals, now);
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
      present.add(innovation, closest == null ? Double.NaN : closest.innovations.at(step));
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
          // The best of several is partly luck.
          double luck = Math.sqrt(StrictMath.log(rivals.size()) * Decoupling.MIN_STEPS) / steps;
          rival = Math.max(rival, Math.min(present.value() - luck, regression.correlation()));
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
    // A loss that is over by the time that it is sure would resolve as soon as it fired.
    score = retained < Decoupling.MIN_RETURN_SHARE ? score : 0;
    sensor.decoupling.set(retained, score);
    return new Finding(List.of(sensor), score, onset);
  }

  /** Whether a sensor that had decoupled follows its regression again. */
  static boolean isBack(MonitoredSensor sensor, long now) {
    return sensor.follows(Decoupling.MIN_RETURN_SHARE, now - Decoupling.RETURN_STEPS, now);
  }
}
