package io.lrss.network.health;

import io.lrss.network.sensor.Series;
import java.util.List;

/**
 * Keeps lone spikes out of the fit, from the newest step and the past alone.
 *
 * <p>A jump is measured twice: in the sensor's typical moves, and by how many of its ranges in the
 * window it lands outside that range. Real readings reach about 30 moves and 4 ranges (smoke at a
 * dust sensor), so there are two grades. An outlier is left out of the fit, where it would smear
 * into its neighbours, but is output as sent. Only a spike beyond what nature does is replaced.
 */
final class SpikeScreen {
  /** Readings that a sensor needs in the window before its range means anything. */
  private static final int MIN_READINGS = 10;

  private static final double OUTLIER_MOVES = JumpStatistics.LEAP_MOVES;
  private static final double OUTLIER_RANGES = 0.5;

  /** A spike is either this sudden and far, as on a slowly swinging sensor, ... */
  private static final double SUDDEN_MOVES = 40;

  private static final double SUDDEN_RANGES = 1.5;

  /** ... or this remote, as on a sensor that jitters about one level. */
  private static final double REMOTE_MOVES = 20;

  private static final double REMOTE_RANGES = 5;

  /** The ranges beyond which one of a sensor's first readings is a spike in hindsight. */
  private static final double EARLY_RANGES = 10;

  /** Another sensor shares a jump if its own is this share of it, and this many moves. */
  private static final double SHARED_PART = 0.2;

  private static final double SHARED_MOVES = 4;

  /** The share of a large network that must jump along for an event to be shared. */
  private static final double SHARED_SENSORS = 0.02;

  /** Two sensors agree if they differ by no more than this share of the jump. */
  private static final double MAX_DISAGREEMENT = 0.25;

  /** An intermittent amount may beat its own record by this factor. */
  private static final double MAX_SHOWER_RATIO = 500;

  /** A level this many of its whole ranges away is more likely a wrapped number than a change. */
  private static final double ABSURD_RANGES = 20;

  /** Readings for which such a level, or a sudden zero, is disbelieved. */
  private static final int DOUBTED_READINGS = 12;

  private enum Grade {
    ORDINARY,
    OUTLIER,
    SPIKE
  }

  private SpikeScreen() {}

  /**
   * Screens the newest step, whose readings are already in each sensor's series.
   *
   * @param enabled if not, the sensors' typical moves are learned and no more
   */
  static void screen(List<SensorHealth> sensors, boolean enabled) {
    for (SensorHealth sensor : sensors) {
      sensor.jumpInMoves = 0;
      if (sensor.hasUsableReading() && !(enabled && sensor.jumps.continuesSpike(sensor.reading))) {
        sensor.jumps.settle(sensor.reading, sensor.history);
        sensor.jumpInMoves = (sensor.reading - sensor.jumps.last) / sensor.jumps.typical();
      }
    }
    for (SensorHealth sensor : sensors) {
      if (!sensor.hasUsableReading()) {
        continue;
      }
      int readings = sensor.history.keptCount();
      // A leap to zero is believed only while the sensor often rests there. Were it to count as a
      // visit to a bound, one dead spell would make every later false zero believed.
      boolean visit = sensor.changed && !(sensor.reading == 0 && sensor.jumps.isLeap(0));
      Grade grade = enabled ? grade(sensor, sensors) : Grade.ORDINARY;
      if (grade == Grade.ORDINARY) {
        sensor.jumps.keep(sensor.reading);
      } else {
        sensor.jumps.doubts = doubts(sensor);
        sensor.history.leaveOut(
            sensor.history.newest(), Series.Cause.SPIKE, grade == Grade.OUTLIER);
        sensor.jumps.suspect(sensor.history.newest(), sensor.reading, grade == Grade.SPIKE);
      }
      if (grade != Grade.SPIKE && !wasFaulty(sensor)) {
        sensor.range.add(sensor.reading, visit);
      }
      if (enabled && readings == MIN_READINGS && sensor.range.count <= MIN_READINGS) {
        reviewFirstReadings(sensor, sensors);
      }
    }
  }

  /** A fault is marked after screening, so the step before has to tell. */
  private static boolean wasFaulty(SensorHealth sensor) {
    return sensor.history.cause(sensor.history.newest() - 1) == Series.Cause.FAULT;
  }

  /** How many more readings at the newest one's level are to be disbelieved. */
  private static int doubts(SensorHealth sensor) {
    if (sensor.jumps.continuesSpike(sensor.reading)) {
      return Math.max(0, sensor.jumps.doubts - 1);
    }
    ObservedRange seen = sensor.range;
    boolean absurd = seen.isEstablished() && Math.abs(seen.place(sensor.reading)) > ABSURD_RANGES;
    return absurd || isDropout(sensor) ? DOUBTED_READINGS - 1 : 0;
  }

  /**
   * A leap to exactly zero, on a sensor that does not go there. That is what a device sends when it
   * loses power or fails to read, so it counts for nothing that its other sensors do the same.
   */
  private static boolean isDropout(SensorHealth sensor) {
    return sensor.reading == 0
        && !sensor.isCounter()
        && sensor.range.count >= MIN_READINGS
        && !sensor.range.knowsZero()
        && sensor.jumps.isLeap(0);
  }

