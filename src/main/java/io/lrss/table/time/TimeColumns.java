package io.lrss.table.time;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.format.Values;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.text.CellKind;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import io.lrss.table.text.TimeText;
import io.lrss.table.text.Zones;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that hold a row's time, and what each of them is. */
final class TimeColumns {
  private static final List<ColumnRole> CLOCK_PARTS =
      List.of(ColumnRole.HOUR, ColumnRole.MINUTE, ColumnRole.SECOND);

  /** Ten digits or so in seconds, and three more for each finer unit. */
  private static final Pattern EPOCH =
      Pattern.compile("-?[1-9](\\d{8,9}|\\d{11,12}|\\d{15}|\\d{18})([.,]\\d+)?");

  /** Hours, minutes and perhaps seconds as one number, with its leading zeros. */
  private static final Pattern PACKED = Pattern.compile("([01]\\d|2[0-4])([0-5]\\d){1,2}");

  private static final Pattern HALF_OF_DAY = Pattern.compile("(?i)[ap]\\.? ?m\\.?");

  private static final List<List<ColumnRole>> UNNAMED_ORDERS =
      List.of(
          List.of(ColumnRole.YEAR, ColumnRole.MONTH, ColumnRole.DAY),
          List.of(ColumnRole.YEAR, ColumnRole.MONTH, ColumnRole.DAY, ColumnRole.HOUR),
          List.of(
              ColumnRole.YEAR,
              ColumnRole.MONTH,
              ColumnRole.DAY,
              ColumnRole.HOUR,
              ColumnRole.MINUTE),
          List.of(ColumnRole.YEAR, ColumnRole.DAY_OF_YEAR, ColumnRole.HOUR));

  /** Two times of day could run either way. */
  private static final int MIN_UNDATED_ROWS = 3;

  private final TableLayout layout;
  private final List<Row> sample;

  /** DATE holds text that starts with a date, and STAMP a count such as an epoch. */
  private final Map<ColumnRole, Integer> parts = new EnumMap<>(ColumnRole.class);

  private final List<Integer> candidates;
  private List<Integer> alternatives = List.of();
  private boolean countsDays;

  /**
   * Looks among the given columns, all of which must find a use, or if there are none, among all.
   */
  TimeColumns(TableLayout layout, List<Integer> given) {
    this.layout = layout;
    sample = layout.sample().subList(0, Math.min(layout.sample().size(), 100));
    candidates = given.isEmpty() ? IntStream.range(0, layout.width()).boxed().toList() : given;
    if (findDate() || (!findCount(this::holdsEpochs) && findYear())) {
      findClock();
    } else if (parts.isEmpty() && !findDays() && !findUnnamedParts() && !findClockAlone()) {
      findCount(column -> given.size() == 1 || holdsElapsedTime(column));
    }
    assignByPosition(given);
  }

  private boolean findDate() {
    List<Integer> dates = new ArrayList<>(candidates.stream().filter(this::holdsDates).toList());
    // "21.04.08" is also a time of day, if a date stands before it.
    dates.removeIf(c -> holdsClocks(c) && c > 0 && holdsDates(c - 1) && !hasClock(c - 1));
    dates.sort(Comparator.comparingInt(this::penalty));
    if (dates.isEmpty()) {
      return false;
    }
    parts.put(ColumnRole.DATE, dates.get(0));
    alternatives = dates.stream().skip(1).filter(this::varies).toList();
    return true;
  }

  private int penalty(int column) {
    String name = layout.heading(column);
    boolean withClock =
        hasClock(column) || (column + 1 < layout.width() && holdsClocks(column + 1));
    return (varies(column) || !hasClock(column) ? 0 : 8)
        + (withClock ? 0 : 4)
        + (Zones.inHeading(name) == null ? 2 : 0)
        + (ColumnRole.isTime(name) ? 0 : 1);
  }

  private boolean holdsDates(int column) {
    if (layout.kind(column) != CellKind.NUMBER) {
      return layout.kind(column) == CellKind.TIME && mostly(column, TimeText::isTime);
    }
    // Any number of eight digits or more might be a date, so nearly all must be.
    return (column < 2 || ColumnRole.mentionsTime(layout.heading(column)))
        && share(
                column,
                c -> c.matches("(\\d{8}|(19|20)\\d{8}|\\d{12}|\\d{14})") && TimeText.isTime(c))
            >= 0.9;
  }

