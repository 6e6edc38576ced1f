package io.lrss.table.time;

import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.layout.TableSettings;
import io.lrss.table.text.Row;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One way of reading rows' times. It sees every row once before it has to read any. */
public interface RowTimes {
  /** The columns that it reads. */
  List<Integer> columns();

  /** Learns from a row, and tells whether the row may have a time. */
  default boolean observe(Row row) {
    return read(row) != null;
  }

  /**
   * Decides whatever a single row leaves open, and notes what the user should know of it.
   *
   * @throws InputException if the whole column leaves it open too
   */
  default void settle(List<String> notes) {}

  /** Null if the row has no readable time. */
  @Nullable Stamp read(Row row);

  /** Whether a row only gives the date of those below it. */
  default boolean statesDate(Row row) {
    return false;
  }

  /** Whether some rows' dates rest on the order of the rows. */
  default boolean countsMidnights() {
    return false;
  }

  /** How the times are spelled, for people. */
  String spelling();

  /** The row's cells in the time's columns, joined with spaces. */
  default String text(Row row) {
    return String.join(" ", columns().stream().map(row::cell).toList()).strip();
  }

  /** The way that suits the table; null if it has no time, so that its rows are steps. */
  static @Nullable RowTimes of(TableLayout layout, TableSettings settings, List<String> notes)
      throws IOException {
    if (settings.timeColumns().equals(List.of("none"))) {
      return null;
    }
    List<Integer> given = layout.find(settings.timeColumns(), "--time-column");
    TimeColumns found = new TimeColumns(layout, given);
    CarriedDates carried = found.carriedDates();
    if (settings.timeFormat() != null) {
      List<Row> sample =
          layout.sample().stream()
              .limit(5)
              .map(row -> carried == null ? row : carried.dated(row))
              .toList();
      RowTimes times =
          PatternTimes.of(settings.timeFormat(), layout.width(), sample, given, found.columns());
      return carried == null ? times : carried.around(times);
    }
    found.refuseUnread(given);
    if (found.columns().isEmpty()) {
      return null;
    }
    if (!found.alternatives().isEmpty()) {
      notes.add(
          "the time is taken from %s, not from %s; --time-column chooses"
              .formatted(layout.show(found.columns()), layout.show(found.alternatives())));
    }
    RowTimes times =
        found.isCount()
            ? new CountTimes(layout, found.columns().get(0), settings.epochUnit())
            : new CalendarTimes(found.columns(), found.joiner(), settings.timeZone());
    return carried == null ? times : carried.around(times);
  }
}
