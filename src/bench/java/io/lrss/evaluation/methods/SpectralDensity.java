package io.lrss.evaluation.methods;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A Hermitian spectral density matrix at each of a few frequencies.
 *
 * @param real the real parts, which are symmetric
 * @param imaginary the imaginary parts, which are antisymmetric
 */
record SpectralDensity(DMatrixRMaj[] real, DMatrixRMaj[] imaginary) {
  /** Past this many widths the lag window is below 1e-9. */
  private static final double REACH = 4.6;

  /**
   * The Blackman-Tukey estimate with the lag window exp(-(lag/width)²), for readings scaled to unit
   * variance. Real series mirror their spectrum, so the frequencies lie evenly from 0 to π.
   */
  static SpectralDensity of(DMatrixRMaj readings, double width, int frequencies) {
    DMatrixRMaj y = Matrices.centredRows(readings);
    int n = y.numRows;
    int m = y.numCols;
    double[] scales = new double[n];
    for (int i = 0; i < n; i++) {
      double norm = Math.sqrt(Matrices.KERNELS.dot(y.data, i * m, y.data, i * m, m));
      scales[i] = norm > 0 ? 1 / norm : 0;
    }
    CommonOps_DDRM.multRows(scales, y);
    DMatrixRMaj[] real = new DMatrixRMaj[frequencies];
    DMatrixRMaj[] imaginary = new DMatrixRMaj[frequencies];
    for (int f = 0; f < frequencies; f++) {
      real[f] = Matrices.gram(y);
      imaginary[f] = new DMatrixRMaj(n, n);
    }
    for (int lag = 1; lag < m && lag <= REACH * width; lag++) {
      DMatrixRMaj later = CommonOps_DDRM.extract(y, 0, n, lag, m);
      DMatrixRMaj earlier = CommonOps_DDRM.extract(y, 0, n, 0, m - lag);
      DMatrixRMaj forward = Matrices.times(later, Matrices.transposed(earlier));
      DMatrixRMaj even = Matrices.sum(1, forward, 1, Matrices.transposed(forward));
      DMatrixRMaj odd = Matrices.sum(2, forward, -1, even);
      double window = Math.exp(-Math.pow(lag / width, 2));
      for (int f = 0; f < frequencies; f++) {
        double angle = lag * Math.PI * (f + 0.5) / frequencies;
        CommonOps_DDRM.addEquals(real[f], window * Math.cos(angle), even);
        CommonOps_DDRM.addEquals(imaginary[f], -window * Math.sin(angle), odd);
      }
    }
    return new SpectralDensity(real, imaginary);
  }

  int frequencies() {
    return real.length;
  }

  int sensors() {
    return real[0].numRows;
  }
}
