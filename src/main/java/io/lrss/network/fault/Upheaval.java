package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.state.Section;
import java.util.List;

/**
 * Notices when much of a network is far outside its usual ranges at once, as after a change of
 * regime. No sensor can then be blamed, since no reference has seen the like.
 */
final class Upheaval {
  private static final int MIN_SENSORS = 5;
  private static final double MIN_SHARE = 0.28;

  /** Beyond its usual range by this many of its widths, a reading is far outside. */
  private static final double FAR_WIDTHS = 1;

  private static final double LEFT_SDS = 3;

  /** One that lasts so long is a new regime, and no flood or storm. */
  static final int LASTING_STEPS = 64;

  private int steps;

  void observe(List<CheckedSensor> sensors, long count) {
    int checked = 0;
    int far = 0;
    for (CheckedSensor sensor : sensors) {
      checked += sensor.reference == null ? 0 : 1;
      far += isFar(sensor, count) ? 1 : 0;
    }
    steps = far >= Math.max(MIN_SENSORS, MIN_SHARE * checked) ? steps + 1 : 0;
  }

  /** An older fault is no part of it. */
  static boolean isFar(CheckedSensor sensor, long count) {
    Reference reference = sensor.reference;
    Episode episode = sensor.episode();
    if (reference == null
        || reference.fit().rests()
        || (episode != null && count - episode.onset > 2 * LASTING_STEPS)) {
      return false;
    }
    float reading = (episode == null ? sensor.history.steps : episode.readings)[NEWEST];
    double margin = FAR_WIDTHS * (reference.fit().high() - reference.fit().low());
    return reading > reference.fit().high() + margin || reading < reference.fit().low() - margin;
  }

  /** A cold spell takes all thermometers out of their ranges too, but together. */
  static boolean hasLeftItsNeighbours(CheckedSensor sensor) {
    Reference reference = sensor.reference;
    if (reference == null) {
      return false;
    }
    Residuals rows =
        SignatureSearch.ofThread()
            .rows
            .ofSteps(sensor, reference, sensor.history.steps, LASTING_STEPS / 2);
    return Math.abs(LikelihoodRatio.mean(rows.residual, 0, rows.size)) > LEFT_SDS * rows.sd;
  }

  boolean isUnderWay() {
    return steps > 0;
  }

  boolean hasJustLasted() {
    return steps == LASTING_STEPS;
  }

  void store(Section state) {
    steps = state.field("upheavalSteps", steps);
  }
}
