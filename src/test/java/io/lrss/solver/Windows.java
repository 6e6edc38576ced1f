package io.lrss.solver;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** Readings for the solver's tests, and ways to compare answers. */
final class Windows {
  private Windows() {}

  /** Waves along a line of sensors, with wandering amplitudes, plus white noise. */
  static DMatrixRMaj waves(long seed, int sensors, int steps, int rank, double noise) {
    Random random = new Random(seed);
    Random noises = new Random(~seed);
    double[] amplitude = new double[rank];
    DMatrixRMaj y = new DMatrixRMaj(sensors, steps);
    for (int t = 0; t < steps; t++) {
      for (int k = 0; k < rank; k++) {
        amplitude[k] = 0.95 * amplitude[k] + random.nextGaussian() / (1 + 0.3 * k);
      }
      for (int i = 0; i < sensors; i++) {
        double value = noise * noises.nextGaussian();
        for (int k = 0; k < rank; k++) {
          value += amplitude[k] * Math.cos(Math.PI * (k + 1) * (i + 0.5) / sensors);
        }
        y.set(i, t, value);
      }
    }
    return y;
  }

  /** A copy with a share of the cells missing, but never those of the first step. */
  static DMatrixRMaj withGaps(DMatrixRMaj y, long seed, double share) {
    Random random = new Random(seed);
    DMatrixRMaj gappy = y.copy();
    for (int k = 0; k < y.getNumElements(); k++) {
      if (k % y.numCols > 0 && random.nextDouble() < share) {
        gappy.data[k] = Double.NaN;
      }
    }
    return gappy;
  }

  static DMatrixRMaj columns(DMatrixRMaj y, int from, int count) {
    return CommonOps_DDRM.extract(y, 0, y.numRows, from, from + count);
  }

  /** |actual - expected| / |expected|. */
  static double error(DMatrixRMaj actual, DMatrixRMaj expected) {
    return NormOps_DDRM.normF(CommonOps_DDRM.subtract(actual, expected, null))
        / NormOps_DDRM.normF(expected);
  }
}
