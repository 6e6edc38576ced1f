package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.linalg.Quantiles;
import java.util.Arrays;

/**
 * The squared distances Z between the rows of D(X), never stored whole. They come from inner
 * products P Q', a strip of rows at a time, where P and Q are as narrow as the rank of X allows.
 */
final class Distances implements PairDistances {
  private static final int STRIP_ROWS = 32;

  /** The cells of a matrix product that cost as much as one inner product on its own. */
  private static final int PRODUCTS_PER_DOT = 3;

  /**
   * The pairs that a list may hold. A dual vector from before a change of the distances can put
   * nearly every pair within reach, though few of them end with an edge.
   */
  private static final int MAX_PAIRS = 250_000;

  private final Kernels kernels;
  private final Matrix weighted = new Matrix();
  private final Matrix qTransposed = new Matrix();
  private final Matrix flipped = new Matrix();
  private final Matrix inner = new Matrix();
  private final Matrix rows = new Matrix();
  private final Matrix strip = new Matrix();
  private Matrix p = weighted;
  private double[] norms = new double[0];
  private double[] reach = new double[0];
  private double meanNorm;
  private int size;

  /** The most pairs that are listed for one row. */
  private int room = Integer.MAX_VALUE;

  /** The group of each row. */
  private int[] groups = new int[0];

  Distances(Kernels kernels) {
    this.kernels = kernels;
  }

  /** Starts a problem in which only rows of the same group may be joined. */
  void setGroups(int[] groupOfRow) {
    groups = groupOfRow;
  }

  /** Bounds the lists of pairs, with room for a graph of this mean degree. */
  void limitPairs(double degree) {
    room = (int) Math.max((double) MAX_PAIRS / groups.length, 4 * degree);
  }

