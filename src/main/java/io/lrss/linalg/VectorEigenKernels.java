package io.lrss.linalg;

import static io.lrss.linalg.VectorProductKernels.LANES;
import static io.lrss.linalg.VectorProductKernels.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** Those of the {@link VectorKernels} that reflect and rotate, a strip of columns at a time. */
final class VectorEigenKernels {
  private VectorEigenKernels() {}

  static void updateAndMultiply(
      Matrix a,
      int firstRow,
      int firstColumn,
      double[] p,
      double[] x,
      double[] q,
      double[] y,
      double[] v,
      double[] out) {
    int j = firstColumn & -Matrix.BLOCK;
    for (; j + 2 * LANES <= a.stride(); j += 2 * LANES) {
      updateTwoVectors(a, firstRow, j, p, x, q, y, v, out);
    }
    if (j < a.stride()) {
      updateOneVector(a, firstRow, j, p, x, q, y, v, out);
    }
  }

  private static void updateTwoVectors(
      Matrix a,
      int firstRow,
      int j,
      double[] p,
      double[] x,
      double[] q,
      double[] y,
      double[] v,
      double[] out) {
    double[] data = a.data();
    int stride = a.stride();
    int rows = a.rows();
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    DoubleVector x0 = fromArray(SPECIES, x, j).mul(minusOne);
    DoubleVector x1 = fromArray(SPECIES, x, j + LANES).mul(minusOne);
    DoubleVector y0 = fromArray(SPECIES, y, j).mul(minusOne);
    DoubleVector y1 = fromArray(SPECIES, y, j + LANES).mul(minusOne);
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    for (int i = firstRow, at = i * stride + j; i < rows; i++, at += stride) {
      DoubleVector ps = broadcast(SPECIES, p[i]);
      DoubleVector qs = broadcast(SPECIES, q[i]);
      DoubleVector vs = broadcast(SPECIES, v[i]);
      DoubleVector a0 = qs.fma(y0, ps.fma(x0, fromArray(SPECIES, data, at)));
      DoubleVector a1 = qs.fma(y1, ps.fma(x1, fromArray(SPECIES, data, at + LANES)));
      a0.intoArray(data, at);
      a1.intoArray(data, at + LANES);
      s0 = vs.fma(a0, s0);
      s1 = vs.fma(a1, s1);
    }
    s0.intoArray(out, j);
    s1.intoArray(out, j + LANES);
  }

