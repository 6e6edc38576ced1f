package io.lrss.table.time;

import io.lrss.format.Values;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import io.lrss.table.text.TimeText;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Year;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Joins the cells that hold the parts of a row's time into one text. */
final class TimeJoiner implements Function<Row, String> {
  /** From 1927 to 2091. */
  static final Pattern DAYS = Pattern.compile("[1-6]\\d{4}([.,]\\d+)?");

  private final TableLayout layout;
  private final Map<ColumnRole, Integer> parts;
  private final boolean countsDays;
  private final int digits;

  /** Takes the column of each part, and whether the date is a spreadsheet's count of days. */
  TimeJoiner(TableLayout layout, Map<ColumnRole, Integer> parts, boolean countsDays) {
    this.layout = layout;
    this.parts = Map.copyOf(parts);
    this.countsDays = countsDays;
    Integer hour = parts.get(ColumnRole.HOUR);
    digits = hour == null ? 0 : packedDigits(layout, hour);
  }

  @Override
  public String apply(Row row) {
    return (date(row) + " " + clock(row) + " " + part(row, ColumnRole.ZONE, "")).strip();
  }

  String date(Row row) {
    if (!parts.containsKey(ColumnRole.YEAR)) {
      String date = part(row, ColumnRole.DATE, "");
      return countsDays && DAYS.matcher(date).matches() ? fromDays(date) : date;
    }
    String year = part(row, ColumnRole.YEAR, "");
    if (year.matches("\\d\\d")) {
      year = Integer.toString(TimeText.fullYear(year));
    }
    if (!parts.containsKey(ColumnRole.DAY_OF_YEAR)) {
      return year + "-" + part(row, ColumnRole.MONTH, "1") + "-" + part(row, ColumnRole.DAY, "1");
    }
    String day = part(row, ColumnRole.DAY_OF_YEAR, "");
    try {
      return Year.of(Integer.parseInt(year)).atDay(Integer.parseInt(day)).toString();
    } catch (NumberFormatException | DateTimeException e) {
      return year + " day " + day;
    }
  }

  private String fromDays(String count) {
    long seconds = Math.round(Values.parse(count.replace(',', '.')) * 86_400);
    LocalDateTime time = layout.dayZero().atStartOfDay().plusSeconds(seconds);
    boolean hasClock = parts.containsKey(ColumnRole.CLOCK) || parts.containsKey(ColumnRole.HOUR);
    return hasClock ? time.toLocalDate().toString() : time.toString();
  }

  String clock(Row row) {
    String clock = hoursAndMinutes(row);
    Integer half = parts.get(ColumnRole.HALF_OF_DAY);
    // Beside hours that run to 23, the column says nothing new.
    boolean adds = half != null && !clock.matches("(1[3-9]|2\\d).*|.*\\p{L}.*");
    return adds ? (clock + " " + part(row, ColumnRole.HALF_OF_DAY, "")).strip() : clock;
  }

  private String hoursAndMinutes(Row row) {
    if (!parts.containsKey(ColumnRole.HOUR)) {
      return part(row, ColumnRole.CLOCK, "");
    }
    String hour = part(row, ColumnRole.HOUR, "");
    if (digits > 2) {
      return padded(hour, digits);
    }
    if (hour.contains(".") && !parts.containsKey(ColumnRole.MINUTE) && Values.parse(hour) <= 24) {
      long minutes = Math.round(60 * Values.parse(hour));
      return minutes / 60 + ":" + twoDigits(Long.toString(minutes % 60));
    }
    return hour
        + ":"
        + twoDigits(part(row, ColumnRole.MINUTE, "0"))
        + ":"
        + twoDigits(part(row, ColumnRole.SECOND, "0"));
  }

  private static String twoDigits(String number) {
    return Values.parse(number) < 10 && !number.matches("0\\d.*") ? "0" + number : number;
  }

  private String part(Row row, ColumnRole part, String absent) {
    Integer column = parts.get(part);
    return column == null ? absent : whole(row.cell(column));
  }

  /** The largest numbers tell whether 100 is 01:00 or 00:01:00, and 5 is 05:00 or 00:05. */
  static int packedDigits(TableLayout layout, int column) {
    List<String> numbers =
        layout.sample().stream()
            .map(row -> whole(row.cell(column)))
            .filter(cell -> cell.matches("\\d{1,6}"))
            .toList();
    int longest = numbers.stream().mapToInt(String::length).max().orElse(0);
    boolean pastLastHour =
        10 * numbers.stream().filter(cell -> Integer.parseInt(cell) > 24).count() > numbers.size();
    boolean startsAtMidnight =
        !numbers.isEmpty()
            && Integer.parseInt(numbers.get(0)) == 0
            && !ColumnRole.HOUR.matches(layout.heading(column));
    return longest > 4 ? 6 : longest > 2 || (pastLastHour && startsAtMidnight) ? 4 : 2;
  }

  static String padded(String number, int digits) {
    return "0".repeat(Math.max(0, digits - number.length())) + number;
  }

  /** A data frame writes whole numbers as 2020.0 once their column has had a gap. */
  static String whole(String cell) {
    return cell.endsWith(".0") && cell.length() < 9 ? cell.substring(0, cell.length() - 2) : cell;
  }
}