  private boolean holdsClocks(int column) {
    return layout.kind(column) == CellKind.TIME && mostly(column, TimeText::isClock);
  }

  private boolean hasClock(int column) {
    return sample.stream()
        .map(row -> TimeText.parse(row.cell(column)))
        .anyMatch(text -> text != null && !text.clock().isEmpty());
  }

  /** A spreadsheet's count of days, where another column gives the time of day or the zone. */
  private boolean findDays() {
    for (int column : candidates) {
      if (ColumnRole.isTime(layout.heading(column))
          && share(column, cell -> TimeJoiner.DAYS.matcher(cell).matches()) >= 0.9) {
        parts.put(ColumnRole.DATE, column);
        if (share(column, cell -> cell.matches("\\d+([.,]0+)?")) >= 0.9) {
          findClock();
        } else {
          findZone();
        }
        countsDays = parts.size() > 1;
        if (!countsDays) {
          parts.clear();
        }
        return countsDays;
      }
    }
    return false;
  }

  /**
   * A logger's array without names: the first run of parts from a year on that gives rising times.
   */
  private boolean findUnnamedParts() {
    for (int year = 0; layout.headerLine() == 0 && year < Math.min(candidates.size(), 3); year++) {
      if (share(candidates.get(year), cell -> cell.matches("(19|20)\\d\\d")) < 1) {
        continue;
      }
      for (List<ColumnRole> order : UNNAMED_ORDERS) {
        for (int i = 0; i < order.size() && year + order.size() < candidates.size(); i++) {
          parts.put(order.get(i), candidates.get(year + i));
        }
        if (!parts.isEmpty() && givesRisingTimes()) {
          return true;
        }
        parts.clear();
      }
    }
    return false;
  }

  private boolean givesRisingTimes() {
    Function<Row, String> joiner = joiner();
    LocalDateTime last = LocalDateTime.MIN;
    for (Row row : sample) {
      TimeText text = TimeText.parse(joiner.apply(row));
      Stamp stamp = text == null ? null : text.stamp(TimeText.Order.YMD);
      if (stamp == null || !stamp.local().isAfter(last)) {
        return false;
      }
      last = stamp.local();
    }
    return true;
  }

  private boolean holdsDaysOfYear(int column) {
    return share(column, cell -> cell.matches("\\d{1,3}") && Integer.parseInt(cell) <= 366) == 1;
  }

  /** Times of day, whose date is stated now and then or not at all. */
  private boolean findClockAlone() {
    boolean hasDateLine =
        Stream.concat(layout.above().stream(), sample.stream())
            .anyMatch(row -> DateLine.parse(row) != null);
    int clock =
        candidates.stream()
            .filter(
                c ->
                    holdsClocks(c)
                        || (hasDateLine
                            && namesClock(c)
                            && share(c, PACKED.asMatchPredicate()) >= 0.9))
            .findFirst()
            .orElse(-1);
    if (clock < 0 || sample.size() < MIN_UNDATED_ROWS) {
      return false;
    }
    for (int column : candidates) {
      if (column != clock
          && layout.kind(column) == CellKind.EMPTY
          && mostly(column, TimeText::isTime)) {
        parts.putIfAbsent(ColumnRole.DATE, column);
      } else if (column != clock && mayHoldUnreadDates(column)) {
        parts.clear();
        return false;
      }
    }
    parts.put(holdsClocks(clock) ? ColumnRole.CLOCK : ColumnRole.HOUR, clock);
    findHalfOfDay();
    findZone();
    return true;
  }

  private boolean mayHoldUnreadDates(int column) {
    return layout.kind(column) != CellKind.EMPTY
        && (Stream.of(ColumnRole.DATE, ColumnRole.DAY_OF_YEAR)
                .anyMatch(role -> role.matches(layout.heading(column)))
            || (layout.kind(column) == CellKind.TEXT
                && mostly(column, c -> c.matches("(\\D*+\\d++){3}.*"))));
  }

  /** Null unless many rows have a time of day but no date. */
  @Nullable CarriedDates carriedDates() throws IOException {
    int clock = parts.getOrDefault(ColumnRole.CLOCK, parts.getOrDefault(ColumnRole.HOUR, -1));
    int date = parts.getOrDefault(ColumnRole.DATE, -1);
    if (clock < 0 || parts.containsKey(ColumnRole.YEAR)) {
      return null;
    }
    // A few blanks are damage, and are reported as that.
    long blank =
        sample.stream()
            .filter(row -> date < 0 || (row.cell(date).isEmpty() && !row.cell(clock).isEmpty()))
            .count();

    return 3 * blank > sample.size()
        ? new CarriedDates(layout, date, clock, joiner()::clock)
        : null;
  }

