package io.lrss.linalg;

import java.util.Arrays;

/**
 * A reusable row-major matrix whose sides are padded with zeros to a multiple of {@link #BLOCK}, so
 * that kernels work on whole vectors and need no edge cases. Whoever writes to {@link #data()}
 * keeps the padding zero.
 */
public final class Matrix {
  /** Doubles in the widest vector that the kernels use. */
  public static final int BLOCK = 8;

  /** Copying these is vectorised however the JVM is set, and filling an array is not. */
  private static final double[] ZEROS = new double[512];

  private double[] data = new double[0];
  private int rows;
  private int cols;
  private int stride;

  /** The next multiple of {@link #BLOCK}. */
  public static int padded(int size) {
    return (size + BLOCK - 1) & -BLOCK;
  }

  /** Takes this shape, with every cell zero. */
  public Matrix zero(int newRows, int newCols) {
    resize(newRows, newCols);
    for (int at = 0; at < length(); at += ZEROS.length) {
      System.arraycopy(ZEROS, 0, data, at, Math.min(ZEROS.length, length() - at));
    }
    return this;
  }

  /** Takes this shape with any content: the caller must write every cell, the padding too. */
  public Matrix resize(int newRows, int newCols) {
    rows = newRows;
    cols = newCols;
    stride = padded(newCols);
    if (data.length <= length()) {
      data = new double[length() + 1];
    }
    return this;
  }

  /** Drops all but the first rows. */
  public Matrix keepRows(int count) {
    rows = count;
    Arrays.fill(data, count * stride, length(), 0);
    return this;
  }

  /** Becomes a copy of another matrix. */
  public Matrix copyOf(Matrix other) {
    resize(other.rows, other.cols);
    System.arraycopy(other.data, 0, data, 0, length());
    return this;
  }

  /** Gives this matrix's cells to another, and takes that one's array with any content. */
  public void moveTo(Matrix other) {
    double[] mine = data;
    data = other.resize(rows, cols).data;
    other.data = mine;
  }

  /** Becomes the transpose of another matrix. */
  public Matrix transposeOf(Matrix other) {
    resize(other.cols, other.rows);
    double[] from = other.data;
    int step = other.stride;
    double[] to = data;
    int width = stride;
    // Four rows at a time, written out: a loop over so few would cost more than the moves.
    for (int i = 0; i < width; i += 4) {
      for (int j = 0, source = i * step, target = i; j < step; j++, target += width) {
        to[target] = from[source + j];
        to[target + 1] = from[source + step + j];
        to[target + 2] = from[source + 2 * step + j];
        to[target + 3] = from[source + 3 * step + j];
      }
    }
    return this;
  }

  /** Multiplies each column by its own factor. */
  public void scaleColumns(double[] factors) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0, at = i * stride; j < cols; j++) {
        data[at + j] *= factors[j];
      }
    }
  }

  public int rows() {
    return rows;
  }

  public int cols() {
    return cols;
  }

  /** The distance in {@link #data()} from one row to the next. */
  public int stride() {
    return stride;
  }

  /** The cells of {@link #data()} in use, padding included. */
  public int length() {
    return padded(rows) * stride;
  }

  /** The backing array, valid until the next change of shape. It has a spare cell at the end. */
  public double[] data() {
    return data;
  }

  public double get(int row, int col) {
    return data[row * stride + col];
  }

  public void set(int row, int col, double value) {
    data[row * stride + col] = value;
  }
}
