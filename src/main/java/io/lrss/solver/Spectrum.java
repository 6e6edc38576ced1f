package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.linalg.SymmetricEigen;

/** A matrix's singular values, read against those of white noise (the Marchenko-Pastur law). */
final class Spectrum {
  private final Kernels kernels;
  private final SymmetricEigen eigen;
  private final Matrix flipped = new Matrix();
  private final Matrix gram = new Matrix();
  private int shortSide;
  private int longSide;

  Spectrum(Kernels kernels) {
    this.kernels = kernels;
    this.eigen = new SymmetricEigen(kernels);
  }

  void measure(Matrix a) {
    shortSide = Math.min(a.rows(), a.cols());
    longSide = Math.max(a.rows(), a.cols());
    kernels.gram(a.rows() <= a.cols() ? flipped.transposeOf(a) : a, gram);
    eigen.decompose(gram, false);
  }

  double value(int k) {
    return Math.sqrt(Math.max(0, eigen.value(k)));
  }

  /** The noise that would give the median of the values left after the largest few. */
  double noise(int leftOut) {
    int count = shortSide - leftOut;
    double ratio = (double) count / (longSide - leftOut);
    // The median of the law, within 0.1% for every ratio.
    double expected = 1 - ratio / 3 - 0.0139 * ratio * ratio;
    double median = (value(leftOut + count / 2) + value(leftOut + (count - 1) / 2)) / 2;
    return median / Math.sqrt(expected * (longSide - leftOut));
  }

  /** The largest singular value that this much noise alone would have. */
  double edge(double noise) {
    return noise * (Math.sqrt(shortSide) + Math.sqrt(longSide));
  }

  /** The number of values above a level. */
  int above(double level) {
    int count = 0;
    while (count < shortSide && value(count) > level) {
      count++;
    }
    return count;
  }

  int size() {
    return shortSide;
  }
}
