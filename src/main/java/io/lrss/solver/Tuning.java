package io.lrss.solver;

import io.lrss.linalg.Quantiles;
import java.util.stream.IntStream;

/**
 * What a network has learned about itself, from which its weights follow.
 *
 * <p>Gamma is 2 kappa sigma (√N + √M), so that kappa 1 cuts at the edge of the noise. That is right
 * for a few strong components on a floor of white noise. On most real networks the floor is partly
 * local signal, and the weak components just above it tell how much: the more of them, the lower
 * kappa. Alpha is a multiple of sigma² over the roughness, and falls with kappa for the same
 * reason.
 *
 * @param range each node's range when this was learned
 * @param sharedCentre whether all sensors are centred on one value, instead of each on its mean
 * @param noise the standardised noise
 * @param weakShare see {@link SingularSpectrum#weakShare}
 * @param roughness tr(D(Y)' L D(Y)) for each cell
 */
record Tuning(
    Scales scales,
    double[] range,
    boolean sharedCentre,
    double noise,
    double weakShare,
    double roughness) {
  /** The share of weak components under which a network counts as low rank, and is refitted. */
  static final double LOW_RANK_BELOW = 0.06;

  /** The most that alpha is, over sigma² / roughness. More gains little and converges slowly. */
  private static final double MAX_SMOOTHING = 0.6;

  /** A sensor whose range has moved by more than this factor is no longer the one described. */
  private static final double MAX_RANGE_RATIO = 4;

  /** Whether this still describes the same sensors, now with these ranges. */
  boolean describes(double[] ranges) {
    for (int i = 0; i < ranges.length; i++) {
      if (ranges[i] > MAX_RANGE_RATIO * range[i] || MAX_RANGE_RATIO * ranges[i] < range[i]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the sensors are a few patterns in one unit, on one floor of noise. How much each moves
   * then says where it lies in the network, and scaling that away would cost edges.
   */
  boolean isHomogeneous() {
    int rescaled = 0;
    for (double scale : scales.each()) {
      rescaled += Math.abs(Math.log(scale / scales.unit())) > Math.log(2) ? 1 : 0;
    }
    return isLowRank() && 10 * rescaled <= range.length;
  }

  boolean isLowRank() {
    return weakShare < LOW_RANK_BELOW;
  }

  Tuning withRoughness(double value) {
    return new Tuning(scales, range, sharedCentre, noise, weakShare, value);
  }

  /** The factor on sharpness that keeps a graph as dense as it was under an earlier tuning. */
  double rescaling(Overlap overlap) {
    double[] earlier = overlap.estimate().tuning().scales().each();
    double[] ratios =
        IntStream.range(0, range.length)
            .filter(i -> overlap.former()[i] >= 0)
            .mapToDouble(i -> scales.each()[i] / earlier[overlap.former()[i]])
            .toArray();
    return Math.pow(Quantiles.lowerMedian(ratios), 2);
  }

  /**
   * The weights for a window; whatever the settings state overrides what was learned.
   *
   * @param carryOver the norm of R
   */
  Regularization weights(SolverSettings settings, int steps, double carryOver) {
    double sigma =
        settings.noise().isPresent() ? settings.noise().getAsDouble() / scales.unit() : noise;
    boolean level = settings.fidelity() == Fidelity.LEVEL;
    boolean refit = isLowRank() && level && settings.gamma().isEmpty() && !settings.plain();
    double kappa =
        refit ? 1.1 - 6 * weakShare : Math.max(0.1, 0.04 / Math.max(weakShare, LOW_RANK_BELOW));
    // Noise alone has a roughness of 2 sigma²; a stated noise may claim more than there is.
    double alpha = Math.min(MAX_SMOOTHING, 3 * kappa) * Math.min(1, sigma * sigma / roughness);
    double gamma = 2 * kappa * sigma * SingularSpectrum.edge(range.length, steps);
    if (!level) {
      // Differences hold the slowest component this much more weakly than levels do.
      double slowest = Math.PI / (2 * steps);
      gamma *= (1 - carryOver) * (1 - carryOver) + carryOver * slowest * slowest;
    }
    return new Regularization(
        settings.fidelity(),
        settings.plain() ? Differences.Start.KEEP_FIRST : Differences.Start.DROP,
        settings.alpha().orElse(alpha),
        settings.gamma().isPresent() ? settings.gamma().getAsDouble() / scales.unit() : gamma,
        refit);
  }
}
