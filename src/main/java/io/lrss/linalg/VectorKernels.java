package io.lrss.linalg;

import static io.lrss.linalg.VectorProductKernels.LANES;
import static io.lrss.linalg.VectorProductKernels.SPECIES;
import static io.lrss.linalg.VectorProductKernels.total;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The kernels on the Vector API. Sums avoid {@code reduceLanes}, whose order of addition may differ
 * between interpreted and compiled code.
 *
 * <p>{@code bin/lrss} keeps these methods from being inlined, or each caller would compile the
 * Vector API over again. So none may take or return a vector.
 */
final class VectorKernels implements Kernels {
  @Override
  public String name() {
    return "Vector API, " + SPECIES.vectorBitSize() + " bits";
  }

  @Override
  public void multiply(Matrix a, Matrix b, int inner, int firstColumn, Matrix c) {
    c.zero(a.rows(), b.cols());
    VectorProductKernels.add(a, b, inner, firstColumn, false, c);
  }

  @Override
  public void multiplySymmetric(Matrix a, Matrix b, Matrix c) {
    double[] cells = c.zero(a.rows(), a.rows()).data();
    VectorProductKernels.add(a, b, a.cols(), 0, true, c);
    int stride = c.stride();
    for (int i = 1; i < c.rows(); i++) {
      for (int j = 0, above = i; j < i; j++, above += stride) {
        cells[i * stride + j] = cells[above];
      }
    }
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int k = 0;
    for (; k < (length & -2 * LANES); k += 2 * LANES) {
      even = fromArray(SPECIES, x, xAt + k).fma(fromArray(SPECIES, y, yAt + k), even);
      odd = fromArray(SPECIES, x, xAt + k + LANES).fma(fromArray(SPECIES, y, yAt + k + LANES), odd);
    }
    if (k + LANES <= length) {
      even = fromArray(SPECIES, x, xAt + k).fma(fromArray(SPECIES, y, yAt + k), even);
      k += LANES;
    }
    double sum = total(even.add(odd));
    for (; k < length; k++) {
      sum += x[xAt + k] * y[yAt + k];
    }
    return sum;
  }

