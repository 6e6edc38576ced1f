package io.lrss.network.assembly;

import static io.lrss.network.assembly.Micros.NEVER;

import io.lrss.network.Arrival;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.Rejection.Reason;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network's steps on its grid: it puts readings into them and closes them in order. A step that
 * closed early is remembered until the lateness has passed, to tell a duplicate from a conflict.
 */
final class StepBuffer {
  /** Readings that are kept by their times: of one sensor in one step, and of a whole network. */
  private static final int MAX_SAMPLES = 256;

  private static final int MAX_NETWORK_SAMPLES = 200_000;

  record State(
      Grid grid,
      long clock,
      long lastClosed,
      long jitter,
      ArrivalPattern.State pattern,
      RateChangeDetector.State rateChange,
      SensorIndex.State sensors,
      Map<Long, OpenStep> closed,
      Map<Long, OpenStep> open,
      Map<String, SensorPhases.Anchor> phases,
      Map<String, HeldValues.Held> held,
      Map<String, Refusals.Run> refusals) {}

  private final AssemblyRules rules;
  private final SensorIndex sensorIndex = new SensorIndex();
  private final NavigableMap<Long, OpenStep> open = new TreeMap<>();
  private final NavigableMap<Long, OpenStep> closed = new TreeMap<>();
  private final RateChangeDetector rateChange = new RateChangeDetector();
  private final SensorPhases phases = new SensorPhases();
  private final ArrivalPattern pattern = new ArrivalPattern();
  private final StepEmitter emitter;
  private final HeldValues held;
  private final TimingNotes notes;
  private final Refusals refusals;
  private Grid grid = Grid.free(Micros.HOUR);
  private long clock = NEVER;
  private long jitter;
  private boolean catchingUp;

  StepBuffer(String network, AssemblyRules rules) {
    this.rules = rules;
    held = new HeldValues(rules.steps().hold());
    notes = new TimingNotes(network, rules.steps());
    refusals = new Refusals(network);
    emitter = new StepEmitter(network, rules, sensorIndex, held, notes, rateChange, refusals);
  }

  Grid grid() {
    return grid;
  }

  void regrid(Grid value) {
    if (!value.equals(grid)) {
      grid = value;
      jitter = 0;
      phases.retain(sensor -> false);
    }
  }

  RateChangeDetector rateChange() {
    return rateChange;
  }

  /** The latest time that the feed has reached. */
  long clock() {
    return clock;
  }

  boolean hasClosedAny() {
    return emitter.lastClosed() != NEVER;
  }

  int expectedSensors() {
    return sensorIndex.expected();
  }

  boolean has(String sensor) {
    return sensorIndex.find(sensor) >= 0;
  }

  List<String> sensors() {
    return sensorIndex.names();
  }

  int sensorCount() {
    return sensorIndex.size();
  }

  /** Whether a sensor that has a value in a step may well send another for it. */
  boolean expectsRepeats() {
    return !grid.isFree()
        && (pattern.hasRepeats() || held.isOn() || rules.steps().aggregate() != Aggregate.AUTO);
  }

  boolean hasOpenSteps() {
    return !open.isEmpty();
  }

  /** How far the clock may pass a grid time while its step stays open. */
  long lateness(Grid on) {
    return rules.steps().latenessMicros(on.step()) + jitterAllowance();
  }

  /** The latest time that is believed without more evidence. */
  long horizon() {
    long holes = grid.isFree() ? ClockGuard.MAX_HOLE_STEPS - 1 : 0;
    return clock
        + rules.steps().maxLeadMicros(grid.step())
        + jitterAllowance()
        + holes * grid.step();
  }

  /** The default lateness has room for jitter already. */
  private long jitterAllowance() {
    return rules.steps().lateness().isPresent() ? jitter : 0;
  }

  /** Whether every one of these sensors has sent for this time. */
  boolean isTaken(Reading reading, long time) {
    long at = gridTime(reading, time);
    OpenStep step = open.get(at);
    return isClosed(at)
        || (step != null
            && reading.sensors().stream().allMatch(s -> step.has(sensorIndex.find(s))));
  }

  /** Whether one of these sensors has sent another value with this very stamp. */
  boolean conflicts(Reading reading, long time) {
    return compare(reading, time, stepAt(gridTime(reading, time))).conflict() != null;
  }

  /** The sensors of one reading stay together, so its first speaks for all. */
  private long gridTime(Reading reading, long time) {
    return reading.sensors().isEmpty()
        ? grid.snap(time)
        : phases.gridTime(reading.sensors().get(0), time, grid);
  }

  private boolean isClosed(long at) {
    return at <= emitter.lastClosed();
  }

  private @Nullable OpenStep stepAt(long at) {
    return isClosed(at) ? closed.get(at) : open.get(at);
  }

