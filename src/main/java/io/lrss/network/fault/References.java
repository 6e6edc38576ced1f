package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps each sensor's reference and scales up with the seasons, from trusted steps alone. */
final class References {
  private static final int REFIT_INTERVAL_STEPS = 64;

  /** Between the rounds of tests, which spreads the work. */
  private static final int REFIT_PHASE = 8;

  /** Until a sensor has so many readings, it is refitted twice as often. */
  private static final int YOUNG_READINGS = 320;

  /** Once it has been trusted for so many periods, half as often. */
  private static final int MATURE_PERIODS = 4;

  /** An older reference beats one that rests on fewer blocks than this. */
  static final int ENOUGH_BLOCKS = 32;

  /** After so long, a faulty sensor learns again from its corrected or right readings. */
  private static final int FROZEN_STEPS = 1000;

  private static final int MAX_OF_VARIABLE = 5;
  private static final int MAX_ID_DISTANCE = 40;

  private static final int MIN_UNNOTICED_STEPS = 40;

  /** A mean this many sds from the origin costs a float its digits. */
  private static final double MAX_ORIGIN_SDS = 1e4;

  private final SensorTable table;
  private final PerSensor<CheckedSensor> sensors;
  private final Surroundings surroundings;

  References(SensorTable table, PerSensor<CheckedSensor> sensors, Surroundings surroundings) {
    this.table = table;
    this.sensors = sensors;
    this.surroundings = surroundings;
  }

  /** Refits the references that are due at this count of steps. */
  void refit(long count) {
    if (count % (REFIT_INTERVAL_STEPS / 2) != REFIT_PHASE || count < REFIT_INTERVAL_STEPS) {
      return;
    }
    sensors.all().forEach(sensor -> recentre(sensor, count));
    ReferenceFit fit = ReferenceFit.recent(count);
    for (CheckedSensor sensor : sensors.all()) {
      Reference old = sensor.reference;
      Fault fault = sensor.fault;
      Episode episode = sensor.episode();
      int interval =
          sensor.readings < YOUNG_READINGS
              ? REFIT_INTERVAL_STEPS / 2
              : sensor.past.periods() < MATURE_PERIODS
                  ? REFIT_INTERVAL_STEPS
                  : 2 * REFIT_INTERVAL_STEPS;
      boolean due = count % interval == REFIT_PHASE;
      boolean trusted =
          !sensor.changed
              && !sensor.isSuspect()
              && (fault == null
                  || (count - fault.onset > FROZEN_STEPS
                      && (episode == null || episode.isCorrected())));
      if (old == null || (due && trusted)) {
        adopt(sensor, fit.fit(sensor, candidates(sensor)));
      }
    }
  }

  /** Fits every reference at once, from a long history or from no more than the window. */
  void fitAll(long count, boolean hasBlocks) {
    ReferenceFit fit = ReferenceFit.recent(hasBlocks ? count : 0);
    ReferenceFit older = ReferenceFit.before(0, count);
    for (CheckedSensor sensor : sensors.all()) {
      Reference fitted = fit.fit(sensor, candidates(sensor));
      if (fitted == null) {
        Reference slow = older.fit(sensor, candidates(sensor));
        fitted = slow == null ? sensor.reference : slow.inSteps(TrustedHistory.LONG_BLOCK);
      }
      sensor.reference = null;
      adopt(sensor, fitted);
    }
  }

  private static void adopt(CheckedSensor sensor, @Nullable Reference fitted) {
    Reference old = sensor.reference;
    if (fitted != null
        && (old == null || fitted.fit().blocks() >= Math.min(ENOUGH_BLOCKS, old.fit().blocks()))) {
      sensor.reference = fitted;
      sensor.scales.onReference(fitted);
    }
  }

  /** Those near it in the graph, and those that have served it so far. */
  List<CheckedSensor> candidates(CheckedSensor sensor) {
    List<CheckedSensor> candidates = new ArrayList<>();
    for (Sensor near : surroundings.candidates(sensor.sensor)) {
      candidates.add(sensors.of(near));
    }
    for (CheckedSensor kin : sensorsOfVariable(sensor)) {
      if (!candidates.contains(kin) && surroundings.mayCompare(sensor.sensor, kin.sensor)) {
        candidates.add(kin);
      }
    }
    for (CheckedSensor known :
        sensor.reference == null ? List.<CheckedSensor>of() : sensor.reference.neighbours()) {
      if (!candidates.contains(known) && surroundings.mayCompare(sensor.sensor, known.sensor)) {
        candidates.add(known);
      }
    }
    return candidates;
  }