  private static Grade grade(SensorHealth sensor, List<SensorHealth> sensors) {
    if (sensor.jumps.continuesSpike(sensor.reading) || isDropout(sensor)) {
      return Grade.SPIKE;
    }
    if (sensor.history.keptCount() < MIN_READINGS
        || !(Math.abs(sensor.jumpInMoves) > OUTLIER_MOVES)) {
      return Grade.ORDINARY;
    }

    double typical =
        sensor.jumps.typical() > 0 ? sensor.jumps.typical() : largestMove(sensors, sensor);
    double moves = sensor.jumps.jumpTo(sensor.reading) / typical;
    double sharedMoves = Math.max(SHARED_MOVES, SHARED_PART * moves);
    if (moves <= OUTLIER_MOVES || isShared(sensor, sharedMoves, sensors)) {
      return Grade.ORDINARY;
    }
    Range range = Range.without(sensor.history.newest(), sensor.history);
    double ranges = range.beyond(sensor.reading) / Math.max(range.width(), 2 * typical);
    if (!(ranges > OUTLIER_RANGES)) {
      return Grade.ORDINARY;
    }
    boolean wild =
        (moves > SUDDEN_MOVES && ranges > SUDDEN_RANGES)
            || (moves > REMOTE_MOVES && ranges > REMOTE_RANGES);
    return wild && !isNatural(sensor) && !hasWitness(sensor, sharedMoves, sensors)
        ? Grade.SPIKE
        : Grade.OUTLIER;
  }

  /** A shower, a return to a known rest, or a familiar value after a gap. */
  private static boolean isNatural(SensorHealth sensor) {
    ObservedRange seen = sensor.range;
    double reading = sensor.reading;
    if (seen.isIntermittent()) {
      return reading >= 0 && (seen.high == 0 || reading <= MAX_SHOWER_RATIO * seen.high);
    }
    boolean afterGap = Double.isNaN(sensor.history.kept(sensor.history.newest() - 1));
    return reading >= seen.low && reading <= seen.high && (afterGap || sensor.isRest(reading));
  }

  private static boolean isShared(SensorHealth sensor, double moves, List<SensorHealth> sensors) {
    int reporting = 0;
    int sharing = 0;
    double enough = Math.max(2, SHARED_SENSORS * sensors.size());
    for (SensorHealth other : sensors) {
      if (other != sensor && other.hasUsableReading()) {
        reporting++;
        if (jumpsToo(sensor, other, moves) && ++sharing >= enough) {
          return true;
        }
      }
    }
    return sharing > 0 && sharing == reporting;
  }

  /** One other sensor is enough if it is a close neighbour, or jumps to about the same value. */
  private static boolean hasWitness(SensorHealth sensor, double moves, List<SensorHealth> sensors) {
    List<SensorHealth> close = sensor.closeNeighbours.get();
    double tolerance = MAX_DISAGREEMENT * sensor.jumps.jumpTo(sensor.reading);
    for (SensorHealth other : sensors) {
      if (other != sensor
          && jumpsToo(sensor, other, moves)
          && other.jumpInMoves > 0 == sensor.jumpInMoves > 0
          && (close.contains(other) || Math.abs(other.reading - sensor.reading) <= tolerance)) {
        return true;
      }
    }
    return false;
  }

  /** The very same value on two sensors is an error code that they share, unless it is a rest. */
  private static boolean jumpsToo(SensorHealth sensor, SensorHealth other, double moves) {
    return Math.abs(other.jumpInMoves) >= moves
        && (other.reading != sensor.reading || sensor.isRest(sensor.reading));
  }

  /** Catches a spike, such as a power-on value, that came before there was a past to judge by. */
  private static void reviewFirstReadings(SensorHealth sensor, List<SensorHealth> sensors) {
    for (long step = sensor.history.first(); step < sensor.history.newest(); step++) {
      double reading = sensor.history.kept(step);
      if (Double.isNaN(reading)) {
        continue;
      }
      Range range = Range.without(step, sensor.history);
      double beyond = range.beyond(reading);
      if (range.low() != 0
          && beyond > EARLY_RANGES * range.width()
          && (range.width() > 0 || beyond > 2 * EARLY_RANGES * largestMove(sensors, sensor))) {
        sensor.history.leaveOut(step, Series.Cause.SPIKE, false);
        sensor.jumps.relearn(range.width() / 3);
        sensor.range.relearn(sensor.history);
        return;
      }
    }
  }

  /**
   * A scale for a sensor that has never moved, whose first tick would look infinitely large.
   * Infinite, so that nothing is a spike, where no other sensor has moved either.
   */
  private static double largestMove(List<SensorHealth> sensors, SensorHealth still) {
    double largest = 0;
    for (SensorHealth other : sensors) {
      largest = other == still ? largest : Math.max(largest, other.jumps.typical());
    }
    return largest > 0 ? largest : Double.POSITIVE_INFINITY;
  }

  private record Range(double low, double high) {
    /** The range of a sensor's kept readings, one step's apart. */
    static Range without(long skipped, Series history) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (long step = history.first(); step <= history.newest(); step++) {
        double value = history.kept(step);
        if (step != skipped && !Double.isNaN(value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
      return new Range(low, high);
    }

    double width() {
      return high - low;
    }

    double beyond(double value) {
      return Math.max(value - high, low - value);
    }
  }
}
