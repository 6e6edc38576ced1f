package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;

/** The differentiable part of the objective: fidelity(X - Y) + alpha tr(D(X)' L D(X)). */
final class SmoothTerms {
  private final Kernels kernels;
  private final Window window;
  private final Differences differences;
  private final SparseLaplacian laplacian;
  private final ChangeWeights changeWeights;
  private final Matrix first = new Matrix();
  private final Matrix second = new Matrix();

  SmoothTerms(
      Kernels kernels,
      Window window,
      Differences differences,
      SparseLaplacian laplacian,
      ChangeWeights changeWeights) {
    this.kernels = kernels;
    this.window = window;
    this.differences = differences;
    this.laplacian = laplacian;
    this.changeWeights = changeWeights;
  }

  /** About one over the curvature. Momentum is stable up to 4/3 of that. */
  double stepLength(Regularization weights) {
    double fidelity = weights.fidelity() == Fidelity.LEVEL ? 1 : stretch();
    return 0.5 / (fidelity + smoothingCurvature(weights));
  }

  /** About the norm of alpha D* L D. The bound on L is loose, so it counts for a fifth less. */
  double smoothingCurvature(Regularization weights) {
    return 0.8 * weights.alpha() * laplacian.normBound() * stretch();
  }

  private double stretch() {
    return (1 + differences.norm()) * (1 + differences.norm());
  }

  /** out = x - step times the gradient at x, whose smoothness part is 2 alpha D*(L D(x)). */
  void descend(Matrix x, Regularization weights, double step, Matrix out) {
    int length = x.length();
    smoothing(x, weights, -2 * step * weights.alpha(), out);
    double[] cells = out.data();

    if (weights.fidelity() == Fidelity.LEVEL) {
      window.fillFrom(x);
      kernels.accumulate(
          1 - 2 * step, x.data(), 0, 2 * step, window.y().data(), 0, cells, 0, length);
    } else {
      differenceResidual(x);
      differences.adjoint(1, second, first);
      window.mask(first);
      kernels.accumulate(1, x.data(), 0, -2 * step, first.data(), 0, cells, 0, length);
    }
  }

  /** out = a factor times D*(L D(x)). */
  private void smoothing(Matrix x, Regularization weights, double factor, Matrix out) {
    differences.apply(x, weights.start(), first);
    changeWeights.clip(first);
    laplacian.multiply(first, second);
    changeWeights.clip(second);
    differences.adjoint(factor, second, out);
  }

  /** The fidelity term. A missing cell has no residual. */
  double fidelity(Matrix x, Fidelity fidelity) {
    if (fidelity == Fidelity.LEVEL) {
      window.fillFrom(x);
      return kernels.squaredDistance(x.data(), window.y().data(), x.length());
    }
    differenceResidual(x);
    return kernels.dot(second.data(), 0, second.data(), 0, x.length());
  }

  /** Leaves D(x - Y) in the second workspace. */
  private void differenceResidual(Matrix x) {
    window.fillFrom(x);
    first.resize(x.rows(), x.cols());
    kernels.combine(1, x.data(), 0, -1, window.y().data(), 0, first.data(), 0, x.length());
    differences.apply(first, Differences.Start.KEEP_ALL, second);
  }
}
