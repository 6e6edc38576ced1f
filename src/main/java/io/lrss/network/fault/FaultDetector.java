package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.LONG_BLOCK;

import io.lrss.network.Alert;
import io.lrss.network.Limits;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.topology.TopologyChangeDetector;
import io.lrss.network.topology.TopologyChangeDetector.Stage;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds one network's faulty sensors, with one model for every kind of fault.
 *
 * <p>Each sensor has a {@link Reference}, fitted to its {@link TrustedHistory}, which gives the
 * {@link Residuals} of its latest steps. Each {@link Signature} is fitted to those, and weighed by
 * a {@link LikelihoodRatio}. {@link Scoring} sets that beside what chance gives on this network.
 * From its onset, a fault's readings are not trusted, and {@link OpenFaults} follows it to its end.
 */
public final class FaultDetector {
  private static final long BYTES_PER_SENSOR = 2500;

  /** A longer hole counts as this many steps. */
  private static final int MAX_HOLE_STEPS = 8;

  /** A fault that began no more than this before a change of topology is part of that change. */
  private static final int ONSET_ERROR_STEPS = 24;

  private final SensorTable table;
  private final IncidentLog log;
  private final Surroundings surroundings;
  private final PerSensor<CheckedSensor> sensors;
  private final References references;
  private final Peers peers = new Peers();
  private final OpenFaults faults;
  private final FaultTests tests;

  /** The steps so far. */
  private long count;

  /** Whether the state came from a release whose references cannot be kept. */
  private boolean upgraded;

  /**
   * A detector that has seen nothing.
   *
   * @param acceptAfter for how long a fault is steady before it is taken as normal; null for never
   */
  public FaultDetector(
      SensorTable table,
      IncidentLog log,
      Neighbourhoods neighbours,
      TopologyChangeDetector topology,
      @Nullable Duration acceptAfter) {
    this(table, log, new GraphSurroundings(table, neighbours, topology), acceptAfter);
  }

  FaultDetector(
      SensorTable table,
      IncidentLog log,
      Surroundings surroundings,
      @Nullable Duration acceptAfter) {
    this.table = table;
    this.log = log;
    this.surroundings = surroundings;
    sensors = new PerSensor<>(table, CheckedSensor::new, this::retire);
    references = new References(table, sensors, surroundings);
    faults = new OpenFaults(table.window(), log, references, acceptAfter);
    tests =
        new FaultTests(
            surroundings, references, peers, new Scoring(log.faultBudget(), peers), faults);
    table.on(SensorTable.Event.RESTART, this::restart);
    table.on(SensorTable.Event.ACCEPT, this::accept);
    table.on(SensorTable.Event.DISMISS, this::dismiss);
  }

  private void retire(CheckedSensor sensor) {
    references.invalidate(sensor);
  }

  private void restart(Sensor sensor) {
    Fault fault = sensors.of(sensor).fault;
    if (fault != null && fault.incident != null) {
      log.resolve(fault.incident, Alert.Outcome.UNCERTAIN, null, sensor.id() + " is learned anew");
    }
    references.invalidate(sensors.of(sensor));
    sensors.discard(sensor);
  }

  /** Nothing says that its readings so far are those that it will have from now on. */
  private void accept(Sensor sensor) {
    CheckedSensor checked = sensors.of(sensor);
    Fault fault = checked.fault;
    if (fault != null && (fault.episode == null || fault.episodes > 1)) {
      checked.past.dismiss(fault.sort, fault.error);
    }
    checked.fault = null;
    checked.standingJump = 0;
    references.learnAnew(checked, 0, count);
  }

  private void dismiss(Sensor sensor) {
    CheckedSensor checked = sensors.of(sensor);
    if (checked.fault != null) {
      faults.takeAsNormal(checked, checked.fault, count);
    }
  }

