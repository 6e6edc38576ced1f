package io.lrss.evaluation.denoising;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.SharedData;
import io.lrss.network.window.WindowSettings;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What default settings must achieve on real networks. */
class DenoisingTargetsTest {
  private static final List<String> NETWORKS =
      List.of("brittany-temperature", "ireland-wind", "germany-pm10", "beijing-pm25");
  private static final WindowSettings SETTINGS = WindowSettings.DEFAULTS;

  private static DMatrixRMaj start(String network) {
    DMatrixRMaj table = SharedData.matrix("data/" + network + ".csv");
    return CommonOps_DDRM.extract(table, 0, table.numRows, 0, DenoisingScores.STEPS);
  }

  @Test
  void beatsOptimalShrinkageOverallAndTheBestMovingAverageEverywhere() {
    double product = 1;
    for (String network : NETWORKS) {
      NoiseTrial trial = new NoiseTrial(start(network), SETTINGS.window(), 1);
      double error = trial.streamError(SETTINGS);
      assertThat(error).as(network).isLessThanOrEqualTo(trial.movingAverageError());
      product *= error / trial.shrinkageError();
    }
    assertThat(Math.pow(product, 1.0 / NETWORKS.size())).isLessThanOrEqualTo(0.95);
  }

  /** Six steps to an hour. Without the pull towards the last output, the ratio is about 1.25. */
  @Test
  void keepsUpWithTheBestMovingAverageOnASmallNetworkThatIsSampledOften() {
    DMatrixRMaj hourly = start("brittany-temperature");
    DMatrixRMaj often = new DMatrixRMaj(8, DenoisingScores.STEPS);
    for (int i = 0; i < often.numRows; i++) {
      for (int t = 0; t < often.numCols; t++) {
        double part = t % 6 / 6.0;
        often.set(
            i, t, (1 - part) * hourly.get(4 * i, t / 6) + part * hourly.get(4 * i, t / 6 + 1));
      }
    }
    NoiseTrial trial = new NoiseTrial(often, SETTINGS.window(), 1);
    assertThat(trial.streamError(SETTINGS)).isLessThan(1.03 * trial.movingAverageError());
  }

  @ParameterizedTest
  @FieldSource("NETWORKS")
  void fillsGapsBetterThanTheLastValueMovedWithTheOthers(String network) {
    GapTrial trial = new GapTrial(start(network), SETTINGS.window(), 1);
    assertThat(trial.streamError(SETTINGS)).isLessThan(trial.lastValueError());
  }

  @Test
  void screeningCostsNothingOnHeavyTailedReadings() {
    NoiseTrial trial = new NoiseTrial(start("beijing-pm25"), SETTINGS.window(), 1);
    WindowSettings unscreened = SETTINGS.withSensors(SETTINGS.sensors().withoutScreening());
    assertThat(trial.streamError(SETTINGS)).isLessThan(1.005 * trial.streamError(unscreened));
  }
}
