package io.lrss.network.topology;

import io.lrss.network.state.Section;

/** The outcome of one sensor's latest test by the {@link DecouplingDetector}. */
final class DecouplingScore {
  private double retained = Double.NaN;
  private double score;

  /** The share of its usual correlation that the recent steps still show; NaN if unknown. */
  double retained() {
    return retained;
  }

  double score() {
    return score;
  }

  void set(double retained, double score) {
    this.retained = retained;
    this.score = score;
  }

  void store(Section state) {
    retained = state.field("retained", retained);
    score = state.field("score", score);
  }
}
