package io.lrss.network.fault;

import static io.lrss.network.fault.Residuals.SPAN;
import static io.lrss.network.fault.StandardisedBlocks.clamp;

import io.lrss.network.fault.Signature.Form;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Weighs a signature against the sensor being right, by a composite likelihood: Student's t for the
 * residuals, for their changes over a step and over a span, and for the onset. Those overlap, and
 * neighbouring rows are not independent, so each part has a weight.
 */
final class LikelihoodRatio {
  /** Rows that a fault must have lasted. Shorter ones are spikes. */
  static final int MIN_ROWS = 4;

  static final double LEVEL_WEIGHT = 1.5;
  private static final double STEP_WEIGHT = 0.16;
  private static final double SPAN_WEIGHT = 0.13;
  private static final double JUMP_WEIGHT = 1.2;
  private static final double CONTRAST_WEIGHT = 0.45;
  private static final double OWN_CONTRAST_WEIGHT = 0.1;

  /** An onset counts for half once this many rows bear it out. */
  private static final double HALF_ONSET_ROWS = 0.7;

  private static final double DEGREES_OF_FREEDOM = 4;
  private static final double EXPONENT = (DEGREES_OF_FREEDOM + 1) / 2;

  /** One change multiplies the odds by at most this, so that one event cannot make a pattern. */
  private static final double MAX_CHANGE_RATIO = 2.5;

  /** A larger residual is no surer to be a fault: floods and jams reach any size. */
  private static final double MAX_SCALES = 14;

  private static final double MAX_DELAY_MISFIT = 0.65;
  private static final double MAX_DELAY_BIAS = 0.8;

  private final double[] errors = new double[TrustedHistory.LENGTH];

  /** The negative log density at so many scales, less that at none. */
  static double surprise(double z) {
    return EXPONENT * Math.log(1 + z * z / DEGREES_OF_FREEDOM);
  }

  /** How many independent residuals so many rows are worth. */
  static double worth(Residuals rows, int count) {
    return count / (count + 3.0)
        + count / (2.0 * rows.reference.fit().correlationSteps() + (rows.blocks ? 4 : 16));
  }

  /** The t densities' ratio, before the exponent, which saves a logarithm for each row. */
  private static double ratio(double value, double error, double scale) {
    double base = DEGREES_OF_FREEDOM * scale * scale;
    double ratio = (base + value * value) / (base + (value - error) * (value - error));
    return Double.isNaN(ratio) ? 1 : ratio;
  }

  /**
   * Null if the signature does not hold at the newest rows.
   *
   * @param extra evidence that the residuals do not show
   */
  @Nullable FittedFault weigh(Residuals rows, Signature signature, int onset, double extra) {
    int n = rows.size;
    Arrays.fill(errors, 0, onset, 0);
    for (int i = onset; i < n; i++) {
      errors[i] = signature.error(rows, i);
    }
    double recent = 1;
    for (int i = n - 3; i < n; i++) {
      recent *= ratio(rows.residual[i], errors[i], rows.scale[i]);
    }
    if (signature.form().isLinear() && recent < 0.8) {
      return null;
    }
    double level = 1;
    double sum = 0;
    double squares = 0;
    double z = 0;
    double sizes = 0;
    double before = 0;
    double after = 0;
    int count = 0;
    for (int i = onset; i < n; i++) {
      double error = errors[i];
      if (!Double.isNaN(error)) {
        count++;
        sum += error;
        squares += error * error;
        sizes += Math.abs(error);
        before += Math.abs(rows.residual[i]);
        after += Math.abs(rows.residual[i] - error);
        z += Math.abs(error) / rows.scale[i];
        level *=
            ratio(rows.residual[i], error, Math.max(rows.scale[i], Math.abs(error) / MAX_SCALES));
      }
    }
    // Some delay fits a part of any error, and until the signal has turned, all of an offset.
    boolean delayHolds =
        after < MAX_DELAY_MISFIT * before && Math.abs(sum) < MAX_DELAY_BIAS * sizes;
    if (count < MIN_ROWS || (signature.form() == Form.DELAY && !delayHolds)) {
      return null;
    }
    double later = extra + LEVEL_WEIGHT * EXPONENT * Math.log(level) / count * worth(rows, count);
    double atOnset = 0;
    if (!rows.blocks) {
      double roughness = roughness(rows, onset);
      later += changes(rows, onset, roughness);
      atOnset =
          onset == 0
              ? 0
              : onset(rows, signature.form(), onset, roughness) * count / (count + HALF_ONSET_ROWS);
    }
    double jump = onset == 0 ? 0 : rows.change(onset);
    return new FittedFault(
        signature,
        rows.at[onset],
        Math.copySign(Math.sqrt(squares / count), sum),
        z / count,
        jump,
        atOnset,
        later);
  }

