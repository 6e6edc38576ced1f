package io.lrss.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.time.Instant;
import java.util.List;

/** The lines of a clean table: the time in UTC, then a column for each sensor, empty if missing. */
public final class CleanCsv {
  private CleanCsv() {}

  /** The first line, in which no name can become a spreadsheet formula. */
  public static String header(List<String> sensors) {
    StringBuilder line = new StringBuilder("time");
    sensors.forEach(sensor -> line.append(',').append(text(sensor)));
    return line.append('\n').toString();
  }

  /** A line of values, each with the fewest digits that read back exactly. */
  public static String row(Instant time, double[] values) {
    StringBuilder line = new StringBuilder().append(time);
    for (double value : values) {
      line.append(',').append(number(value));
    }
    return line.append('\n').toString();
  }

  /** A cell that no spreadsheet runs as a formula. */
  public static String text(String text) {
    // A spreadsheet set to split at semicolons starts a cell after each, whatever the quotes.
    String safe = text.replaceAll("(^|[;\t\r\n])(?=[\\s\"]*[=+@-])", "$1'");
    boolean quoted = safe.matches("(?s).*[,;\"\t\r\n].*");
    return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** A cell with the fewest digits that read back exactly; empty for NaN. */
  public static String number(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }
}
