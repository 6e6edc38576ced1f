package io.lrss.network.assembly;

import io.lrss.network.Arrival;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.assembly.RateChangeDetector.Doubt;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one network's readings into its steps. The same calls give the same outcomes, also across a
 * store and a restore by {@link AssemblyFormat}. It has no clock: the caller says when the feed has
 * gone quiet.
 *
 * <p>The first readings wait until they settle the grid. From then on each passes the {@link
 * ClockGuard} on its way into the {@link StepBuffer}.
 */
public final class StepAssembler {
  /** The silence of a feed that replays the past, and the least for any. */
  private static final Duration SHORT_SILENCE = Duration.ofSeconds(5);

  /** Keeps a timeout from overflowing. */
  private static final long MAX_STOP_MICROS = 10_000 * Micros.DAY;

  record State(
      Spacing spacing,
      boolean hasGrid,
      StepBuffer.State buffer,
      ClockGuard.State guard,
      GridLearner.@Nullable State learner,
      List<Arrival> waiting,
      NetworkNames.State names) {}

  private final String network;
  private final AssemblyRules rules;
  private final NetworkNames names = new NetworkNames();
  private StepBuffer buffer;
  private ClockGuard guard;
  private @Nullable GridLearner learner;
  private boolean hasGrid;
  private final List<Arrival> waiting = new ArrayList<>();
  private long waitingBytes;

  /** An assembler that has seen nothing. */
  public StepAssembler(String network, AssemblyRules rules) {
    this.network = network;
    this.rules = rules;
    buffer = new StepBuffer(network, rules);
    guard = new ClockGuard(buffer);
    learner = new GridLearner(rules.steps(), Limits.SENSORS);
  }

  /** The settings that it works by. */
  public StepSettings settings() {
    return rules.steps();
  }

  /** How many sensors the network has. */
  public int sensorCount() {
    return buffer.sensorCount();
  }

  /** Takes the next reading of the network. */
  public void offer(Arrival sent, Outcomes out) {
    Arrival arrival = named(sent, out);
    Reading reading = arrival.reading();
    if (!Micros.canHold(reading.time())) {
      buffer.reject(
          arrival, Reason.BAD_CLOCK, reading.time() + " is over 10,000 years from 1970", out);
      return;
    }
    if (reading.values().length > rules.maxSensors()) {
      buffer.reject(arrival, Reason.LIMIT, rules.pastSensorLimit(reading.values().length), out);
      return;
    }
    learn(arrival);
    if (hasGrid && waiting.isEmpty()) {
      guard.offer(arrival, out);
    } else {
      keep(arrival);
      if (hasGrid || waitingBytes > ClockGuard.MAX_HELD_BYTES) {
        admitWaiting(out);
      }
    }
    if (guard.jumpWasWrong()) {
      retire(out);
    } else {
      relearnIfInDoubt();
    }
  }

  private Arrival named(Arrival sent, Outcomes out) {
    if (sent.reading().quantities() == null && sent.reading().identities() == null) {
      return sent;
    }
    Reading reading =
        names.resolve(sent.reading(), buffer::has, note -> out.note(network + ": " + note));
    return new Arrival(reading, sent.origin(), sent.payload(), sent.first());
  }

  private void relearnIfInDoubt() {
    Doubt doubt = buffer.rateChange().consume();
    if (doubt == null || !isInferred()) {
      return;
    }
    if (learner == null || (doubt == Doubt.OTHER_RATE && learner.isOnlyForCoarser())) {
      learner = new GridLearner(rules.steps(), Limits.SENSORS);
      learner.expect(buffer.sensors());
      if (doubt == Doubt.THIN_STEPS) {
        learner.onlyCoarserThan(buffer.grid().step());
      }
    }
  }

  private boolean isInferred() {
    return rules.steps().step() instanceof Spacing.Auto;
  }

  private void learn(Arrival arrival) {
    if (learner == null) {
      return;
    }
    Grid grid = learner.learn(arrival.reading(), Micros.of(arrival.reading().time()));
    Instant later = arrival.reading().laterTime();
    if (grid == null && later != null) {
      grid = learner.learn(arrival.reading(), Micros.of(later));
    }
    if (grid != null) {
      // A second look that finds the same step leaves the times of the steps as they are.
      if (!hasGrid || grid.step() != buffer.grid().step()) {
        buffer.regrid(grid);
      }
      hasGrid = true;
      learner = null;
    }
  }

  private void keep(Arrival arrival) {
    waiting.add(arrival);
    waitingBytes += arrival.approximateBytes();
  }

  /** Passes on the first readings, on the best grid so far if it has not settled. */
  private void admitWaiting(Outcomes out) {
    if (waiting.isEmpty()) {
      return;
    }
    buffer.regrid(bestGrid());
    if (buffer.clock() == Micros.NEVER) {
      buffer.advance(firstCredibleTime().orElse(waitingTimes()[0]), out);
    }
    buffer.catchUp(() -> waiting.forEach(arrival -> guard.offer(arrival, out)), out);
    waiting.clear();
    waitingBytes = 0;
  }

  private Grid bestGrid() {
    return hasGrid || learner == null ? buffer.grid() : learner.gridSoFar();
  }

