package io.lrss.linalg;

import java.util.Arrays;

/**
 * All eigenvalues of a symmetric tridiagonal matrix, side by side. Sturm counts keep a bracket
 * about each, and Laguerre's iteration closes in on one once no other lies between. Unlike the
 * rotations of a QL step, the evaluations do not wait for one another, and so fill whole vectors.
 */
final class LaguerreEigenvalues {
  /** For a matrix that is scaled to a largest row of about 1. */
  private static final double TOLERANCE = 0x1p-52;

  /** Keeps zero times infinity out of the elimination, and moves no eigenvalue. */
  private static final double MIN_SQUARE = 1e-40;

  /** Far more than bisection alone would take. */
  private static final int MAX_ROUNDS = 200;

  private final Kernels kernels;
  private double[] diagonal = new double[0];
  private double[] squares = diagonal;

  /** By eigenvalue, ascending: its bracket, and the length of the Laguerre step to its point. */
  private double[] lower = diagonal;

  private double[] upper = diagonal;
  private double[] lastSteps = diagonal;

  /** By place among those that are still sought: which it is, and where it is tried next. */
  private int[] sought = new int[0];

  private double[] points = diagonal;
  private double[] below = diagonal;
  private double[] sums = diagonal;
  private double[] squareSums = diagonal;
  private int size;

  LaguerreEigenvalues(Kernels kernels) {
    this.kernels = kernels;
  }

  /**
   * Writes the eigenvalues, largest first.
   *
   * @param largest the greatest size of a diagonal entry plus that of the one to its right
   */
  void find(double[] onDiagonal, double[] toTheRight, int rows, double largest, double[] out) {
    reserve(rows);
    double unit = Math.scalb(1.0, Math.getExponent(largest));
    for (int i = 0; i < size; i++) {
      double left = i == 0 ? 0 : toTheRight[i - 1] / unit;
      // Adding zero clears the sign of a zero, which would lose a count.
      diagonal[i] = onDiagonal[i] / unit + 0.0;
      squares[i] = i == 0 ? 0 : Math.max(MIN_SQUARE, left * left);
      sought[i] = i;
      lower[i] = -4;
      upper[i] = 4;
      lastSteps[i] = 0;
    }
    // The diagonal is spread over as many orders of magnitude as the eigenvalues.
    System.arraycopy(diagonal, 0, points, 0, size);
    Arrays.sort(points, 0, size);
    for (int count = size, round = 0; count > 0; round++) {
      if (round == MAX_ROUNDS) {
        throw new ArithmeticException("eigenvalues did not converge");
      }
      kernels.countEigenvalues(diagonal, squares, size, points, count, below, sums, squareSums);
      narrow(count);
      count = advance(count);
    }
    for (int k = 0; k < size; k++) {
      double value = lower[size - 1 - k] * unit;
      out[k] = k > 0 && value > out[k - 1] ? out[k - 1] : value;
    }
  }

  /** Each count bounds every eigenvalue, whichever it was taken for. */
  private void narrow(int count) {
    for (int p = 0; p < count; p++) {
      int above = (int) below[p];
      int k = sought[p];
      // Whatever rounding has done to the other brackets, its own must shrink.
      lower[k] = above <= k && points[p] > lower[k] ? points[p] : lower[k];
      upper[k] = above > k && points[p] < upper[k] ? points[p] : upper[k];
      if (above < size && points[p] > lower[above] && points[p] < upper[above]) {
        lower[above] = points[p];
      }
      if (above > 0 && points[p] < upper[above - 1] && points[p] > lower[above - 1]) {
        upper[above - 1] = points[p];
      }
    }
    for (int p = 1, q = count - 2; p < count; p++, q--) {
      int k = sought[p];
      lower[k] = lower[k - 1] > lower[k] ? lower[k - 1] : lower[k];
      k = sought[q];
      upper[k] = upper[k + 1] < upper[k] ? upper[k + 1] : upper[k];
    }
  }

  /** Chooses the next points, and returns how many. A bracket shuts on a value that is found. */
  private int advance(int count) {
    int left = 0;
    for (int p = 0, first = 0, end = 0; p < count; p++) {
      int k = sought[p];
      if (p == end) {
        first = p;
        do {
          end++;
        } while (end < count && lower[sought[end]] == lower[k] && upper[sought[end]] == upper[k]);
      }
      double width = upper[k] - lower[k];
      double next = width <= 2 * TOLERANCE ? shut(k, lower[k] + width / 2) : step(p, k);
      if (lower[k] < upper[k]) {
        if (!(next > lower[k] && next < upper[k])) {
          // Those that share a bracket divide it between them.
          next = lower[k] + width * (p - first + 1) / (end - first + 1);
          lastSteps[k] = 0;
        }
        sought[left] = k;
        points[left++] = next;
      }
    }
    return left;
  }

  /** Where Laguerre's iteration goes from a point, or NaN where bisection will do better. */
  private double step(int place, int k) {
    double sum = sums[place];
    // It goes to the next eigenvalue on the side that the sum points to.
    if (below[place] != (sum < 0 ? k : k + 1)) {
      return Double.NaN;
    }
    double spread = (size - 1) * (size * squareSums[place] - sum * sum);
    double length = size / (Math.abs(sum) + Math.sqrt(spread));
    double next = points[place] - Math.copySign(length, sum);
    double last = lastSteps[k];
    // Convergence is cubic in the error over the gap. Two things tell that ratio: how fast the
    // steps
    // shrink, and how far Newton's step differs, as it does near a cluster or after a small pivot.
    double unlike = length * Math.abs(sum) - 1;
    boolean shrunk = length <= TOLERANCE || length * length * length <= TOLERANCE * last * last;
    if (shrunk && Math.abs(unlike) < 0.5 && length * unlike * unlike <= TOLERANCE) {
      return shut(k, next);
    }
    lastSteps[k] = length;
    return last > 0 && 2 * length > last ? Double.NaN : next;
  }

  private double shut(int k, double value) {
    lower[k] = value;
    upper[k] = value;
    return value;
  }

  private void reserve(int rows) {
    size = rows;
    if (diagonal.length < size) {
      diagonal = new double[size];
      squares = new double[size];
      lower = new double[size];
      upper = new double[size];
      lastSteps = new double[size];
      sought = new int[size];
      points = new double[size + 2 * Matrix.BLOCK];
      below = new double[points.length];
      sums = new double[points.length];
      squareSums = new double[points.length];
    }
  }
}
