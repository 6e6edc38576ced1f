package io.lrss.cli.evaluate;

import io.lrss.evaluation.faults.FaultScores;
import io.lrss.evaluation.faults.FaultTrial;
import io.lrss.evaluation.faults.IncidentScores;
import io.lrss.evaluation.faults.PlantedKind;
import io.lrss.evaluation.report.ResultTable;
import java.util.ArrayList;
import java.util.List;

/** The tables of {@code lrss evaluate FILE...} on when incidents are open. */
final class IncidentReport {
  private final ResultTable recorded =
      new ResultTable(
          "Incidents on the readings as they are",
          "network",
          "found",
          "early",
          "covered",
          "accused",
          "alarms per 1,000 steps",
          "changes",
          "blamed per change");
  private final ResultTable planted =
      new ResultTable(
          "Incidents for further planted faults",
          "network",
          "short",
          "scale",
          "late",
          "flip",
          "clip",
          "spikes",
          "planted",
          "lasting");
  private final List<FaultTrial.Result> results = new ArrayList<>();

  void add(String network, FaultTrial.Result result) {
    results.add(result);
    rows(network, result.faults(), result.incidents());
  }

  /** Adds the rows over all the networks, and gives the tables if they have any. Call it once. */
  String finish() {
    if (results.size() > 1) {
      rows(
          "pooled",
          results.stream().map(FaultTrial.Result::faults).reduce(FaultScores::plus).orElseThrow(),
          results.stream()
              .map(FaultTrial.Result::incidents)
              .reduce(IncidentScores.NONE, IncidentScores::plus));
    }
    return results.isEmpty() ? "" : "\n" + recorded.markdown() + "\n" + planted.markdown();
  }

  private void rows(String network, FaultScores faults, IncidentScores scores) {
    recorded.add(
        network,
        EvaluateReport.share(scores.found(), scores.faults()),
        EvaluateReport.share(scores.early(), scores.faults()),
        EvaluateReport.number("%.1f%%", 100 * scores.coveredShare()),
        EvaluateReport.number("%.2f%%", 100 * scores.accusedShare()),
        EvaluateReport.number("%.2f", scores.alarmRate()),
        EvaluateReport.share(scores.changesFound(), scores.changes()),
        EvaluateReport.number("%.2f", scores.blamedPerChange()));
    List<String> cells = new ArrayList<>(List.of(network));
    PlantedKind.FURTHER.forEach(kind -> cells.add(EvaluateReport.found(faults.of(kind))));
    cells.add(EvaluateReport.found(faults.of(PlantedKind.FURTHER)));
    cells.add(EvaluateReport.found(faults.of(PlantedKind.LASTING)));
    planted.add(cells, List.of());
  }
}
