package io.lrss.network.fault;

import io.lrss.network.neighbours.Ridge;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.state.Section;
import java.util.List;

/**
 * How a sensor relates to its neighbours while it is right. It is their joint mean and covariance
 * rather than one regression, so that any of the neighbours can be missing or faulty. Index 0 is
 * the sensor itself, and values are relative to each sensor's origin. Immutable.
 *
 * @param gram the covariances of the standardised values, row by row
 * @param fit how the residuals behaved in the fitted blocks
 */
record Reference(
    List<CheckedSensor> neighbours, float[] means, float[] sds, float[] gram, Fit fit) {
  /** Added to the diagonal of the normal equations, as a share of it. */
  private static final double RIDGE_SHARE = 0.02;

  static final Reference BLANK =
      new Reference(
          List.of(), new float[1], new float[1], new float[1], new Fit(0, 0, 0, 0, 0, 0, 0, false));

  /**
   * The residuals of a fit, and the range that it saw.
   *
   * @param scale their mean size
   * @param slope how that grows for each sd of the prediction, as it does for counts and loads
   * @param leverage the mean Mahalanobis distance of the neighbours, for each of them
   * @param correlationSteps how many values in a row are worth one independent residual
   * @param rests whether the sensor sat at its lowest value for most of the time, as rain does
   */
  record Fit(
      float scale,
      float slope,
      float leverage,
      float correlationSteps,
      float low,
      float high,
      int blocks,
      boolean rests) {}

  double mean() {
    return means[0];
  }

  double sd() {
    return sds[0];
  }

  /** A short history gets more. */
  static double ridgeShare(int blocks) {
    return RIDGE_SHARE + 1.0 / blocks;
  }

  /** The regression on the first {@code size} of these indices. */
  Ridge.Regression regression(int[] indices, int size) {
    return Ridge.of(gram, means.length, indices, size, ridgeShare(fit.blocks));
  }

  /** A copy for values that count so many steps each. */
  Reference inSteps(int steps) {
    float correlation = Math.min(160, steps * fit.correlationSteps);
    return new Reference(
        neighbours,
        means,
        sds,
        gram,
        new Fit(
            fit.scale,
            fit.slope,
            fit.leverage,
            correlation,
            fit.low,
            fit.high,
            fit.blocks,
            fit.rests));
  }

  /** A copy in which a neighbour is replaced by one that never has a reading. */
  Reference without(CheckedSensor gone, CheckedSensor absent) {
    return new Reference(
        neighbours.stream().map(one -> one == gone ? absent : one).toList(), means, sds, gram, fit);
  }

  Reference store(Section state, PerSensor<CheckedSensor> sensors) {
    return new Reference(
        sensors.references(state, "neighbours", neighbours, one -> one.sensor),
        state.field("means", means),
        state.field("sds", sds),
        state.field("gram", gram),
        new Fit(
            state.field("scale", fit.scale),
            state.field("slope", fit.slope),
            state.field("leverage", fit.leverage),
            state.field("correlationSteps", fit.correlationSteps),
            state.field("low", fit.low),
            state.field("high", fit.high),
            state.field("blocks", fit.blocks),
            state.field("rests", fit.rests)));
  }
}
