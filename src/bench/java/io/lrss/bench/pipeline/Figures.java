package io.lrss.bench.pipeline;

import io.lrss.evaluation.report.ResultTable;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;

/** A Markdown table whose doubles get three significant digits. */
final class Figures {
  private final ResultTable table;

  Figures(String title, String... columns) {
    table = new ResultTable(title, List.of(columns), List.of());
  }

  Figures add(Object... cells) {
    table.add(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double number ? ResultTable.brief(number) : "" + cell)
            .toList(),
        List.of());
    return this;
  }

  void print(PrintWriter out) {
    out.print("\n" + table.markdown());
    out.flush();
  }
}
