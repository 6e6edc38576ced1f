package io.lrss.network.health;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.network.quantity.Quantity;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/** What one sensor's own readings say about it. */
public final class SensorHealth {
  final Sensor sensor;
  final Series history;
  final Supplier<List<SensorHealth>> closeNeighbours;
  final Presence presence = new Presence();
  FlatlineTracker flatline = new FlatlineTracker();
  JumpStatistics jumps = new JumpStatistics();
  ObservedRange range = new ObservedRange();

  private final Debounce joined = new Debounce();
  private final Debounce silent = new Debounce();
  private final Debounce stuck = new Debounce();

  /** Whether it has joined a running network and is not yet in the solve. */
  boolean newcomer;

  /** What it sent in the newest step, or NaN, and whether that differs from its last reading. */
  double reading = Double.NaN;

  boolean changed;

  /** How many of its latest readings the {@link UnitScreen} has held back. */
  int rescaledReadings;

  /** The newest jump in typical moves, with its sign. */
  double jumpInMoves;

  /**
   * A sensor of which nothing is known.
   *
   * @param closeNeighbours gives the few sensors that have moved most like it, if any have
   */
  SensorHealth(Sensor sensor, Supplier<List<SensorHealth>> closeNeighbours) {
    this.sensor = sensor;
    this.closeNeighbours = closeNeighbours;
    history = sensor.series();
  }

  /** Takes the newest step of its history, with or without a reading. */
  void onStep() {
    Instant now = history.time(history.newest());
    reading = history.kept(history.newest());
    changed = hasReading() && reading != flatline.value;
    if (!sensor.hasJoined() && sensor.isNamed()) {
      // Until its first value, being named is all that keeps it from retirement.
      presence.onReading(now);
    }
    if (!Double.isNaN(history.sent(history.newest()))) {
      presence.onReading(now);
    } else if (!sensor.inMaintenance()) {
      presence.onMissing(now, sensor.raw(history.newest()), sensor.quantity());
    }
  }

  /** Forgets what it has learned of the values, though not of when they come. */
  void restart() {
    flatline = new FlatlineTracker();
    jumps = new JumpStatistics();
    range = new ObservedRange();
    rescaledReadings = 0;
  }

  /** Takes the sensor as it now is: at another level, standing still, or silent. */
  void accept() {
    acknowledge();
    jumps.trustNext();
  }

  /** The same, and also trusts what it has done so far, so that as much raises nothing again. */
  void dismiss() {
    presence.trustedGap = Math.max(presence.trustedGap, presence.silent ? presence.missed : 0);
    flatline.trustedRepeats =
        Math.max(flatline.trustedRepeats, flatline.stuck ? flatline.count : 0);
    acknowledge();
    for (long step = history.first(); step <= history.newest(); step++) {
      if (history.cause(step) == Series.Cause.FAULT || history.cause(step) == Series.Cause.STUCK) {
        history.putBack(step);
      }
    }
  }

  private void acknowledge() {
    joined.acknowledged = newcomer;
    // An alert for a network that has stopped is open before any step has found the sensor silent.
    silent.acknowledged = presence.silent || silent.lastAffected == history.newest();
    flatline.trusted |= flatline.stuck;
    flatline.stuck = false;
    publishStatus();
  }

  /** Whether it has joined a running network and is not yet in the solve. */
  public boolean isNewcomer() {
    return newcomer;
  }

  /** Steps since the latest reading. */
  public long missedSteps() {
    return presence.missed;
  }

  /** The latest value that it sent. */
  public double lastReading() {
    return flatline.value;
  }

  /** The mean size of its changes, repeats apart. */
  public double typicalMove() {
    return jumps.typical();
  }

  /** Where its readings have lain. */
  public ObservedRange range() {
    return range;
  }

  /** Whether it might stay at this value while healthy: zero, or a learned or stated bound. */
  public boolean isRest(double value) {
    return sensor.quantity().kind() != Quantity.Kind.ANGLE
        && (range.isRest(value)
            || value == sensor.quantity().min()
            || value == sensor.quantity().max());
  }

  void publishStatus() {
    GraphResult.Status sending =
        flatline.stuck ? GraphResult.Status.STUCK : GraphResult.Status.ACTIVE;
    sensor.setStatus(presence.silent ? GraphResult.Status.SILENT : sending);
  }

  boolean isCounter() {
    return sensor.quantity().kind() == Quantity.Kind.COUNTER;
  }

  boolean hasReading() {
    return !Double.isNaN(reading);
  }

  boolean hasUsableReading() {
    return hasReading() && !flatline.stuck;
  }

  long runSteps() {
    return flatline.length(history);
  }

  boolean isAffected(Alert.Kind kind) {
    return switch (kind) {
      case SENSOR_SILENT -> presence.silent;
      case SENSOR_STUCK -> flatline.stuck;
      default -> newcomer;
    };
  }

  Instant onset(Alert.Kind kind) {
    return kind == Alert.Kind.SENSOR_SILENT ? presence.since : flatline.since;
  }

  Debounce debounce(Alert.Kind kind) {
    return switch (kind) {
      case SENSOR_SILENT -> silent;
      case SENSOR_STUCK -> stuck;
      default -> joined;
    };
  }

  void store(Section state) {
    newcomer = state.field("newcomer", newcomer);
    rescaledReadings = state.field("rescaledReadings", rescaledReadings);
    presence.store(state.section("presence"));
    flatline.store(state.section("flatline"));
    jumps.store(state.section("jumps"));
    range.store(state.section("range"));
    joined.store(state.section("joined"));
    silent.store(state.section("silent"));
    stuck.store(state.section("stuck"));
    publishStatus();
  }

  /** Learns from the restored window what format 1 did not store. */
  void completeFormat1() {
    range.relearn(history);
    flatline.restedBefore = range.restsOften() || range.count == 0;
    if (isRest(flatline.value) && !flatline.stuck) {
      flatline.count = 0;
    }
  }
}
