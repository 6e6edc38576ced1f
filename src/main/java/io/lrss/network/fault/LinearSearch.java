package io.lrss.network.fault;

import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.fault.Signature.Form;
import java.util.function.ObjIntConsumer;

/**
 * Finds the onset and the size at which each signature that fixes an error fits best, by weighted
 * least squares on the residuals and their changes. Sums that run back from the newest row give
 * every onset in one pass.
 */
final class LinearSearch {
  /** Hours are among them at the usual lengths of a step. Negative ones are early clocks. */
  private static final int[] DELAYS = {
    1, 2, 3, 4, 6, 8, 12, 16, 24, -1, -2, -3, -4, -6, -8, -12, -16, -24
  };

  /** Of a change after the onset, beside the one at it. */
  private static final double CHANGE_WEIGHT = 0.3;

  /** A smaller fall of the weighted squares is not worth weighing. */
  private static final double MIN_REDUCTION = 8;

  /** That a line in time or a delay must have lasted. */
  private static final int MIN_PATTERN_ROWS = 16;

  private final double[] levelWeights = new double[TrustedHistory.LENGTH];
  private final double[] changeWeights = new double[TrustedHistory.LENGTH];

  /** The best fit of one form so far. */
  private static final class Best {
    double reduction = MIN_REDUCTION;
    int onset = -1;
    double size;
    double slope;

    void offer(double newReduction, int row, double newSize, double newSlope) {
      if (newReduction > reduction) {
        reduction = newReduction;
        onset = row;
        size = newSize;
        slope = newSlope;
      }
    }

    void report(Form form, ObjIntConsumer<Signature> out) {
      if (onset >= 0) {
        out.accept(new Signature(form, size, slope), onset);
      }
    }
  }

  /** Reports each form's best signature with its onset, which lies from row first to row last. */
  void search(Residuals rows, int first, int last, boolean delays, ObjIntConsumer<Signature> out) {
    double independence = 2 / (rows.reference.fit().correlationSteps() + 4.0);
    for (int i = first; i < rows.size; i++) {
      levelWeights[i] = independence / (rows.scale[i] * rows.scale[i]);
      changeWeights[i] = i == 0 || rows.blocks ? 0 : 1 / (rows.stepScale[i] * rows.stepScale[i]);
    }
    offsetsAndGains(rows, first, last, out);
    drifts(rows, first, Math.min(last, rows.size - MIN_PATTERN_ROWS), out);
    if (delays && !rows.neighbours().isEmpty()) {
      delays(rows, first, last, out);
    }
  }

  /** The normal equations of a constant (1) and of the prediction about its mean (p). */
  private void offsetsAndGains(Residuals rows, int first, int last, ObjIntConsumer<Signature> out) {
    Best offset = new Best();
    Best gain = new Best();
    Best aboutLevel = new Best();
    double mean = rows.reference.mean();
    double aboveZero = mean - rows.zero;
    double sum11 = 0;
    double sum1p = 0;
    double sumPp = 0;
    double sum1r = 0;
    double sumPr = 0;
    for (int i = rows.size - 1; i >= first; i--) {
      double p = rows.prediction[i] - mean;
      double weight = levelWeights[i];
      sum11 += weight;
      sum1p += weight * p;
      sumPp += weight * p * p;
      sum1r += weight * rows.residual[i];
      sumPr += weight * p * rows.residual[i];
      double jumpWeight = changeWeights[i];
      double change = i == 0 ? 0 : rows.change(i);
      if (i <= last) {
        double a11 = sum11 + jumpWeight;
        double a1p = sum1p + jumpWeight * p;
        double app = sumPp + jumpWeight * p * p;
        double b1 = sum1r + jumpWeight * change;
        double bp = sumPr + jumpWeight * p * change;
        double size = b1 / a11;
        offset.offer(size * b1, i, size, 0);
        double moment = bp + aboveZero * b1;
        double slope = moment / (app + aboveZero * (2 * a1p + aboveZero * a11));
        gain.offer(slope * moment, i, -rows.zero * slope, slope);
        double determinant = a11 * app * (1 + 1e-6) - a1p * a1p;
        if (i <= rows.size - 12 && determinant > 0) {
          size = (app * b1 - a1p * bp) / determinant;
          slope = (a11 * bp - a1p * b1) / determinant;
          aboutLevel.offer(size * b1 + slope * bp, i, size - slope * mean, slope);
        }
      }
      double move = i == 0 ? 0 : rows.prediction[i] - rows.prediction[i - 1];
      sumPp += CHANGE_WEIGHT * jumpWeight * move * move;
      sumPr += CHANGE_WEIGHT * jumpWeight * move * change;
    }
    offset.report(Form.OFFSET, out);
    if (!rows.neighbours().isEmpty()) {
      gain.report(Form.GAIN, out);
      aboutLevel.report(Form.GAIN_ABOUT_LEVEL, out);
    }
  }

  private void drifts(Residuals rows, int first, int last, ObjIntConsumer<Signature> out) {
    Best drift = new Best();
    double sum11 = 0;
    double sum1t = 0;
    double sumTt = 0;
    double sum1r = 0;
    double sumTr = 0;
    for (int i = rows.size - 1; i >= first; i--) {
      double t = rows.at[i] - NEWEST;
      double weight = levelWeights[i];
      sum11 += weight;
      sum1t += weight * t;
      sumTt += weight * t * t;
      sum1r += weight * rows.residual[i];
      sumTr += weight * t * rows.residual[i];
      if (i <= last) {
        double moment = sumTr - t * sum1r;
        double slope = moment / (sumTt - 2 * t * sum1t + t * t * sum11);
        drift.offer(slope * moment, i, -t * slope, slope);
      }
      if (i > 0) {
        int steps = rows.at[i] - rows.at[i - 1];
        sumTt += CHANGE_WEIGHT * changeWeights[i] * steps * steps;
        sumTr += CHANGE_WEIGHT * changeWeights[i] * steps * rows.change(i);
      }
    }
    drift.report(Form.DRIFT, out);
  }

  private void delays(Residuals rows, int first, int last, ObjIntConsumer<Signature> out) {
    Best best = new Best();
    for (int delay : DELAYS) {
      int lastOnset = Math.min(last, rows.size - MIN_PATTERN_ROWS + Math.min(0, delay));
      double reduction = 0;
      double later = Double.NaN;
      for (int i = rows.size - 1; i >= first; i--) {
        int t = rows.at[i] - delay;
        double error = t < 0 || t > NEWEST ? Double.NaN : rows.predictionAt[t] - rows.prediction[i];
        if (!Double.isNaN(error)) {
          reduction += levelWeights[i] * error * (2 * rows.residual[i] - error);
          if (!Double.isNaN(later)) {
            double change = later - error;
            reduction +=
                CHANGE_WEIGHT * changeWeights[i + 1] * change * (2 * rows.change(i + 1) - change);
          }
          if (i <= lastOnset) {
            best.offer(reduction, i, delay, 0);
          }
        }
        later = error;
      }
    }
    best.report(Form.DELAY, out);
  }
}
