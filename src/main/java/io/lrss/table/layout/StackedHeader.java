package io.lrss.table.layout;

import io.lrss.table.text.CellKind;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A header of two rows, such as "Room 1" above "temp" and "hum". A name in the upper row reaches
 * over the blank cells to its right, which is how merged cells are stored and exported.
 *
 * @param other the row beside the one that was chosen as the header
 */
record StackedHeader(Row other, List<String> names) {

  /**
   * Null if the header tells the columns of numbers apart by itself, or no row next to it helps.
   */
  static @Nullable StackedHeader of(Row header, List<Row> candidates, DataPattern body) {
    List<String> own = Header.cells(header, body, false);
    if (tellsApart(own, body)) {
      return null;
    }
    for (Row other : candidates) {
      List<String> cells = Header.ownCells(other, body, false);
      if (Math.abs(other.line() - header.line()) != 1
          || other.isComment() != header.isComment()
          || Header.isUnits(cells)) {
        continue;
      }
      List<String> names =
          other.line() < header.line() ? join(cells, own, body) : join(own, cells, body);
      if (tellsApart(names, body)) {
        return new StackedHeader(other, names);
      }
    }
    return null;
  }

  private static boolean tellsApart(List<String> names, DataPattern body) {
    Set<String> seen = new HashSet<>();
    // A first column of row numbers needs no name.
    return IntStream.range(body.countsRows() ? 1 : 0, body.width())
        .filter(column -> body.kind(column) == CellKind.NUMBER)
        .mapToObj(column -> cell(names, column))
        .allMatch(name -> !name.isEmpty() && seen.add(name));
  }

  private static List<String> join(List<String> upper, List<String> lower, DataPattern body) {
    List<String> names = new ArrayList<>();
    String group = "";
    for (int column = 0; column < Math.max(upper.size(), lower.size()); column++) {
      String above = cell(upper, column);
      String below = cell(lower, column);
      if (below.isEmpty()
          || below.equals(above)
          || body.kind(column) == CellKind.TIME
          || ColumnRole.PLAINLY_TIME.matches(below)) {
        names.add(
            below.isEmpty() || (ColumnRole.isTime(above) && !ColumnRole.isTime(below))
                ? above
                : below);
        group = "";
      } else {
        group = above.isEmpty() ? group : above;
        names.add(group.isEmpty() ? below : group + "/" + below);
      }
    }
    return names;
  }

  private static String cell(List<String> cells, int column) {
    return column < cells.size() ? cells.get(column) : "";
  }
}
