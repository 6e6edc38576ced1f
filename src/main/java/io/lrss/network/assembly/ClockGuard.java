package io.lrss.network.assembly;

import static io.lrss.network.assembly.Micros.NEVER;

import io.lrss.network.Arrival;
import io.lrss.network.Rejection.Reason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Keeps a wrong stamp from moving a network's clock. A reading far ahead is held until the feed
 * shows what it was: a bad clock if the feed goes on from where it stood, the end of an outage if
 * it goes on from there.
 */
final class ClockGuard {
  /** Steps from a later time that confirm an outage: from most sensors, and from any. */
  private static final int MIN_OUTAGE_STEPS = 3;

  private static final int MIN_OUTAGE_STEPS_OF_MINORITY = 20;

  /** Steps at the old time that refute a held reading. */
  private static final int MAX_HELD_STEPS = 2;

  /** A distance in steps that is no ordinary hole. */
  static final int MAX_HOLE_STEPS = 100;

  /** Bytes of readings that a network may hold back before it has to decide. */
  static final long MAX_HELD_BYTES = 32 << 20;

  record Held(Arrival arrival, long time, int stepsHeld) {}

  record State(
      long jumpFrom,
      long jumpTo,
      long lastInside,
      int stepsInside,
      int runStart,
      List<Held> held) {}

  private final StepBuffer buffer;
  private final List<Held> held = new ArrayList<>();
  private long heldBytes;

  // The run is the readings held since the last accepted reading; they start at this index.
  private int runStart;
  private final NavigableSet<Long> runSteps = new TreeSet<>();
  private final Set<String> runSensors = new HashSet<>();

  // The last jump of a month or more, and how many steps in a row have since fallen inside it.
  private long jumpFrom = NEVER;
  private long jumpTo = NEVER;
  private long lastInside = NEVER;
  private int stepsInside;

  ClockGuard(StepBuffer buffer) {
    this.buffer = buffer;
  }

  void offer(Arrival arrival, Outcomes out) {
    long time = timeOf(arrival);
    if (time > buffer.horizon()) {
      hold(new Held(arrival, time, 0));
      boolean most = 2 * runSensors.size() > buffer.expectedSensors();
      if (runSteps.size() >= (most ? MIN_OUTAGE_STEPS : MIN_OUTAGE_STEPS_OF_MINORITY)
          || heldBytes > MAX_HELD_BYTES) {
        jump(out);
      }
    } else if (!buffer.hasClosedAny() && time < buffer.clock() - maxIsolation()) {
      buffer.reject(arrival, Reason.BAD_CLOCK, detail(arrival, "behind"), out);
    } else {
      place(arrival, time, out);
    }
  }

  /** Picks the meaning of a local time that a clock change repeats. */
  private long timeOf(Arrival arrival) {
    long earlier = Micros.of(arrival.reading().time());
    Instant other = arrival.reading().laterTime();
    if (other == null) {
      return earlier;
    }
    long later = Micros.of(other);
    if (buffer.expectsRepeats()) {
      // A step holds many times, so only the clock and the stamps that were sent can tell.
      boolean nearer = later - buffer.clock() <= buffer.clock() - earlier;
      return nearer || buffer.conflicts(arrival.reading(), earlier) ? later : earlier;
    }
    long step = buffer.grid().step();
    long next = buffer.clock() + step / 2;
    boolean nearer = later - next < next - earlier;
    boolean follows = later <= next + step && buffer.isTaken(arrival.reading(), earlier);
    return nearer || follows ? later : earlier;
  }

  /** How far from all others a first reading must be to count as wrongly stamped. */
  long maxIsolation() {
    Grid grid = buffer.grid();
    return buffer.lateness(grid) + Math.max(Math.min(grid.step(), Micros.MONTH) * 1000, Micros.DAY);
  }

