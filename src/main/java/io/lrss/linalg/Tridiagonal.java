package io.lrss.linalg;

import java.util.Arrays;

/** The eigenproblem of a symmetric tridiagonal matrix T. */
final class Tridiagonal {
  private static final int MAX_SWEEPS = 60;

  /** Under this size, QL steps find the eigenvalues sooner. */
  private static final int MIN_LAGUERRE_SIZE = 20;

  private final Kernels kernels;
  private final LaguerreEigenvalues laguerre;
  private final Matrix rotated = new Matrix();
  private final Matrix upward = new Matrix();
  private double[] givenDiagonal = new double[0];
  private double[] givenOffDiagonal = givenDiagonal;
  private double[] diagonal = givenDiagonal;
  private double[] offDiagonal = givenDiagonal;
  private double[] cosines = givenDiagonal;
  private double[] sines = givenDiagonal;
  private double[] values = givenDiagonal;
  private double[] pivots = givenDiagonal;
  private double[] lengths = givenDiagonal;
  private int[] order = new int[0];
  private double[] twists = givenDiagonal;
  private int size;

  /** The rounding error of an entry. */
  private double negligible;

  Tridiagonal(Kernels kernels) {
    this.kernels = kernels;
    this.laguerre = new LaguerreEigenvalues(kernels);
  }

  /** Takes a size; the caller then sets every row. */
  void resize(int rows) {
    size = rows;
    if (diagonal.length < size) {
      givenDiagonal = new double[size];
      givenOffDiagonal = new double[size];
      diagonal = new double[size];
      offDiagonal = new double[size];
      cosines = new double[size];
      sines = new double[size];
      values = new double[Matrix.padded(size)];
      pivots = new double[values.length];
      lengths = new double[values.length];
      order = new int[size];
      twists = new double[values.length];
    }
  }

  /** Sets T(row, row) and T(row, row + 1), which is 0 for the last row. */
  void set(int row, double onDiagonal, double toItsRight) {
    givenDiagonal[row] = onDiagonal;
    givenOffDiagonal[row] = toItsRight;
  }

  /** Finds the eigenvalues. */
  void decompose() {
    double largest = 0;
    for (int i = 0; i < size; i++) {
      largest = Math.max(largest, Math.abs(givenDiagonal[i]) + Math.abs(givenOffDiagonal[i]));
    }
    if (!Double.isFinite(largest)) {
      throw new ArithmeticException("eigenvalues did not converge: the matrix is not finite");
    }
    negligible = Math.max(Math.ulp(largest), 1e-145);
    if (size >= MIN_LAGUERRE_SIZE && largest > negligible) {
      laguerre.find(givenDiagonal, givenOffDiagonal, size, largest, values);
    } else {
      diagonalise(false);
      sort();
    }
  }

  private void sort() {
    for (int k = 0; k < size; k++) {
      int at = k;
      for (; at > 0 && values[at - 1] < diagonal[k]; at--) {
        order[at] = order[at - 1];
        values[at] = values[at - 1];
      }
      order[at] = k;
      values[at] = diagonal[k];
    }
  }

  /** The k-th largest eigenvalue, from 0. */
  double value(int k) {
    return values[k];
  }

