package io.lrss.table.layout;

import io.lrss.format.InputException;
import io.lrss.format.Values;
import io.lrss.table.text.CellKind;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What the rows of data look like, learned from a sample, so that other rows can be told apart. */
final class DataPattern {
  private static final int TYPICAL_ROWS = 50;

  private final List<CellKind> kinds;
  private final boolean countsRows;
  private final boolean hasDecimalPoints;

  DataPattern(List<Row> sample) {
    List<Row> typical = typicalRows(sample);
    Map<Integer, Integer> widths = new TreeMap<>(Comparator.reverseOrder());
    typical.forEach(row -> widths.merge(row.filledWidth(), 1, Integer::sum));
    // The widest that is not a one-off: sparse rows end early, damaged ones run on.
    int width =
        widths.keySet().stream()
            .filter(w -> widths.getOrDefault(w, 0) > 1)
            .findFirst()
            .orElseGet(() -> typical.get(0).filledWidth());
    width = withoutRemarks(typical, width);
    hasDecimalPoints =
        typical.stream()
            .flatMap(row -> Arrays.stream(row.cells()))
            .anyMatch(cell -> cell.contains(".") && !Double.isNaN(Values.parse(cell)));
    kinds = IntStream.range(0, width).mapToObj(column -> CellKind.of(typical, column)).toList();
    countsRows =
        typical.size() > 1
            && Values.parse(typical.get(0).cell(0)) == Values.parse(typical.get(1).cell(0)) + 1;
  }

  /** Less the columns that few rows reach, from the first remark on. */
  private static int withoutRemarks(List<Row> typical, int width) {
    int usual = typical.stream().mapToInt(Row::filledWidth).sorted().toArray()[typical.size() / 2];
    return IntStream.range(usual, width)
        .filter(column -> CellKind.of(typical, column) == CellKind.TEXT)
        .findFirst()
        .stream()
        .map(
            text ->
                IntStream.range(usual, text)
                        .filter(column -> CellKind.of(typical, column).isDatum())
                        .max()
                        .orElse(usual - 1)
                    + 1)
        .findFirst()
        .orElse(width);
  }

  /** The later rows of the group that holds most data, grouped by where they have their time. */
  private static List<Row> typicalRows(List<Row> sample) {
    Map<Integer, List<Row>> groups = new HashMap<>();
    Map<Integer, Integer> weights = new TreeMap<>();
    int taken = 0;
    for (int r = sample.size() - 1; r >= 0 && taken < 2 * TYPICAL_ROWS; r--) {
      Row row = sample.get(r);
      int time = -1;
      int numbers = 0;
      for (int column = row.cells().length - 1; column >= 0; column--) {
        CellKind kind = CellKind.of(row.cell(column));
        numbers += kind == CellKind.NUMBER ? 1 : 0;
        time = kind == CellKind.TIME ? column : time;
      }
      if ((numbers > 0 || time >= 0) && !row.isComment()) {
        groups.computeIfAbsent(time, t -> new ArrayList<>()).add(row);
        // Rows of totals below a short table have as many numbers as it has, but no time.
        weights.merge(time, time < 0 ? numbers : 3 * (numbers + 1), Integer::sum);
        taken++;
      }
    }
    int best =
        weights.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .orElseThrow(DataPattern::noData)
            .getKey();
    List<Row> rows = groups.getOrDefault(best, List.of());
    return rows.subList(0, (rows.size() + 1) / 2);
  }

  private static InputException noData() {
    return new InputException(
        "has no rows of readings, only a header or text; if it has, see --separator");
  }

  /** The columns up to the last that usually holds something. */
  int width() {
    return kinds.size();
  }

  /** Whether the first column counts up by one. */
  boolean countsRows() {
    return countsRows;
  }

  boolean hasDecimalPoints() {
    return hasDecimalPoints;
  }

  /** The first column of dates or times of day, or -1. */
  int timeColumn() {
    return kinds.indexOf(CellKind.TIME);
  }

  CellKind kind(int column) {
    return column < kinds.size() ? kinds.get(column) : CellKind.EMPTY;
  }

  /** The place in the sample of the first row of data. */
  int start(List<Row> sample) {
    int first = 0;
    while (first < sample.size() && !fits(sample.get(first), 1)) {
      first++;
    }
    if (first == sample.size()) {
      throw noData();
    }
    // A dated title fits as well as a step without readings does, but a header comes after it.
    while (first > 0 && fits(sample.get(first - 1), 0)) {
      first--;
    }
    return first;
  }

  private boolean fits(Row row, int leastNumbers) {
    int numbers = 0;
    int texts = 0;
    boolean leading = true;
    for (int column = 0; column < Math.max(width(), row.cells().length); column++) {
      String cell = row.cell(column);
      CellKind usual = kind(column);
      CellKind actual = CellKind.of(cell);
      if (usual == CellKind.TIME && actual != CellKind.TIME) {
        return false;
      }
      // Where sensors have numbers as names, only the time's heading gives the header away.
      if (actual == CellKind.TEXT
          && usual == CellKind.NUMBER
          && (leading || ColumnRole.isTime(cell))) {
        return false;
      }
      numbers += actual == CellKind.NUMBER ? 1 : 0;
      texts += usual == CellKind.NUMBER && actual == CellKind.TEXT ? 1 : 0;
      leading &= !usual.isDatum();
    }
    boolean dated = kinds.contains(CellKind.TIME);
    boolean named = !dated && ColumnRole.isTime(row.cell(0));
    return !row.isComment()
        && !named
        && (dated
            ? numbers >= leastNumbers || !kinds.contains(CellKind.NUMBER)
            : numbers > texts && 2 * row.cells().length > width());
  }
}
