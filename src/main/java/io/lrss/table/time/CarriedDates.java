package io.lrss.table.time;

import io.lrss.format.Stamp;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.text.Row;
import io.lrss.table.text.TimeText;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dates of rows that have only a time of day. A date holds until the next is stated, in the
 * column of dates or on a {@link DateLine}, and moves on by a day whenever the clock passes
 * midnight.
 */
final class CarriedDates {
  private static final String NO_DATE = "1970-01-01";

  /** A clock that goes back by less has come off summer time, or the rows are out of order. */
  private static final int MIDNIGHT_SECONDS = 2 * 3600;

  /** A date as it was written, since only the whole file settles its order, and the days since. */
  private record Day(String stated, int later) {}

  private final int dateColumn;
  private final int clockColumn;
  private final Function<Row, String> clock;
  private final int direction;
  private final NavigableMap<Long, Day> days = new TreeMap<>();
  private final Set<Long> dateLines = new HashSet<>();
  private Day day = new Day("", 0);
  private int previous = -1;
  private long midnights;
  private boolean undated;

  /**
   * Goes through the file once.
   *
   * @param dateColumn -1 if there is none
   * @param clock gives a row's time of day
   */
  CarriedDates(TableLayout layout, int dateColumn, int clockColumn, Function<Row, String> clock)
      throws IOException {
    this.dateColumn = dateColumn;
    this.clockColumn = clockColumn;
    this.clock = clock;
    int[] seconds =
        layout.sample().stream().mapToInt(this::secondOfDay).filter(s -> s >= 0).toArray();
    direction =
        IntStream.range(1, seconds.length)
                    .map(i -> Integer.signum(seconds[i] - seconds[i - 1]))
                    .sum()
                < 0
            ? -1
            : 1;
    long firstRow = layout.sample().get(0).line();
    layout.forEachLine(row -> add(row, row.line() >= firstRow && !row.isComment()));
  }

  private void add(Row row, boolean mayBeData) {
    int second = mayBeData ? secondOfDay(row) : -1;
    String stated = second < 0 ? DateLine.parse(row) : dateColumn < 0 ? "" : row.cell(dateColumn);
    if (stated == null) {
      return;
    }
    if (!stated.isEmpty()) {
      day = new Day(stated, 0);
    } else if (day.stated().isEmpty() && dateColumn < 0) {
      day = new Day(NO_DATE, 0);
      undated = true;
    } else if (previous >= 0 && direction * (previous - second) > MIDNIGHT_SECONDS) {
      day = new Day(day.stated(), day.later() + direction);
      midnights++;
    }
    previous = second;
    if (second < 0) {
      dateLines.add(row.line());
    } else if (days.isEmpty() || !days.lastEntry().getValue().equals(day)) {
      days.put(row.line(), day);
    }
  }

  /** -1 if the row has no time of day. */
  private int secondOfDay(Row row) {
    String text = clock.apply(row);
    TimeText time = row.cell(clockColumn).isEmpty() ? null : TimeText.parse(NO_DATE + " " + text);
    Stamp stamp = time == null ? null : time.stamp(TimeText.Order.YMD);
    return stamp == null ? -1 : (int) stamp.local().toEpochSecond(ZoneOffset.UTC);
  }

  private Day dayOf(Row row) {
    Map.Entry<Long, Day> entry = days.floorEntry(row.line());
    return entry == null ? new Day("", 0) : entry.getValue();
  }

  /** The row as if it had its date. */
  Row dated(Row row) {
    int column = dateColumn < 0 ? clockColumn : dateColumn;
    if (row.cell(clockColumn).isEmpty() || (dateColumn >= 0 && !row.cell(dateColumn).isEmpty())) {
      return row;
    }
    String[] cells = Arrays.copyOf(row.cells(), Math.max(row.cells().length, column + 1));
    Arrays.fill(cells, row.cells().length, cells.length, "");
    cells[column] = dayOf(row).stated() + (dateColumn < 0 ? " " + clock.apply(row) : "");
    return new Row(row.line(), cells);
  }

  /** A way of reading whole times, applied to rows that have been given their dates. */
  RowTimes around(RowTimes whole) {
    return new Times(whole);
  }

  private final class Times implements RowTimes {
    private final RowTimes whole;

    Times(RowTimes whole) {
      this.whole = whole;
    }

    @Override
    public List<Integer> columns() {
      return whole.columns();
    }

    @Override
    public boolean statesDate(Row row) {
      return dateLines.contains(row.line());
    }

    @Override
    public boolean countsMidnights() {
      return midnights > 0;
    }

    @Override
    public boolean observe(Row row) {
      return !statesDate(row) && whole.observe(dated(row));
    }

    @Override
    public void settle(List<String> notes) {
      whole.settle(notes);
      notes.add(
          (undated
                  ? "times have no date, and are read from " + NO_DATE
                  : "rows without a date take the last one above them")
              + (midnights == 0
                  ? ""
                  : "; the day changes wherever the clock passes midnight ("
                      + midnights
                      + " in all)"));
    }

    @Override
    public @Nullable Stamp read(Row row) {
      Stamp stamp = statesDate(row) ? null : whole.read(dated(row));
      return stamp == null
          ? null
          : new Stamp(stamp.local().plusDays(dayOf(row).later()), stamp.zone());
    }

    @Override
    public String spelling() {
      return undated ? "times of day" : whole.spelling();
    }
  }
}
