package io.lrss.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** What holds for every size, fidelity, form of R, and pattern of gaps and holes. */
class SolverPropertiesTest {
  record Case(
      int sensors,
      int steps,
      long seed,
      Fidelity fidelity,
      Correlation.Form form,
      boolean plain,
      boolean dirty) {
    DMatrixRMaj readings() {
      return Windows.withGaps(Windows.waves(seed, sensors, steps, 3, 0.3), seed, dirty ? 0.15 : 0);
    }

    BitSet breaks() {
      BitSet breaks = new BitSet();
      breaks.set(steps / 2, dirty);
      return breaks;
    }

    SolverSettings settings() {
      Random random = new Random(seed);
      double[] c = random.doubles(sensors).toArray();
      Correlation r =
          switch (form) {
            case SCALAR -> Correlation.scalar(seed % 2 == 0 ? 1 : c[0]);
            case DIAGONAL -> Correlation.diagonal(c);
            case MATRIX ->
                Correlation.matrix(
                    RandomMatrices_DDRM.symmetricWithEigenvalues(sensors, random, c));
            case AUTO -> Correlation.auto();
          };
      return SolverSettings.DEFAULTS.withFidelity(fidelity).withCorrelation(r).withPlain(plain);
    }
  }

  @Provide
  Arbitrary<Case> cases() {
    return Combinators.combine(
            Arbitraries.integers().between(2, 24),
            Arbitraries.integers().between(8, 40),
            Arbitraries.longs().between(0, 999),
            Arbitraries.of(Fidelity.class),
            Arbitraries.of(Correlation.Form.class),
            Arbitraries.of(true, false),
            Arbitraries.of(true, false))
        .as(Case::new);
  }

  @Property(seed = "1", tries = 150)
  void theGraphIsAValidLaplacianOfTraceN(@ForAll("cases") Case c) {
    GlLrss solver = new GlLrss(c.settings());
    Solution cold =
        solver.solve(c.settings(), Windows.columns(c.readings(), 0, c.steps - 1), c.breaks(), null);
    Solution warm = solver.solve(c.settings(), c.readings(), c.breaks(), cold.warmStart());
    for (Solution solution : new Solution[] {cold, warm}) {
      DMatrixRMaj l = solution.graph().laplacian();
      assertThat(MatrixFeatures_DDRM.isSymmetric(l, 0)).isTrue();
      assertThat(CommonOps_DDRM.trace(l)).isCloseTo(c.sensors, within(1e-9));
      assertThat(CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.sumRows(l, null))).isLessThan(1e-12);
      for (int e = 0; e < solution.graph().edges(); e++) {
        assertThat(solution.graph().weight(e)).isPositive();
      }
      assertThat(MatrixFeatures_DDRM.hasUncountable(solution.signal())).isFalse();
      assertThat(solution.converged()).isTrue();
    }
  }

  @Property(seed = "2", tries = 40)
  void bothKernelPathsAgree(@ForAll("cases") Case c) {
    Solution vector =
        new GlLrss(c.settings(), Kernels.best())
            .solve(c.settings(), c.readings(), c.breaks(), null);
    Solution plain =
        new GlLrss(c.settings(), Kernels.fallback())
            .solve(c.settings(), c.readings(), c.breaks(), null);

    assertThat(Windows.error(vector.signal(), plain.signal())).isLessThan(1e-7);
    assertThat(Windows.error(vector.graph().laplacian(), plain.graph().laplacian()))
        .isLessThan(1e-6);
  }

  @Property(seed = "3", tries = 60)
  void theGradientMatchesFiniteDifferences(@ForAll("cases") Case c) {
    Kernels kernels = Kernels.best();
    Window window = new Window(Kernels.best());
    window.read(c.readings(), c.breaks(), SolverSettings.DEFAULTS.withPlain(true));
    window.standardise(DoubleStream.generate(() -> 1).limit(c.sensors).toArray());
    Differences differences = new Differences(kernels);
    differences.prepare(c.settings().correlation(), window);
    Graph graph = new GlLrss(SolverSettings.DEFAULTS).solve(c.readings()).graph();
    SparseLaplacian laplacian = new SparseLaplacian(kernels);
    ChangeWeights unweighted = new ChangeWeights(kernels);
    unweighted.reset(c.sensors);
    laplacian.set(graph, unweighted.factors());
    Regularization weights =
        new Regularization(
            c.fidelity,
            c.plain ? Differences.Start.KEEP_FIRST : Differences.Start.DROP,
            0.7,
            0,
            false);
    Random random = new Random(c.seed);
    DMatrixRMaj x = RandomMatrices_DDRM.rectangle(c.sensors, c.steps, random);
    Matrix at = new Matrix().zero(c.sensors, c.steps);
    for (int i = 0; i < c.sensors; i++) {
      System.arraycopy(x.data, i * c.steps, at.data(), i * at.stride(), c.steps);
    }
    Matrix stepped = new Matrix();

    new SmoothTerms(kernels, window, differences, laplacian, unweighted)
        .descend(at, weights, 1, stepped);

    for (int t : new int[] {0, 1, c.steps / 2 - 1, c.steps / 2, c.steps - 1}) {
      int i = random.nextInt(c.sensors);
      x.add(i, t, 1e-4);
      double above = smoothTerms(c, x, graph.laplacian(), weights.alpha());
      x.add(i, t, -2e-4);
      double below = smoothTerms(c, x, graph.laplacian(), weights.alpha());
      x.add(i, t, 1e-4);
      assertThat(at.get(i, t) - stepped.get(i, t)).isCloseTo((above - below) / 2e-4, within(1e-5));
    }
  }

  /** The fidelity and the smoothness term, straight from their definitions. */
  private static double smoothTerms(Case c, DMatrixRMaj x, DMatrixRMaj l, double alpha) {
    DMatrixRMaj r = c.settings().correlation().toMatrix(c.readings());
    DMatrixRMaj residual =
        CommonOps_DDRM.apply(
            CommonOps_DDRM.subtract(x, c.readings(), null), v -> Double.isNaN(v) ? 0 : v);
    double sum = 0;
    for (int t = 0; t < c.steps; t++) {
      boolean follows = t > 0 && !c.breaks().get(t);
      DMatrixRMaj misfit = change(residual, r, t, follows && c.fidelity == Fidelity.DIFFERENCE);
      sum += CommonOps_DDRM.dot(misfit, misfit);
      if (follows || (t == 0 && c.plain)) {
        DMatrixRMaj d = change(x, r, t, follows);
        sum += alpha * CommonOps_DDRM.dot(d, CommonOps_DDRM.mult(l, d, null));
      }
    }
    return sum;
  }

  private static DMatrixRMaj change(DMatrixRMaj x, DMatrixRMaj r, int t, boolean follows) {
    DMatrixRMaj column = Windows.columns(x, t, 1);
    if (follows) {
      CommonOps_DDRM.multAdd(-1, r, Windows.columns(x, t - 1, 1), column);
    }
    return column;
  }
}