  @Override
  public double squaredDistance(double[] x, double[] y, int length) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int k = 0;
    for (; k < (length & -2 * LANES); k += 2 * LANES) {
      DoubleVector first = fromArray(SPECIES, x, k).sub(fromArray(SPECIES, y, k));
      DoubleVector second = fromArray(SPECIES, x, k + LANES).sub(fromArray(SPECIES, y, k + LANES));
      even = first.fma(first, even);
      odd = second.fma(second, odd);
    }
    double sum = total(even.add(odd));
    for (; k < length; k++) {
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
    DoubleVector as = broadcast(SPECIES, a);
    DoubleVector bs = broadcast(SPECIES, b);
    int k = 0;
    for (; k < (length & -LANES); k += LANES) {
      DoubleVector second = fromArray(SPECIES, y, yAt + k).mul(bs);
      fromArray(SPECIES, x, xAt + k).fma(as, second).intoArray(out, at + k);
    }
    for (; k < length; k++) {
      out[at + k] = Math.fma(x[xAt + k], a, y[yAt + k] * b);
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
    DoubleVector as = broadcast(SPECIES, a);
    DoubleVector bs = broadcast(SPECIES, b);
    int k = 0;
    for (; k < (length & -LANES); k += LANES) {
      DoubleVector sum = fromArray(SPECIES, y, yAt + k).fma(bs, fromArray(SPECIES, out, at + k));
      fromArray(SPECIES, x, xAt + k).fma(as, sum).intoArray(out, at + k);
    }
    for (; k < length; k++) {
      out[at + k] = Math.fma(x[xAt + k], a, Math.fma(y[yAt + k], b, out[at + k]));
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
    DoubleVector momenta = broadcast(SPECIES, momentum);
    DoubleVector gains = broadcast(SPECIES, gain);
    DoubleVector as = broadcast(SPECIES, a);
    DoubleVector bs = broadcast(SPECIES, b);
    int k = 0;
    for (; k < (length & -LANES); k += LANES) {
      DoubleVector xs = fromArray(SPECIES, x, k);
      DoubleVector sum = fromArray(SPECIES, target, k).sub(xs).mul(gains);
      sum = fromArray(SPECIES, f, k).fma(as, fromArray(SPECIES, g, k + 1).fma(bs, sum));
      sum = fromArray(SPECIES, step, k).fma(momenta, sum);
      sum.intoArray(step, k);
      xs.add(sum).intoArray(x, k);
    }
    for (; k < length; k++) {
      step[k] = momentum * step[k] + gain * (target[k] - x[k]) + a * f[k] + b * g[k + 1];
      x[k] += step[k];
    }
  }

  @Override
  public void summarise(double[] x, int at, int length, double[] out) {
    DoubleVector sums = DoubleVector.zero(SPECIES);
    DoubleVector lows = broadcast(SPECIES, Double.POSITIVE_INFINITY);
    DoubleVector highs = broadcast(SPECIES, Double.NEGATIVE_INFINITY);
    int k = 0;
    for (; k < (length & -LANES); k += LANES) {
      DoubleVector values = fromArray(SPECIES, x, at + k);
      sums = sums.add(values);
      lows = lows.min(values);
      highs = highs.max(values);
    }
    double sum = total(sums);
    double least = lows.reduceLanes(VectorOperators.MIN);
    double greatest = highs.reduceLanes(VectorOperators.MAX);
    for (; k < length; k++) {
      sum += x[at + k];
      least = Math.min(least, x[at + k]);
      greatest = Math.max(greatest, x[at + k]);
    }
    out[0] = sum;
    out[1] = least;
    out[2] = greatest;
  }

  @Override
  public void mixRows(
      Matrix x, int[] rows, double[] weights, int from, int to, double[] out, int at) {
    double[] data = x.data();
    int stride = x.stride();
    int j = 0;
    for (; j + 4 * LANES <= stride; j += 4 * LANES) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int k = from; k < to; k++) {
        DoubleVector weight = broadcast(SPECIES, weights[k]);
        int p = rows[k] * stride + j;
        s0 = fromArray(SPECIES, data, p).fma(weight, s0);
        s1 = fromArray(SPECIES, data, p + LANES).fma(weight, s1);
        s2 = fromArray(SPECIES, data, p + 2 * LANES).fma(weight, s2);
        s3 = fromArray(SPECIES, data, p + 3 * LANES).fma(weight, s3);
      }
      s0.intoArray(out, at + j);
      s1.intoArray(out, at + j + LANES);
      s2.intoArray(out, at + j + 2 * LANES);
      s3.intoArray(out, at + j + 3 * LANES);
    }
    for (; j < stride; j += LANES) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int k = from; k < to; k++) {
        sum =
            fromArray(SPECIES, data, rows[k] * stride + j).fma(broadcast(SPECIES, weights[k]), sum);
      }
      sum.intoArray(out, at + j);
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
    VectorEigenKernels.updateAndMultiply(a, firstRow, firstColumn, p, x, q, y, v, out);
  }

  @Override
  public void reflect(Matrix reflectors, Matrix x) {
    VectorEigenKernels.reflect(reflectors, x);
  }

  @Override
  public void rotateRows(Matrix x, int low, int high, double[] cosines, double[] sines) {
    VectorEigenKernels.rotateRows(x, low, high, cosines, sines);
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
    for (int at = 0; at < count; at += 2 * LANES) {
      VectorEigenKernels.countEigenvalues(
          diagonal, squares, size, points, at, below, sums, squareSums);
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
    DoubleVector diagonal = broadcast(SPECIES, onDiagonal);
    DoubleVector side = broadcast(SPECIES, beside);
    DoubleVector minusSide = broadcast(SPECIES, -beside);
    DoubleVector floor = broadcast(SPECIES, tiny);
    for (int k = 0; k < count; k += LANES) {
      DoubleVector pivot =
          diagonal.sub(fromArray(SPECIES, shifts, k)).add(fromArray(SPECIES, carried, k));
      pivot = pivot.blend(floor, pivot.abs().compare(VectorOperators.LT, floor));
      DoubleVector multiplier = minusSide.div(pivot);
      multiplier.intoArray(multipliers, at + k);
      multiplier.mul(side).intoArray(carried, k);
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
    DoubleVector as = broadcast(SPECIES, a);
    DoubleVector newMarks = broadcast(SPECIES, mark);
    for (int k = 0; k < count; k += LANES) {
      DoubleVector sum = as.sub(fromArray(SPECIES, shifts, k)).add(fromArray(SPECIES, x, k));
      DoubleVector size = sum.add(fromArray(SPECIES, y, at + k)).abs();
      DoubleVector before = fromArray(SPECIES, least, k);
      VectorMask<Double> less = size.compare(VectorOperators.LT, before);
      before.blend(size, less).intoArray(least, k);
      fromArray(SPECIES, marks, k).blend(newMarks, less).intoArray(marks, k);
    }
  }

  @Override
  public int firstAbove(double[] x, int xAt, double[] y, double bound, int from, int to) {
    DoubleVector bounds = broadcast(SPECIES, bound);
    int j = from;
    for (; j + LANES <= to; j += LANES) {
      DoubleVector sums = fromArray(SPECIES, x, xAt + j).add(fromArray(SPECIES, y, j));
      if (sums.compare(VectorOperators.GT, bounds).anyTrue()) {
        break;
      }
    }
    while (j < to && !(x[xAt + j] + y[j] > bound)) {
      j++;
    }
    return j;
  }
}
