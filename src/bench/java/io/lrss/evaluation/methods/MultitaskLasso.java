package io.lrss.evaluation.methods;

import java.util.Arrays;

/**
 * Regresses one sensor on the others at every frequency at once. It minimises the mean over the
 * frequencies of the residual power, plus lambda times the sum over the other sensors of the root
 * mean square of their complex coefficients, one sensor's coefficients at a time.
 */
final class MultitaskLasso {
  private final SpectralDensity density;
  private final int target;
  private final double lambda;
  private final int n;
  private final int frequencies;

  /** By frequency: N real parts, then N imaginary parts. */
  private final double[][] coefficients;

  /** Each sensor's cross-spectrum with the residual, laid out like the coefficients. */
  private final double[][] leftover;

  private final double[] sizes;
  private final double[] pullReal;
  private final double[] pullImaginary;

  MultitaskLasso(SpectralDensity density, int target, double lambda) {
    this.density = density;
    this.target = target;
    this.lambda = lambda;
    n = density.sensors();
    frequencies = density.frequencies();
    coefficients = new double[frequencies][2 * n];
    leftover = new double[frequencies][2 * n];
    sizes = new double[n];
    pullReal = new double[frequencies];
    pullImaginary = new double[frequencies];
    for (int f = 0; f < frequencies; f++) {
      explain(f, target, -1, 0);
    }
  }

  /** Improves each sensor's coefficients, and returns the largest change of one. */
  double sweep() {
    double moved = 0;
    for (int j = 0; j < n; j++) {
      if (j != target) {
        moved = Math.max(moved, improve(j));
      }
    }
    return moved;
  }

  /** The root mean square of a sensor's coefficients. */
  double size(int sensor) {
    return sizes[sensor];
  }

  /** N real parts, then N imaginary parts. */
  double[] coefficients(int frequency) {
    return coefficients[frequency];
  }

  double objective() {
    double power = 0;
    for (int f = 0; f < frequencies; f++) {
      power +=
          leftover[f][target] - Matrices.KERNELS.dot(coefficients[f], 0, leftover[f], 0, 2 * n);
    }
    return power / frequencies + lambda * Arrays.stream(sizes).sum();
  }

  private double improve(int j) {
    for (int f = 0; f < frequencies; f++) {
      pullReal[f] = leftover[f][j] + power(f, j) * coefficients[f][j];
      pullImaginary[f] = leftover[f][n + j] + power(f, j) * coefficients[f][n + j];
    }
    double size = bestSize(j);
    if (size == 0 && sizes[j] == 0) {
      return 0;
    }
    sizes[j] = size;
    double moved = 0;
    for (int f = 0; f < frequencies; f++) {
      double gain = size / (power(f, j) * size + lambda / 2);
      double real = gain * pullReal[f] - coefficients[f][j];
      double imaginary = gain * pullImaginary[f] - coefficients[f][n + j];
      coefficients[f][j] += real;
      coefficients[f][n + j] += imaginary;
      explain(f, j, real, imaginary);
      moved = Math.max(moved, Math.abs(real) + Math.abs(imaginary));
    }
    return moved;
  }

  /** The s at which the mean of |pull|² / (power s + lambda/2)² is 1, or 0, by Newton's method. */
  private double bestSize(int j) {
    double size = 0;
    while (true) {
      double mean = 0;
      double slope = 0;
      for (int f = 0; f < frequencies; f++) {
        double inverse = 1 / (power(f, j) * size + lambda / 2);
        double pull = pullReal[f] * pullReal[f] + pullImaginary[f] * pullImaginary[f];
        double term = pull * inverse * inverse / frequencies;
        mean += term;
        slope += term * inverse * power(f, j);
      }
      // On mean^(-1/2), which is concave and nearly straight, the steps rise to the root.
      double step = mean * (Math.sqrt(mean) - 1) / slope;
      if (!(step > 1e-12 * size && slope > 0)) {
        return size;
      }
      size += step;
    }
  }

  private double power(int frequency, int sensor) {
    return density.real()[frequency].unsafe_get(sensor, sensor);
  }

  /** Takes a complex multiple of a column of the density, the conjugate of its row, away. */
  private void explain(int f, int j, double real, double imaginary) {
    double[] re = density.real()[f].data;
    double[] im = density.imaginary()[f].data;
    Matrices.KERNELS.accumulate(-real, re, j * n, -imaginary, im, j * n, leftover[f], 0, n);
    Matrices.KERNELS.accumulate(-imaginary, re, j * n, real, im, j * n, leftover[f], n, n);
  }
}
