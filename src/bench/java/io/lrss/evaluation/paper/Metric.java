package io.lrss.evaluation.paper;

/** The paper's six measures. An edge is a weight above 1e-4. */
public enum Metric {
  /** The harmonic mean of precision and recall. */
  F("F"),
  /** The share of learned edges that are true. */
  PRECISION("precision"),
  /** The share of true edges that were learned. */
  RECALL("recall"),
  /** Normalised mutual information between the true and the learned split into edges and others. */
  NMI("NMI"),
  /** Graph structure error: the relative error of the Laplacian. */
  GSE("GSE"),
  /** Low-rank component error: the relative error of the signal. */
  LCE("LCE");

  private final String label;

  Metric(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }
}