  @Override
  public int edgesFor(double degree) {
    int[] sorted = groups.clone();
    Arrays.sort(sorted);
    int edges = 0;
    for (int from = 0, to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || sorted[to] != sorted[from]) {
        edges += to - from > 1 ? GraphStep.edgesFor(to - from, degree) : 0;
        from = to;
      }
    }
    return edges;
  }

  /** Measures the rows of a matrix, which must stay as it is while pairs are listed. */
  void ofRows(Matrix changes) {
    p = changes;
    finish(changes);
  }

  /** Measures the rows of left times changes, using as many columns of left as changes has rows. */
  void ofFactors(Matrix left, Matrix changes) {
    kernels.multiplySymmetric(changes, flipped.transposeOf(changes), inner);
    p = weighted;
    kernels.multiply(left, inner, p);
    finish(left);
  }

  private void finish(Matrix q) {
    size = q.rows();
    qTransposed.transposeOf(q);
    if (norms.length < size) {
      norms = new double[size];
      reach = new double[size];
    }
    double sum = 0;
    for (int i = 0; i < size; i++) {
      norms[i] = kernels.dot(p.data(), i * p.stride(), q.data(), i * q.stride(), p.stride());
      sum += norms[i];
    }
    meanNorm = Math.max(sum / size, 1e-100);
  }

  @Override
  public void remeasure(Matrix changes, Pairs pairs) {
    if (size * size < PRODUCTS_PER_DOT * 2 * pairs.size) {
      kernels.multiplySymmetric(changes, flipped.transposeOf(changes), inner);
      for (int i = 0; i < size; i++) {
        norms[i] = inner.get(i, i);
      }
      for (int k = 0; k < pairs.size; k++) {
        pairs.distance[k] =
            distance(pairs.first[k], pairs.second[k], inner.get(pairs.first[k], pairs.second[k]));
      }
      return;
    }
    double[] cells = changes.data();
    int stride = changes.stride();
    for (int i = 0; i < size; i++) {
      norms[i] = kernels.dot(cells, i * stride, cells, i * stride, stride);
    }
    for (int k = 0; k < pairs.size; k++) {
      int i = pairs.first[k];
      int j = pairs.second[k];
      pairs.distance[k] = distance(i, j, kernels.dot(cells, i * stride, cells, j * stride, stride));
    }
  }

  @Override
  public double scale() {
    return meanNorm;
  }

  @Override
  public double within(double[] u, double sharpness, double margin, Pairs out) {
    double slack = margin / (2 * sharpness) + 1e-14 * meanNorm;
    for (int i = 0; i < size; i++) {
      reach[i] = (u[i] / sharpness - norms[i]) / 2;
    }
    out.size = 0;
    double complete = margin;
    for (int i = 0; i < size; i++) {
      int start = out.size;
      int at = row(i, true);
      double[] products = strip.data();
      double bound = -reach[i] - slack;
      for (int j = kernels.firstAbove(products, at, reach, bound, i + 1, size);
          j < size;
          j = kernels.firstAbove(products, at, reach, bound, j + 1, size)) {
        double z = distance(i, j, products[at + j]);
        if (u[i] + u[j] - sharpness * z > -margin && groups[i] == groups[j]) {
          out.add(i, j, z);
        }
      }
      if (out.size - start > room) {
        complete = Math.min(complete, -keepHighest(u, sharpness, start, out));
      }
    }
    return complete;
  }

  /**
   * Cuts the pairs from an index on to a row's room, and returns the highest slack that is lost.
   */
  private double keepHighest(double[] u, double sharpness, int start, Pairs pairs) {
    double[] slacks = new double[pairs.size - start];
    for (int k = 0, p = start; k < slacks.length; k++, p++) {
      slacks[k] = u[pairs.first[p]] + u[pairs.second[p]] - sharpness * pairs.distance[p];
    }
    double cut = Quantiles.smallest(slacks, slacks.length - room - 1);
    int ties = room;
    for (double slack : slacks) {
      ties -= slack > cut ? 1 : 0;
    }
    pairs.size = start;
    for (int k = 0, p = start; k < slacks.length; k++, p++) {
      if (slacks[k] > cut || (slacks[k] == cut && ties-- > 0)) {
        pairs.add(pairs.first[p], pairs.second[p], pairs.distance[p]);
      }
    }
    return cut;
  }

  @Override
  public void nearest(int count, Pairs out) {
    double[] radius = new double[size];
    double[] best = new double[Math.min(count, size - 1)];
    for (int i = 0; i < size; i++) {
      int at = row(i, false);
      Arrays.fill(best, Double.POSITIVE_INFINITY);
      for (int j = 0; j < size; j++) {
        double z = distance(i, j, strip.data()[at + j]);
        if (j != i && z < best[best.length - 1] && groups[i] == groups[j]) {
          int k = best.length - 1;
          for (; k > 0 && best[k - 1] > z; k--) {
            best[k] = best[k - 1];
          }
          best[k] = z;
        }
      }
      radius[i] = best[best.length - 1] + 1e-14 * meanNorm;
    }
    out.size = 0;
    for (int i = 0; i < size; i++) {
      int at = row(i, true);
      for (int j = i + 1; j < size; j++) {
        double z = distance(i, j, strip.data()[at + j]);
        if ((z <= radius[i] || z <= radius[j]) && groups[i] == groups[j]) {
          out.add(i, j, z);
        }
      }
    }
  }

  private double distance(int i, int j, double product) {
    double z = norms[i] + norms[j] - 2 * product;
    return (z > 0 ? z : 0) + TIE_BREAK * meanNorm * Math.abs(i - j);
  }

  /** Where the products of row i start in the strip. Rows must be asked for in order from 0. */
  private int row(int i, boolean upperOnly) {
    if (i % STRIP_ROWS == 0) {
      rows.resize(Math.min(STRIP_ROWS, size - i), p.cols());
      System.arraycopy(p.data(), i * p.stride(), rows.data(), 0, rows.length());
      kernels.multiply(rows, qTransposed, p.cols(), upperOnly ? i : 0, strip);
    }
    return i % STRIP_ROWS * strip.stride();
  }
}
