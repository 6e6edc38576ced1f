package io.lrss.network.topology;

import java.util.Arrays;

/** The latest values of a standardised series in one byte each, NaN where there is none. */
final class QuantizedHistory {
  /** Covers the soft limit of an innovation, with a rounding error well below any spread. */
  static final double UNIT = 1.0 / 40;

  private static final byte NONE = Byte.MIN_VALUE;

  /** Added to a value that is present, or absent. A branch here could not be predicted. */
  private static final double[] MARKS = {0, Double.NaN};

  private final byte[] values;
  private int erasures;

  /** An empty history whose length is a power of two. */
  QuantizedHistory(int length) {
    values = new byte[length];
    clear();
  }

  double at(long step) {
    int units = unitsAt(step);
    return units * UNIT + MARKS[absence(units) & 1];
  }

  /** The stored multiple of {@link #UNIT}, which means nothing where it has an {@link #absence}. */
  int unitsAt(long step) {
    return values[(int) step & (values.length - 1)];
  }

  /** A mask for stored units: -1 if they stand for no value, and else 0. */
  static int absence(int units) {
    return (units - NONE - 1) >> 31;
  }

  void set(long step, double value) {
    int units = Math.max(-Byte.MAX_VALUE, Math.min(Byte.MAX_VALUE, (int) Math.rint(value / UNIT)));
    values[(int) step & (values.length - 1)] = Double.isNaN(value) ? NONE : (byte) units;
  }

  /** A new array of the steps from {@code from} up to but not including {@code to}. */
  double[] between(long from, long to) {
    double[] run = new double[(int) (to - from)];
    for (int k = 0; k < run.length; k++) {
      run[k] = at(from + k);
    }
    return run;
  }

  void clear() {
    erasures++;
    Arrays.fill(values, NONE);
  }

  /** Forgets the steps from {@code from} up to but not including {@code to}. */
  void erase(long from, long to, long now) {
    erasures++;
    for (long step = Math.max(from, now - values.length + 1); step < to; step++) {
      set(step, Double.NaN);
    }
  }

  /** How often steps have been forgotten, which tells whether a result from them still holds. */
  int erasures() {
    return erasures;
  }

  /** The ring itself, to store or to fill. */
  byte[] units() {
    return values;
  }
}