  /** The few with its variable that are nearest to it by id. The graph may not have joined them. */
  private List<CheckedSensor> sensorsOfVariable(CheckedSensor sensor) {
    List<CheckedSensor> all = sensors.all();
    List<CheckedSensor> found = new ArrayList<>();
    int at = sensor.sensor.index();
    for (int k = 2; k < 2 * MAX_ID_DISTANCE && !sensor.variable().isEmpty(); k++) {
      int other = at + (k % 2 == 0 ? k / 2 : -k / 2);
      if (other >= 0
          && other < all.size()
          && found.size() < MAX_OF_VARIABLE
          && all.get(other).variable().equals(sensor.variable())) {
        found.add(all.get(other));
      }
    }
    return found;
  }

  /** Whether the scales have new steps to learn from. */
  static boolean hasStepsToLearn(CheckedSensor sensor, long count) {
    return !sensor.scales.isKnown() || count - untested(sensor) - sensor.learnedTo >= 32;
  }

  /** Learns the scales from the rows that have become too old to be part of a new fault. */
  static void learnScales(CheckedSensor sensor, Residuals rows, long count) {
    int from = (int) Math.max(8, LENGTH - (count - sensor.learnedTo));
    int untested = sensor.scales.isKnown() ? untested(sensor) : 0;
    sensor.scales.learn(rows, from, LENGTH - untested);
    sensor.learnedTo = sensor.scales.isKnown() ? count - untested : 0;
  }

  /**
   * A jump that has ended a long run of large residuals was the repair of a fault that never fired.
   * Were those steps learned, the repair would soon look like a fault.
   *
   * @param since the rows since the jump
   */
  static void forgetUnnoticedFault(CheckedSensor sensor, Residuals rows, int since, long count) {
    int jump = rows.size - since;
    if (jump < MIN_UNNOTICED_STEPS) {
      return;
    }
    double before = LikelihoodRatio.mean(rows.residual, jump - 8, jump);
    double earlier =
        LikelihoodRatio.mean(
            rows.residual, jump - MIN_UNNOTICED_STEPS, jump - MIN_UNNOTICED_STEPS + 8);
    double after = LikelihoodRatio.mean(rows.residual, jump, rows.size);
    if (Math.abs(before) > 2.5 * rows.scale[jump - 1]
        && earlier / before > 0.5
        && Math.abs(after) < 0.4 * Math.abs(before)) {
      sensor.history.forgetBetween(3 * LENGTH / 2, since, count);
      sensor.standingJump = 0;
    }
  }

  private static int untested(CheckedSensor sensor) {
    return (int) Math.min(80, sensor.readings / 4);
  }

  /** Starts a sensor again from its latest steps, also as the others' neighbour. */
  void learnAnew(CheckedSensor sensor, long latest, long count) {
    sensor.forgetAllBut(latest, count);
    invalidate(sensor);
  }

  /** Drops its reference, and takes it out of the others'. */
  void invalidate(CheckedSensor changed) {
    changed.reference = null;
    CheckedSensor absent = sensors.of(table.bySlot(Sensor.NONE));
    for (CheckedSensor sensor : sensors.all()) {
      Reference reference = sensor.reference;
      if (reference != null && reference.neighbours().contains(changed)) {
        sensor.reference = reference.without(changed, absent);
      }
    }
  }

  /** Moves the origin to readings that have left it far behind. */
  private void recentre(CheckedSensor sensor, long count) {
    TrustedHistory history = sensor.history;
    Reference reference = sensor.reference;
    if (sensor.fault != null) {
      return;
    }
    if (reference != null && Math.abs(reference.mean()) > MAX_ORIGIN_SDS * reference.sd()) {
      history.recentre(reference.mean());
      invalidate(sensor);
    } else if (reference == null
        && Math.abs(history.steps[NEWEST]) > MAX_ORIGIN_SDS
        && isFlat(history.steps)) {
      // Its moves may all have been rounded away.
      history.origin += history.steps[NEWEST];
      history.keepLatest(0, count);
    }
  }

  private static boolean isFlat(float[] steps) {
    for (int t = LENGTH - 16; t < NEWEST; t++) {
      if (steps[t] < steps[NEWEST] || steps[t] > steps[NEWEST]) {
        return false;
      }
    }
    return true;
  }
}