  private boolean findYear() {
    if (!claim(ColumnRole.YEAR, c -> mostly(c, cell -> cell.matches("\\d\\d|\\d{4}")))) {
      return false;
    }
    if (claim(ColumnRole.MONTH, c -> true)) {
      return claim(ColumnRole.DAY, c -> true) || claim(ColumnRole.DAY_OF_YEAR, c -> true);
    }
    return claim(ColumnRole.DAY_OF_YEAR, c -> true);
  }

  private void findClock() {
    Integer date = parts.get(ColumnRole.DATE);
    if (date == null || !hasClock(date)) {
      int from = date == null ? 0 : date;
      candidates.stream()
          .filter(c -> holdsClocks(c) && !parts.containsValue(c))
          .min(Comparator.comparingInt(c -> c > from ? c - from : layout.width() + from - c))
          .ifPresent(c -> parts.put(ColumnRole.CLOCK, c));
      for (ColumnRole part : CLOCK_PARTS) {
        if (parts.containsKey(ColumnRole.CLOCK) || !claim(part, c -> holdsClockPart(part, c))) {
          break;
        }
      }
      int next = columns().get(parts.size() - 1) + 1;
      if (!parts.containsKey(ColumnRole.CLOCK)
          && !parts.containsKey(ColumnRole.HOUR)
          && candidates.contains(next)
          && namesClock(next)
          && holdsPackedClock(next)
          && repeatsDates()) {
        parts.put(ColumnRole.HOUR, next);
      }
    }
    findHalfOfDay();
    findZone();
  }

  /** Known by its cells, since between spaces it has no name of its own. */
  private void findHalfOfDay() {
    int next = columns().get(parts.size() - 1) + 1;
    if ((parts.containsKey(ColumnRole.CLOCK) || parts.containsKey(ColumnRole.HOUR))
        && candidates.contains(next)
        && sample.stream().filter(row -> HALF_OF_DAY.matcher(row.cell(next)).matches()).count() * 2
            > sample.size()) {
      parts.put(ColumnRole.HALF_OF_DAY, next);
    }
  }

  private boolean repeatsDates() {
    return sample.stream().map(joiner()::date).distinct().count() < sample.size();
  }

  private void findZone() {
    claim(
        ColumnRole.ZONE,
        c -> mostly(c, cell -> Zones.parse(cell) != null || !Zones.meanings(cell).isEmpty()));
  }

  /** "HR" may be humidity and "Min" a minimum, so the values must fit too. */
  private boolean holdsClockPart(ColumnRole part, int column) {
    if (part != ColumnRole.HOUR) {
      return mostly(column, cell -> cell.matches("[0-5]?\\d(\\.\\d+)?"))
          && parts.containsValue(column - 1);
    }
    return holdsPackedClock(column)
        || (share(column, cell -> Values.parse(cell) >= 0 && Values.parse(cell) <= 24) >= 0.9
            && repeatsDates());
  }

  /** A column of times may be headed by their zone, as "MST". */
  private boolean namesClock(int column) {
    String name = layout.heading(column);
    boolean isZone =
        name.matches("[A-Z]{3}") && (Zones.parse(name) != null || !Zones.meanings(name).isEmpty());
    return isZone || ColumnRole.mentionsTime(name) || ColumnRole.PACKED_CLOCK.matches(name);
  }

  /** Hours, or HHMM or HHMMSS, with or without leading zeros. */
  private boolean holdsPackedClock(int column) {
    int digits = TimeJoiner.packedDigits(layout, column);
    return share(
            column,
            cell ->
                PACKED
                    .matcher(
                        TimeJoiner.padded(TimeJoiner.whole(cell), digits)
                            + (digits == 2 ? "00" : ""))
                    .matches())
        >= 0.9;
  }

  private boolean findCount(Predicate<Integer> fits) {
    Optional<Integer> found =
        candidates.stream().filter(c -> layout.kind(c) == CellKind.NUMBER).filter(fits).findFirst();
    found.ifPresent(column -> parts.put(ColumnRole.STAMP, column));
    return found.isPresent();
  }

  private boolean holdsEpochs(int column) {
    String name = layout.heading(column);
    return (ColumnRole.isTime(name)
            || ((column == 0 || ColumnRole.mentionsTime(name)) && varies(column)))
        && !ColumnRole.IDENTITY.matches(name)
        && mostly(column, cell -> EPOCH.matcher(cell).matches());
  }

