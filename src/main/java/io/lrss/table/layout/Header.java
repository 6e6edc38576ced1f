package io.lrss.table.layout;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.table.text.CellKind;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks the row of column names from among titles, comments and rows of units. */
public final class Header {
  private static final Pattern BREAKS = Pattern.compile(" ?[\\p{Cc}\\u00A0][\\s\\p{Cc}]*");
  private static final Pattern COMMENT_MARK = Pattern.compile("^(#+|//)\\s*");
  private static final Pattern UNIT_SIGNS =
      Pattern.compile(
          "[%°].{0,3}|\\p{L}{1,4}[23²³]?/\\p{L}{1,3}\\^?[23²³]?|\\(.{1,12}\\)|\\[.{1,12}]");

  private Header() {}

  /**
   * Of the rows between the preamble and the data, those that may name the columns by themselves.
   */
  static List<Row> candidates(List<Row> rows, DataPattern body, boolean aligned) {
    // Of several rows such as "Colour, red, blue" and "Maximum, 9, 7", nothing says which has
    // names.
    List<Row> full =
        rows.stream()
            .filter(
                row ->
                    named(cells(row, body, aligned)) >= body.width()
                        && !isUnits(cells(row, body, aligned)))
            .toList();
    List<Row> unlabelled =
        full.stream().filter(row -> !Preamble.isLabelled(cells(row, body, aligned), body)).toList();
    return full.size() > 1 ? rows.stream().filter(row -> !unlabelled.contains(row)).toList() : rows;
  }

  /** The candidate that names most columns, or null if none does. */
  static @Nullable Row among(List<Row> above, long lastLine, DataPattern body, boolean aligned) {
    Row best = null;
    double bestScore = 0;
    for (Row row : above) {
      List<String> cells = cells(row, body, aligned);
      double score = score(cells, body) - (row.isComment() ? 0.25 : 0);
      boolean fits = aligned ? cells.size() == body.width() : cells.size() >= body.width();
      if (best != null
          && row.line() <= best.line() + 2
          && isUnitsOf(cells, cells(best, body, aligned))) {
        continue;
      }
      if (!fits && score > 0 && !row.isComment() && namesTime(cells) && named(cells) > 1) {
        best = row;
        bestScore = Math.max(score, bestScore);
      } else if (fits && score > 0 && score >= bestScore) {
        best = row;
        bestScore = score;
      }
    }
    if (best == null && !above.isEmpty()) {
      Row last = above.get(above.size() - 1);
      best =
          !aligned && last.line() == lastLine && !last.isComment() && last.filledWidth() > 1
              ? last
              : null;
    }
    return best;
  }

  /** Whether a row gives the units of the names above it, as "degT m/s" does below "WDIR WSPD". */
  private static boolean isUnitsOf(List<String> cells, List<String> names) {
    long more = units(cells) - units(names);
    return named(names) >= named(cells) && more > 0 && 5 * more >= named(cells);
  }

  /** Whether a row holds units, and so is no part of the names. */
  static boolean isUnits(List<String> cells) {
    return 2 * units(cells) >= named(cells);
  }

  /** A single letter is as likely a sensor's name, and "mm" a month or a minute. */
  private static long units(List<String> cells) {
    return cells.stream()
        .filter(c -> !ColumnRole.MONTH.matches(c))
        .filter(
            c -> UNIT_SIGNS.matcher(c).matches() || (c.length() > 1 && ColumnRole.UNIT.matches(c)))
        .count();
  }

  /** Refuses names that cannot be those of the columns. */
  static void check(Row row, List<String> cells, DataPattern body, boolean aligned) {
    if (cells.size() < body.width() || (aligned && cells.size() > body.width())) {
      throw new InputException(
          "line %d names %d columns, but the rows have %d; %s"
              .formatted(
                  row.line(),
                  cells.size(),
                  body.width(),
                  aligned
                      ? "between spaces, a name with a space needs quotes and no cell may be blank"
                      : "a decimal comma or a name that holds the separator needs quotes"));
    }
    long times = cells.stream().filter(cell -> CellKind.of(cell) == CellKind.TIME).count();
    if (times > 1 && 2 * times >= cells.size()) {
      throw new InputException(
          "line %d has times as column names, such as %s; turn the table so that each row is a time"
              .formatted(row.line(), Excerpt.of(cells.get(cells.size() - 1))));
    }
  }

