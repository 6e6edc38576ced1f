package io.lrss.table.time;

import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.YEAR;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.table.text.Row;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times in a pattern that the user gave. */
record PatternTimes(List<Integer> columns, DateTimeFormatter format, String spelling)
    implements RowTimes {
  private static final int SEARCHED_COLUMNS = 30;
  private static final int MAX_PARTS = 7;

  /** For the given columns; else for those found, or the first run of columns that it fits. */
  static PatternTimes of(
      String pattern, int width, List<Row> sample, List<Integer> given, List<Integer> found) {
    List<List<Integer>> choices = new ArrayList<>();
    choices.add(!given.isEmpty() ? given : !found.isEmpty() ? found : List.of(0));
    for (int from = 0; given.isEmpty() && from < Math.min(width, SEARCHED_COLUMNS); from++) {
      for (int to = from + 1; to <= Math.min(width, from + MAX_PARTS); to++) {
        choices.add(IntStream.range(from, to).boxed().toList());
      }
    }
    DateTimeFormatter format = compile(pattern);
    for (List<Integer> columns : choices) {
      PatternTimes times = new PatternTimes(columns, format, "pattern " + pattern);
      if (sample.stream().anyMatch(row -> times.read(row) != null)) {
        return times;
      }
    }
    Row row = sample.get(0);
    throw new InputException(
        "line %d: %s does not fit --time-format %s, which is a Java pattern such as \"dd/MM/yyyy HH:mm\""
            .formatted(
                row.line(),
                Excerpt.of(new PatternTimes(choices.get(0), format, pattern).text(row)),
                Excerpt.of(pattern)));
  }

  private static DateTimeFormatter compile(String pattern) {
    try {
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(pattern)
          .toFormatter(Locale.ENGLISH);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--time-format "
              + Excerpt.of(pattern)
              + " is not a Java date-time pattern: "
              + e.getMessage(),
          e);
    }
  }

  @Override
  public @Nullable Stamp read(Row row) {
    String text = text(row);
    try {
      TemporalAccessor parsed = format.parse(text);
      LocalDate date = parsed.query(TemporalQueries.localDate());
      LocalTime time = parsed.query(TemporalQueries.localTime());
      if (date == null && !parsed.isSupported(DAY_OF_MONTH)) {
        int month = parsed.isSupported(MONTH_OF_YEAR) ? parsed.get(MONTH_OF_YEAR) : 1;
        date = LocalDate.of(parsed.get(YEAR), month, 1);
      }
      TemporalAccessor written = format.parseUnresolved(text, new ParsePosition(0));
      // "hh" without "a", or "mm" for the month, leaves fields that make no time of day.
      boolean partial =
          time == null
              && (written.isSupported(CLOCK_HOUR_OF_AMPM) || written.isSupported(MINUTE_OF_HOUR));
      if (date == null || partial || wasClamped(written, date)) {
        return null;
      }
      return new Stamp(
          date.atTime(time == null ? LocalTime.MIDNIGHT : time),
          parsed.query(TemporalQueries.zone()));
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The mode that accepts 24:00 also turns 30 February into the month's last day. */
  private static boolean wasClamped(TemporalAccessor written, LocalDate date) {
    return written.isSupported(DAY_OF_MONTH)
        && date.getDayOfMonth() > 1
        && written.getLong(DAY_OF_MONTH) > date.getDayOfMonth();
  }
}
