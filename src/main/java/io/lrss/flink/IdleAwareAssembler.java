package io.lrss.flink;

import io.lrss.flink.IdleNote.Noted;
import io.lrss.network.Arrival;
import io.lrss.network.assembly.Outcomes;
import io.lrss.network.assembly.StepAssembler;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A network's assembler, and what follows when the network goes idle: after a pause its complete
 * steps close, after a silence all its steps, a live one is then reported as stopped, and after
 * long enough it is released.
 *
 * <p>Each of these waits for a checkpoint that holds its {@link IdleNote}. While that checkpoint is
 * under way, nobody knows whether a run after a crash would find the note, so readings wait too.
 */
final class IdleAwareAssembler {
  /** A time that never comes. */
  static final long NEVER = Long.MAX_VALUE;

  private static final long PAUSE_MILLIS = 1000;
  private static final long RECHECK_MILLIS = 400;

  /** A fast feed is not called stopped for as short a time as its producer takes to restart. */
  private static final long MIN_STOP_MILLIS = 60_000;

  private static final long MAX_DEFERRED_BYTES = 32 << 20;

  /**
   * Where the job stands.
   *
   * @param listened milliseconds for which it has known the topic to hold nothing unread
   * @param started the last checkpoint that was begun
   * @param completed the last checkpoint that is safe
   */
  record Moment(long listened, long started, long completed) {}

  /** What {@link AssemblerStore} keeps. */
  record State(
      StepAssembler assembler,
      long lastReadingAt,
      boolean silenced,
      IdleNote note,
      long timer,
      List<Arrival> deferred,
      long stoppedSteps) {}

  private final StepAssembler assembler;
  private final List<Arrival> deferred;
  private long deferredBytes;
  private long lastReadingAt;
  private boolean silenced;
  private IdleNote note;
  private boolean released;
  private final int silentAfter;

  /** The steps without a reading that have been reported, or 0. */
  private long stoppedSteps;

  /** When its one timer is set for. */
  private long timer;

  IdleAwareAssembler(StepAssembler assembler, int silentAfter) {
    this(
        new State(assembler, 0, false, new IdleNote(Noted.NOTHING, 0), NEVER, List.of(), 0),
        silentAfter);
  }

  IdleAwareAssembler(State state, int silentAfter) {
    this.silentAfter = silentAfter;
    stoppedSteps = state.stoppedSteps();
    assembler = state.assembler();
    lastReadingAt = state.lastReadingAt();
    silenced = state.silenced();
    note = state.note();
    timer = state.timer();
    deferred = new ArrayList<>(state.deferred());
    deferredBytes = deferred.stream().mapToLong(Arrival::approximateBytes).sum();
  }

  State state() {
    return new State(assembler, lastReadingAt, silenced, note, timer, deferred, stoppedSteps);
  }

  /** Acts on a note that a checkpoint has made safe, ahead of a reading that has just come. */
  void beforeReading(Moment now, Outcomes out) {
    if (note.what() != Noted.NOTHING && note.isIn(now.completed())) {
      applyNote(out);
    }
  }

  void onReading(Arrival reading, Moment now, Outcomes out) {
    lastReadingAt = now.listened();
    deferred.add(reading);
    deferredBytes += reading.approximateBytes();
    if (!note.isIn(now.started())) {
      note = note.cleared();
    }
    if (note.what() == Noted.NOTHING || deferredBytes > MAX_DEFERRED_BYTES) {
      applyNote(out);
    }
  }

  /** When its timer is due, just after a reading. */
  long firstTimeout() {
    if (!deferred.isEmpty()) {
      return lastReadingAt + RECHECK_MILLIS;
    }
    return assembler.hasPendingReadings()
        ? lastReadingAt + PAUSE_MILLIS
        : Math.min(lastReadingAt + MIN_STOP_MILLIS, releaseTime());
  }

  /** Does what is due, and says when its timer is due next. */
  long onTimer(Moment now, Instant wallClock, Outcomes out) {
    while (true) {
      if (note.what() == Noted.NOTHING || !note.isIn(now.started())) {
        note = new IdleNote(due(now.listened(), wallClock), now.started());
      }
      if (note.what() == Noted.NOTHING) {
        return now.listened() < firstTimeout() && !silenced
            ? firstTimeout()
            : Math.min(Math.min(silenceTime(wallClock), stopTime(wallClock)), releaseTime());
      }
      if (!note.isIn(now.completed())) {
        return now.listened() + RECHECK_MILLIS;
      }
      applyNote(out);
      if (released) {
        return NEVER;
      }
    }
  }

  private Noted due(long now, Instant wallClock) {
    if (now < firstTimeout() && !silenced) {
      return Noted.NOTHING;
    }
    if (now >= releaseTime()) {
      return Noted.RELEASE;
    }
    if (now >= silenceTime(wallClock)) {
      return Noted.SILENCE;
    }
    if (now >= stopTime(wallClock)) {
      return Noted.STOP;
    }
    return assembler.canCloseOnPause() ? Noted.PAUSE : Noted.NOTHING;
  }

  private long silenceTime(Instant wallClock) {
    return silenced || !assembler.hasPendingReadings()
        ? NEVER
        : assembler.silenceTimeout(wallClock).map(this::after).orElse(NEVER);
  }

  private long stopTime(Instant wallClock) {
    return !silenced && assembler.hasPendingReadings()
        ? NEVER
        : assembler
            .stopTimeout(nextStopSteps(), wallClock)
            .map(idle -> Math.max(after(idle), lastReadingAt + MIN_STOP_MILLIS))
            .orElse(NEVER);
  }

  /** A stop is reported again and again, since it may have begun as the network's usual night. */
  private long nextStopSteps() {
    return stoppedSteps + Math.max(silentAfter, stoppedSteps / 4);
  }

  private long releaseTime() {
    Duration idle = assembler.settings().releaseAfter();
    return idle.isZero() ? NEVER : after(idle);
  }

  private long after(Duration idle) {
    return lastReadingAt + idle.toMillis();
  }

  /** Acts on the note, and then passes on the readings that came after it. */
  private void applyNote(Outcomes out) {
    switch (note.what()) {
      case PAUSE -> assembler.onPause(out);
      case SILENCE -> assembler.onSilence(out);
      case RELEASE -> assembler.retire(out);
      case STOP -> {
        stoppedSteps = nextStopSteps();
        assembler.onStop(stoppedSteps, out);
      }
      case NOTHING -> {}
    }
    stoppedSteps = deferred.isEmpty() ? stoppedSteps : 0;
    silenced = deferred.isEmpty() && (silenced || note.what() == Noted.SILENCE);
    released = deferred.isEmpty() && note.what() == Noted.RELEASE;
    note = note.cleared();
    for (Arrival reading : deferred) {
      assembler.offer(reading, out);
    }
    deferred.clear();
    deferredBytes = 0;
  }

  /** Ends the network, and says when its timer is due next: never. */
  long finish(Outcomes out) {
    if (!deferred.isEmpty()) {
      applyNote(out);
    }
    assembler.finish(out);
    released = true;
    return NEVER;
  }

  int sensorCount() {
    return assembler.sensorCount();
  }

  boolean isReleased() {
    return released;
  }

  long timer() {
    return timer;
  }

  void setTimer(long time) {
    timer = time;
  }

  long approximateBytes() {
    return assembler.approximateBytes() + deferredBytes;
  }
}
