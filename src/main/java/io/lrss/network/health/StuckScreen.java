package io.lrss.network.health;

import io.lrss.network.sensor.Series;
import java.util.List;

/**
 * Finds frozen sensors and keeps them out of the fit. Two of them would look perfectly alike, and
 * so take the graph's heaviest edge.
 */
final class StuckScreen {
  /** The share of the reporting sensors that change in a network that is not standing still. */
  private static final double MIN_CHANGING_SHARE = 0.1;

  /** Changes after which a sensor is known to move, even if the whole network stands still. */
  private static final int MIN_RUNS = 10;

  /** The largest change, in typical moves, with which a healthy run ends. */
  private static final double MAX_GENTLE_MOVES = 2;

  /** Steps by which the runs of sensors that froze together may differ in their start. */
  private static final int MAX_ONSET_STEPS = 2;

  /** How near its extreme a sensor may be saturated, as a share of its range. */
  private static final double MAX_SHARE_FROM_EXTREME = 0.08;

  /** A sensor that may be saturated has this many times as long. */
  private static final int SATURATED_PATIENCE = 4;

  private StuckScreen() {}

  /** Screens the newest step. With {@code stuckAfter} 0, runs are learned and no more. */
  static void screen(List<SensorHealth> sensors, int stuckAfter) {
    int reporting = 0;
    int changing = 0;
    for (SensorHealth sensor : sensors) {
      reporting += sensor.hasReading() ? 1 : 0;
      changing += sensor.changed ? 1 : 0;
    }
    boolean still = changing < MIN_CHANGING_SHARE * reporting;
    long shortestNew = Long.MAX_VALUE;
    for (SensorHealth sensor : sensors) {
      FlatlineTracker flatline = sensor.flatline;
      if (sensor.changed) {
        double move = Math.abs(sensor.reading - flatline.value);
        boolean gentle = move <= MAX_GENTLE_MOVES * sensor.jumps.typical();
        flatline.onChange(sensor.reading, sensor.history, gentle, stuckAfter);
        flatline.restedBefore = sensor.range.restsOften() || sensor.range.count == 0;
      } else if (sensor.hasReading()) {
        flatline.atRest = sensor.isRest(sensor.reading);
        if (isSuspect(sensor, still)) {
          flatline.onSuspectRepeat();
        }
        flatline.stuck &= stuckAfter > 0;
        if (flatline.stuck) {
          leaveOut(sensor, sensor.history.newest());
        } else if (stuckAfter > 0 && flatline.isOverdue(stuckAfter)) {
          markStuck(sensor);
          shortestNew = flatline.atRest ? shortestNew : Math.min(shortestNew, sensor.runSteps());
        }
      }
    }
    if (shortestNew < Long.MAX_VALUE) {
      markCompanions(sensors, shortestNew, still);
    }
  }

  /** Whether a repeat speaks for a fault. */
  private static boolean isSuspect(SensorHealth sensor, boolean still) {
    FlatlineTracker flatline = sensor.flatline;
    if (!still && sensor.runSteps() % SATURATED_PATIENCE != 0 && isSaturated(sensor)) {
      return false;
    }
    if (!flatline.atRest) {
      return !sensor.isCounter()
          && (!still || flatline.runs >= MIN_RUNS)
          && !flatline.nights.expects(flatline.since, sensor.history.time(sensor.history.newest()));
    }
    List<SensorHealth> neighbours = sensor.closeNeighbours.get();
    if (neighbours.isEmpty()) {
      // Its first long rest may be a fault, but has twice the time.
      return !still && !flatline.restedBefore && sensor.runSteps() % 2 == 0;
    }
    boolean top = sensor.reading != 0 && sensor.reading == sensor.range.high;
    int reporting = 0;
    int active = 0;
    for (SensorHealth neighbour : neighbours) {
      reporting += neighbour.hasUsableReading() ? 1 : 0;
      active += neighbour.changed && isFarFromRest(neighbour, top) ? 1 : 0;
    }
    return 2 * active > reporting;
  }

  /**
   * Whether a coarse sensor lies near its highest or lowest reading and most of its neighbours do
   * too, as hygrometers do in fog, each at a value of its own that differs from night to night.
   */
  private static boolean isSaturated(SensorHealth sensor) {
    double place = sensor.range.place(sensor.reading);
    double inside = Math.min(place, 1 - place);
    if (!sensor.flatline.isCoarse()
        || sensor.reading == 0
        || !(inside >= 0 && inside <= MAX_SHARE_FROM_EXTREME)) {
      return false;
    }
    int votes = 0;
    for (SensorHealth neighbour : sensor.closeNeighbours.get()) {
      if (neighbour.hasUsableReading()) {
        double apart = Math.abs(neighbour.range.place(neighbour.reading) - place);
        votes += apart <= 2 * MAX_SHARE_FROM_EXTREME ? 1 : -1;
      }
    }
    return votes >= 0;
  }

  /** Sensors saturate at differing points, so the top asks for more distance than zero does. */
  private static boolean isFarFromRest(SensorHealth sensor, boolean top) {
    ObservedRange range = sensor.range;
    return top ? sensor.reading < range.mean : sensor.reading > (range.low + range.mean) / 2;
  }

  /**
   * Marks the sensors that froze along with one that has just been found, though each alone would
   * be given more time. Where the whole network stands still, that is every sensor not at rest.
   */
  private static void markCompanions(List<SensorHealth> sensors, long steps, boolean still) {
    List<SensorHealth> flat =
        sensors.stream()
            .filter(
                s ->
                    s.hasReading()
                        && !s.flatline.trusted
                        && !s.flatline.atRest
                        && s.flatline.count > 0)
            .filter(s -> s.runSteps() >= (still ? steps / 4 : steps - MAX_ONSET_STEPS))
            .toList();
    long together = flat.stream().filter(s -> s.runSteps() <= steps + MAX_ONSET_STEPS).count();
    if (together < 2 && !still) {
      return;
    }
    for (SensorHealth sensor : flat) {
      // A coarse sensor's run began some steps before the fault did.
      if (!sensor.flatline.stuck && (still || sensor.runSteps() <= steps + steps / 2)) {
        markStuck(sensor);
      }
    }
  }

  private static void markStuck(SensorHealth sensor) {
    sensor.flatline.stuck = true;
    leaveOut(sensor, Math.max(sensor.history.first(), sensor.flatline.firstStep));
  }

  /**
   * A zero that may be true is still output, and so is an intermittent amount: what neighbours say
   * of a shower is too rough to replace it, and would change its total.
   */
  private static void leaveOut(SensorHealth sensor, long from) {
    Series history = sensor.history;
    ObservedRange range = sensor.range;
    boolean credible =
        sensor.reading == 0
            ? sensor.flatline.restedBefore
                || (range.low == 0 && range.lowVisits > 1)
                || sensor.flatline.firstStep < history.first()
            : range.isIntermittent() && sensor.reading >= 0 && sensor.reading <= range.high;
    for (long step = from; step <= history.newest(); step++) {
      history.leaveOut(step, Series.Cause.STUCK, credible);
    }
  }
}
