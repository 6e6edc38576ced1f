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