  /** "Ts" and "t" are also names for a temperature, which does not keep rising. */
  private boolean holdsElapsedTime(int column) {
    String name = layout.heading(column);
    if (ColumnRole.PLAINLY_TIME.matches(name)) {
      return true;
    }
    double[] values =
        sample.stream()
            .mapToDouble(row -> Values.parse(row.cell(column).replace(',', '.')))
            .toArray();
    return column == 0
        && (ColumnRole.mentionsTime(name) || ColumnRole.ELAPSED.matches(name))
        && varies(column)
        && IntStream.range(1, values.length).noneMatch(i -> values[i] < values[i - 1]);
  }

  /** Columns that the user named, and whose names say nothing, run from year to second. */
  private void assignByPosition(List<Integer> given) {
    if (given.size() < 2 || given.stream().allMatch(parts::containsValue)) {
      return;
    }
    parts.clear();
    boolean ordinal =
        ColumnRole.DAY_OF_YEAR.matches(layout.heading(given.get(1)))
            || (holdsDaysOfYear(given.get(1))
                && share(given.get(1), cell -> Values.parse(cell) > 31) > 0);
    List<ColumnRole> order =
        new ArrayList<>(
            holdsDates(given.get(0))
                ? List.of(ColumnRole.DATE)
                : ordinal
                    ? List.of(ColumnRole.YEAR, ColumnRole.DAY_OF_YEAR)
                    : List.of(ColumnRole.YEAR, ColumnRole.MONTH, ColumnRole.DAY));
    order.addAll(
        holdsClocks(given.get(given.size() - 1)) ? List.of(ColumnRole.CLOCK) : CLOCK_PARTS);
    for (int i = 0; i < given.size() && given.size() <= order.size(); i++) {
      parts.put(order.get(i), given.get(i));
    }
  }

  private boolean claim(ColumnRole part, Predicate<Integer> fits) {
    for (int column : candidates) {
      if (part.matches(layout.heading(column))
          && !parts.containsValue(column)
          && fits.test(column)) {
        parts.put(part, column);
        return true;
      }
    }
    return false;
  }

  private boolean mostly(int column, Predicate<String> test) {
    return share(column, test) >= 0.5;
  }

  /** Among the cells with a digit, so that a footer does not count. */
  private double share(int column, Predicate<String> test) {
    List<String> cells =
        sample.stream().map(row -> row.cell(column)).filter(c -> !c.isEmpty()).toList();
    long relevant =
        cells.stream().filter(c -> test.test(c) || c.chars().anyMatch(Character::isDigit)).count();
    return (double) cells.stream().filter(test).count() / Math.max(relevant, 1);
  }

  private boolean varies(int column) {
    return layout.sample().stream().map(row -> row.cell(column)).distinct().limit(2).count() > 1;
  }

  /** Stops at a column that is plainly meant as the time but was not understood. */
  void refuseUnread(List<Integer> given) {
    if (!parts.isEmpty()) {
      return;
    }
    for (int column : candidates) {
      boolean text = layout.kind(column) == CellKind.TEXT;
      if (!given.isEmpty()
          || layout.kind(column) == CellKind.TIME
          || ColumnRole.PLAINLY_TIME.matches(layout.heading(column))
          || (text && ColumnRole.mentionsTime(layout.heading(column)))
          || (text && column == 0 && mostly(0, c -> c.matches("(\\D*\\d+){3}.*")))) {
        Row row = sample.get(0);
        throw new InputException(
            ("line %d: cannot read %s in column %s as a date and time; give its pattern with"
                    + " --time-format, or take the rows as steps with --time-column none")
                .formatted(row.line(), Excerpt.of(row.cell(column)), layout.show(List.of(column))));
      }
    }
  }

  /** In the file's order; empty if the table has no time. */
  List<Integer> columns() {
    return parts.values().stream().sorted().toList();
  }

  /** Other columns that could have been the time. */
  List<Integer> alternatives() {
    return alternatives;
  }

  /** Whether the time is one number, such as an epoch. */
  boolean isCount() {
    return parts.containsKey(ColumnRole.STAMP);
  }

  /** Joins a row's parts, as they are now known, into one text for {@link TimeText}. */
  TimeJoiner joiner() {
    return new TimeJoiner(layout, parts, countsDays);
  }
}
