package io.lrss.network.quantity;

import io.lrss.network.state.Section;

/** Turns one sensor's readings into what is solved, and solved values back into its own terms. */
public final class QuantityConverter {
  private static final double FULL_TURN = 360;

  /** A total that falls below this share of the last one has been reset; less is jitter. */
  private static final double MAX_SHARE_AFTER_RESET = 0.9;

  private Quantity quantity;

  /** The latest continuous angle, or the latest total and the one before it. */
  private double last = Double.NaN;

  private double beforeLast = Double.NaN;

  /** The step of the latest total. */
  private long lastStep;

  /** The total that was last output, and its standard error. */
  private double total = Double.NaN;

  private double totalError;

  /** A converter that has seen no reading. */
  public QuantityConverter(Quantity quantity) {
    this.quantity = quantity;
  }

  /** Takes the range of another quantity of the same kind. */
  public void setRange(Quantity other) {
    quantity = other;
  }

  /** What it converts. */
  public Quantity quantity() {
    return quantity;
  }

  /** Whether it can give an output. A counter needs a total to add to. */
  public boolean canOutput() {
    return quantity.kind() != Quantity.Kind.COUNTER || !Double.isNaN(total);
  }

  /** What is solved for a valid reading; NaN for a counter's first. */
  public double toSolved(double reading, long step) {
    return switch (quantity.kind()) {
      case LEVEL -> reading;
      case ANGLE -> unwrap(reading);
      case COUNTER -> increment(reading, step);
    };
  }

  private double unwrap(double reading) {
    double angle = reading % FULL_TURN;
    last = Double.isNaN(last) ? angle : angle + FULL_TURN * Math.rint((last - angle) / FULL_TURN);
    return last;
  }

  /** The mean increment of the steps since the last total. */
  private double increment(double reading, long step) {
    double rise = reading - last;
    if (reading >= beforeLast && (rise < 0 || last < beforeLast)) {
      // The last total was a glitch, and this one goes on from the one before.
      rise = reading - beforeLast;
    } else if (rise < 0) {
      rise = reading < MAX_SHARE_AFTER_RESET * last ? Math.max(0, reading) : 0;
    }
    double increment = rise / (step - lastStep);
    total = Double.isNaN(total) ? reading : total;
    beforeLast = last;
    last = reading;
    lastStep = step;
    return Double.isFinite(increment) ? increment : Double.NaN;
  }

  /** The output for the next step, where the sensor sent a reading that was denoised to a value. */
  public double toOutput(double reading, double denoised) {
    if (quantity.kind() == Quantity.Kind.COUNTER) {
      // A total has no noise to speak of, and a sum of denoised increments would drift from it.
      total = reading;
      totalError = 0;
      return reading;
    }
    return wrapAndClamp(denoised);
  }

  /** The output for the next step, where that is a fill with this standard error. */
  public double fillToOutput(double fill, double error) {
    if (quantity.kind() == Quantity.Kind.COUNTER) {
      total = quantity.clamp(Math.min(Double.MAX_VALUE, total + Math.max(0, fill)));
      totalError = Math.min(Double.MAX_VALUE, totalError + error);
      return total;
    }
    return wrapAndClamp(fill);
  }

  /** The standard error of the latest {@link #fillToOutput}, given that of its fill. */
  public double outputError(double error) {
    return switch (quantity.kind()) {
      case LEVEL -> error;
      // No direction is further off than a random one.
      case ANGLE -> Math.min(error, FULL_TURN / Math.sqrt(12));
      case COUNTER -> totalError;
    };
  }

  /** A solved value in the sensor's own terms, with no effect on later outputs. */
  public double expectedToOutput(double expected, double solvedReading) {
    boolean isTotal = quantity.kind() == Quantity.Kind.COUNTER;
    double excess = Double.isNaN(solvedReading) ? 0 : solvedReading - expected;
    return isTotal ? quantity.clamp(total - excess) : wrapAndClamp(expected);
  }

  private double wrapAndClamp(double value) {
    if (quantity.kind() != Quantity.Kind.ANGLE) {
      return quantity.clamp(value);
    }
    // A stated range such as -180:180 says where the turn starts.
    double start = quantity.min() < 0 && quantity.min() > -FULL_TURN ? quantity.min() : 0;
    return quantity.clamp(value - FULL_TURN * Math.floor((value - start) / FULL_TURN));
  }

  /** Saves or loads it. */
  public void store(Section state) {
    last = state.field("last", last);
    beforeLast = state.field("beforeLast", beforeLast);
    lastStep = state.field("lastStep", lastStep);
    total = state.field("total", total);
    totalError = state.field("totalError", totalError);
  }
}
