package io.lrss.network.assembly;

import static io.lrss.network.assembly.Micros.NEVER;

import io.lrss.network.Limits;
import io.lrss.network.Step;
import java.util.BitSet;
import java.util.Map;

/** Makes the {@link Step} of each grid time that closes: its stamp, aggregates and held values. */
final class StepEmitter {
  private final String network;
  private final AssemblyRules rules;
  private final SensorIndex sensors;
  private final HeldValues held;
  private final TimingNotes notes;
  private final RateChangeDetector rateChange;
  private final Refusals refusals;
  private long lastClosed = NEVER;

  StepEmitter(
      String network,
      AssemblyRules rules,
      SensorIndex sensors,
      HeldValues held,
      TimingNotes notes,
      RateChangeDetector rateChange,
      Refusals refusals) {
    this.refusals = refusals;
    this.network = network;
    this.rules = rules;
    this.sensors = sensors;
    this.held = held;
    this.notes = notes;
    this.rateChange = rateChange;
  }

  /** The time of the last step, or {@link Micros#NEVER}. */
  long lastClosed() {
    return lastClosed;
  }

  void restore(long lastClosed) {
    this.lastClosed = lastClosed;
  }

  /** Emits a step. Grid times before it at which nothing changed are steps too, under a hold. */
  void emit(long at, OpenStep step, Grid grid, Outcomes out) {
    boolean fills = held.isOn() && lastClosed != NEVER && !grid.isFree();
    for (int count = 0; fills && count < Limits.OPEN_STEPS; count++) {
      long empty = grid.snap(lastClosed + grid.step());
      if (empty >= at || !held.anyStandsAt(empty)) {
        break;
      }
      emitOne(empty, new OpenStep(0), grid, out);
    }
    emitOne(at, step, grid, out);
  }

  private void emitOne(long at, OpenStep step, Grid grid, Outcomes out) {
    long skipped = lastClosed == NEVER ? 0 : grid.between(lastClosed, at);
    int faster = step.fasterSensors(grid.maxBurst());
    long stamp = faster > 0 || held.isOn() ? at : grid.stamp(at, step.firstTime());
    // Only a change of grid can bring a stamp this close to the step before.
    stamp = stamp > lastClosed ? stamp : at;
    lastClosed = Math.max(at, stamp);
    Step result =
        sensors.close(
            network,
            Micros.instant(stamp),
            skipped,
            step,
            (sensor, samples) -> rules.aggregate(sensor, samples, grid));
    BitSet present = step.withValues();
    boolean mostAreAbsent = 2 * present.cardinality() < sensors.size() && !held.isOn();
    // Where many readings are lost, even a few sensors with several show the grid to be too coarse.
    boolean lossy = 4 * present.cardinality() < 3 * sensors.expected();
    rateChange.step(skipped, 2 * faster > (lossy ? 0 : sensors.expected()), mostAreAbsent);
    notes.onStep(present, out);
    notes.onSensors(sensors.names(), out);
    result = refusals.explain(result);
    out.step(held.isOn() ? withHeldValues(result, at, step) : result);
  }

  private Step withHeldValues(Step result, long at, OpenStep step) {
    for (String sensor : result.sensors()) {
      Map.Entry<Long, Double> latest = step.latest(sensors.find(sensor));
      held.update(sensor, new HeldValues.Held(at, latest.getKey(), latest.getValue()));
    }
    return held.fill(result, at);
  }
}
