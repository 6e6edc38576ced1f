package io.lrss.bench;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A Markdown table that is printed as its rows are measured. */
final class MarkdownTable {
  private final PrintWriter out;

  MarkdownTable(PrintWriter out, String title, String... columns) {
    this.out = out;
    out.println("\n## " + title + "\n");
    add((Object[]) columns);
    out.println("| --- ".repeat(columns.length) + "|");
  }

  /** Doubles get three significant digits. */
  void add(Object... cells) {
    out.println(
        Arrays.stream(cells)
            .map(MarkdownTable::text)
            .collect(Collectors.joining(" | ", "| ", " |")));
    out.flush();
  }

  private static String text(Object cell) {
    return cell instanceof Double number
        ? new BigDecimal(number).round(new MathContext(3)).toPlainString()
        : cell.toString();
  }
}
