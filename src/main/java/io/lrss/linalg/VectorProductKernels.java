package io.lrss.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Matrix products from register tiles. Every cell sums its terms in order with fused multiply-adds,
 * so the result does not depend on the vector width. The tiles are written out because the compiler
 * keeps a vector in a register only while it is a local variable of one small method.
 */
final class VectorProductKernels {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Matrix.BLOCK
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** Rows and terms of a panel: its slices of a and b stay in the first-level cache. */
  private static final int PANEL_ROWS = 32;

  private static final int PANEL_DEPTH = 128;

  private VectorProductKernels() {}

  /**
   * Adds a b to c, where cell (i, k) of a is at {@code i * aRow + k * aStep}.
   *
   * @param upper whether to leave out the panels wholly below the diagonal
   */
  static void add(
      double[] a,
      int aRow,
      int aStep,
      Matrix b,
      int inner,
      int firstColumn,
      boolean upper,
      Matrix c) {
    int rows = Matrix.padded(c.rows());
    int stride = c.stride();
    for (int k = 0; k < inner; k += PANEL_DEPTH) {
      int depth = Math.min(PANEL_DEPTH, inner - k);
      for (int top = 0; top < rows; top += PANEL_ROWS) {
        int bottom = Math.min(rows, top + PANEL_ROWS);
        int j = upper ? top : firstColumn;
        for (; j + 2 * LANES <= stride; j += 2 * LANES) {
          for (int i = top; i < bottom; i += 4) {
            wideTile(
                a,
                i * aRow + k * aStep,
                aRow,
                aStep,
                b.data(),
                k * stride + j,
                c.data(),
                i * stride + j,
                stride,
                depth);
          }
        }
        for (; j < stride; j += LANES) {
          for (int i = top; i < bottom; i += 8) {
            tallTile(
                a,
                i * aRow + k * aStep,
                aRow,
                aStep,
                b.data(),
                k * stride + j,
                c.data(),
                i * stride + j,
                stride,
                depth);
          }
        }
      }
    }
  }

  /** Four rows by two vectors. */
  private static void wideTile(
      double[] a,
      int aAt,
      int aRow,
      int aStep,
      double[] b,
      int bAt,
      double[] c,
      int cAt,
      int stride,
      int depth) {
    DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, cAt);
    DoubleVector c01 = DoubleVector.fromArray(SPECIES, c, cAt + LANES);
    DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, cAt + stride);
    DoubleVector c11 = DoubleVector.fromArray(SPECIES, c, cAt + stride + LANES);
    DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * stride);
    DoubleVector c21 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * stride + LANES);
    DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * stride);
    DoubleVector c31 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * stride + LANES);
    for (int k = 0; k < depth; k++) {
      int p = aAt + k * aStep;
      int q = bAt + k * stride;
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, q);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, q + LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[p]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[p + aRow]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[p + 2 * aRow]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[p + 3 * aRow]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
    }
    c00.intoArray(c, cAt);
    c01.intoArray(c, cAt + LANES);
    c10.intoArray(c, cAt + stride);
    c11.intoArray(c, cAt + stride + LANES);
    c20.intoArray(c, cAt + 2 * stride);
    c21.intoArray(c, cAt + 2 * stride + LANES);
    c30.intoArray(c, cAt + 3 * stride);
    c31.intoArray(c, cAt + 3 * stride + LANES);
  }

  /** Eight rows by one vector. */
  private static void tallTile(
      double[] a,
      int aAt,
      int aRow,
      int aStep,
      double[] b,
      int bAt,
      double[] c,
      int cAt,
      int stride,
      int depth) {
    DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, cAt);
    DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, cAt + stride);
    DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * stride);
    DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * stride);
    DoubleVector c40 = DoubleVector.fromArray(SPECIES, c, cAt + 4 * stride);
    DoubleVector c50 = DoubleVector.fromArray(SPECIES, c, cAt + 5 * stride);
    DoubleVector c60 = DoubleVector.fromArray(SPECIES, c, cAt + 6 * stride);
    DoubleVector c70 = DoubleVector.fromArray(SPECIES, c, cAt + 7 * stride);
    for (int k = 0; k < depth; k++) {
      int p = aAt + k * aStep;
      int q = bAt + k * stride;
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, q);
      c00 = DoubleVector.broadcast(SPECIES, a[p]).fma(b0, c00);
      c10 = DoubleVector.broadcast(SPECIES, a[p + aRow]).fma(b0, c10);
      c20 = DoubleVector.broadcast(SPECIES, a[p + 2 * aRow]).fma(b0, c20);
      c30 = DoubleVector.broadcast(SPECIES, a[p + 3 * aRow]).fma(b0, c30);
      c40 = DoubleVector.broadcast(SPECIES, a[p + 4 * aRow]).fma(b0, c40);
      c50 = DoubleVector.broadcast(SPECIES, a[p + 5 * aRow]).fma(b0, c50);
      c60 = DoubleVector.broadcast(SPECIES, a[p + 6 * aRow]).fma(b0, c60);
      c70 = DoubleVector.broadcast(SPECIES, a[p + 7 * aRow]).fma(b0, c70);
    }
    c00.intoArray(c, cAt);
    c10.intoArray(c, cAt + stride);
    c20.intoArray(c, cAt + 2 * stride);
    c30.intoArray(c, cAt + 3 * stride);
    c40.intoArray(c, cAt + 4 * stride);
    c50.intoArray(c, cAt + 5 * stride);
    c60.intoArray(c, cAt + 6 * stride);
    c70.intoArray(c, cAt + 7 * stride);
  }
}
