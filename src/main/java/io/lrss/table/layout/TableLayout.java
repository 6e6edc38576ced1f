package io.lrss.table.layout;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Values;
import io.lrss.table.text.CellKind;
import io.lrss.table.text.Row;
import io.lrss.table.text.RowReader;
import io.lrss.table.text.Separators;
import io.lrss.table.text.TextFile;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a file's table is: its separator, its columns' names and its rows of data. */
public final class TableLayout {
  private static final int SAMPLE_ROWS = 1000;
  private static final int SAMPLE_CHARS = 2 << 20;

  private final TextFile file;
  private final char separator;
  private final DataPattern body;
  private final List<Row> above;
  private final List<Row> sample;
  private final @Nullable Row header;
  private final @Nullable StackedHeader stacked;
  private final List<String> names;

  public TableLayout(TextFile file, @Nullable Character given) throws IOException {
    this.file = file;
    separator = given == null ? Separators.find(file) : given;
    List<Row> head = head(file, separator);
    body = new DataPattern(head);
    int start = body.start(head);
    boolean aligned = separator == RowReader.BLANKS;
    List<Row> top = head.subList(0, start);
    List<Row> headings =
        top.stream().filter(row -> !Preamble.includes(row, top, body, aligned)).toList();
    List<Row> candidates = Header.candidates(headings, body, aligned);
    Row named =
        Header.among(candidates, start == 0 ? 0 : head.get(start - 1).line(), body, aligned);
    stacked = named == null || aligned ? null : StackedHeader.of(named, headings, body);
    if (named != null && stacked == null) {
      Header.check(named, Header.cells(named, body, aligned), body, aligned);
    }
    if (named == null && Header.isNumbered(head.subList(start, head.size()))) {
      named = head.get(start++);
    }
    header = named;
    above = head.subList(0, start);
    sample =
        head.subList(start, head.size()).stream()
            .filter(row -> !row.isComment() && !repeatsHeader(row))
            .toList();
    names =
        new ArrayList<>(
            stacked != null
                ? stacked.names()
                : named == null ? List.of() : Header.cells(named, body, aligned));
    int width = named == null ? Math.max(body.width(), head.get(start).cells().length) : 0;
    while (names.size() < width) {
      names.add("");
    }
  }

  private static List<Row> head(TextFile file, char separator) throws IOException {
    List<Row> head = new ArrayList<>();
    try (RowReader rows = new RowReader(file.open(), separator)) {
      int chars = 0;
      while (head.size() < SAMPLE_ROWS && chars < SAMPLE_CHARS) {
        Row row = rows.next();
        if (row == null) {
          break;
        }
        head.add(row);
        chars += Arrays.stream(row.cells()).mapToInt(cell -> cell.length() + 1).sum();
      }
    }
    return head;
  }

  /** Reads the rows of data from the file, less comments and repeats of the header. */
  public void forEachRow(Consumer<Row> action) throws IOException {
    forEachRow(action, comment -> {});
  }

  /** The same, and hands on the comments among the data that have as many cells as it has. */
  public void forEachRow(Consumer<Row> action, Consumer<Row> commentedOut) throws IOException {
    long lastAbove = above.isEmpty() ? 0 : above.get(above.size() - 1).line();
    forEachLine(
        row -> {
          if (row.line() <= lastAbove || repeatsHeader(row)) {
            return;
          }
          refuseOpenQuote(row);
          if (!row.isComment()) {
            action.accept(row);
          } else if (row.cells().length == width()
              && Arrays.stream(row.cells()).anyMatch(cell -> CellKind.of(cell).isDatum())) {
            commentedOut.accept(row);
          }
        });
  }

