package io.lrss.evaluation.methods;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The eigendecomposition of a symmetric matrix.
 *
 * @param values the eigenvalues, ascending
 * @param vectors the eigenvectors, one a row, in the same order
 */
public record Spectrum(double[] values, DMatrixRMaj vectors) {
  /** Decomposes a symmetric matrix, which is left as it is. */
  public static Spectrum of(DMatrixRMaj symmetric) {
    int n = symmetric.numRows;
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!eigen.decompose(symmetric.copy())) {
      throw new ArithmeticException("the eigenvalues of a " + n + "-row matrix did not converge");
    }
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real))
            .mapToInt(k -> k)
            .toArray();
    double[] values = new double[n];
    DMatrixRMaj vectors = new DMatrixRMaj(n, n);
    for (int k = 0; k < n; k++) {
      values[k] = eigen.getEigenvalue(order[k]).real;
      System.arraycopy(eigen.getEigenVector(order[k]).data, 0, vectors.data, k * n, n);
    }
    return new Spectrum(values, vectors);
  }

  /** The eigenvectors of that many smallest eigenvalues, one a row. */
  public DMatrixRMaj lowest(int count) {
    return CommonOps_DDRM.extract(vectors, 0, count, 0, vectors.numCols);
  }

  double largest() {
    return values[values.length - 1];
  }

  /** The matrix with the same eigenvectors and a function of the eigenvalues. */
  public DMatrixRMaj map(DoubleUnaryOperator function) {
    DMatrixRMaj scaled = vectors.copy();
    CommonOps_DDRM.multRows(Arrays.stream(values).map(function).toArray(), scaled);
    return CommonOps_DDRM.multTransA(vectors, scaled, null);
  }
}
