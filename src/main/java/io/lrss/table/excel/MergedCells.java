package io.lrss.table.excel;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The cells of a sheet that span several rows. Only the top one is stored, but it holds for all.
 */
final class MergedCells {
  private static final int MAX_RANGES = 200_000;
  private static final int MAX_CHARS = 255;
  private static final Pattern RANGE =
      Pattern.compile("([A-Z]{1,3})(\\d{1,7}):[A-Z]{1,3}(\\d{1,7})");

  private record Place(int row, int column) {}

  private record Span(String text, int lastRow) {}

  private final Map<Place, Integer> lastRows = new HashMap<>();
  private final NavigableMap<Integer, Span> open = new TreeMap<>();

  /** Takes a range such as A2:A9. */
  void add(String range) {
    Matcher m = RANGE.matcher(range);
    if (!m.matches() || m.group(2).equals(m.group(3))) {
      return;
    }
    int column = m.group(1).chars().reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1) - 1;
    lastRows.put(new Place(Integer.parseInt(m.group(2)), column), Integer.parseInt(m.group(3)));
    if (lastRows.size() > MAX_RANGES) {
      throw Archive.pastLimit("merged cells", MAX_RANGES);
    }
  }

  boolean isEmpty() {
    return lastRows.isEmpty();
  }

  /** Adds to a row's cells, by column, those that reach down into it. Rows come in order. */
  void fill(int row, Map<Integer, String> cells) {
    open.values().removeIf(span -> span.lastRow() < row);
    cells.forEach(
        (column, text) -> {
          Integer last = lastRows.get(new Place(row, column));
          // A long text is a remark, whose copies would only swell the sheet.
          if (last != null && text.length() <= MAX_CHARS) {
            open.put(column, new Span(text, last));
          }
        });
    open.forEach((column, span) -> cells.putIfAbsent(column, span.text()));
  }
}