  /** As {@link SymmetricEigen#leadingVectors}. */
  void leadingVectors(int count, double accuracy, Matrix out) {
    out.zero(size, count);
    boolean separated = true;
    for (int k = 0; k < Math.min(count, size - 1); k++) {
      // An eigenvector that is found on its own is off by about the rounding error over its gap.
      separated &= (values[k] - values[k + 1]) * accuracy > 4 * negligible;
    }
    if (separated) {
      factorFromBothEnds(count, out);
      solveFromTwists(count, out);
      return;
    }
    rotated.zero(size, size);
    for (int i = 0; i < size; i++) {
      rotated.set(i, i, 1);
    }
    diagonalise(true);
    sort();
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < size; i++) {
        out.set(i, k, rotated.get(order[k], i));
      }
    }
  }

  /**
   * Eliminates T - value I downwards and upwards for each value, keeping the multipliers, and finds
   * the row where the two meet with the smallest pivot: the twisted factorisation of Parlett and
   * Dhillon. Each row is done for all values at once, so that their divisions overlap.
   */
  private void factorFromBothEnds(int count, Matrix downward) {
    int stride = downward.stride();
    double[] down = downward.data();
    double[] up = upward.resize(size, count).data();
    double[] carried = pivots;
    double[] smallest = lengths;
    double tiny = negligible * 1e-10;
    Arrays.fill(carried, 0);
    for (int i = 0; i < size; i++) {
      System.arraycopy(carried, 0, up, i * stride, stride);
      kernels.eliminateRow(
          givenDiagonal[i], givenOffDiagonal[i], tiny, values, carried, down, i * stride, stride);
    }
    Arrays.fill(smallest, Double.POSITIVE_INFINITY);
    for (int i = size - 1; i >= 0; i--) {
      double a = givenDiagonal[i];
      double b = i > 0 ? givenOffDiagonal[i - 1] : 0;
      kernels.markLeast(a, values, carried, up, i * stride, stride, i, smallest, twists);
      kernels.eliminateRow(a, b, tiny, values, carried, up, i * stride, stride);
      // The padding of the result stays zero.
      Arrays.fill(down, i * stride + count, (i + 1) * stride, 0);
    }
  }

  /** Each vector is 1 at its twist, and a running product of multipliers on either side. */
  private void solveFromTwists(int count, Matrix out) {
    int stride = out.stride();
    double[] z = out.data();
    double[] up = upward.data();
    for (int k = 0; k < count; k++) {
      int twist = ((int) twists[k]) * stride + k;
      double sum = 1;
      double entry = 1;
      for (int at = twist - stride; at >= 0; at -= stride) {
        entry = Math.abs(entry) < 1e-100 ? 0 : entry * z[at];
        z[at] = entry;
        sum += entry * entry;
      }
      entry = 1;
      z[twist] = entry;
      for (int at = twist + stride; at < size * stride; at += stride) {
        entry = Math.abs(entry) < 1e-100 ? 0 : entry * up[at];
        z[at] = entry;
        sum += entry * entry;
      }
      lengths[k] = 1 / Math.sqrt(sum);
    }
    out.scaleColumns(lengths);
  }

  /** QL steps with implicit Wilkinson shifts. */
  private void diagonalise(boolean withVectors) {
    System.arraycopy(givenDiagonal, 0, diagonal, 0, size);
    System.arraycopy(givenOffDiagonal, 0, offDiagonal, 0, size);
    for (int low = 0; low < size; low++) {
      for (int sweeps = 0; ; sweeps++) {
        int high = low;
        while (high + 1 < size && !(Math.abs(offDiagonal[high]) <= negligible)) {
          high++;
        }
        if (high == low) {
          break;
        }
        if (sweeps == MAX_SWEEPS) {
          throw new ArithmeticException("eigenvalues did not converge: the matrix is not finite");
        }
        int last = sweep(low, high);
        if (withVectors) {
          kernels.rotateRows(rotated, last, high, cosines, sines);
        }
      }
    }
  }

  /**
   * One shifted QL step on the block from low to high, chasing the bulge upwards. Returns the row
   * of its last rotation.
   */
  private int sweep(int low, int high) {
    double ratio = (diagonal[low + 1] - diagonal[low]) / (2 * offDiagonal[low]);
    double root = Math.copySign(Math.sqrt(ratio * ratio + 1), ratio);
    double pivot = diagonal[high] - diagonal[low] + offDiagonal[low] / (ratio + root);
    double sine = 1;
    double cosine = 1;
    double moved = 0;
    for (int i = high - 1; i >= low; i--) {
      double bulge = sine * offDiagonal[i];
      double kept = cosine * offDiagonal[i];
      double square = bulge * bulge + pivot * pivot;
      double radius = Math.sqrt(square);
      offDiagonal[i + 1] = radius;
      if (square < 1e-300) {
        diagonal[i + 1] -= moved;
        offDiagonal[high] = 0;
        return i + 1;
      }
      // Each rotation waits for the last one's pivot, so the slow root is kept out of that chain.
      double inverse = 1 / square;
      sine = bulge * inverse * radius;
      cosine = pivot * inverse * radius;
      double below = diagonal[i + 1] - moved;
      double mixed = (diagonal[i] - below) * bulge + 2 * kept * pivot;
      moved = bulge * inverse * mixed;
      diagonal[i + 1] = below + moved;
      pivot = pivot * inverse * mixed - kept;
      cosines[i] = cosine;
      sines[i] = sine;
    }
    diagonal[low] -= moved;
    offDiagonal[low] = pivot;
    offDiagonal[high] = 0;
    return low;
  }
}
