package io.lrss.evaluation.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.SharedData;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.Recording;
import io.lrss.network.window.WindowSettings;
import java.time.Duration;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class ExportTrialTest {
  private final Recording districts =
      new Recording(SharedData.matrix("field/water-districts.csv"), new BitSet(), null);

  @Test
  void theExportMeetsItsTargetsOnARealNetwork() {
    ExportScores scores =
        new ExportTrial(districts, fault -> true, 6, 1)
            .run(WindowSettings.DEFAULTS, Duration.ofHours(1), ProgressListener.NONE);

    assertThat(scores.found()).as("%s", scores).isGreaterThan(scores.planted() / 2);
    assertThat(scores.flaggedShare()).isGreaterThan(0.95);
    assertThat(scores.errorLeft()).isBetween(0.01, 0.25);
    assertThat(scores.coveredShare()).isGreaterThan(0.9);
  }
}
