package io.lrss.network.topology;

/**
 * How closely two series move together: Fisher's transform of their correlation, whose sampling
 * error is about 1 / sqrt(steps) however strong the correlation.
 */
final class FisherCorrelation {
  /** Makes a loss between two near-perfect fits count for little. */
  private static final double MAX_CORRELATION = 0.99;

  private double xy;
  private double xx;
  private double yy;
  private int steps;

  /** From sums of products; 0 if either series is all zero. */
  static double of(double xy, double xx, double yy) {
    double r = xx * yy > 0 ? MAX_CORRELATION * xy / Math.sqrt(xx * yy) : 0;
    return 0.5 * StrictMath.log((1 + r) / (1 - r));
  }

  /** Of two histories over the steps from {@code from} to {@code to}, both included. */
  static FisherCorrelation between(QuantizedHistory x, QuantizedHistory y, long from, long to) {
    FisherCorrelation correlation = new FisherCorrelation();
    for (long step = from; step <= to; step++) {
      correlation.add(x.at(step), y.at(step));
    }
    return correlation;
  }

  /** Counts a step unless either value is missing. */
  void add(double x, double y) {
    if (!Double.isNaN(x + y)) {
      xy += x * y;
      xx += x * x;
      yy += y * y;
      steps++;
    }
  }

  int steps() {
    return steps;
  }

  double value() {
    return of(xy, xx, yy);
  }
}
