package io.lrss.evaluation.denoising;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The best low-rank denoiser for white noise of a known size, under squared error: Gavish and
 * Donoho, "Optimal Shrinkage of Singular Values" (2017).
 */
final class OptimalShrinkage {
  private OptimalShrinkage() {}

  /** Each step from the first full window on, as the newest of its own centred window. */
  static DMatrixRMaj denoise(DMatrixRMaj noisy, int window, double sigma) {
    int n = noisy.numRows;
    DMatrixRMaj denoised = noisy.copy();
    double unit = sigma * Math.sqrt(Math.max(n, window));
    for (int t = window - 1; t < noisy.numCols; t++) {
      DMatrixRMaj y = CommonOps_DDRM.extract(noisy, 0, n, t + 1 - window, t + 1);
      double[] means =
          Arrays.stream(CommonOps_DDRM.sumRows(y, null).data).map(s -> s / window).toArray();
      for (int k = 0; k < y.getNumElements(); k++) {
        y.data[k] = (y.data[k] - means[k / window]) / unit;
      }
      DMatrixRMaj newest = newestColumn(y);
      for (int i = 0; i < n; i++) {
        denoised.set(i, t, means[i] + unit * newest.get(i));
      }
    }
    return denoised;
  }

  /** The shrunk matrix is F Y or Y F, with F a function of the Gram matrix of the short side. */
  private static DMatrixRMaj newestColumn(DMatrixRMaj y) {
    boolean wide = y.numRows <= y.numCols;
    DMatrixRMaj gram =
        wide ? CommonOps_DDRM.multTransB(y, y, null) : CommonOps_DDRM.multTransA(y, y, null);
    int size = gram.numRows;
    DMatrixRMaj input = new DMatrixRMaj(size, 1);
    if (wide) {
      CommonOps_DDRM.extractColumn(y, y.numCols - 1, input);
    } else {
      input.set(size - 1, 1);
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(gram)) {
      throw new IllegalStateException("the eigenvalues of a window did not converge");
    }
    double aspect = (double) size / Math.max(y.numRows, y.numCols);
    DMatrixRMaj output = new DMatrixRMaj(size, 1);
    for (int k = 0; k < size; k++) {
      DMatrixRMaj vector = eigen.getEigenVector(k);
      if (vector != null) {
        double share = keptShare(eigen.getEigenvalue(k).real, aspect);
        CommonOps_DDRM.addEquals(output, share * CommonOps_DDRM.dot(vector, input), vector);
      }
    }
    return wide ? output : CommonOps_DDRM.mult(y, output, null);
  }

  /** eta(y) / y for a squared singular value, with eta(y) = sqrt((y² - b - 1)² - 4 b) / y. */
  private static double keptShare(double squared, double aspect) {
    if (squared <= Math.pow(1 + Math.sqrt(aspect), 2)) {
      return 0;
    }
    return Math.sqrt(Math.max(0, Math.pow(squared - aspect - 1, 2) - 4 * aspect)) / squared;
  }
}
