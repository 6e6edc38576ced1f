package io.lrss.network.neighbours;

import io.lrss.linalg.Kernels;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Ridge regression without an intercept: the w that minimises |y - Xw|² + Σ λ_a w_a². */
public final class Ridge {
  private static final Kernels KERNELS = Kernels.best();

  /** The penalty on each weight. */
  public interface Penalty {
    /** The λ of an input whose squares have this sum. */
    double of(int input, double energy);
  }

  /**
   * A regression that was solved from covariances.
   *
   * @param inverse of the inputs' penalised covariances, row by row
   * @param objective the variance of the residuals, plus the penalty
   * @param unexplained that variance alone
   */
  public record Regression(
      double[] weights, double[] inverse, double objective, double unexplained) {
    /** Gives each column's prediction, and the inputs' squared Mahalanobis distance from zero. */
    public void predict(
        double[][] inputs, int from, int to, double[] predictions, double[] distances) {
      Arrays.fill(predictions, from, to, 0);
      Arrays.fill(distances, from, to, 0);
      for (int a = 0; a < weights.length; a++) {
        double[] x = inputs[a];
        double weight = weights[a];
        for (int t = from; t < to; t++) {
          predictions[t] += weight * x[t];
        }
        for (int b = 0; b <= a; b++) {
          double[] other = inputs[b];
          double factor = (a == b ? 1 : 2) * inverse[a * weights.length + b];
          for (int t = from; t < to; t++) {
            distances[t] += factor * x[t] * other[t];
          }
        }
      }
    }
  }

  private Ridge() {}

  /**
   * The regression of variable 0 on some of the others, given the covariances of all.
   *
   * @param gram those, row by row, for so many {@code variables}
   * @param inputs the numbers of the inputs, of which the first {@code size} count
   * @param share each λ as a share of that input's variance, above 0
   */
  public static Regression of(float[] gram, int variables, int[] inputs, int size, double share) {
    DMatrixRMaj penalised = new DMatrixRMaj(size, size);
    double[] penalties = new double[size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        penalised.set(a, b, gram[inputs[a] * variables + inputs[b]]);
      }
      penalties[a] = share * penalised.get(a, a) + 1e-9;
      penalised.add(a, a, penalties[a]);
    }
    if (size > 0 && !CommonOps_DDRM.invert(penalised)) {
      penalised.zero();
    }
    double[] weights = new double[size];
    double objective = gram[0];
    double penalty = 0;
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        weights[a] += penalised.get(a, b) * gram[inputs[b]];
      }
      objective -= weights[a] * gram[inputs[a]];
      penalty += penalties[a] * weights[a] * weights[a];
    }
    double least = 1e-6 * gram[0] + 1e-12;
    return new Regression(
        weights, penalised.data, Math.max(least, objective), Math.max(least, objective - penalty));
  }

  /**
   * The weights, by Cholesky on the normal equations; null if there is no input or they are
   * singular.
   *
   * @param x a row for each input, of which the first {@code n} values count
   */
  public static double @Nullable [] fit(double[][] x, double[] y, int n, Penalty penalty) {
    int size = x.length;
    DMatrixRMaj gram = new DMatrixRMaj(size, size);
    DMatrixRMaj moments = new DMatrixRMaj(size, 1);
    for (int a = 0; a < size; a++) {
      moments.set(a, KERNELS.dot(x[a], 0, y, 0, n));
      for (int b = 0; b <= a; b++) {
        double product = KERNELS.dot(x[a], 0, x[b], 0, n);
        gram.set(a, b, product);
        gram.set(b, a, product);
      }
      gram.add(a, a, penalty.of(a, gram.get(a, a)));
    }
    DMatrixRMaj weights = new DMatrixRMaj(size, 1);
    return size > 0 && CommonOps_DDRM.solveSPD(gram, moments, weights) ? weights.data : null;
  }
}
