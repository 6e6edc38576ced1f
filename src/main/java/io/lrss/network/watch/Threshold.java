package io.lrss.network.watch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The score at which an alert fires. Scores are log odds, so it grows with the logarithm of the
 * number of sensors. Where the weather keeps the score high, it stays a margin above that level.
 */
final class Threshold {
  private static final double BASE = 11;
  private static final double MARGIN = 8;
  private static final double TIMES_USUAL = 1.15;

  /** The usual score is a running mean over about this many steps. */
  private static final int MEMORY = 1000;

  /** Unprovoked alerts fall about as this power of the threshold. */
  private static final double TAIL = 8;

  private final double factor;
  private double usual;
  private int steps;

  Threshold(double sensitivity) {
    factor = sensitivity > 0 ? StrictMath.pow(sensitivity, -1 / TAIL) : 1;
  }

  double value(int sensors) {
    double floor = BASE + StrictMath.log(Math.max(1, sensors));
    return factor * Math.max(floor, MARGIN + TIMES_USUAL * usual);
  }

  /** Takes in a step's score, apart from that of open incidents. */
  void observe(double score) {
    steps = Math.min(steps + 1, MEMORY);
    usual += (score - usual) / steps;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(usual);
    out.writeInt(steps);
  }

  void read(DataInput in) throws IOException {
    usual = in.readDouble();
    steps = in.readInt();
  }
}
