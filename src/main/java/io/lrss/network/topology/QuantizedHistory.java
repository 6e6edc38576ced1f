package io.lrss.network.topology;

import java.util.Arrays;

/** The latest values of a standardised series in one byte each, NaN where there is none. */
final class QuantizedHistory {
  /** A power of two, and part of the stored format. */
  static final int STEPS = 512;

  /** Covers the soft limit of an innovation, with a rounding error well below any spread. */
  private static final double UNIT = 1.0 / 40;

  private static final byte NONE = Byte.MIN_VALUE;

  /** By byte. Gaps come at random, so a branch for them could not be predicted. */
  private static final double[] DECODED = new double[256];

  static {
    Arrays.setAll(DECODED, bits -> (byte) bits == NONE ? Double.NaN : (byte) bits * UNIT);
  }

  private final byte[] values = new byte[STEPS];

  QuantizedHistory() {
    clear();
  }

  double at(long step) {
    return DECODED[values[slot(step)] & 0xff];
  }

  void set(long step, double value) {
    int units = Math.max(-Byte.MAX_VALUE, Math.min(Byte.MAX_VALUE, (int) Math.rint(value / UNIT)));
    values[slot(step)] = Double.isNaN(value) ? NONE : (byte) units;
  }

  void clear() {
    Arrays.fill(values, NONE);
  }

  /** Forgets the steps from {@code from} up to but not including {@code to}. */
  void erase(long from, long to, long now) {
    for (long step = Math.max(from, now - STEPS + 1); step < to; step++) {
      values[slot(step)] = NONE;
    }
  }

  /** Trades the steps before {@code to} with another history. */
  void exchange(QuantizedHistory other, long to, long now) {
    for (long step = now - STEPS + 1; step < to; step++) {
      byte own = values[slot(step)];
      values[slot(step)] = other.values[slot(step)];
      other.values[slot(step)] = own;
    }
  }

  /** The ring itself, to store or to fill. */
  byte[] units() {
    return values;
  }

  private static int slot(long step) {
    return (int) step & (STEPS - 1);
  }
}