  /** How much livelier than usual the sensor is even without the error. That widens the scales. */
  private double roughness(Residuals rows, int onset) {
    double sum = 0;
    int count = 0;
    for (int i = Math.max(1, onset - 24); i < rows.size; i++) {
      double z = Math.abs(rows.change(i) - errors[i] + errors[i - 1]) / rows.stepScale[i];
      if (i != onset && !Double.isNaN(z)) {
        sum += z;
        count++;
      }
    }
    return Math.max(1, sum / Math.max(1, count));
  }

  private double changes(Residuals rows, int onset, double roughness) {
    double steps = 1;
    double spans = 1;
    for (int i = onset + 1; i < rows.size; i++) {
      steps *=
          bounded(ratio(rows.change(i), errors[i] - errors[i - 1], rows.stepScale[i] * roughness));
      if (i >= onset + SPAN) {
        spans *=
            bounded(
                ratio(
                    rows.residual[i] - rows.residual[i - SPAN],
                    errors[i] - errors[i - SPAN],
                    rows.spanScale[i] * roughness));
      }
    }
    return EXPONENT
        * rows.scales.independence()
        * (STEP_WEIGHT * Math.log(steps) + SPAN_WEIGHT * Math.log(spans));
  }

  private static double bounded(double ratio) {
    return clamp(ratio, 1 / MAX_CHANGE_RATIO, MAX_CHANGE_RATIO);
  }

  private double onset(Residuals rows, Form form, int onset, double roughness) {
    double scale = rows.stepScale[onset] * roughness;
    double jump = EXPONENT * Math.log(ratio(rows.change(onset), errors[onset], scale));
    double evidence = JUMP_WEIGHT * Math.min(jump, ownJump(rows, onset, scale));
    if (onset >= 16 && form.isLinear() && form != Form.DRIFT) {
      double sign = Math.signum(errors[onset + 2] + errors[onset + 3]);
      double ofResidual = contrast(rows.residual, rows.size, onset, sign, 0.3 * rows.levelScale);
      double ofReading = contrast(rows.reading, rows.size, onset, sign, 0.1 * rows.sd);
      evidence +=
          CONTRAST_WEIGHT * ofResidual + OWN_CONTRAST_WEIGHT * Math.min(ofReading, 2 * ofResidual);
    }
    return evidence;
  }

  /** A jump of the residual counts only as far as the sensor made it, and not its neighbours. */
  static double ownJump(Residuals rows, int row, double scale) {
    double own = (rows.reading[row] - rows.reading[row - 1]) * Math.signum(rows.change(row));
    return surprise(Math.max(0, own) / (0.7 * scale));
  }

  /**
   * How far the values after the onset lie from those before it, in their own spreads. It is what
   * the eye sees of a step, also of one that takes two or three readings.
   */
  private static double contrast(double[] values, int size, int onset, double sign, double floor) {
    int first = Math.max(0, onset - 49);
    int end = Math.min(size, onset + 25);
    double before = mean(values, first, onset - 1);
    double after = mean(values, onset + 1, end);
    double spread = 0.6 * spread(values, first, onset - 1) + 0.4 * spread(values, onset + 1, end);
    int count = end - onset - 1;
    return surprise(Math.max(0, (after - before) * sign) / (spread + floor)) * count / (count + 4);
  }

  static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum / (to - from);
  }

  /** The mean distance from the mean. */
  static double spread(double[] values, int from, int to) {
    double mean = mean(values, from, to);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.abs(values[i] - mean);
    }
    return sum / (to - from);
  }
}