  private void place(Arrival arrival, long time, Outcomes out) {
    long before = buffer.clock();
    if (!buffer.place(arrival, time, out)) {
      long at = buffer.grid().snap(time);
      if (at > jumpFrom && at < jumpFrom / 2 + jumpTo / 2 && at > lastInside) {
        lastInside = at;
        stepsInside++;
      }
      return;
    }
    stepsInside = 0;
    lastInside = NEVER;
    if (!held.isEmpty()) {
      if (buffer.grid().snap(buffer.clock()) > buffer.grid().snap(before)) {
        review(out);
      }
      endRun();
    }
  }

  /**
   * The feed moved on by a step: admits the held readings that it has reached, and doubts the rest.
   */
  private void review(Outcomes out) {
    for (Held reading : release()) {
      if (reading.time() <= buffer.horizon()) {
        buffer.place(reading.arrival(), reading.time(), out);
      } else if (reading.stepsHeld() + 1 >= MAX_HELD_STEPS) {
        buffer.reject(
            reading.arrival(), Reason.BAD_CLOCK, detail(reading.arrival(), "ahead of"), out);
      } else {
        hold(new Held(reading.arrival(), reading.time(), reading.stepsHeld() + 1));
      }
    }
  }

  /** Believes the earliest of the run, and tries the others again from there. */
  private void jump(Outcomes out) {
    long from = buffer.clock();
    long to = runSteps.first();
    if (to - from > Math.max(Micros.MONTH, MAX_HOLE_STEPS * buffer.grid().step())) {
      jumpFrom = from;
      jumpTo = to;
    }
    buffer.advance(to, out);
    int older = runStart;
    holdAgain(
        release(),
        older,
        reading -> {
          if (reading.time() <= buffer.horizon()) {
            buffer.place(reading.arrival(), reading.time(), out);
          } else {
            hold(reading);
          }
        });
  }

  /** Goes through held readings, of which so many came before the run. */
  private void holdAgain(List<Held> readings, int older, Consumer<Held> action) {
    readings.subList(0, older).forEach(action);
    endRun();
    readings.subList(older, readings.size()).forEach(action);
  }

  /** After a silence: believes a run, unless it is one step that lies far ahead. */
  void settle(Outcomes out) {
    while (runSteps.size() > 1
        || (runSteps.size() == 1
            && runSteps.first() <= buffer.horizon() + MAX_HOLE_STEPS * buffer.grid().step())) {
      jump(out);
    }
  }

  /** At the end: believes what nothing came after, and rejects the rest. */
  void finish(Outcomes out) {
    while (!runSteps.isEmpty()) {
      jump(out);
    }
    for (Held reading : release()) {
      buffer.reject(
          reading.arrival(), Reason.BAD_CLOCK, detail(reading.arrival(), "ahead of"), out);
    }
  }

  /** Whether the feed has gone back to where it was before its last jump, and stayed there. */
  boolean jumpWasWrong() {
    return stepsInside >= MIN_OUTAGE_STEPS_OF_MINORITY;
  }

  boolean holdsAny() {
    return !held.isEmpty();
  }

  long heldBytes() {
    return heldBytes;
  }

  private void hold(Held reading) {
    held.add(reading);
    heldBytes += reading.arrival().approximateBytes();
    runSteps.add(buffer.grid().snap(reading.time()));
    runSensors.addAll(reading.arrival().reading().sensors());
  }

  private List<Held> release() {
    List<Held> released = List.copyOf(held);
    held.clear();
    heldBytes = 0;
    endRun();
    return released;
  }

  private void endRun() {
    runStart = held.size();
    runSteps.clear();
    runSensors.clear();
  }

  private String detail(Arrival arrival, String side) {
    return "stamped "
        + arrival.reading().time()
        + ", far "
        + side
        + " the rest of its network, which is at "
        + Micros.instant(buffer.clock())
        + "; check the sender's clock";
  }

  State state() {
    return new State(jumpFrom, jumpTo, lastInside, stepsInside, runStart, held);
  }

  void restore(State state) {
    jumpFrom = state.jumpFrom();
    jumpTo = state.jumpTo();
    lastInside = state.lastInside();
    stepsInside = state.stepsInside();
    holdAgain(state.held(), state.runStart(), this::hold);
  }
}
