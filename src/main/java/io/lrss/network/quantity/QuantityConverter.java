package io.lrss.network.quantity;

import io.lrss.network.state.Section;

/** Turns one sensor's readings into what is solved, and solved values back into its own terms. */
public final class QuantityConverter {
  private static final double FULL_TURN = 360;

  /** A total that falls below this share of the last one has been reset; less is jitter. */
  private static final double MAX_SHARE_AFTER_RESET = 0.9;

  /** Readings for which a fall is doubted, if the total neither comes back nor counts on. */
  private static final int MAX_DOUBTS = 6;

  /** A total that falls to within this many of its latest increments has counted on from zero. */
  private static final double MAX_INCREMENTS_AFTER_RESET = 3;

  private Quantity quantity;

  /** The latest continuous angle, or the latest total and the one before it. */
  private double last = Double.NaN;

  private double beforeLast = Double.NaN;

  /** How many readings in a row have fallen without showing that it is a reset, and the latest. */
  private int doubts;

  private double fallen;
  private boolean hasReset;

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
    } else if (reading < MAX_SHARE_AFTER_RESET * last && rise < 0) {
      if (!isReset(reading)) {
        doubts++;
        fallen = reading;
        return 0;
      }
      hasReset = true;
      rise = Math.max(0, doubts > 0 ? reading - fallen : reading);
    }
    double increment = Math.max(0, rise) / (step - lastStep);
    total = Double.isNaN(total) ? reading : total;
    // A total that stays at zero may yet come back to where it was.
    beforeLast = reading == 0 && last == 0 ? beforeLast : last;
    last = reading;
    lastStep = step;
    doubts = 0;
    return Double.isFinite(increment) ? increment : Double.NaN;
  }

  /** A meter that fails to read sends zero too, so a reset shows in what the total does next. */
  private boolean isReset(double reading) {
    if (doubts > 0) {
      return reading > fallen || doubts >= MAX_DOUBTS;
    }
    return reading == 0
        ? hasReset && wasIdle()
        : reading <= MAX_INCREMENTS_AFTER_RESET * (last - beforeLast);
  }

  /** For how many readings, up to the latest, a total has been low without showing itself reset. */
  public int doubts() {
    return doubts;
  }

  /** Whether a total was standing still before those, as a daily one does when it is reset. */
  public boolean wasIdle() {
    return !(last > beforeLast);
  }

  /** Whether the latest total that was believed is far below the one before. */
  public boolean hasJustReset() {
    return last < MAX_SHARE_AFTER_RESET * beforeLast;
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
    doubts = state.field("doubts", doubts);
    fallen = state.field("fallen", fallen);
    hasReset = state.field("hasReset", hasReset);
    lastStep = state.field("lastStep", lastStep);
    total = state.field("total", total);
    totalError = state.field("totalError", totalError);
  }
}
