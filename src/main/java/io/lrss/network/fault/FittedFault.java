package io.lrss.network.fault;

/**
 * A signature that fits a sensor's latest rows from some onset on. Its evidence is a log likelihood
 * ratio against the sensor being right.
 *
 * @param onset the position in the history of its first step or block
 * @param error the typical error since then, with its usual sign
 * @param z that error, in the residuals' usual scales
 * @param jump how far the residual jumped at the onset
 * @param onsetEvidence from the onset alone. A jump speaks for itself, also without neighbours.
 * @param laterEvidence from the rows since then
 */
record FittedFault(
    Signature signature,
    int onset,
    double error,
    double z,
    double jump,
    double onsetEvidence,
    double laterEvidence) {
  /** Of the onset, for a fault to count as abrupt. */
  private static final double ABRUPT_EVIDENCE = 8;

  Signature.Form form() {
    return signature.form();
  }

  double evidence() {
    return onsetEvidence + laterEvidence;
  }

  /** For choosing between forms: the evidence, less the cost of what was fitted. */
  double merit() {
    // Far from zero, a factor near 1 is an offset by another name.
    boolean slight = form() == Signature.Form.GAIN && Math.abs(signature.slope()) < 0.1;
    return evidence() * (form() == Signature.Form.ERRATIC || slight ? 0.6 : 1) - form().cost;
  }

  boolean isAbrupt() {
    return onsetEvidence > ABRUPT_EVIDENCE;
  }

  /** Whether it began at one step, if not so plainly. */
  boolean isStep() {
    return isAbrupt() || (onsetEvidence > ABRUPT_EVIDENCE / 3 && jump / error > 0.6);
  }

  /** The steps or blocks since the onset, that one included. */
  int length() {
    return TrustedHistory.LENGTH - onset;
  }
}
