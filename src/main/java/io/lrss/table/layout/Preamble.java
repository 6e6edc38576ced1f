package io.lrss.table.layout;

import io.lrss.table.text.CellKind;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the lines in which a logger lists its settings from a line that names the columns. */
final class Preamble {
  private static final Pattern KEY = Pattern.compile(".*[:=]");
  private static final Pattern KEY_AND_VALUE = Pattern.compile(".*(: | : |=).+");
  private static final Pattern REMARK_MARK = Pattern.compile("[%*;!]+( .*)?");
  private static final Pattern ID = Pattern.compile("\\d{3,}");
  private static final Pattern TIME_LABEL = Pattern.compile("(?i)t|when|.*(time|date|zeit|yy).*");

  /** Rows of units and the like, between a header and its data. */
  private static final int MAX_LINES_BELOW = 2;

  private final List<String> cells;
  private final List<CellKind> kinds;
  private final DataPattern body;
  private final int timeColumn;

  private Preamble(List<String> cells, DataPattern body) {
    this.cells = cells;
    this.body = body;
    timeColumn = Math.max(0, body.timeColumn());
    kinds = cells.stream().map(CellKind::of).toList();
  }

  /** Whether one of the rows above the data cannot be trusted to name its columns. */
  static boolean includes(Row row, List<Row> above, DataPattern body, boolean aligned) {
    List<String> cells = new ArrayList<>(Header.ownCells(row, body, aligned));
    while (cells.size() > 1 && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    if (cells.isEmpty()) {
      return false;
    }
    Preamble line = new Preamble(cells, body);
    boolean marked = row.isComment() || REMARK_MARK.matcher(row.cell(0)).matches();
    long linesBelow = above.stream().filter(other -> other.line() > row.line()).count();
    if (line.isTitle(row, linesBelow)
        || cells.contains("=")
        || cells.contains(":")
        || (marked && aligned && cells.size() != body.width())) {
      return true;
    }
    if (Header.namesTime(cells)) {
      return line.givesATime();
    }
    if (line.hasTimeAsValue() || line.startsWithKey()) {
      return true;
    }
    // Any sentence splits into cells, so a comment has to show that it is about the columns.
    boolean dated = body.timeColumn() >= 0;
    boolean prose = dated && (marked || (aligned && linesBelow > 0)) && !line.leavesTimeBlank();
    boolean far = linesBelow > MAX_LINES_BELOW && !(dated && isLabelled(cells, body));
    boolean tooLong = row.isComment() && cells.size() > body.width();
    return !line.labelsTime()
        && (prose || far || tooLong || line.hasNumbersAsValues(above.size() > 1));
  }

  /** A short line. Without decimal points it may be the header of rows with decimal commas. */
  private boolean isTitle(Row row, long linesBelow) {
    boolean veryShort = !Header.namesTime(cells) && 2 * cells.size() <= body.width();
    return body.hasDecimalPoints()
        && row.cells().length < body.width() - 1
        && (linesBelow > 1 || (linesBelow == 0 && veryShort));
  }

  /** Whether a row says what it is, by a word such as "time" or "sensor" above the times. */
  static boolean isLabelled(List<String> cells, DataPattern body) {
    int column = body.timeColumn();
    return column < 0
        || column >= cells.size()
        || cells.get(column).isEmpty()
        || Header.namesTime(cells)
        || ColumnRole.IDENTITY.matches(cells.get(column))
        || new Preamble(cells, body).labelsTime();
  }

  /** Whether a line with a word for time states one, as "Date: 2024-03-13" does. */
  private boolean givesATime() {
    boolean hasKey =
        IntStream.range(1, cells.size())
            .anyMatch(i -> KEY.matcher(cells.get(i - 1)).matches() && kinds.get(i).isDatum());
    return hasKey
        || (kinds.indexOf(CellKind.TIME) == 1 && hasTimeAsValue())
        || (isPairs()
            && (kinds.contains(CellKind.TIME) || (cells.size() == 2 && body.width() > 3)));
  }

  /** As in "Serial, 4711, Interval, 600". */
  private boolean isPairs() {
    return IntStream.range(0, kinds.size()).allMatch(i -> kinds.get(i).isDatum() == (i % 2 == 1));
  }

  /** A row that ends in times, above rows that have none, heads a table that is turned. */
  private boolean hasTimeAsValue() {
    boolean turned =
        body.timeColumn() < 0
            && kinds.size() > 2
            && kinds.stream().skip(kinds.size() - 2L).allMatch(CellKind.TIME::equals);
    return kinds.contains(CellKind.TIME) && !turned;
  }

  private boolean startsWithKey() {
    String first = cells.get(0);
    if (KEY.matcher(first).matches()) {
      return cells.size() > 1 && !KEY.matcher(cells.get(1)).matches();
    }
    // "Station, North, South" does name columns, but not if a further key follows.
    boolean listed =
        ColumnRole.SETTING.matches(first)
            && (cells.size() < body.width()
                || IntStream.range(1, cells.size())
                    .anyMatch(i -> i % 2 == 0 && ColumnRole.SETTING.matches(cells.get(i))));
    return body.timeColumn() == 0
        && (listed || (KEY_AND_VALUE.matcher(first).matches() && !labelsTime()));
  }

  /**
   * Whether it has a word for time above the column of times, which is the first if they are
   * numbers.
   */
  private boolean labelsTime() {
    String label = timeColumn < cells.size() ? cells.get(timeColumn) : "";
    return ColumnRole.mentionsTime(label) || TIME_LABEL.matcher(label).matches();
  }

  private boolean leavesTimeBlank() {
    return cells.size() == body.width() && cells.get(timeColumn).isEmpty();
  }

  /** Numbers do name columns, as ids or depths. But then they differ, and seldom mix with words. */
  private boolean hasNumbersAsValues(boolean amongOtherLines) {
    List<String> numbers =
        IntStream.range(1, cells.size())
            .filter(i -> kinds.get(i) == CellKind.NUMBER)
            .mapToObj(cells::get)
            .toList();
    boolean mixed =
        kinds.lastIndexOf(CellKind.TEXT) > 0 && !numbers.stream().allMatch(ID.asMatchPredicate());
    return (cells.size() > 3 && isPairs())
        || (mixed && amongOtherLines)
        || (numbers.size() > 1 && Set.copyOf(numbers).size() == 1);
  }
}
