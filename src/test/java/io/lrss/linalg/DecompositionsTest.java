package io.lrss.linalg;

import static io.lrss.linalg.Matrices.BOTH_PATHS;
import static io.lrss.linalg.Matrices.assertEqual;
import static io.lrss.linalg.Matrices.dirty;
import static io.lrss.linalg.Matrices.of;
import static io.lrss.linalg.Matrices.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

class DecompositionsTest {
  @Property(seed = "1", tries = 60)
  void eigenpairsRebuildTheMatrix(
      @ForAll @IntRange(min = 1, max = 45) int size, @ForAll @IntRange(max = 3) int kind) {
    Random random = new Random(size);
    double[] values = new double[size];
    // Distinct, repeated, graded over many orders, and all zero.
    Arrays.setAll(
        values, k -> new double[] {random.nextGaussian(), k % 3, Math.pow(10, -k), 0}[kind]);
    DMatrixRMaj a = RandomMatrices_DDRM.symmetricWithEigenvalues(size, random, values);
    Arrays.sort(values);
    for (Kernels kernels : BOTH_PATHS) {
      SymmetricEigen eigen = new SymmetricEigen(kernels);
      eigen.decompose(of(a));
      Matrix columns = dirty();
      eigen.leadingVectors(size, 1e-12, columns);
      Matrix vectors = new Matrix().transposeOf(columns);
      Matrix weighted = new Matrix().copyOf(vectors);
      for (int k = 0; k < size; k++) {
        assertThat(eigen.value(k)).isCloseTo(values[size - 1 - k], within(1e-12));
        kernels.scaleRow(weighted, k, eigen.value(k));
      }
      Matrix product = dirty();
      kernels.multiply(new Matrix().transposeOf(vectors), weighted, product);
      assertEqual(product, a, 1e-12);
      kernels.multiplySymmetric(new Matrix().transposeOf(vectors), vectors, product);
      assertEqual(product, CommonOps_DDRM.identity(size), 1e-12);
    }
  }

  @Property(seed = "5", tries = 300)
  void eigenvaluesOfAwkwardTridiagonalMatricesAreThoseOfEjml(
      @ForAll @IntRange(min = 20, max = 70) int size,
      @ForAll @IntRange(max = 5) int kind,
      @ForAll @IntRange(min = -100, max = 100) int exponent) {
    Random random = new Random(exponent);
    DMatrixRMaj a = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      double noise = random.nextGaussian();
      double graded = Math.pow(10, -i / 3.0);
      // Wilkinson's close pairs, glued copies of them, no diagonal, diagonal, graded, one cluster.
      double[] diagonals = {Math.abs(i - size / 2), Math.abs(i % 7 - 3), 0, i % 5, graded, 1};
      double[] sides = {1, i % 7 == 6 ? 1e-9 : 1, 1, 0, graded * noise, 1e-12 * noise};
      a.set(i, i, diagonals[kind]);
      if (i + 1 < size) {
        a.set(i, i + 1, sides[kind]);
        a.set(i + 1, i, sides[kind]);
      }
    }
    var reference = DecompositionFactory_DDRM.eig(size, false, true);
    assertThat(reference.decompose(a.copy())).isTrue();
    double[] values = new double[size];
    Arrays.setAll(values, k -> reference.getEigenvalue(k).real);
    Arrays.sort(values);
    double unit = Math.pow(10, exponent);
    CommonOps_DDRM.scale(unit, a);
    for (Kernels kernels : BOTH_PATHS) {
      SymmetricEigen eigen = new SymmetricEigen(kernels);
      eigen.decompose(of(a));
      for (int k = 0; k < size; k++) {
        assertThat(eigen.value(k) / unit)
            .isCloseTo(values[size - 1 - k], within(2e-14 * values[size - 1]));
      }
    }
  }

  @Example
  void aMatrixThatIsNotFiniteIsAnErrorAndNoHang() {
    Matrix a = of(random(5, 5, 1));
    a.set(1, 2, Double.NaN);
    assertThatThrownBy(() -> new SymmetricEigen(Kernels.best()).decompose(a))
        .isInstanceOf(ArithmeticException.class);
  }

  @Property(seed = "2", tries = 40)
  void tripletsRebuildAMatrixOfAnyShapeAndRank(
      @ForAll @IntRange(min = 1, max = 50) int rows,
      @ForAll @IntRange(min = 1, max = 50) int cols,
      @ForAll @IntRange(min = 1, max = 12) int rank) {
    DMatrixRMaj a = ofRank(rows, cols, rank);
    for (Kernels kernels : BOTH_PATHS) {
      LeadingSvd svd = new LeadingSvd(kernels);
      svd.exact(of(a), 1e-5);
      assertRebuilds(kernels, svd, a, Math.min(rank, Math.min(rows, cols)));
      svd.refine(of(a), 1e-5);
      assertRebuilds(kernels, svd, a, Math.min(rank, Math.min(rows, cols)));
    }
  }

  @Property(seed = "3", tries = 12)
  void aTrackedSubspaceFindsComponentsThatAppear(@ForAll @IntRange(min = 1, max = 15) int rank) {
    for (Kernels kernels : BOTH_PATHS) {
      LeadingSvd svd = new LeadingSvd(kernels);
      svd.exact(new Matrix().zero(40, 60), 1e-5);
      assertThat(svd.rank()).isZero();
      DMatrixRMaj a = ofRank(40, 60, rank);
      svd.refine(of(a), 1e-5);
      svd.refine(of(a), 1e-5);
      assertRebuilds(kernels, svd, a, rank);
    }
  }

  @Property(seed = "4", tries = 60)
  void thresholdingLowersEachSingularValue(
      @ForAll @IntRange(min = 1, max = 50) int rows,
      @ForAll @IntRange(min = 1, max = 50) int cols,
      @ForAll @IntRange(max = 3) int kind) {
    Random random = new Random(rows);
    int count = Math.min(rows, cols);
    double[] values = new double[count];
    // Distinct, repeated, graded as real windows are, and all under the threshold.
    Arrays.setAll(
        values,
        k -> new double[] {3 * random.nextDouble(), k % 3, 1e3 / (1 + k * k), 0.5 / (1 + k)}[kind]);
    double[] lowered = Arrays.stream(values).map(s -> Math.max(0, s - 0.7)).toArray();
    DMatrixRMaj a = RandomMatrices_DDRM.singular(rows, cols, new Random(1), values);
    for (Kernels kernels : BOTH_PATHS) {
      Matrix out = dirty();
      double[] kept = new SingularValueThreshold(kernels).apply(of(a), 0.7, 1e-6, out);
      assertEqual(out, RandomMatrices_DDRM.singular(rows, cols, new Random(1), lowered), 1e-6);
      assertThat(kept).hasSize((int) Arrays.stream(lowered).filter(s -> s > 0).count());
    }
  }

  private static DMatrixRMaj ofRank(int rows, int cols, int rank) {
    return CommonOps_DDRM.mult(random(rows, rank, 1), random(rank, cols, 2), null);
  }

  private static void assertRebuilds(Kernels kernels, LeadingSvd svd, DMatrixRMaj a, int rank) {
    assertThat(svd.rank()).isEqualTo(rank);
    Matrix product = dirty();
    kernels.multiply(svd.left(), svd.right(), rank, 0, product);
    assertEqual(product, a, 1e-8);
  }
}
