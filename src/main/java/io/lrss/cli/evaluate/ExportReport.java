package io.lrss.cli.evaluate;

import io.lrss.evaluation.export.ExportScores;
import io.lrss.evaluation.report.ResultTable;

/** The table of {@code lrss evaluate FILE...} on the export's flags and corrections. */
final class ExportReport {
  private final ResultTable table =
      new ResultTable(
          "The export of planted offsets, drifts and gains that were found",
          "network",
          "found",
          "readings flagged",
          "share of the error left",
          "within two errors");
  private ExportScores pooled = ExportScores.NONE;
  private int rows;

  void add(String network, ExportScores scores) {
    pooled = pooled.plus(scores);
    row(network, scores);
    rows++;
  }

  /** Adds the row over all the networks, and gives the table if it has any. Call it once. */
  String finish() {
    if (rows > 1) {
      row("pooled", pooled);
    }
    return rows == 0 ? "" : "\n" + table.markdown();
  }

  private void row(String network, ExportScores scores) {
    table.add(
        network,
        scores.found() + " of " + scores.planted(),
        EvaluateReport.number("%.1f%%", 100 * scores.flaggedShare()),
        EvaluateReport.number("%.2f", scores.errorLeft()),
        EvaluateReport.number("%.1f%%", 100 * scores.coveredShare()));
  }
}
