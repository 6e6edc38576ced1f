package io.lrss.web.history;

import java.util.Arrays;
import java.util.List;

/**
 * How far a faulty sensor is from what is expected of it. A message tells only how far it was at
 * one moment, so the steps tell how far it is now and was at worst.
 */
final class FaultSize {
  /** The kinds whose size is such a difference. */
  static final List<String> KINDS = List.of("offset", "drift", "out-of-range");

  /** Noise alone seldom makes one reading so many times as wrong as the others. */
  private static final double PEAK_RATIO = 5;

  /** An offset or drift that has lasted so long is not described by a dropout along the way. */
  private static final int LASTING_READINGS = 100;

  private final double[] latest = new double[5];
  private long count;
  private double worst;

  // Of the readings that came before the first expected value.
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  /**
   * Takes a step of the incident.
   *
   * @param gross whether the error dwarfs the signal, so that a later expected value will do
   */
  void offer(StepFrame step, int sensor, boolean gross) {
    double reading = step.raw()[sensor];
    double expected = step.expected(sensor);
    if (Double.isFinite(reading - expected)) {
      if (count == 0 && lowest <= highest) {
        consider(lowest - expected);
        consider(highest - expected);
      }
      latest[(int) (count++ % latest.length)] = reading - expected;
      consider(reading - expected);
    } else if (step.filled()[sensor]) {
      consider(reading - step.values()[sensor]);
    } else if (gross && !Double.isNaN(reading)) {
      lowest = Math.min(lowest, reading);
      highest = Math.max(highest, reading);
    }
  }

  private void consider(double error) {
    worst = Double.isFinite(error) && Math.abs(error) > Math.abs(worst) ? error : worst;
  }

  /** The median of the latest errors, or else the stated size. */
  double present(double stated) {
    if (count < latest.length) {
      return stated;
    }
    return Arrays.stream(latest).sorted().toArray()[latest.length / 2];
  }

  /** NaN if no error is known. */
  double worst() {
    return worst == 0 ? Double.NaN : worst;
  }

  /** The worst error if it dwarfs this one and is what the fault is about, and otherwise NaN. */
  double peakBeyond(double size, boolean gross) {
    boolean tells = gross || count < LASTING_READINGS;
    return tells && Math.abs(worst) > PEAK_RATIO * Math.abs(size) ? worst : Double.NaN;
  }
}
