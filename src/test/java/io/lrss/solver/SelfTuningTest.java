package io.lrss.solver;

import static io.lrss.solver.Windows.columns;
import static io.lrss.solver.Windows.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.BitSet;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelfTuningTest {
  private final GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
  private final DMatrixRMaj y = Windows.waves(1, 30, 100, 3, 0.4);

  @Test
  void aLowRankNetworkIsRecognisedAndRefitted() {
    Solution solution = solver.solve(y);

    DMatrixRMaj clean = Windows.waves(1, 30, 100, 3, 0);
    assertThat(solution.parameters().noise()).isCloseTo(0.4, withinPercentage(10));
    assertThat(solution.parameters().refit()).isTrue();
    assertThat(solution.rank()).isEqualTo(3);
    assertThat(error(solution.signal(), clean)).isLessThan(0.4 * error(y, clean));
  }

  @Test
  void aNetworkWithManyWeakComponentsIsShrunkGently() {
    DMatrixRMaj rich = Windows.waves(1, 30, 100, 25, 0.4);
    Solution solution = solver.solve(rich);

    DMatrixRMaj clean = Windows.waves(1, 30, 100, 25, 0);
    assertThat(solution.parameters().refit()).isFalse();
    assertThat(error(solution.signal(), clean)).isLessThan(0.9 * error(rich, clean));
  }

  @Test
  void whatIsStatedOverridesWhatIsLearned() {
    Parameters learned = solver.solve(y).parameters();
    Parameters noisier =
        new GlLrss(SolverSettings.DEFAULTS.withNoise(2 * learned.noise())).solve(y).parameters();
    Solution stated =
        new GlLrss(SolverSettings.DEFAULTS.withAlpha(0.2).withBeta(3000).withGamma(0)).solve(y);

    assertThat(noisier.noise()).isEqualTo(2 * learned.noise());
    assertThat(noisier.gamma()).isGreaterThan(1.9 * learned.gamma());
    assertThat(stated.parameters()).isEqualTo(new Parameters(0.2, 3000, 0, learned.noise(), false));
    assertThat(stated.rank()).isEqualTo(30);
    assertThat(stated.graph().edges()).isGreaterThan(400);
  }

  @ParameterizedTest
  @CsvSource({"1000,0", "1,273.15", "1e200,0", "1e-200,0"})
  void theUnitChangesNothing(double factor, double offset) {
    Solution original = solver.solve(y);
    Solution converted = solver.solve(CommonOps_DDRM.apply(y, v -> factor * v + offset, null));

    assertThat(error(converted.graph().laplacian(), original.graph().laplacian())).isLessThan(1e-6);
    assertThat(
            error(
                CommonOps_DDRM.apply(converted.signal(), v -> (v - offset) / factor),
                original.signal()))
        .isLessThan(1e-6);
    assertThat(converted.objective()).isFinite();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 40})
  void degenerateWindowsGiveFiniteAnswers(int sensors) {
    for (int steps : new int[] {1, 2, 3, 5, 50}) {
      DMatrixRMaj identical = new DMatrixRMaj(sensors, steps);
      for (int k = 0; k < identical.data.length; k++) {
        identical.data[k] = Math.sin(k % steps);
      }
      DMatrixRMaj white = Windows.waves(2, sensors, steps, 0, 1);
      BitSet allHoles = new BitSet();
      allHoles.set(0, steps);
      for (DMatrixRMaj readings :
          new DMatrixRMaj[] {
            identical.createLike(), identical, white, Windows.withGaps(white, 1, 0.9)
          }) {
        for (int variant = 0; variant < 4; variant++) {
          SolverSettings settings = SolverSettings.DEFAULTS.withPlain(variant % 2 == 0);
          BitSet breaks = variant < 2 ? allHoles : new BitSet();
          Solution cold = solver.solve(settings, readings, breaks, null);
          Solution warm = solver.solve(settings, readings, breaks, cold.warmStart().slide(1));
          assertThat(MatrixFeatures_DDRM.hasUncountable(warm.signal())).isFalse();
          assertThat(MatrixFeatures_DDRM.hasUncountable(warm.graph().laplacian())).isFalse();
          assertThat(warm.objective() + warm.parameters().beta() + warm.parameters().gamma())
              .isFinite();
          assertThat(warm.graph().edges()).isLessThanOrEqualTo(5 * sensors);
        }
      }
    }
  }

  @Test
  void constantSensorsKeepTheirValueAndGetNoEdge() {
    for (int t = 0; t < y.numCols; t++) {
      y.set(4, t, 7);
      y.set(5, t, 7);
    }
    Solution solution = solver.solve(y);

    assertThat(solution.graph().laplacian().get(4, 4)).isZero();
    assertThat(solution.value(5, 99)).isEqualTo(7);
  }

  @Test
  void aGapInASlowIndependentSensorIsFilledNearItsLastReading() {
    Random random = new Random(3);
    DMatrixRMaj walks = new DMatrixRMaj(16, 400);
    for (int k = 0; k < walks.data.length; k++) {
      walks.data[k] = (k % 400 == 0 ? 0 : walks.data[k - 1]) + random.nextGaussian();
    }
    DMatrixRMaj gappy = Windows.withGaps(walks, 3, 0.1);
    WarmStart start = null;
    double squares = 0;
    int count = 0;
    for (int t = 99; t < 400; t++) {
      Solution solution = solver.solve(columns(gappy, t - 99, 100), start);
      start = solution.warmStart().slide(1);
      for (int i = 0; i < 16; i++) {
        if (Double.isNaN(gappy.get(i, t)) && !Double.isNaN(gappy.get(i, t - 1))) {
          squares += Math.pow(solution.value(i, 99) - walks.get(i, t), 2);
          count++;
        }
      }
    }
    // No guess can beat the walk's own step of 1.
    assertThat(Math.sqrt(squares / count)).isCloseTo(1, within(0.12));
  }

  @Test
  void badArgumentsAreNamed() {
    assertThatThrownBy(
            () -> solver.solve(new DMatrixRMaj(new double[][] {{1, 2}, {Double.NaN, Double.NaN}})))
        .hasMessage("row 1 has no reading");
    assertThatThrownBy(
            () ->
                new GlLrss(SolverSettings.DEFAULTS.withCorrelation(Correlation.diagonal(1, 1)))
                    .solve(y))
        .hasMessageContaining("30 sensors");
    assertThatThrownBy(() -> SolverSettings.DEFAULTS.withBeta(0)).hasMessageContaining("beta");
  }
}
