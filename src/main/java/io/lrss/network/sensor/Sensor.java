package io.lrss.network.sensor;

import io.lrss.network.GraphResult;
import io.lrss.network.quantity.Quantity;
import io.lrss.network.quantity.QuantityConverter;
import io.lrss.network.quantity.QuantityGuess;
import io.lrss.network.state.Section;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One sensor of a network: its names, its readings in the window and its place in the solve. What a
 * detector learns of it is in that detector's {@link PerSensor}.
 */
public final class Sensor {
  /** The slot and index of a retired sensor, and the row of one that is not in the solve. */
  public static final int NONE = -1;

  private static final long NEVER = Long.MAX_VALUE;

  /**
   * What a step that is still to be output needs beside its reading in the series.
   *
   * @param raw what the sensor sent, where the series holds something else; otherwise NaN
   * @param expected what the sensor should have read, in the terms of the series; NaN unless it has
   *     a fault
   */
  public record Pending(double raw, double expected, double expectedError) {
    static final Pending NOTHING = new Pending(Double.NaN, Double.NaN, Double.NaN);
  }

  private final Series series;
  private final Map<Long, Pending> pending = new TreeMap<>();
  private QuantityConverter converter;
  private QuantityGuess guess = new QuantityGuess();
  private long joinedAt = NEVER;
  private long checkedFrom = NEVER;
  private long namedAt = -1;
  private int row = NONE;
  private GraphResult.Status status = GraphResult.Status.ACTIVE;
  private boolean inMaintenance;

  String id;

  /** Its id before a rename, until it first sends under the new one. */
  @Nullable String alias;

  /** Names it in stored columns, which outlive it. So unlike a slot, this is never used again. */
  int serial;

  int slot = NONE;
  int index = NONE;

  Sensor(String id, Quantity quantity, SlidingWindow window) {
    this.id = id;
    series = new Series(window);
    converter = new QuantityConverter(quantity);
  }

  /** Its present name. */
  public String id() {
    return id;
  }

  /** A small number that is its own until it retires, whatever it is called. */
  public int slot() {
    return slot;
  }

  /** Its place in {@link SensorTable#joined()}, and so its node in a graph; else {@link #NONE}. */
  public int index() {
    return index;
  }

  /** Whether the network has forgotten it. What is known of other sensors may still refer to it. */
  public boolean isRetired() {
    return slot == NONE;
  }

  /** Its readings as they are solved: levels, continuous angles or increments. */
  public Series series() {
    return series;
  }

  /** Turns solved values back into its own terms. */
  public QuantityConverter converter() {
    return converter;
  }

  /** What the user has said that it measures. */
  public Quantity quantity() {
    return converter.quantity();
  }

  /** What its readings look like, if it is taken as a level. */
  public QuantityGuess guess() {
    return guess;
  }

  /** The first step that it is output for. */
  public long joinedAt() {
    return joinedAt;
  }

  /** Whether it has sent a value, and not only "no reading". */
  public boolean hasJoined() {
    return joinedAt != NEVER;
  }

  /** Whether the newest step names it, with or without a value. */
  public boolean isNamed() {
    return namedAt == series.newest();
  }

  /** Its row in the latest solve, and so in the warm start; else {@link #NONE}. */
  public int row() {
    return row;
  }

  public void setRow(int value) {
    row = value;
  }

  public boolean isSolved() {
    return row != NONE;
  }

  /** What screening has made of it. */
  public GraphResult.Status status() {
    return status;
  }

  public void setStatus(GraphResult.Status value) {
    status = value;
  }

  /**
   * Whether people are at work on it. Its readings are then out of the fit, and it must raise
   * nothing.
   */
  public boolean inMaintenance() {
    return inMaintenance;
  }

  public void setInMaintenance(boolean value) {
    inMaintenance = value;
  }

  /** Says whether the fault detector was able to check it at the newest step. */
  public void setChecked(boolean checked) {
    checkedFrom = checked ? Math.min(checkedFrom, series.newest()) : NEVER;
  }

  /** Whether it was able to at a step that is still to be output. */
  public boolean wasChecked(long step) {
    return step >= checkedFrom;
  }

