package io.lrss.network.quantity;

import io.lrss.network.state.Section;

/** Notices a sensor that is taken as a level, but looks like an angle or a running total. */
public final class QuantityGuess {
  private static final int RULED_OUT = -1;

  /** An angle wraps when it goes from within this many degrees of one end to the other. */
  private static final double MAX_DEGREES_FROM_NORTH = 30;

  private static final int MIN_WRAPS = 3;
  private static final int MIN_RISES = 20;

  /** Readings without a fall, more than a warming morning lasts at most sampling rates. */
  private static final int MIN_COUNTER_READINGS = 200;

  /** A total that falls below this share of the last one has been reset. */
  private static final double MAX_SHARE_AFTER_RESET = 0.1;

  private double previous = Double.NaN;
  private int wraps;
  private int rises;
  private int readings;

  /** Takes the next reading. */
  public void add(double reading) {
    double last = previous;
    previous = reading;
    if (reading < 0 || reading > 360) {
      wraps = RULED_OUT;
    } else if (wraps != RULED_OUT
        && Math.min(last, reading) <= MAX_DEGREES_FROM_NORTH
        && Math.max(last, reading) >= 360 - MAX_DEGREES_FROM_NORTH) {
      wraps = Math.min(MIN_WRAPS, wraps + 1);
    }
    if (rises == RULED_OUT) {
      return;
    }
    readings = Math.min(MIN_COUNTER_READINGS, readings + 1);
    if (reading > last) {
      rises = Math.min(MIN_RISES, rises + 1);
    } else if (reading < last) {
      boolean reset = rises == MIN_RISES && reading >= 0 && reading < MAX_SHARE_AFTER_RESET * last;
      rises = reset ? rises : RULED_OUT;
    }
  }

  /** Saves or loads it. */
  public void store(Section state) {
    previous = state.field("last", previous);
    wraps = state.field("wraps", wraps);
    rises = state.field("rises", rises);
    readings = state.field("readings", readings);
  }

  /** What the readings so far look like. */
  public Quantity.Kind kind() {
    if (rises == MIN_RISES && readings == MIN_COUNTER_READINGS) {
      return Quantity.Kind.COUNTER;
    }
    return wraps == MIN_WRAPS ? Quantity.Kind.ANGLE : Quantity.Kind.LEVEL;
  }

  /** What to tell the user of a sensor that looks like an angle or a counter. */
  public String note(String sensor) {
    return kind() == Quantity.Kind.ANGLE
        ? sensor + " looks like an angle that wraps at 360. Name such sensors with --angles."
        : sensor + " looks like a running total. Name such sensors with --counters.";
  }
}