  /** Whether a first row of whole numbers is names: 0, 1, 2, or ids above columns of decimals. */
  static boolean isNumbered(List<Row> data) {
    List<String> cells = Arrays.stream(data.get(0).cells()).dropWhile(String::isEmpty).toList();
    if (data.size() < 3
        || cells.size() < 2
        || !cells.stream().allMatch(cell -> cell.matches("\\d{1,18}"))
        || new HashSet<>(cells).size() < cells.size()) {
      return false;
    }
    long first = Long.parseLong(cells.get(0));
    boolean counts =
        first <= 1
            && IntStream.range(0, cells.size())
                .allMatch(i -> Long.parseLong(cells.get(i)) == first + i);
    boolean decimalsBelow =
        data.stream().skip(1).allMatch(row -> row.text().contains(".") || row.text().contains(","));
    return decimalsBelow && (counts || cells.stream().allMatch(cell -> cell.length() > 4));
  }

  private static double score(List<String> cells, DataPattern body) {
    Set<String> distinct = new HashSet<>();
    double score = namesTime(cells) ? 1.5 : 0;
    int used = 0;
    int covered = 0;
    for (int column = 0; column < body.width(); column++) {
      String cell = column < cells.size() ? cells.get(column) : "";
      used += body.kind(column) == CellKind.EMPTY ? 0 : 1;
      covered += cell.isEmpty() ? 0 : 1;
      if (!cell.isEmpty() && distinct.add(cell)) {
        score += isName(cell) ? 1 : 0.4;
      }
    }
    return 2 * covered >= used && (covered > 1 || used < 3) ? score : 0;
  }

  /** Units, coordinates and the cells of a damaged row make poorer names than words and ids. */
  private static boolean isName(String cell) {
    boolean bracketed = cell.startsWith("(") || cell.startsWith("[");
    boolean decimal = CellKind.of(cell).isDatum() && !cell.chars().allMatch(Character::isDigit);
    return !bracketed
        && !decimal
        && !ColumnRole.key(cell).isEmpty()
        && !ColumnRole.UNIT.matches(cell);
  }

  static boolean namesTime(List<String> cells) {
    return cells.stream()
        .limit(20)
        .anyMatch(cell -> ColumnRole.isTime(cell) && !ColumnRole.UNIT.matches(cell));
  }

  private static long named(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** The row's cells as names, one for each column that it reaches. */
  static List<String> cells(Row row, DataPattern body, boolean aligned) {
    List<String> cells = ownCells(row, body, aligned);
    // R and pandas write no name above a first column of row labels.
    if (cells.size() == body.width() - 1
        && !namesTime(cells)
        && (body.kind(0) != CellKind.NUMBER || body.countsRows())
        && named(cells) > 1) {
      cells.add(0, "");
    }
    return cells;
  }

  /** The row's cells as names, less the mark of a comment. */
  static List<String> ownCells(Row row, DataPattern body, boolean aligned) {
    List<String> cells = new ArrayList<>();
    for (String cell : row.cells()) {
      cells.add(name(cell));
    }
    if (row.isComment()) {
      cells.set(0, COMMENT_MARK.matcher(cells.get(0)).replaceFirst(""));
      if (aligned && cells.get(0).isEmpty() && cells.size() > body.width()) {
        cells.remove(0);
      }
    } else if (aligned && cells.size() == body.width() + 1 && cells.get(0).matches("[%*;!]+")) {
      cells.remove(0);
    }
    return cells;
  }

  /** A cell as a name: on one line, and with one spelling of each accent. */
  public static String name(String cell) {
    return Normalizer.normalize(BREAKS.matcher(cell).replaceAll(" "), Normalizer.Form.NFC);
  }
}
