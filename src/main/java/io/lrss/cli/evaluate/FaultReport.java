package io.lrss.cli.evaluate;

import io.lrss.evaluation.faults.FaultScores;
import io.lrss.evaluation.faults.PlantedKind;
import io.lrss.evaluation.report.ResultTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The table of {@code lrss evaluate FILE...} that compares the fault detectors. */
final class FaultReport {
  private final ResultTable table =
      new ResultTable(
          "Faults found, at no more false alarms than lrss has",
          "network",
          "detector",
          "swap",
          "offset",
          "drift",
          "gain",
          "noise",
          "all planted",
          "median delay",
          "labelled events",
          "false alarms");
  private final Map<String, FaultScores> pooled = new LinkedHashMap<>();
  private int rows;

  void add(String network, String detector, FaultScores scores) {
    pooled.merge(detector, scores, FaultScores::plus);
    row(network, detector, scores);
    rows++;
  }

  /** Adds the rows over all the networks, and gives the table if it has any. Call it once. */
  String finish() {
    if (rows > pooled.size()) {
      pooled.forEach((detector, scores) -> row("pooled", detector, scores));
    }
    return rows == 0 ? "" : "\n" + table.markdown();
  }

  private void row(String network, String detector, FaultScores scores) {
    List<String> cells = new ArrayList<>(List.of(network, detector));
    for (PlantedKind kind : PlantedKind.COMPARED) {
      cells.add(EvaluateReport.found(scores.of(kind)));
    }
    cells.add(EvaluateReport.found(scores.of(PlantedKind.COMPARED)));
    cells.add(EvaluateReport.delay(scores.of(PlantedKind.COMPARED)));
    cells.add(EvaluateReport.found(scores.events()));
    cells.add(scores.falseAlarms() + " in " + scores.steps() + " steps");
    table.add(cells, List.of());
  }
}
