package io.lrss.table.sensors;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import io.lrss.table.text.TimeText;
import io.lrss.table.time.RowTimes;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A first pass over the whole table, since its last row can change the meaning of its first. */
public final class TableProfile {
  private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d{6}(\\d\\d){0,3}");

  private static final Pattern CLOCK = Pattern.compile("([01]\\d|2[0-4])[0-5]\\d");

  /** From 2001 to 2033, in any unit. */
  private static final Pattern EPOCH = Pattern.compile("1\\d{9}(\\d{3}){0,3}(\\.\\d+)?");

  private final TableLayout layout;
  private final @Nullable RowTimes times;
  private final List<ColumnProfile> profiles = new ArrayList<>();
  private final FlagColumns flags;
  private long rows;

  public TableProfile(TableLayout layout, @Nullable RowTimes times, List<String> notes)
      throws IOException {
    this.layout = layout;
    this.times = times;
    for (int column = 0; column < layout.width(); column++) {
      String name = layout.heading(column);
      profiles.add(
          new ColumnProfile(
              ColumnRole.IDENTITY.matches(name)
                  || ColumnRole.ROW_NUMBER.matches(name)
                  || (column == 0 && ColumnRole.key(name).isEmpty())));
    }
    layout.forEachRow(this::add);
    if (rows == 0) {
      Row row = layout.sample().get(0);
      String widthError = layout.widthError(row);
      throw new InputException(
          "line %d: %s"
              .formatted(
                  row.line(),
                  widthError != null || times == null
                      ? widthError
                      : "cannot read the time "
                          + Excerpt.of(times.text(row))
                          + "; see --time-format"));
    }
    if (times != null) {
      times.settle(notes);
    }
    flags = new FlagColumns(layout, profiles, otherColumns());
  }

  private void add(Row row) {
    if (layout.widthError(row) == null && (times == null || times.observe(row))) {
      rows++;
      for (int column = 0; column < profiles.size(); column++) {
        profiles.get(column).add(row.line(), row.cell(column));
      }
    }
  }

  FlagColumns flags() {
    return flags;
  }

  ColumnProfile profile(int column) {
    return profiles.get(column);
  }

  /** The columns that are not part of the time. */
  List<Integer> otherColumns() {
    List<Integer> taken = times == null ? List.of() : times.columns();
    return IntStream.range(0, layout.width()).boxed().filter(c -> !taken.contains(c)).toList();
  }

  /** Whether time mostly runs backwards in the first rows. */
  public boolean isNewestFirst() {
    int balance = 0;
    LocalDateTime previous = null;
    for (Row row : layout.sample()) {
      Stamp stamp = times == null ? null : times.read(row);
      if (stamp != null) {
        balance += previous == null ? 0 : Integer.signum(stamp.local().compareTo(previous));
        previous = stamp.local();
      }
    }
    return balance < 0;
  }

  /** Why a column is no sensor, or null if it can be one. */
  @Nullable String whyNoSensor(int column) {
    ColumnProfile profile = profiles.get(column);
    String name = layout.heading(column);
    if (flags.isFlag(column)) {
      return "quality flags";
    }
    if (!profile.isNumeric()) {
      return profile.isEmpty() ? "empty" : "text";
    }
    boolean unnamed = column == 0 && ColumnRole.key(name).isEmpty();
    boolean counter = ColumnRole.ROW_NUMBER.matches(name) || (unnamed && layout.headerLine() > 0);
    if ((counter
            && profile.isWhole()
            && (profile.isUnique() || (isIndexOfFrame(name) && !profile.varies())))
        || ((counter || unnamed || ColumnRole.COUNT.matches(name)) && profile.countsByOne())) {
      return "row numbers";
    }
    boolean place =
        ColumnRole.LATITUDE.matches(name)
            || ColumnRole.LONGITUDE.matches(name)
            || ColumnRole.HEIGHT.matches(name);
    if ((place || ColumnRole.IDENTITY.matches(name)) && !profile.varies() && rows > 1) {
      return "a fixed id or place";
    }
    boolean calendar =
        ColumnRole.PLAINLY_TIME.matches(name)
            || (profile.isWhole()
                && List.of("year", "month", "day", "hour", "minute")
                    .contains(ColumnRole.key(name)));
    return calendar || (times != null && holdsTimes(column)) ? "part of a time" : null;
  }

  /** What pandas calls an index that it has read back. Joined files may all have the same. */
  private static boolean isIndexOfFrame(String name) {
    return name.startsWith("Unnamed: ");
  }

  /** A second time in digits, such as the end of a period. */
  private boolean holdsTimes(int column) {
    String name = layout.heading(column);
    boolean named = ColumnRole.mentionsTime(name);
    List<Row> rows = layout.sample().stream().limit(20).toList();
    List<String> cells = rows.stream().map(row -> row.cell(column)).toList();
    return ColumnRole.DAY_OF_YEAR.matches(name)
        || cells.stream()
            .allMatch(
                cell ->
                    (cell.length() >= 12 || named)
                        && COMPACT_DATE.matcher(cell).matches()
                        && TimeText.isTime(cell))
        || (named && rows.stream().allMatch(row -> showsItsMinute(row, column)))
        || rows.stream()
            .allMatch(
                row ->
                    EPOCH.matcher(row.cell(column)).matches()
                        && (named || isNearItsTime(row, column)));
  }

  /** As the same time in another zone does. */
  private boolean showsItsMinute(Row row, int column) {
    Stamp stamp = times == null ? null : times.read(row);
    return stamp != null
        && CLOCK.matcher(row.cell(column)).matches()
        && Integer.parseInt(row.cell(column)) % 100 == stamp.local().getMinute();
  }

  private boolean isNearItsTime(Row row, int column) {
    Stamp stamp = times == null ? null : times.read(row);
    long seconds = Long.parseLong(row.cell(column).substring(0, 10));
    return stamp != null
        && Math.abs(stamp.local().toEpochSecond(ZoneOffset.UTC) - seconds) <= 86_400;
  }
}