  /**
   * Takes what it sent in the newest step.
   *
   * @param joinAt the first step to output it for, if this is its first value
   */
  void take(double reading, long joinAt) {
    long step = series.newest();
    namedAt = step;
    double solved = Double.NaN;
    int doubted = converter.doubts();
    if (quantity().isValid(reading)) {
      solved = converter.toSolved(reading, step);
      joinedAt = Math.min(joinedAt, joinAt);
    }
    if (!Double.isNaN(solved)) {
      series.add(step, solved);
      if (inMaintenance) {
        series.leaveOut(step, Series.Cause.MAINTENANCE, true);
      } else if (converter.doubts() > 0) {
        series.leaveOut(step, Series.Cause.SPIKE, converter.wasIdle());
      } else if (quantity().kind() == Quantity.Kind.LEVEL) {
        guess.add(reading);
      } else if (converter.hasJustReset()) {
        // Where output lags, the readings that began the reset may still go out as sent.
        LongStream.range(Math.max(series.first(), step - doubted), step).forEach(series::putBack);
      }
    }
    if (Double.isFinite(reading) && solved != reading) {
      pending.put(step, new Pending(reading, Double.NaN, Double.NaN));
    }
  }

  /** Whether its level can be compared with others'. That of an angle or a total says nothing. */
  public boolean isComparable() {
    return quantity().kind() != Quantity.Kind.ANGLE && guess.kind() == Quantity.Kind.LEVEL;
  }

  /**
   * Its newest reading for the fault detector, spikes included. NaN if it is not {@link
   * #isComparable}, is in maintenance, is changing its unit, or is stuck, which has an alert of its
   * own.
   */
  public double comparableReading() {
    return isComparable()
            && !inMaintenance
            && status != GraphResult.Status.STUCK
            && series.cause(series.newest()) != Series.Cause.UNIT_CHANGE
        ? series.sent(series.newest())
        : Double.NaN;
  }

  /** Keeps its newest reading out of the solve and of the others' fills. It is output as sent. */
  public void markFaulty() {
    if (!Double.isNaN(series.kept(series.newest()))) {
      series.leaveOut(series.newest(), Series.Cause.FAULT, true);
    }
  }

  /** States what it should have read at the newest step, in the terms of its series. */
  public void expect(double value, double error) {
    pending.put(series.newest(), new Pending(pending(series.newest()).raw(), value, error));
  }

  /** What is held for a step that is still to be output. */
  public Pending pending(long step) {
    return pending.isEmpty() ? Pending.NOTHING : pending.getOrDefault(step, Pending.NOTHING);
  }

  /** What it sent at such a step, or NaN. */
  public double raw(long step) {
    double raw = pending(step).raw();
    return Double.isNaN(raw) ? series.sent(step) : raw;
  }

  /** Whether a reading that is not in the fit is believed: an outlier, or a counter's first. */
  public boolean isOutputAsSent(long step) {
    return series.isCredibleOutlier(step)
        || (Double.isNaN(series.sent(step)) && quantity().isValid(raw(step)));
  }

  /** No value is made up for a sensor before it joined, or with no reading in the window. */
  public boolean isOutputAt(long step) {
    return joinedAt <= step && (!series.isEmpty() || !pending.isEmpty()) && converter.canOutput();
  }

  /** Lets go of what was held for a step. */
  public void onOutput(long step) {
    if (!pending.isEmpty()) {
      pending.remove(step);
    }
  }

  /** Forgets its readings, which are in the terms of another quantity. */
  void restart(Quantity quantity) {
    for (long step = series.first(); step <= series.newest(); step++) {
      series.drop(step);
    }
    pending.clear();
    row = NONE;
    checkedFrom = NEVER;
    converter = new QuantityConverter(quantity);
    guess = new QuantityGuess();
  }

  /** Saves or loads all but its id and its readings. */
  void store(Section state) {
    slot = state.field("slot", slot);
    serial = state.field("serial", serial);
    alias = state.nullable("alias", alias, String.class);
    joinedAt = state.field("joinedAt", joinedAt);
    checkedFrom = state.field("checkedFrom", checkedFrom);
    row = state.field("row", row);
    series.store(state);
    guess.store(state.section("guess"));
    if (quantity().kind() != Quantity.Kind.LEVEL) {
      converter.store(state.section("converter"));
    }
    state.byStep(
        "pending",
        pending,
        Pending.NOTHING,
        (step, own) ->
            new Pending(
                own.field("raw", step.raw),
                own.field("expected", step.expected),
                own.field("expectedError", step.expectedError)));
  }
}
