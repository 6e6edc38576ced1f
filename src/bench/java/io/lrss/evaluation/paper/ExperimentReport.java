package io.lrss.evaluation.paper;

import io.lrss.evaluation.report.ResultTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder with report.md, a CSV file for each table and an SVG file for each figure. */
final class ExperimentReport {
  private final Path folder;
  private final StringBuilder whole = new StringBuilder();
  private final StringBuilder summary = new StringBuilder();

  ExperimentReport(Path folder, String introduction) throws IOException {
    this.folder = Files.createDirectories(folder);
    whole.append("# The paper's experiments\n\n").append(introduction).append('\n');
    summary.append(whole);
    save();
  }

  /** A table that belongs in the summary too. */
  void table(String name, ResultTable table) throws IOException {
    summary.append('\n').append(table.markdown());
    appendix(name, table);
  }

  void appendix(String name, ResultTable table) throws IOException {
    table.writeCsv(folder.resolve(name + ".csv"));
    whole.append('\n').append(table.markdown());
    save();
  }

  void figure(String name, String title, String svg) throws IOException {
    Files.writeString(folder.resolve(name + ".svg"), svg);
    whole.append("\n![").append(title).append("](").append(name).append(".svg)\n");
    save();
  }

  String summary() {
    return summary.toString();
  }

  /** Saved as it grows, so that a run that is cut short keeps what it has. */
  private void save() throws IOException {
    Files.writeString(folder.resolve("report.md"), whole);
  }
}
