package io.lrss.network.denoise;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import io.lrss.solver.Solution;
import java.util.List;

/**
 * Draws each denoised step towards the output before it, on a network that is sampled much faster
 * than it changes. The solver smooths through time only across edges, and leaves such noise behind.
 *
 * <p>With x for the solver's value, y for the reading and d for the last output less x, all in
 * units of the noise, Stein's unbiased risk estimate gives d the weight (d (y - x) + h) / d², each
 * term a running mean. Here h is the share of a reading's noise that x keeps. For residuals of mean
 * square s, it is 1 - s after a projection and 1 - √s after a uniform shrinkage; the solver does
 * some of each.
 */
final class TemporalSmoother {
  /** Taken off the weight, because fast local signal is measured as noise and inflates it. */
  private static final double WEIGHT_BIAS = 0.06;

  private static final double MAX_WEIGHT = 0.6;

  /** The longest d that is followed, in units of the noise: a real jump must not be delayed. */
  private static final double MAX_PULL_SIGMAS = 4;

  /** Keeps the squares finite. */
  private static final double MAX_RESIDUAL_SIGMAS = 100;

  private static final double DECAY_PER_STEP = 0.99;

  private double cells;
  private double agreement;
  private double distance;
  private double residual;

  /** Learns from a step, and smooths the solver's values for it, which are NaN without a row. */
  void smooth(
      List<SensorOutput> sensors,
      SlidingWindow window,
      long step,
      Solution solution,
      double[] values) {
    double[] pulls = new double[sensors.size()];
    cells *= DECAY_PER_STEP;
    agreement *= DECAY_PER_STEP;
    distance *= DECAY_PER_STEP;
    residual *= DECAY_PER_STEP;
    for (int i = 0; i < pulls.length; i++) {
      Sensor sensor = sensors.get(i).sensor;
      double last = sensors.get(i).lastSmoothed;
      if (!sensor.isSolved()) {
        continue;
      }
      double noise = solution.noise(sensor.row());
      double d = clamp((last - values[i]) / noise, MAX_RESIDUAL_SIGMAS);
      double left = clamp((sensor.series().kept(step) - values[i]) / noise, MAX_RESIDUAL_SIGMAS);
      if (noise > 0 && window.follows(step) && !Double.isNaN(d + left)) {
        cells++;
        agreement += d * left;
        distance += d * d;
        residual += left * left;
        pulls[i] = clamp(last - values[i], MAX_PULL_SIGMAS * noise);
      }
    }
    double weight = weight();
    for (int i = 0; i < pulls.length; i++) {
      values[i] += weight * pulls[i];
    }
  }

  private double weight() {
    if (distance == 0) {
      return 0;
    }
    double removed = Math.min(1, residual / cells);
    double kept = 1 - (removed + Math.sqrt(removed)) / 2;
    return Math.max(0, Math.min(MAX_WEIGHT, (agreement + cells * kept) / distance - WEIGHT_BIAS));
  }

  private static double clamp(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }

  void store(Section state) {
    cells = state.field("cells", cells);
    agreement = state.field("agreement", agreement);
    distance = state.field("distance", distance);
    residual = state.field("residual", residual);
  }
}