  private static void updateOneVector(
      Matrix a,
      int firstRow,
      int j,
      double[] p,
      double[] x,
      double[] q,
      double[] y,
      double[] v,
      double[] out) {
    double[] data = a.data();
    int stride = a.stride();
    int rows = a.rows();
    DoubleVector xs = fromArray(SPECIES, x, j).neg();
    DoubleVector ys = fromArray(SPECIES, y, j).neg();
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = firstRow, at = i * stride + j; i < rows; i++, at += stride) {
      DoubleVector cells = broadcast(SPECIES, p[i]).fma(xs, fromArray(SPECIES, data, at));
      cells = broadcast(SPECIES, q[i]).fma(ys, cells);
      cells.intoArray(data, at);
      sum = broadcast(SPECIES, v[i]).fma(cells, sum);
    }
    sum.intoArray(out, j);
  }

  /** Two vectors of points at a time, since each row waits for the division of the last. */
  static void countEigenvalues(
      double[] diagonal,
      double[] squares,
      int size,
      double[] points,
      int at,
      double[] below,
      double[] sums,
      double[] squareSums) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = broadcast(SPECIES, 1.0);
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    DoubleVector x0 = fromArray(SPECIES, points, at);
    DoubleVector x1 = fromArray(SPECIES, points, at + LANES);
    DoubleVector inverse0 = zero;
    DoubleVector slope0 = zero;
    DoubleVector bend0 = zero;
    DoubleVector below0 = zero;
    DoubleVector sum0 = zero;
    DoubleVector squareSum0 = zero;
    DoubleVector inverse1 = zero;
    DoubleVector slope1 = zero;
    DoubleVector bend1 = zero;
    DoubleVector below1 = zero;
    DoubleVector sum1 = zero;
    DoubleVector squareSum1 = zero;
    for (int i = 0; i < size; i++) {
      DoubleVector entry = broadcast(SPECIES, diagonal[i]);
      DoubleVector square = broadcast(SPECIES, squares[i]);
      DoubleVector carried0 = square.mul(inverse0);
      DoubleVector pivot0 = entry.sub(x0).sub(carried0);
      inverse0 = one.div(pivot0);
      slope0 = carried0.fma(slope0, minusOne).mul(inverse0);
      DoubleVector term0 = slope0.fma(slope0, carried0.mul(bend0).mul(inverse0));
      bend0 = slope0.fma(slope0, term0);
      below0 = below0.add(zero.blend(one, pivot0.compare(VectorOperators.LT, zero)));
      sum0 = sum0.add(slope0);
      squareSum0 = squareSum0.add(term0);
      DoubleVector carried1 = square.mul(inverse1);
      DoubleVector pivot1 = entry.sub(x1).sub(carried1);
      inverse1 = one.div(pivot1);
      slope1 = carried1.fma(slope1, minusOne).mul(inverse1);
      DoubleVector term1 = slope1.fma(slope1, carried1.mul(bend1).mul(inverse1));
      bend1 = slope1.fma(slope1, term1);
      below1 = below1.add(zero.blend(one, pivot1.compare(VectorOperators.LT, zero)));
      sum1 = sum1.add(slope1);
      squareSum1 = squareSum1.add(term1);
    }
    below0.intoArray(below, at);
    below1.intoArray(below, at + LANES);
    sum0.intoArray(sums, at);
    sum1.intoArray(sums, at + LANES);
    squareSum0.intoArray(squareSums, at);
    squareSum1.intoArray(squareSums, at + LANES);
  }

  static void rotateRows(Matrix x, int low, int high, double[] cosines, double[] sines) {
    double[] data = x.data();
    int stride = x.stride();
    // The row that each rotation hands to the next stays in registers, two vectors at a time.
    int j = 0;
    for (; j + 2 * LANES <= stride; j += 2 * LANES) {
      DoubleVector q0 = fromArray(SPECIES, data, high * stride + j);
      DoubleVector q1 = fromArray(SPECIES, data, high * stride + j + LANES);
      for (int i = high - 1; i >= low; i--) {
        DoubleVector c = broadcast(SPECIES, cosines[i]);
        DoubleVector s = broadcast(SPECIES, sines[i]);
        DoubleVector minusS = broadcast(SPECIES, -sines[i]);
        int at = i * stride + j;
        DoubleVector p0 = fromArray(SPECIES, data, at);
        DoubleVector p1 = fromArray(SPECIES, data, at + LANES);
        q0.fma(c, p0.mul(s)).intoArray(data, at + stride);
        q1.fma(c, p1.mul(s)).intoArray(data, at + stride + LANES);
        q0 = q0.fma(minusS, p0.mul(c));
        q1 = q1.fma(minusS, p1.mul(c));
      }
      q0.intoArray(data, low * stride + j);
      q1.intoArray(data, low * stride + j + LANES);
    }
    if (j < stride) {
      rotateColumns(data, j, stride, low, high, cosines, sines);
    }
  }

  private static void rotateColumns(
      double[] data, int j, int stride, int low, int high, double[] cosines, double[] sines) {
    DoubleVector q = fromArray(SPECIES, data, high * stride + j);
    for (int i = high - 1; i >= low; i--) {
      DoubleVector c = broadcast(SPECIES, cosines[i]);
      DoubleVector p = fromArray(SPECIES, data, i * stride + j);
      q.fma(c, p.mul(broadcast(SPECIES, sines[i]))).intoArray(data, (i + 1) * stride + j);
      q = q.fma(broadcast(SPECIES, -sines[i]), p.mul(c));
    }
    q.intoArray(data, low * stride + j);
  }

  /**
   * A strip goes through all reflectors while it is in the first-level cache. Each pass applies one
   * reflector and forms the product that the next needs; the last pass has no next, and forms a
   * product that is not used.
   */
  static void reflect(Matrix reflectors, Matrix x) {
    double[] v = reflectors.data();
    int vStride = reflectors.stride();
    double[] image = new double[4 * LANES];
    for (int j = 0; j < x.cols(); ) {
      boolean wide = j + 4 * LANES <= x.stride();
      Arrays.fill(image, 0);
      for (int k = x.rows() - 2; k >= -1; k--) {
        int next = Math.max(k, 0) * vStride;
        int apart = k < 0 ? 0 : vStride;
        if (wide) {
          reflectFourVectors(v, next, apart, k + 1, x.rows(), x.data(), j, x.stride(), image);
        } else {
          reflectOneVector(v, next, apart, k + 1, x.rows(), x.data(), j, x.stride(), image);
        }
      }
      j += wide ? 4 * LANES : LANES;
    }
  }

  private static void reflectFourVectors(
      double[] v,
      int vAt,
      int vStride,
      int first,
      int rows,
      double[] x,
      int j,
      int stride,
      double[] image) {
    DoubleVector w0 = fromArray(SPECIES, image, 0);
    DoubleVector w1 = fromArray(SPECIES, image, LANES);
    DoubleVector w2 = fromArray(SPECIES, image, 2 * LANES);
    DoubleVector w3 = fromArray(SPECIES, image, 3 * LANES);
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int i = first, at = i * stride + j; i < rows; i++, at += stride) {
      DoubleVector last = broadcast(SPECIES, v[vAt + vStride + i]);
      DoubleVector next = broadcast(SPECIES, v[vAt + i]);
      DoubleVector x0 = last.fma(w0, fromArray(SPECIES, x, at));
      x0.intoArray(x, at);
      s0 = next.fma(x0, s0);
      DoubleVector x1 = last.fma(w1, fromArray(SPECIES, x, at + LANES));
      x1.intoArray(x, at + LANES);
      s1 = next.fma(x1, s1);
      DoubleVector x2 = last.fma(w2, fromArray(SPECIES, x, at + 2 * LANES));
      x2.intoArray(x, at + 2 * LANES);
      s2 = next.fma(x2, s2);
      DoubleVector x3 = last.fma(w3, fromArray(SPECIES, x, at + 3 * LANES));
      x3.intoArray(x, at + 3 * LANES);
      s3 = next.fma(x3, s3);
    }
    s0.neg().intoArray(image, 0);
    s1.neg().intoArray(image, LANES);
    s2.neg().intoArray(image, 2 * LANES);
    s3.neg().intoArray(image, 3 * LANES);
  }

  private static void reflectOneVector(
      double[] v,
      int vAt,
      int vStride,
      int first,
      int rows,
      double[] x,
      int j,
      int stride,
      double[] image) {
    DoubleVector w0 = fromArray(SPECIES, image, 0);
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    for (int i = first, at = i * stride + j; i < rows; i++, at += stride) {
      DoubleVector last = broadcast(SPECIES, v[vAt + vStride + i]);
      DoubleVector next = broadcast(SPECIES, v[vAt + i]);
      DoubleVector x0 = last.fma(w0, fromArray(SPECIES, x, at));
      x0.intoArray(x, at);
      s0 = next.fma(x0, s0);
    }
    s0.neg().intoArray(image, 0);
  }
}