  private Novelty compare(Reading reading, long time, @Nullable OpenStep step) {
    return Novelty.of(reading, time, step, sensorIndex, rules.steps().aggregate(), grid);
  }

  /** Accepts, drops or rejects a reading, and says whether it was accepted. */
  boolean place(Arrival arrival, long time, Outcomes out) {
    Reading reading = held.withoutUnchanged(arrival.reading());
    long at = gridTime(reading, time);
    OpenStep step = stepAt(at);
    Novelty novelty = compare(reading, time, step);
    int sensors = sensorIndex.size() + novelty.newSensors();
    if (novelty.conflict() != null) {
      reject(arrival, Reason.CONFLICT, novelty.conflict(), out);
      return false;
    }
    if (novelty.repeating() != null) {
      pattern.onRepeat();
      notes.onRepeat(novelty.repeating(), out);
    }
    if (isClosed(at) ? step != null : pattern.hasSlowSensors()) {
      reading.sensors().forEach(sensor -> pattern.onReturn(sensorIndex.lapse(sensor)));
    }
    if (!novelty.addsValue() && (isClosed(at) || !novelty.addsTime())) {
      out.duplicate();
      return false;
    }
    String pastLimit =
        novelty.newSensors() > 0 && sensors > rules.maxSensors()
            ? rules.pastSensorLimit(sensors)
            : out.lackOfRoom(reading.network(), sensors);
    if (pastLimit != null) {
      reject(arrival, Reason.LIMIT, pastLimit, out);
    } else if (isClosed(at)) {
      late(arrival, at, time, step, out);
    } else if (step == null && !makeRoom(at, time, sensors, out)) {
      reject(arrival, Reason.LIMIT, pastOpenLimit(sensors), out);
    } else {
      accept(reading, at, time, out);
      return true;
    }
    return false;
  }

  private void accept(Reading reading, long at, long time, Outcomes out) {
    OpenStep step = open.computeIfAbsent(at, key -> new OpenStep(sensorIndex.numbers()));
    step.receive(time);
    int cells = Math.max(1, sensorIndex.size() * (open.size() + closed.size()));
    int maxSamples = Math.max(1, Math.min(MAX_SAMPLES, MAX_NETWORK_SAMPLES / cells));
    for (int i = 0; i < reading.values().length; i++) {
      step.put(sensorIndex.expect(reading.sensors().get(i)), time, reading.values()[i], maxSamples);
    }
    if (!reading.sensors().isEmpty() && !held.isOn()) {
      phases.onAccepted(reading.sensors().get(0), time, at, grid);
    }
    if (at < open.lastKey()) {
      pattern.onOutOfOrder();
    }
    jitter = Math.max(jitter, Math.abs(time - at));
    out.accepted();
    advance(time, out);
  }

  private void late(Arrival arrival, long at, long time, @Nullable OpenStep step, Outcomes out) {
    Reading reading = held.withoutUnchanged(arrival.reading());
    String detail = "the step at " + Micros.instant(at) + " had closed";
    if (step == null
        ? grid.isFree() && !hasExpired(at)
        : expectsRepeats() && grid.snap(clock) > at) {
      pattern.onOutOfOrder();
    }
    if (step == null) {
      detail += "; a longer --lateness keeps steps open for longer";
    } else {
      reading.sensors().forEach(sensorIndex::expect);
      detail += ", complete without this reading or after a --silence";
    }
    // A change that came too late for its own step is still the value from then on.
    for (int i = 0; held.isOn() && i < reading.values().length; i++) {
      if (sensorIndex.find(reading.sensors().get(i)) >= 0) {
        held.update(reading.sensors().get(i), new HeldValues.Held(at, time, reading.values()[i]));
      }
    }
    reject(arrival, Reason.LATE, detail, out);
  }

  /** Rejects a reading, and remembers why for the steps that will lack its sensors. */
  void reject(Arrival arrival, Reason reason, String detail, Outcomes out) {
    refusals.add(arrival.reading(), reason, clock, out);
    out.rejected(arrival, reason, detail);
  }

  /** Even a reading past the limit moves the clock, or the limit would hold for ever. */
  private boolean makeRoom(long at, long time, int sensors, Outcomes out) {
    if (open.size() >= maxOpenSteps(sensors)) {
      advance(time, out);
      closeComplete(at, out);
    }
    return open.size() < maxOpenSteps(sensors) && !isClosed(at);
  }

  private static int maxOpenSteps(int sensors) {
    return Math.min(Limits.OPEN_STEPS, Limits.WINDOW_CELLS / Math.max(sensors, 1));
  }

  private static String pastOpenLimit(int sensors) {
    return "past the limit on open steps per network, "
        + maxOpenSteps(sensors)
        + " for this many sensors; set a shorter --lateness";
  }

  /** Places readings that have all arrived already, so that no step closes ahead of one. */
  void catchUp(Runnable placing, Outcomes out) {
    catchingUp = true;
    placing.run();
    catchingUp = false;
    advance(clock, out);
  }

