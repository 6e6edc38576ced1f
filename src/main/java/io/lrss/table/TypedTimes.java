package io.lrss.table;

import io.lrss.format.Stamp;
import io.lrss.table.text.Row;
import io.lrss.table.text.RowReader;
import io.lrss.table.text.Separators;
import io.lrss.table.text.TextFile;
import io.lrss.table.text.TimeText;
import io.lrss.table.text.TimeText.Order;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The times of a table that a person keeps, such as annotations or events. A spreadsheet saves them
 * in its own country's order, which any one of the file's dates may settle.
 */
public final class TypedTimes {
  private final Set<Order> possible = EnumSet.of(Order.DMY, Order.MDY);

  /** For times that stand alone. */
  public TypedTimes() {}

  /** For the times in this file. */
  public static TypedTimes of(TextFile file) throws IOException {
    TypedTimes times = new TypedTimes();
    try (RowReader rows = new RowReader(file.open(), Separators.find(file))) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        for (String cell : row.cells()) {
          times.observe(cell);
        }
      }
    }
    return times;
  }

  private void observe(String cell) {
    TimeText text = TimeText.parse(cell);
    if (text != null && !text.hasShortYear() && TimeText.isTime(cell)) {
      possible.removeIf(order -> text.stamp(order) == null);
    }
  }

  /** Null if the cell is no time, or could be either of two. */
  public @Nullable Stamp read(String cell) {
    TimeText text = TimeText.parse(cell);
    if (text == null || (text.fixed() == null && text.hasShortYear())) {
      return null;
    }
    boolean hasPoints = possible.contains(Order.DMY) && cell.matches("\\d+\\. ?\\d+\\..*");
    if (text.fixed() != null || hasPoints) {
      return text.stamp(Order.DMY);
    }
    List<Stamp> stamps =
        possible.stream().map(text::stamp).filter(Objects::nonNull).distinct().toList();
    return stamps.size() == 1 ? stamps.get(0) : null;
  }
}
