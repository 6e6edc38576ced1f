package io.lrss.cli.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.SharedData;
import io.lrss.cli.options.FileOptions;
import io.lrss.evaluation.faults.FaultScores;
import io.lrss.evaluation.faults.FaultTrial;
import io.lrss.evaluation.faults.IncidentScores;
import io.lrss.evaluation.faults.LabelledEvent;
import io.lrss.evaluation.faults.PlantedKind;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.TrackerDetector;
import io.lrss.network.window.WindowSettings;
import io.lrss.settings.Settings;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Holds the figures of {@code lrss evaluate} on real networks. Each bound lies a little short of
 * what is measured, with a solve at every tenth step to save time.
 */
class IncidentTargetsTest {
  private static final WindowSettings SETTINGS = WindowSettings.DEFAULTS.withSlide(10);

  private static EvaluateInput read(String name, int steps) {
    return EvaluateInput.read(
        SharedData.path(name + ".csv"), new FileOptions(), Settings.DEFAULTS, steps, note -> {});
  }

  private static FaultTrial.Result run(EvaluateInput input, List<LabelledEvent> events, int count) {
    return new FaultTrial(input.recording(null), events, count, 1)
        .stream(new TrackerDetector(input.jobSteps(), SETTINGS), ProgressListener.NONE);
  }

  private static IncidentScores labelled(String name, int steps) {
    EvaluateInput input = read(name, steps);
    List<LabelledEvent> events =
        input.events(SharedData.path(name + ".events.csv"), ZoneOffset.UTC, note -> {});
    return run(input, events, 0).incidents();
  }

  @Test
  void incidentsAreOpenWhileOwnersSayThatSensorsAreWrongAndSeldomElse() {
    IncidentScores scores =
        labelled("labelled/bay-2012", 6000).plus(labelled("field/logan-summer", 5000));

    assertThat(scores.faults()).isEqualTo(20);
    assertThat(scores.found()).isGreaterThanOrEqualTo(13);
    assertThat(scores.early()).isGreaterThanOrEqualTo(11);
    assertThat(scores.coveredShare()).isGreaterThan(0.57);
    assertThat(scores.accusedShare()).isLessThan(0.075);
    assertThat(scores.alarmRate()).isLessThan(2);
  }

  @Test
  void changesRaiseTopologyAlerts() {
    IncidentScores scores = labelled("labelled/body-exercises", 1650);

    assertThat(scores.changes()).isEqualTo(2);
    assertThat(scores.changesFound()).isEqualTo(2);
    assertThat(scores.blamedPerChange()).isLessThanOrEqualTo(3.5);
  }

  @Test
  void plantedFaultsAreFoundAndLastingOnesStayOpenUntilTheirRepair() {
    FaultScores scores = run(read("field/water-districts", 2500), List.of(), 21).faults();

    assertThat(scores.of(PlantedKind.COMPARED).share()).isGreaterThan(0.55);
    assertThat(scores.of(PlantedKind.FURTHER).share()).isGreaterThan(0.8);
    assertThat(PlantedKind.FURTHER)
        .allSatisfy(
            kind -> assertThat(scores.of(kind).share()).as("%s", kind).isGreaterThanOrEqualTo(0.5));
    assertThat(scores.of(PlantedKind.LASTING).share()).isGreaterThanOrEqualTo(0.5);
    assertThat(scores.falseAlarms()).isLessThanOrEqualTo(3);
  }
}