  /** Reads every row of the file: titles and comments too. */
  public void forEachLine(Consumer<Row> action) throws IOException {
    try (RowReader rows = new RowReader(file.open(), separator)) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        action.accept(row);
      }
    }
  }

  private boolean repeatsHeader(Row row) {
    return (header != null && row.cell(0).equals(header.cell(0)) && row.repeats(header))
        || (stacked != null && row.repeats(stacked.other()));
  }

  /** A quote that is never closed takes the following rows into its cell. */
  private void refuseOpenQuote(Row row) {
    for (String cell : row.cells()) {
      int lineBreak = Math.max(cell.indexOf('\n'), cell.indexOf('\r'));
      if (lineBreak >= 0
          && cell.chars().skip(lineBreak).filter(c -> c == separator).count() >= body.width() - 1) {
        throw new InputException("line " + row.line() + " has a quote that is not closed");
      }
    }
  }

  /** What is wrong with the number of a row's cells, or null. */
  public @Nullable String widthError(Row row) {
    boolean tooFew = separator == RowReader.BLANKS && row.cells().length < width();
    return tooFew || (row.filledWidth() > width() && !hasRemark(row))
        ? "it has " + row.filledWidth() + " cells for " + width() + " columns"
        : null;
  }

  /**
   * Whether what a row has beyond the last column is beside the table. In text, a stray separator
   * may have pushed it there, so it must be words after cells that are all in their places.
   */
  public boolean hasRemark(Row row) {
    if (row.filledWidth() <= width()) {
      return false;
    }
    return (file.sheet() != null && separator == '\t')
        || (!CellKind.of(row.cell(width())).isDatum()
            && body.kind(width() - 1) != CellKind.TEXT
            && IntStream.range(0, width())
                .allMatch(c -> row.cell(c).isEmpty() || CellKind.of(row.cell(c)) == body.kind(c)));
  }

  /** See {@link TextFile#dayZero}. */
  public LocalDate dayZero() {
    return file.dayZero();
  }

  public char separator() {
    return separator;
  }

  public int width() {
    return names.size();
  }

  /**
   * Whether the header was picked from among other lines although nothing in it says that it is
   * one.
   */
  public boolean isHeaderInDoubt() {
    return header != null && above.size() > 1 && !Preamble.isLabelled(names, body);
  }

  /** The header's line; 0 if there is none. */
  public long headerLine() {
    return header == null ? 0 : header.line();
  }

  /** The rows above the data, other than the header and comments. */
  public List<Row> preamble() {
    return above.stream().filter(row -> !repeatsHeader(row) && !row.isComment()).toList();
  }

  /** All the rows above the data. */
  public List<Row> above() {
    return above;
  }

  /** The first rows of data. */
  public List<Row> sample() {
    return sample;
  }

  public CellKind kind(int column) {
    return body.kind(column);
  }

  /** The column's name in the file, which may be empty. */
  public String heading(int column) {
    return names.get(column);
  }

  /** The column's name, or one made from its position. */
  public String name(int column) {
    return names.get(column).isEmpty() ? "column" + (column + 1) : names.get(column);
  }

  public String show(List<Integer> columns) {
    return Excerpt.of(columns.stream().map(this::name).toList());
  }

  /** The columns that a flag names. Since names may hold commas, the longest match is taken. */
  public List<Integer> find(List<String> wanted, String flag) {
    List<Integer> found = new ArrayList<>();
    for (String list : wanted) {
      List<String> parts = List.of(list.split(",", -1));
      for (int from = 0; from < parts.size(); ) {
        int to = Math.min(parts.size(), from + 8);
        while (to > from && indexOf(String.join(",", parts.subList(from, to))) < 0) {
          to--;
        }
        if (to == from) {
          throw new InputException(
              "%s: there is no column %s; the columns are %s"
                  .formatted(
                      flag,
                      Excerpt.of(parts.get(from)),
                      Excerpt.of(names.stream().filter(n -> !n.isEmpty()).toList())));
        }
        found.add(indexOf(String.join(",", parts.subList(from, to))));
        from = to;
      }
    }
    return found.stream().distinct().toList();
  }

  private int indexOf(String wanted) {
    String name = Header.name(wanted.strip());
    String spaced = name.replace(',', ' ');
    int loose = -1;
    for (int column = width() - 1; column >= 0; column--) {
      if (name(column).equalsIgnoreCase(spaced) || name(column).equalsIgnoreCase(name)) {
        loose = column;
      }
    }
    int exact = name.isEmpty() ? -1 : names.indexOf(name);
    if (exact >= 0 || loose >= 0) {
      return exact >= 0 ? exact : loose;
    }
    double position = Values.parse(name);
    return position >= 1 && position <= width() && position % 1 == 0 ? (int) position - 1 : -1;
  }
}
