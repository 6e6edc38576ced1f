package io.lrss.export.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A weighted linear regression whose columns are chosen one by one. Each is judged on blocks of
 * consecutive rows that were held out, since slow series often agree by chance within a sample.
 *
 * @param error the root mean square error on the held-out blocks
 */
record StepwiseFit(int[] columns, double[] slopes, double intercept, double error) {
  private static final int BLOCKS = 4;

  /** The share of the held-out squared error that a further column may leave. */
  private static final double GAIN = 0.96;

  /** Keeps twin sensors and constants solvable, as a share of a column's sum of squares. */
  private static final double RIDGE = 1e-5;

  /** Uses the first {@code forced} candidates, and up to {@code more} of the rest. */
  static StepwiseFit of(double[] y, double[][] candidates, double[] weights, int forced, int more) {
    Moments moments = new Moments(y, candidates, weights);
    List<Integer> chosen = new ArrayList<>(List.of(moments.constant));
    for (int c = 0; c < forced; c++) {
      chosen.add(c);
    }
    double least = moments.heldOutError(chosen);
    for (int added = 0; added < more; added++) {
      int best = -1;
      double bar = GAIN * least;
      for (int c = forced; c < candidates.length; c++) {
        if (!chosen.contains(c)) {
          chosen.add(c);
          double error = moments.heldOutError(chosen);
          chosen.remove(chosen.size() - 1);
          if (error < bar) {
            best = c;
            bar = error;
          }
        }
      }
      if (best < 0) {
        break;
      }
      chosen.add(best);
      least = bar;
    }
    double[] solution = moments.solve(chosen, -1);
    int[] columns = chosen.stream().skip(1).mapToInt(Integer::intValue).toArray();
    double intercept = moments.means[moments.target] + solution[0];
    for (int k = 0; k < columns.length; k++) {
      intercept -= solution[k + 1] * moments.means[columns[k]];
    }
    return new StepwiseFit(
        columns,
        Arrays.copyOfRange(solution, 1, solution.length),
        intercept,
        Math.sqrt(Math.max(least, 0) / moments.weight));
  }

  /** The fitted value of every row. */
  double[] predict(double[][] candidates, int rows) {
    double[] fitted = new double[rows];
    Arrays.fill(fitted, intercept);
    for (int k = 0; k < columns.length; k++) {
      for (int t = 0; t < rows; t++) {
        fitted[t] += slopes[k] * candidates[columns[k]][t];
      }
    }
    return fitted;
  }

  /** The sums of products of the centred columns in each block, computed as they are needed. */
  private static final class Moments {
    private final int target;
    private final int constant;
    private final double weight;
    private final double[] means;
    private final double[][] scaled;
    private final double[][][] products;

    Moments(double[] y, double[][] candidates, double[] weights) {
      int[] rows = StepArrays.where(y.length, t -> weights[t] > 0);
      target = candidates.length;
      constant = target + 1;
      weight = Arrays.stream(weights).sum();
      means = new double[constant + 1];
      scaled = new double[constant + 1][rows.length];
      products = new double[constant + 1][constant + 1][];
      Arrays.setAll(scaled[constant], k -> Math.sqrt(weights[rows[k]]));
      for (int c = 0; c <= target; c++) {
        double[] column = c == target ? y : candidates[c];
        for (int row : rows) {
          means[c] += weights[row] * column[row] / weight;
        }
        for (int k = 0; k < rows.length; k++) {
          scaled[c][k] = scaled[constant][k] * (column[rows[k]] - means[c]);
        }
      }
    }

    /** The sum in each block, and then that in all. */
    private double[] product(int a, int b) {
      if (products[a][b] == null) {
        double[] sums = new double[BLOCKS + 1];
        int rows = scaled[a].length;
        for (int block = 0; block < BLOCKS; block++) {
          for (int k = block * rows / BLOCKS; k < (block + 1) * rows / BLOCKS; k++) {
            sums[block] += scaled[a][k] * scaled[b][k];
          }
          sums[BLOCKS] += sums[block];
        }
        products[a][b] = sums;
        products[b][a] = sums;
      }
      return products[a][b];
    }

    private double without(int block, int a, int b) {
      return product(a, b)[BLOCKS] - (block < 0 ? 0 : product(a, b)[block]);
    }

    /** The coefficients, from all blocks but one; from all if that is negative. */
    double[] solve(List<Integer> columns, int heldOut) {
      int size = columns.size();
      DMatrixRMaj gram = new DMatrixRMaj(size, size);
      DMatrixRMaj solution = new DMatrixRMaj(size, 1);
      for (int i = 0; i < size; i++) {
        int a = columns.get(i);
        for (int j = 0; j < size; j++) {
          gram.set(i, j, without(heldOut, a, columns.get(j)));
        }
        gram.add(i, i, RIDGE * product(a, a)[BLOCKS] + 1e-200);
        solution.set(i, without(heldOut, a, target));
      }
      return CommonOps_DDRM.solveSPD(gram, solution.copy(), solution)
          ? solution.data
          : new double[size];
    }

    double heldOutError(List<Integer> columns) {
      double sum = product(target, target)[BLOCKS];
      for (int block = 0; block < BLOCKS; block++) {
        double[] beta = solve(columns, block);
        for (int i = 0; i < beta.length; i++) {
          sum -= 2 * beta[i] * product(columns.get(i), target)[block];
          for (int j = 0; j < beta.length; j++) {
            sum += beta[i] * beta[j] * product(columns.get(i), columns.get(j))[block];
          }
        }
      }
      return sum;
    }
  }
}
