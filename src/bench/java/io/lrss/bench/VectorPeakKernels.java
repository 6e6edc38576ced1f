package io.lrss.bench;

import java.util.function.IntSupplier;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Independent chains of fused multiply-adds, enough to fill the units, that touch no memory. */
final class VectorPeakKernels implements IntSupplier {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int ROUNDS = 2_000;
  private static final int CHAINS = 12;

  private final double[] cells = new double[CHAINS + SPECIES.length()];

  /** Runs them, and returns the number of floating-point operations. */
  @Override
  public int getAsInt() {
    DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, cells, 0);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, cells, 1);
    DoubleVector s2 = DoubleVector.fromArray(SPECIES, cells, 2);
    DoubleVector s3 = DoubleVector.fromArray(SPECIES, cells, 3);
    DoubleVector s4 = DoubleVector.fromArray(SPECIES, cells, 4);
    DoubleVector s5 = DoubleVector.fromArray(SPECIES, cells, 5);
    DoubleVector s6 = DoubleVector.fromArray(SPECIES, cells, 6);
    DoubleVector s7 = DoubleVector.fromArray(SPECIES, cells, 7);
    DoubleVector s8 = DoubleVector.fromArray(SPECIES, cells, 8);
    DoubleVector s9 = DoubleVector.fromArray(SPECIES, cells, 9);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, cells, 10);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, cells, 11);
    for (int round = 0; round < ROUNDS; round++) {
      s0 = half.fma(half, s0);
      s1 = half.fma(half, s1);
      s2 = half.fma(half, s2);
      s3 = half.fma(half, s3);
      s4 = half.fma(half, s4);
      s5 = half.fma(half, s5);
      s6 = half.fma(half, s6);
      s7 = half.fma(half, s7);
      s8 = half.fma(half, s8);
      s9 = half.fma(half, s9);
      s10 = half.fma(half, s10);
      s11 = half.fma(half, s11);
    }
    s0.min(s1)
        .min(s2)
        .min(s3)
        .min(s4)
        .min(s5)
        .min(s6)
        .min(s7)
        .min(s8)
        .min(s9)
        .min(s10)
        .min(s11)
        .intoArray(cells, 0);
    return 2 * CHAINS * ROUNDS * SPECIES.length();
  }
}
