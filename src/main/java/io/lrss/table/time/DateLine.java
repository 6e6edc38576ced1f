package io.lrss.table.time;

import io.lrss.table.text.CellKind;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import io.lrss.table.text.TimeText;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A line that holds only a date, such as "Date: 2024-03-13", which holds for the rows below it. */
final class DateLine {
  private static final int MAX_CHARS = 80;
  private static final Pattern ORNAMENT = Pattern.compile("^[^\\p{L}\\d]+|[^\\p{L}\\d]+$");
  private static final Pattern LABELLED =
      Pattern.compile("(?i)(?:start(?:ing)? )?(\\p{L}+)\\s*(?:\\(([DMY]{6,8})\\))?[\\s:=]+(.+)");

  private DateLine() {}

  /** The date as it is written, or null if the row is no such line. */
  static @Nullable String parse(Row row) {
    String line = row.text();
    if (line.length() > MAX_CHARS) {
      return null;
    }
    String text = ORNAMENT.matcher(line).replaceAll("");
    Matcher m = LABELLED.matcher(text);
    if (m.matches() && ColumnRole.DATE.matches(m.group(1))) {
      text =
          m.group(2) == null
              ? m.group(3)
              : inOrder(m.group(3), m.group(2).toUpperCase(Locale.ROOT));
    } else if (Arrays.stream(row.cells())
            .filter(cell -> CellKind.of(cell) == CellKind.NUMBER)
            .count()
        > 1) {
      return null; // Three readings can look like a date.
    }
    TimeText date = TimeText.parse(text);
    return date != null && date.clock().isEmpty() && TimeText.isTime(text) ? text : null;
  }

  /** Digits whose order the label gives, as in "Date (MMDDYY) : 021306". */
  private static String inOrder(String digits, String order) {
    if (!digits.matches("\\d{" + order.length() + "}")
        || !order.matches("(?=.*Y)(?=.*M)(?=.*D)(Y{4}|YY|MM|DD){3}")) {
      return digits;
    }
    Function<Character, String> part =
        letter -> digits.substring(order.indexOf(letter), order.lastIndexOf(letter) + 1);
    return TimeText.fullYear(part.apply('Y')) + "-" + part.apply('M') + "-" + part.apply('D');
  }
}
