package io.lrss.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Products by EJML and plain loops for the rest. */
final class EjmlKernels implements Kernels {
  @Override
  public String name() {
    return "EJML";
  }

  @Override
  public void multiply(Matrix a, Matrix b, int inner, int firstColumn, Matrix c) {
    DMatrixRMaj product = new DMatrixRMaj(a.rows(), b.cols());
    if (inner > 0 && product.getNumElements() > 0) {
      CommonOps_DDRM.mult(corner(a, a.rows(), inner), corner(b, inner, b.cols()), product);
    }
    store(product, c);
  }

  @Override
  public void multiplySymmetric(Matrix a, Matrix b, Matrix c) {
    multiply(a, b, c);
  }

  private static DMatrixRMaj corner(Matrix from, int rows, int cols) {
    DMatrixRMaj to = new DMatrixRMaj(rows, cols);
    for (int i = 0; i < rows; i++) {
      System.arraycopy(from.data(), i * from.stride(), to.data, i * cols, cols);
    }
    return to;
  }

  private static void store(DMatrixRMaj from, Matrix to) {
    to.zero(from.numRows, from.numCols);
    for (int i = 0; i < from.numRows; i++) {
      System.arraycopy(from.data, i * from.numCols, to.data(), i * to.stride(), from.numCols);
    }
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += x[xAt + k] * y[yAt + k];
    }
    return sum;
  }

  @Override
  public double squaredDistance(double[] x, double[] y, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += (x[k] - y[k]) * (x[k] - y[k]);
    }
    return sum;
  }

  @Override
  public void combine(
      double a,
      double[] x,
      int xAt,
      double b,
      double[] y,
      int yAt,
      double[] out,
      int at,
      int length) {
    for (int k = 0; k < length; k++) {
      out[at + k] = a * x[xAt + k] + b * y[yAt + k];
    }
  }

  @Override
  public void accumulate(
      double a,
      double[] x,
      int xAt,
      double b,
      double[] y,
      int yAt,
      double[] out,
      int at,
      int length) {
    for (int k = 0; k < length; k++) {
      out[at + k] += a * x[xAt + k] + b * y[yAt + k];
    }
  }

  @Override
  public void advance(
      double momentum,
      double[] step,
      double gain,
      double[] target,
      double[] x,
      double a,
      double[] f,
      double b,
      double[] g,
      int length) {
    for (int k = 0; k < length; k++) {
      step[k] = momentum * step[k] + gain * (target[k] - x[k]) + a * f[k] + b * g[k + 1];
      x[k] += step[k];
    }
  }

  @Override
  public void summarise(double[] x, int at, int length, double[] out) {
    double sum = 0;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int k = at; k < at + length; k++) {
      sum += x[k];
      least = x[k] < least ? x[k] : least;
      greatest = x[k] > greatest ? x[k] : greatest;
    }
    out[0] = sum;
    out[1] = least;
    out[2] = greatest;
  }

  @Override
  public void mixRows(
      Matrix x, int[] rows, double[] weights, int from, int to, double[] out, int at) {
    Arrays.fill(out, at, at + x.stride(), 0);
    for (int k = from; k < to; k++) {
      combine(1, out, at, weights[k], x.data(), rows[k] * x.stride(), out, at, x.stride());
    }
  }

  @Override
  public void updateAndMultiply(
      Matrix a,
      int firstRow,
      int firstColumn,
      double[] p,
      double[] x,
      double[] q,
      double[] y,
      double[] v,
      double[] out) {
    double[] data = a.data();
    int from = firstColumn & -Matrix.BLOCK;
    Arrays.fill(out, from, a.stride(), 0);
    for (int i = firstRow; i < a.rows(); i++) {
      int at = i * a.stride();
      for (int j = from; j < a.cols(); j++) {
        data[at + j] -= p[i] * x[j] + q[i] * y[j];
        out[j] += v[i] * data[at + j];
      }
    }
  }

  @Override
  public void reflect(Matrix reflectors, Matrix x) {
    int stride = x.stride();
    double[] image = new double[stride];
    for (int k = x.rows() - 2; k >= 0; k--) {
      Arrays.fill(image, 0);
      for (int i = k + 1; i < x.rows(); i++) {
        combine(1, image, 0, reflectors.get(k, i), x.data(), i * stride, image, 0, stride);
      }
      for (int i = k + 1; i < x.rows(); i++) {
        combine(
            1, x.data(), i * stride, -reflectors.get(k, i), image, 0, x.data(), i * stride, stride);
      }
    }
  }

  @Override
  public void rotateRows(Matrix x, int low, int high, double[] cosines, double[] sines) {
    double[] data = x.data();
    int stride = x.stride();
    for (int i = high - 1; i >= low; i--) {
      double c = cosines[i];
      double s = sines[i];
      for (int k = i * stride; k < (i + 1) * stride; k++) {
        double first = data[k];
        double second = data[k + stride];
        data[k] = c * first - s * second;
        data[k + stride] = s * first + c * second;
      }
    }
  }

  @Override
  public void countEigenvalues(
      double[] diagonal,
      double[] squares,
      int size,
      double[] points,
      int count,
      double[] below,
      double[] sums,
      double[] squareSums) {
    double[] inverses = new double[count];
    double[] slopes = new double[count];
    double[] bends = new double[count];
    Arrays.fill(below, 0, count, 0);
    Arrays.fill(sums, 0, count, 0);
    Arrays.fill(squareSums, 0, count, 0);
    // The inner loop runs over the points, so that their divisions overlap.
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < count; k++) {
        double carried = squares[i] * inverses[k];
        double pivot = diagonal[i] - points[k] - carried;
        inverses[k] = 1 / pivot;
        slopes[k] = (carried * slopes[k] - 1) * inverses[k];
        double term = carried * bends[k] * inverses[k] + slopes[k] * slopes[k];
        bends[k] = term + slopes[k] * slopes[k];
        below[k] += (double) (Double.doubleToRawLongBits(pivot) >>> 63);
        sums[k] += slopes[k];
        squareSums[k] += term;
      }
    }
  }

  @Override
  public void eliminateRow(
      double onDiagonal,
      double beside,
      double tiny,
      double[] shifts,
      double[] carried,
      double[] multipliers,
      int at,
      int count) {
    for (int k = 0; k < count; k++) {
      double pivot = onDiagonal - shifts[k] + carried[k];
      multipliers[at + k] = -beside / (Math.abs(pivot) < tiny ? tiny : pivot);
      carried[k] = multipliers[at + k] * beside;
    }
  }

  @Override
  public void markLeast(
      double a,
      double[] shifts,
      double[] x,
      double[] y,
      int at,
      int count,
      double mark,
      double[] least,
      double[] marks) {
    for (int k = 0; k < count; k++) {
      double size = Math.abs(a - shifts[k] + x[k] + y[at + k]);
      if (size < least[k]) {
        least[k] = size;
        marks[k] = mark;
      }
    }
  }

  @Override
  public int firstAbove(double[] x, int xAt, double[] y, double bound, int from, int to) {
    int j = from;
    while (j < to && !(x[xAt + j] + y[j] > bound)) {
      j++;
    }
    return j;
  }
}
