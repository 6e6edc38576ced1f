package io.lrss.export.fit;

/**
 * One account of a fault: from one time to another, the readings depart from the truth by the sum
 * of two terms, each a fitted multiple of something known.
 *
 * @param end the first time after it, or {@link Long#MAX_VALUE} if the sample ends first
 * @param covariance of the multiples: the first's variance, their covariance, the second's variance
 * @param cost the log odds that nothing is wrong, against this
 */
record Correction(
    Shape shape,
    long start,
    long end,
    double first,
    double second,
    double[] covariance,
    double cost) {

  /** What the terms are. */
  enum Form {
    OFFSET,
    DRIFT,
    DRIFT_AND_OFFSET,
    GAIN,
    GAIN_AND_OFFSET,
    DELAY,
    SWAP,
    SWAP_AND_OFFSET;

    boolean hasOffset() {
      return this == OFFSET
          || this == DRIFT_AND_OFFSET
          || this == GAIN_AND_OFFSET
          || this == SWAP_AND_OFFSET;
    }

    boolean drifts() {
      return this == DRIFT || this == DRIFT_AND_OFFSET;
    }

    boolean scales() {
      return this == GAIN || this == GAIN_AND_OFFSET;
    }

    boolean swaps() {
      return this == SWAP || this == SWAP_AND_OFFSET;
    }
  }

  /**
   * A form with its constants.
   *
   * @param level what a gain turns about before its offset, which keeps the two terms apart
   * @param time for a delay, how late the readings are; for a drift, the unit of its slope
   */
  record Shape(Form form, double level, long time) {
    /** What the first multiple is of. The second is of 1, where there is an offset. */
    double term(long start, long at, double reading) {
      if (form.drifts()) {
        return (double) (at - start) / time;
      }
      return form.scales() ? reading - level : 0;
    }

    /** The reading that belongs at a step, before any terms; NaN if it was never sent. */
    double source(long[] times, double[] readings, double[] partner, int t, long start, long end) {
      if (form != Form.DELAY) {
        return form.swaps() ? partner[t] : readings[t];
      }
      int sent = StepArrays.at(times, times[t] + time);
      return sent < times.length
              && times[sent] == times[t] + time
              && times[sent] >= start
              && times[sent] < end
          ? readings[sent]
          : Double.NaN;
    }
  }

  boolean covers(long time) {
    return time >= start && time < end;
  }

  /** The corrected reading of a step; NaN if this account has none. */
  double value(long[] times, double[] readings, double[] partner, int t) {
    if (!covers(times[t])) {
      return readings[t];
    }
    double source = shape.source(times, readings, partner, t, start, end);
    return source - first * shape.term(start, times[t], source) - second;
  }

  /** The variance of that value, were this account the true one. */
  double variance(long time, double reading) {
    double term = shape.term(start, time, reading);
    return covers(time)
        ? term * term * covariance[0] + 2 * term * covariance[1] + covariance[2]
        : 0;
  }
}