  /** Moves the clock on to a time, and closes what is due. */
  void advance(long time, Outcomes out) {
    clock = Math.max(clock, time);
    while (!open.isEmpty() && (hasExpired(open.firstKey()) || mayCloseAtOnce())) {
      closeFirst(out);
    }
    while (!closed.isEmpty()
        && (hasExpired(closed.firstKey()) || closed.size() > maxOpenSteps(sensorIndex.size()))) {
      closed.pollFirstEntry();
    }
  }

  private boolean hasExpired(long at) {
    return clock > at + lateness(grid) && grid.snap(clock) > at;
  }

  /**
   * In a disorderly feed the pieces of a step may yet include a sensor that has never been heard,
   * and without a grid nothing shows that an earlier step is still to come.
   */
  private boolean mayCloseAtOnce() {
    if (!rules.prompt() || catchingUp || !hasClosedAny()) {
      return false;
    }
    boolean mayGrow =
        grid.isFree()
            ? pattern.isDisorderly() || rules.steps().lateness().isPresent()
            : pattern.isDisorderly() && open.firstEntry().getValue().hasSeveralReadings();
    return !mayGrow && !awaitsLateRepeats() && isNextComplete();
  }

  /** In a disorderly feed nothing shows that a sensor has sent its last reading for a step. */
  private boolean awaitsLateRepeats() {
    return pattern.isDisorderly() && expectsRepeats();
  }

  private boolean isNextComplete() {
    long at = open.firstKey();
    boolean isOver = clock >= at + grid.step() - grid.maxBurst();
    return (isOver || !(expectsRepeats() || pattern.hasSlowSensors()))
        && sensorIndex.isComplete(open.firstEntry().getValue())
        && (!hasClosedAny()
            || grid.between(emitter.lastClosed(), at) == 0
            || hasExpired(grid.snap(at - grid.step())));
  }

  /** Closes the complete steps before a time that no other step can come before. */
  private void closeComplete(long before, Outcomes out) {
    while (!open.isEmpty() && open.firstKey() < before && isNextComplete()) {
      closeFirst(out);
    }
  }

  /** Until the first step has closed, nobody knows what a complete one is. */
  boolean canCloseOnPause() {
    return hasClosedAny() && !open.isEmpty() && !awaitsLateRepeats() && isNextComplete();
  }

  void onPause(Outcomes out) {
    while (canCloseOnPause()) {
      closeFirst(out);
    }
  }

  void closeAll(Outcomes out) {
    while (!open.isEmpty()) {
      closeFirst(out);
    }
  }

  /** The network ends. */
  void finish(Outcomes out) {
    closeAll(out);
    notes.judge(out);
  }

  private void closeFirst(Outcomes out) {
    Map.Entry<Long, OpenStep> first = open.pollFirstEntry();
    OpenStep step = first.getValue();
    closed.put(first.getKey(), step);
    pattern.onStepClosed();
    if (step.fasterSensors(grid.maxBurst()) > 0) {
      pattern.onRepeat();
    }
    emitter.emit(first.getKey(), step, grid, out);
    forgetAbsentSensors();
  }

  private void forgetAbsentSensors() {
    int before = sensorIndex.size();
    sensorIndex.forget(
        rules.retireAfter(),
        sensor ->
            held.has(sensor)
                || Stream.concat(open.values().stream(), closed.values().stream())
                    .anyMatch(step -> step.has(sensorIndex.find(sensor))));
    if (sensorIndex.size() < before) {
      phases.retain(sensor -> sensorIndex.find(sensor) >= 0);
    }
  }

  /** The oldest step stands for all, as it has had the most time to fill. */
  long approximateBytes() {
    Map.Entry<Long, OpenStep> oldest = closed.isEmpty() ? open.firstEntry() : closed.firstEntry();
    long perStep = oldest == null ? 0 : oldest.getValue().approximateBytes();
    return 512
        + refusals.approximateBytes()
        + 240L * sensorIndex.numbers()
        + perStep * (open.size() + closed.size());
  }

  State state() {
    return new State(
        grid,
        clock,
        emitter.lastClosed(),
        jitter,
        pattern.state(),
        rateChange.state(),
        sensorIndex.state(),
        closed,
        open,
        phases.state(),
        held.state(),
        refusals.state());
  }

  void restore(State state) {
    grid = state.grid();
    clock = state.clock();
    emitter.restore(state.lastClosed());
    jitter = state.jitter();
    pattern.restore(state.pattern());
    rateChange.restore(state.rateChange());
    sensorIndex.restore(state.sensors());
    closed.putAll(state.closed());
    open.putAll(state.open());
    phases.restore(held.isOn() ? Map.of() : state.phases());
    held.restore(state.held());
    refusals.restore(state.refusals());
  }
}
