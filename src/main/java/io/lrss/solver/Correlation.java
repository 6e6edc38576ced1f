package io.lrss.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** R in the model x(t) = R x(t - 1) + v(t): how much of each step carries over to the next. */
public final class Correlation {
  /** How R was given. */
  enum Form {
    SCALAR,
    DIAGONAL,
    MATRIX,
    AUTO
  }

  private final Form form;
  private final int size;
  private final double[] values;

  private Correlation(Form form, int size, double[] values) {
    this.form = form;
    this.size = size;
    this.values = values;
  }

  /** The same coefficient, from 0 to 1, for every sensor. */
  public static Correlation scalar(double c) {
    return new Correlation(Form.SCALAR, 0, inUnitRange(c));
  }

  /** One coefficient, from 0 to 1, for each sensor in row order. */
  public static Correlation diagonal(double... c) {
    return new Correlation(Form.DIAGONAL, c.length, inUnitRange(c.clone()));
  }

  /** A symmetric N by N matrix. */
  public static Correlation matrix(DMatrixRMaj r) {
    if (MatrixFeatures_DDRM.hasUncountable(r) || !MatrixFeatures_DDRM.isSymmetric(r, 1e-9)) {
      throw new IllegalArgumentException(
          "a correlation matrix must be square, finite and symmetric");
    }
    return new Correlation(Form.MATRIX, r.numRows, Arrays.copyOf(r.data, r.getNumElements()));
  }

  /** Each sensor's lag-1 autocorrelation in the window, held between 0 and 1. */
  public static Correlation auto() {
    return new Correlation(Form.AUTO, 0, new double[0]);
  }

  /** Whether this R can serve that many sensors: a list or a matrix serves only its own size. */
  public boolean fits(int sensors) {
    return form == Form.SCALAR || form == Form.AUTO || size == sensors;
  }

  /** This R for some of its sensors, given by row, in that order. */
  public Correlation select(int... rows) {
    if (form == Form.DIAGONAL) {
      return diagonal(Arrays.stream(rows).mapToDouble(row -> values[row]).toArray());
    }
    if (form != Form.MATRIX) {
      return this;
    }
    double[] part = new double[rows.length * rows.length];
    for (int k = 0; k < part.length; k++) {
      part[k] = values[rows[k / rows.length] * size + rows[k % rows.length]];
    }
    return new Correlation(form, rows.length, part);
  }

  /** R as a new N by N matrix, for a window of readings, sensors by steps. */
  public DMatrixRMaj toMatrix(DMatrixRMaj readings) {
    int n = readings.numRows;
    if (!fits(n)) {
      throw new IllegalArgumentException(
          "the correlation is " + this + ", but there are " + n + " sensors");
    }
    if (form == Form.MATRIX) {
      return DMatrixRMaj.wrap(n, n, values.clone());
    }
    DMatrixRMaj r = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      r.set(
          i,
          i,
          switch (form) {
            case AUTO -> autocorrelation(readings, i);
            case SCALAR -> values[0];
            default -> values[i];
          });
    }
    return r;
  }

  /** One row's lag-1 autocorrelation, over the pairs of steps that both have a reading. */
  static double autocorrelation(DMatrixRMaj readings, int row) {
    double mean = 0;
    double largest = 0;
    int count = 0;
    for (int t = 0; t < readings.numCols; t++) {
      double value = readings.get(row, t);
      if (Window.isReading(value)) {
        mean += (value - mean) / ++count;
        largest = Math.max(largest, Math.abs(value));
      }
    }
    double together = 0;
    double alone = 0;
    for (int t = 1; t < readings.numCols; t++) {
      if (Window.isReading(readings.get(row, t)) && Window.isReading(readings.get(row, t - 1))) {
        double now = (readings.get(row, t) - mean) / largest;
        double before = (readings.get(row, t - 1) - mean) / largest;
        together += now * before;
        alone += (now * now + before * before) / 2;
      }
    }
    return alone > 0 ? Math.min(1, Math.max(0, together / alone)) : 0;
  }

  Form form() {
    return form;
  }

  double[] values() {
    return values;
  }

  private static double[] inUnitRange(double... c) {
    for (double value : c) {
      if (!(value >= 0 && value <= 1)) {
        throw new IllegalArgumentException("a correlation must be from 0 to 1, not " + value);
      }
    }
    return c;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Correlation that
        && form == that.form
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return switch (form) {
      case AUTO -> "auto";
      case SCALAR -> Double.toString(values[0]);
      case DIAGONAL -> "a list of " + size + " coefficients";
      case MATRIX -> "a " + size + " by " + size + " matrix";
    };
  }
}