  private long[] waitingTimes() {
    return waiting.stream()
        .mapToLong(arrival -> buffer.grid().snap(Micros.of(arrival.reading().time())))
        .distinct()
        .sorted()
        .toArray();
  }

  /** The earliest waiting time that another one is near to. */
  private OptionalLong firstCredibleTime() {
    long[] times = waitingTimes();
    return IntStream.range(1, times.length)
        .filter(i -> times[i] - times[i - 1] <= guard.maxIsolation())
        .mapToLong(i -> times[i - 1])
        .findFirst();
  }

  /** Whether any reading is not yet part of a closed step. */
  public boolean hasPendingReadings() {
    return buffer.hasOpenSteps() || !waiting.isEmpty() || guard.holdsAny();
  }

  /** Whether {@link #onPause} would close a step. */
  public boolean canCloseOnPause() {
    return buffer.canCloseOnPause();
  }

  /** The feed has paused for a moment: closes the steps that are complete. */
  public void onPause(Outcomes out) {
    buffer.onPause(out);
  }

  /**
   * How long a silence must last to close the open steps. A live feed may consume its whole
   * lateness to send the rest of a step, and that is unknown until some sensor has sent twice.
   *
   * @param now the wall clock, to tell a live feed from one that replays the past
   */
  public Optional<Duration> silenceTimeout(Instant now) {
    if (rules.steps().silence().isPresent()) {
      return rules.steps().silence();
    }
    long newest = buffer.clock();
    for (Arrival arrival : waiting) {
      newest = Math.max(newest, Micros.of(arrival.reading().time()));
    }
    Grid grid = bestGrid();
    long lateness = buffer.lateness(grid);
    // A day's allowance, for local times that are sent as if they were UTC.
    if (Math.abs(Micros.of(now) - newest) > Micros.DAY + lateness) {
      return Optional.of(SHORT_SILENCE);
    }
    if (!hasGrid && isInferred() && learner != null) {
      long period = learner.periodSoFar();
      if (period == 0) {
        return Optional.empty();
      }
      lateness = Math.max(lateness, rules.steps().latenessMicros(period));
    }
    return Optional.of(Micros.duration(Math.max(lateness, Micros.of(SHORT_SILENCE))));
  }

  /** The feed has fallen silent: closes the open steps. More may follow. */
  public void onSilence(Outcomes out) {
    // One step may be a bad clock, and to close it would make all good ones late.
    if (buffer.clock() == Micros.NEVER && waitingTimes().length < 2) {
      return;
    }
    admitWaiting(out);
    guard.settle(out);
    buffer.closeAll(out);
  }

  /**
   * How long a live feed must be idle to have missed so many steps. Empty for one that replays the
   * past, whose end is no fault, and for one that has no regular steps to miss.
   */
  public Optional<Duration> stopTimeout(long steps, Instant now) {
    Grid grid = buffer.grid();
    if (!hasGrid
        || grid.isFree()
        || buffer.clock() == Micros.NEVER
        || steps > MAX_STOP_MICROS / grid.step()) {
      return Optional.empty();
    }
    long timeout = steps * grid.step() + buffer.lateness(grid) + Micros.of(rules.steps().hold());
    long age = Micros.of(now) - buffer.clock();
    boolean live = age > -Micros.DAY && age < Micros.DAY + timeout;
    return live ? Optional.of(Micros.duration(timeout)) : Optional.empty();
  }

  /** The feed has been idle for the {@link #stopTimeout} of so many steps. */
  public void onStop(long steps, Outcomes out) {
    out.stopped(network, Micros.duration(buffer.grid().step()), steps);
  }

  /** The input is over: settles every reading and closes every step. */
  public void finish(Outcomes out) {
    end(false, out);
  }

  /** The network is given up: as {@link #finish}, and further readings start it afresh. */
  public void retire(Outcomes out) {
    end(true, out);
  }

  private void end(boolean retired, Outcomes out) {
    admitWaiting(out);
    guard.finish(out);
    buffer.finish(out);
    out.ended(network, retired);
    buffer = new StepBuffer(network, rules);
    guard = new ClockGuard(buffer);
    learner = new GridLearner(rules.steps(), Limits.SENSORS);
    hasGrid = false;
  }

  /** Roughly the heap that it holds on to. */
  public long approximateBytes() {
    return buffer.approximateBytes()
        + guard.heldBytes()
        + waitingBytes
        + names.approximateBytes()
        + (learner == null ? 0 : learner.approximateBytes());
  }

  State state() {
    return new State(
        rules.steps().step(),
        hasGrid,
        buffer.state(),
        guard.state(),
        learner == null ? null : learner.state(),
        waiting,
        names.state());
  }

  /** If the step setting has changed, the grid is found anew. */
  void restore(State state) {
    boolean sameStep = state.spacing().equals(rules.steps().step());
    hasGrid = state.hasGrid() && sameStep;
    buffer.restore(state.buffer());
    guard.restore(state.guard());
    if (state.learner() != null) {
      Objects.requireNonNull(learner).restore(state.learner());
    } else if (sameStep) {
      learner = null;
    }
    state.waiting().forEach(this::keep);
    names.restore(state.names());
  }
}
