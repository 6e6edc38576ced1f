package io.lrss.solver;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * What a network has learned about itself, from which its weights follow. Arrays are by node.
 *
 * @param unit the scale of a typical sensor
 * @param scale each sensor's own amount of one standardised unit
 * @param emphasis the factor on each node's changes in the smoothness term
 * @param range each sensor's range when this was learned
 * @param noise the standardised noise
 * @param roughness tr(D(Y)' L D(Y)) for each cell
 * @param lowRank whether the readings are a few strong components on a floor of white noise
 */
record Tuning(
    double unit,
    double[] scale,
    double[] emphasis,
    double[] range,
    double noise,
    double roughness,
    boolean lowRank) {

  /** A sensor whose range has moved by more than this factor is no longer the one described. */
  private static final double DRIFT = 4;

  /** Whether this still describes the same sensors, now with these ranges. */
  boolean describes(double[] ranges) {
    for (int i = 0; i < ranges.length; i++) {
      if (ranges[i] > DRIFT * range[i] || DRIFT * ranges[i] < range[i]) {
        return false;
      }
    }
    return true;
  }

  /** The factor on sharpness that keeps a graph as dense as it was under an earlier tuning. */
  double rescaling(Overlap overlap) {
    Tuning earlier = overlap.estimate().tuning();
    if (earlier.scale == scale) {
      return 1;
    }
    double[] ratios =
        IntStream.range(0, scale.length)
            .filter(i -> overlap.former()[i] >= 0)
            .mapToDouble(
                i -> {
                  int was = overlap.former()[i];
                  return scale[i] / earlier.scale[was] * earlier.emphasis[was] / emphasis[i];
                })
            .toArray();
    double ratio = Tuner.median(ratios);
    return ratio * ratio;
  }

  Tuning withRoughness(double value) {
    return new Tuning(unit, scale, emphasis, range, noise, value, lowRank);
  }

  /** The weights for a window; whatever the settings state overrides what was learned. */
  Weights weights(SolverSettings settings, int steps, double carryOver) {
    double sigma = sigma(settings);
    double alpha =
        settings
            .alpha()
            .orElse(Math.min(X.ACAP, (lowRank ? X.AL : X.A) * sigma * sigma / roughness));
    double gamma =
        2 * (lowRank ? X.KL : X.K) * sigma * (Math.sqrt(scale.length) + Math.sqrt(steps));
    if (settings.fidelity() == Fidelity.DIFFERENCE) {
      // Differences hold the slowest component this much more weakly than levels do.
      double slowest = Math.PI / (2 * steps);
      gamma *= (1 - carryOver) * (1 - carryOver) + carryOver * slowest * slowest;
    }
    boolean stated = settings.gamma().isPresent();
    return new Weights(
        settings.fidelity(),
        Tuner.start(settings),
        alpha,
        stated ? settings.gamma().getAsDouble() / unit : gamma,
        (lowRank || X.FIRM > 0)
            && !stated
            && !settings.plain()
            && settings.fidelity() == Fidelity.LEVEL,
        emphasis);
  }

  /** The standardised noise, stated or learned. */
  double sigma(SolverSettings settings) {
    return settings.noise().isPresent() ? settings.noise().getAsDouble() / unit : noise;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(unit);
    Stored.write(out, scale);
    Stored.write(out, emphasis);
    Stored.write(out, range);
    out.writeDouble(noise);
    out.writeDouble(roughness);
    out.writeBoolean(lowRank);
  }

  static Tuning read(DataInput in) throws IOException {
    return new Tuning(
        in.readDouble(),
        Stored.doubles(in),
        Stored.doubles(in),
        Stored.doubles(in),
        in.readDouble(),
        in.readDouble(),
        in.readBoolean());
  }
}
