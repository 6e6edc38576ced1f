package io.lrss.evaluation.denoising;

import org.ejml.data.DMatrixRMaj;

/** The exponential moving average at its best: each sensor's weight is tuned on the truth. */
final class MovingAverage {
  private static final int WEIGHTS_TRIED = 50;

  private MovingAverage() {}

  /** Each sensor smoothed with the weight that has the least error from step {@code from} on. */
  static DMatrixRMaj best(DMatrixRMaj noisy, DMatrixRMaj truth, int from) {
    DMatrixRMaj best = noisy.copy();
    double[] smoothed = new double[noisy.numCols];
    for (int i = 0; i < noisy.numRows; i++) {
      double least = Double.POSITIVE_INFINITY;
      for (int k = 1; k <= WEIGHTS_TRIED; k++) {
        double average = noisy.get(i, 0);
        double error = 0;
        for (int t = 0; t < smoothed.length; t++) {
          average += (noisy.get(i, t) - average) * k / WEIGHTS_TRIED;
          smoothed[t] = average;
          error += t < from ? 0 : Math.pow(average - truth.get(i, t), 2);
        }
        if (error < least) {
          least = error;
          System.arraycopy(smoothed, 0, best.data, i * smoothed.length, smoothed.length);
        }
      }
    }
    return best;
  }
}