  /**
   * Looks for faults in the newest step, before it is solved, and marks the wrong readings.
   *
   * @param skipped the steps of the hole before it, if any
   */
  public void observe(long skipped) {
    if (upgraded) {
      takeOver();
    }
    for (long step = 0; step < Math.min(skipped, MAX_HOLE_STEPS); step++) {
      advance(false);
    }
    advance(true);
    for (CheckedSensor sensor : sensors.all()) {
      // One that never moves, or whose level says nothing, has only the other checks.
      sensor.sensor.setChecked(
          sensor.readings >= Limits.WARM_UP_STEPS
              ? sensor.reference != null || sensor.history.known(LENGTH) == LENGTH
              : !sensor.sensor.isComparable());
      if (sensor.fault != null && !sensor.sensor.inMaintenance()) {
        faults.mark(sensor, sensor.fault, count);
      }
    }
  }

  /** Starts from what an earlier release has left, so that no sensor needs a new warm-up. */
  private void takeOver() {
    upgraded = false;
    boolean hasBlocks = count > 0;
    count = hasBlocks ? count : table.window().newest();
    sensors.all().forEach(sensor -> ReleasedFaults.resume(sensor, count, !hasBlocks));
    references.fitAll(count, hasBlocks);
    sensors.all().forEach(this::learnFirstScales);
  }

  private void learnFirstScales(CheckedSensor sensor) {
    Episode episode = sensor.episode();
    Reference reference = sensor.reference;
    for (int pass = 0; pass < 2 && reference != null; pass++) {
      float[] readings = episode == null ? sensor.history.steps : episode.readings;
      sensor.scales.learnChanges(
          SignatureSearch.ofThread().rows.ofSteps(sensor, reference, readings, LENGTH));
    }
  }

  private void advance(boolean hasReadings) {
    count++;
    log.faultBudget().onStep();
    List<CheckedSensor> all = sensors.all();
    for (CheckedSensor sensor : all) {
      sensor.changed = surroundings.isChanged(sensor.sensor);
      sensor.add(hasReadings ? sensor.sensor.comparableReading() : Double.NaN, count);
    }
    for (CheckedSensor sensor : all) {
      if (sensor.fault != null) {
        faults.follow(sensor, sensor.fault, count);
      }
    }
    references.refit(count);
    if (count % PastEvidence.PERIOD_STEPS == 0) {
      all.stream()
          .filter(sensor -> !sensor.isSuspect())
          .forEach(
              sensor ->
                  sensor.past.closePeriod(
                      sensor.fault == null
                          && sensor.reference != null
                          && !sensor.changed
                          && sensor.readings > FaultTests.MIN_TESTED_READINGS + LONG_BLOCK));
    }
    tests.run(all, count);
  }

  /** Takes word that a change of topology explains a sensor's latest steps. */
  public void onChange(TopologyChangeDetector.Change change) {
    CheckedSensor sensor = sensors.of(change.sensor());
    long steps = Math.min(change.steps(), count);
    Fault fault = sensor.fault;
    if (change.stage() == Stage.FOUND) {
      sensor.changedAt = count;
      if (fault != null && count - fault.onset <= steps + ONSET_ERROR_STEPS) {
        faults.withdraw(sensor, fault, count);
      }
    }
    Episode episode = sensor.episode();
    if (fault != null && episode != null) {
      // Only a fault that was beyond doubt before a change outlasts it.
      if (change.stage() == Stage.ACCEPTED && !episode.confirmation.sure) {
        faults.giveUp(sensor, fault, episode, count);
      }
      return;
    }
    switch (change.stage()) {
      case FOUND -> sensor.history.forgetLatestBlocks(steps, count);
      case UNDONE -> sensor.history.forgetLatest(steps, count);
      case ACCEPTED -> {
        sensor.history.restoreLatest(sensor.history.steps, steps, count);
        // Its readings mean what they did, so it stays a witness of faults that are open.
        sensor.forgetAllBut(steps, count);
      }
    }
    sensor.suspicion = 0;
    sensor.past.forgetLatest();
  }

  /** About how much memory it holds. */
  public long approximateBytes() {
    return BYTES_PER_SENSOR * table.joined().size();
  }

  /** Saves or loads it, after the table and the log. */
  public void store(Section state) {
    upgraded = state.field("upgraded", upgraded || state.isLoading());
    count = state.field("count", count);
    state.bytes("format2", null, in -> count = ReleasedFaults.read(in, table, log, sensors));
    peers.store(state);
    sensors.store(state, (sensor, own) -> sensor.store(own, sensors, log));
  }
}
