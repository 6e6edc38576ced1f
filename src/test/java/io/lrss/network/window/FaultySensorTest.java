package io.lrss.network.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

/** What a fault does to a network's outputs. */
class FaultySensorTest {
  private static final int START = 300;
  private static final int STEPS = 500;

  /** Twelve rooms in three groups, each of which moves by about 1.5 around 20. */
  private static Feed rooms() {
    Random random = new Random(5);
    DMatrixRMaj table = new DMatrixRMaj(12, STEPS);
    double[] groups = new double[3];
    for (int t = 0; t < STEPS; t++) {
      Arrays.setAll(groups, k -> 0.95 * groups[k] + 0.4 * random.nextGaussian());
      for (int i = 0; i < 12; i++) {
        table.set(i, t, 20 + i / 5.0 + groups[i / 4] + 0.2 * random.nextGaussian());
      }
    }
    return new Feed(table);
  }

  private static Alert onlyAlert(Outcome outcome, Alert.Kind kind) {
    assertThat(outcome.alertLines()).singleElement().asString().endsWith(kind + " FIRING s06");
    return outcome.alerts.get(0);
  }

  @Test
  void aRunOfErrorCodesIsOutOfRange() {
    Outcome outcome = rooms().change("s06", START, START + 5, value -> -127).run();

    // So brief a fault may come back, so it stays open for a day. The readings are good meanwhile.
    assertThat(outcome.alertLines()).containsExactly("303 OUT_OF_RANGE FIRING s06");
    assertThat(outcome.flags("s06", START + 40, STEPS)).containsExactly("1");
  }

  @Test
  void aSlowDriftIsOneFaultOfItsSizeSoFar() {
    Feed feed = rooms();
    for (int t = START; t < STEPS; t++) {
      feed.set("s06", t, feed.value("s06", t) + 8.0 * (t - START) / (STEPS - START));
    }

    Alert alert = onlyAlert(feed.run(), Alert.Kind.DRIFT);

    assertThat(alert.sensors().get(0).size())
        .isCloseTo(
            8.0 * (Outcome.step(alert.time()) - START) / (STEPS - START), withinPercentage(30));
  }

  @Test
  void aRecalibrationIsOneOffsetWhoseReadingsAreOutputBesideWhatWasExpected() {
    Outcome outcome = rooms().change("s06", START, STEPS, value -> value + 8).run();

    assertThat(onlyAlert(outcome, Alert.Kind.OFFSET).sensors().get(0).size())
        .isCloseTo(8, withinPercentage(10));
    DenoisedStep last = outcome.denoised.get(STEPS - 1);
    double truth = rooms().value("s06", STEPS - 1);
    assertThat(last.values()[5]).isEqualTo(truth + 8);
    assertThat(last.expected()[5]).isCloseTo(truth, within(0.8));
    assertThat(last.expectedError()[5]).isBetween(0.1, 1.0);
    assertThat(Arrays.stream(last.expected()).filter(Double::isFinite)).hasSize(1);
  }

  @Test
  void aFaultySensorStaysOutOfItsNeighboursFills() {
    Feed feed = rooms();
    for (int t = START; t < STEPS; t++) {
      feed.set("s06", t, feed.value("s06", t) + (t - START) / 10.0);
    }
    Outcome outcome = feed.change("s07", 420, 460, value -> Double.NaN).run();

    assertThat(outcome.value("s07", 459)).isCloseTo(rooms().value("s07", 459), within(0.8));
  }
}
