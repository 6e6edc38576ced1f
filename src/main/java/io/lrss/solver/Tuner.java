package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** Learns a network's {@link Tuning} from its window, and decides when that is due. */
final class Tuner {
  /** Tuning is done again this many times for each turnover of the window. */
  private static final int TUNINGS_PER_WINDOW = 4;

  private final Window window;
  private final Differences differences;
  private final SingularSpectrum spectrum;
  private final NoiseEstimator noiseEstimator;

  Tuner(Kernels kernels, Window window, Differences differences) {
    this.window = window;
    this.differences = differences;
    this.spectrum = new SingularSpectrum(kernels);
    this.noiseEstimator = new NoiseEstimator(kernels, window, spectrum);
  }

  /**
   * Whether the earlier tuning may serve the window. A plain answer depends on its window alone.
   */
  boolean isStillValid(SolverSettings settings, Overlap overlap) {
    return !settings.plain()
        && overlap.age() * TUNINGS_PER_WINDOW < window.steps()
        && overlap.sameNodes()
        && overlap.estimate().tuning().describes(window.ranges());
  }

  /** Standardises the window as an earlier tuning says. */
  Tuning apply(SolverSettings settings, Tuning tuning) {
    window.shareCentre(tuning.sharedCentre());
    window.standardise(tuning.scales().each());
    differences.prepare(settings.correlation(), window);
    return tuning;
  }

  /** Tunes, all but the roughness, and leaves the window standardised with its gaps bridged. */
  Tuning tune(SolverSettings settings, @Nullable Overlap overlap) {
    // A matrix R mixes the sensors in their own units.
    boolean uniform = settings.plain() || settings.correlation().form() == Correlation.Form.MATRIX;
    Scales scales = uniform ? Scales.uniform(window) : Scales.of(window, noiseEstimator);
    standardise(scales, false);
    double noise = noiseEstimator.common();
    if (settings.statesWeights()) {
      // The noise is reported, but nothing depends on the share of weak components.
      differences.prepare(settings.correlation(), window);
      return new Tuning(scales, window.ranges(), false, noise, 2 * Tuning.LOW_RANK_BELOW, 1);
    }
    double weakShare = spectrum.measure(window.y()).weakShare(noise);
    if (spectrum.components(noise) == 0) {
      // Nothing stands out, and thresholding at the edge of the noise would leave no signal.
      weakShare = Math.max(weakShare, 2 * Tuning.LOW_RANK_BELOW);
    }
    if (overlap != null && !settings.plain()) {
      weakShare = (weakShare + overlap.estimate().tuning().weakShare()) / 2;
    }
    boolean shared =
        !settings.plain() && weakShare < Tuning.LOW_RANK_BELOW && tryOneCentre(scales, noise);
    differences.prepare(settings.correlation(), window);
    return new Tuning(scales, window.ranges(), shared, noise, weakShare, 1);
  }

  /**
   * A centre for each sensor also keeps the mean of its noise. Where the network's components
   * explain the sensors' levels as well as their changes, one centre for all is more accurate.
   */
  private boolean tryOneCentre(Scales scales, double noise) {
    int components = spectrum.components(noise);
    if (window.centreSpread(scales.each()) > 1e4 * noise || 2 * components > window.nodes()) {
      return false;
    }
    double before = spectrum.energyAfter(components);
    Matrix y = standardise(scales, true);
    // One more degree of freedom of noise for each sensor is expected; twice that is signal.
    if (spectrum.measure(y).energyAfter(components) - before < 2 * window.nodes() * noise * noise) {
      return true;
    }
    standardise(scales, false);
    return false;
  }

  private Matrix standardise(Scales scales, boolean sharedCentre) {
    window.shareCentre(sharedCentre);
    window.standardise(scales.each());
    window.interpolate();
    return window.y();
  }
}
