package io.lrss.table;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.table.layout.TableLayout;
import io.lrss.table.layout.TableSettings;
import io.lrss.table.sensors.CellValues;
import io.lrss.table.sensors.SensorColumns;
import io.lrss.table.sensors.SensorNames;
import io.lrss.table.sensors.TableProfile;
import io.lrss.table.text.CellKind;
import io.lrss.table.text.Row;
import io.lrss.table.text.Separators;
import io.lrss.table.text.TextFile;
import io.lrss.table.text.Zones;
import io.lrss.table.time.RowTimes;
import io.lrss.table.time.ZoneResolver;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out how a table is to be read, and then reads each of its rows. */
final class TableParser {
  private final List<String> notes = new ArrayList<>();
  private final SkippedLines skipped = new SkippedLines();
  private final TextFile file;
  private final TableLayout layout;
  private final @Nullable RowTimes times;
  private final SensorColumns shape;
  private final CellValues values;
  private final SensorNames names;
  private final ZoneResolver clock;
  private final Map<String, Long> rowsOfKey = new LinkedHashMap<>();
  private long rows;
  private long firstShortLine;
  private long firstRemarkLine;

  TableParser(TextFile file, TableSettings settings) throws IOException {
    this.file = file;
    notes.addAll(file.notes());
    layout = new TableLayout(file, settings.separator());
    times = RowTimes.of(layout, settings, notes);
    TableProfile tableProfile = new TableProfile(layout, times, notes);
    shape = SensorColumns.of(layout, tableProfile, times, settings, notes);
    if (times != null && times.countsMidnights() && shape.isLong() && shape.isGrouped(layout)) {
      throw new InputException(
          "its rows have no dates and are listed sensor by sensor, so their days are unknown; give each row its date");
    }
    values = new CellValues(layout, tableProfile, shape, settings, notes);
    names = new SensorNames(layout, shape);
    clock =
        new ZoneResolver(
            settings.timeZone(), zoneInHeader(layout, times), tableProfile.isNewestFirst());
  }

  private static @Nullable ZoneId zoneInHeader(TableLayout layout, @Nullable RowTimes times) {
    return times == null
        ? null
        : times.columns().stream()
            .map(column -> Zones.inHeading(layout.heading(column)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  /** The number of values in each row. */
  int width() {
    return shape.values().size();
  }

  void readInto(SortedRows out) throws IOException {
    layout.preamble().stream().filter(row -> !statesDate(row)).forEach(skipped::text);
    layout.forEachRow(row -> read(row, out), skipped::text);
    skipped.report(rows, notes);
    if (layout.headerLine() == 0) {
      notes.add(
          (layout.above().isEmpty() ? "has no header" : "has no header that plainly fits its rows")
              + ", so its columns are named by position");
    } else if (shape.values().stream().anyMatch(column -> layout.heading(column).isEmpty())) {
      notes.add("columns without a name in the header are named by position");
    }
    if (layout.isHeaderInDoubt()) {
      notes.add(
          "line %d is read as the header, though it has no known word for the time; delete it if it names no columns"
              .formatted(layout.headerLine()));
    }
    if (times == null) {
      notes.add("no column is read as the time, so the rows are steps, one second apart from 1970");
    }
    if (firstShortLine > 0) {
      notes.add(
          "rows end early, first on line "
              + firstShortLine
              + "; their last cells are read as missing");
    }
    if (firstRemarkLine > 0) {
      notes.add("cells beside the table are not read, first on line " + firstRemarkLine);
    }
    clock.report(notes);
    values.report(notes);
    names.report(notes);
  }

  private boolean statesDate(Row row) {
    return times != null && times.statesDate(row);
  }

  private void read(Row row, SortedRows out) {
    if (statesDate(row)) {
      return;
    }
    String key = names.key(row);
    String widthError = layout.widthError(row);
    Stamp stamp = stamp(row, key);
    if (stamp == null && isText(row)) {
      refuseSecondHeader(row);
      skipped.text(row);
    } else if (widthError != null) {
      skipped.damaged(row, widthError);
    } else if (stamp == null) {
      String text = times == null ? "" : times.text(row);
      skipped.damaged(
          row,
          text.isEmpty()
              ? "it has no time"
              : "cannot read the time " + Excerpt.of(text) + "; see --time-format");
    } else if (key.isEmpty() && shape.isLong()) {
      skipped.damaged(row, "it names no sensor");
    } else {
      rows++;
      firstRemarkLine =
          firstRemarkLine == 0 && layout.hasRemark(row) ? row.line() : firstRemarkLine;
      if (firstShortLine == 0 && row.cells().length <= shape.values().get(width() - 1)) {
        firstShortLine = row.line();
      }
      out.add(
          new SortedRows.Entry(
              clock.place(stamp, key), row.line(), names.firstSensor(key), values.read(row)));
    }
  }

  private @Nullable Stamp stamp(Row row, String key) {
    if (times != null) {
      Stamp stamp = times.read(row);
      // A day's margin, for whatever zone it is placed in.
      return stamp != null && stamp.local().getYear() > 1 && stamp.local().getYear() < 9999
          ? stamp
          : null;
    }
    boolean labelled =
        layout.kind(0) == CellKind.NUMBER && CellKind.of(row.cell(0)) == CellKind.TEXT;
    if (labelled && (isText(row) || !shape.values().contains(0))) {
      return null;
    }
    return Stamp.of(Instant.ofEpochSecond(rowsOfKey.merge(key, 1L, Long::sum) - 1));
  }

  /** Whether a row without a time is prose or a total, and so was never a row of readings. */
  private boolean isText(Row row) {
    if (Arrays.stream(row.cells()).noneMatch(cell -> CellKind.of(cell).isDatum())) {
      return true;
    }
    String label = times == null ? "" : times.text(row);
    return !label.isEmpty()
        && label.chars().noneMatch(Character::isDigit)
        && CellKind.of(label) == CellKind.TEXT;
  }

  /** The rows after a header with other names would be given to the wrong sensors. */
  private void refuseSecondHeader(Row row) {
    Set<String> cells = new HashSet<>(Arrays.asList(row.cells()));
    int sameNames = 0;
    for (int column = 0; column < layout.width(); column++) {
      String name = layout.heading(column);
      sameNames += !name.isEmpty() && cells.contains(name) ? 1 : 0;
    }
    boolean timeNamed =
        times != null
            && row.filledWidth() > 1
            && times.columns().stream()
                .anyMatch(
                    c -> !row.cell(c).isEmpty() && row.cell(c).equalsIgnoreCase(layout.heading(c)));
    if (timeNamed || sameNames > 1) {
      throw new InputException(
          "line %d starts a second table with other columns; save each table as a file of its own"
              .formatted(row.line()));
    }
  }

  SensorNames names() {
    return names;
  }

  List<String> notes() {
    return notes;
  }

  /** The decisions made, by topic, for people. */
  Map<String, String> description() {
    Map<String, String> facts = new LinkedHashMap<>();
    String sheet = file.sheet();
    facts.put(
        "text",
        sheet != null
            ? "the sheet " + Excerpt.of(sheet) + " of a workbook"
            : "%s, separated by %s, decimal %s"
                .formatted(
                    file.charset(),
                    Separators.name(layout.separator()),
                    values.mark() == ',' ? "comma" : "point"));
    facts.put("header", layout.headerLine() == 0 ? "none" : "line " + layout.headerLine());
    facts.put(
        "layout",
        shape.isLong() ? "long: " + shape.describe(layout) : "wide: a column for each sensor");
    ZoneId zone = clock.zone();
    facts.put(
        "time",
        times == null
            ? "none: the rows are steps"
            : layout.show(times.columns())
                + ": "
                + times.spelling()
                + (zone == null ? "" : ", in " + zone.getId().replaceFirst("^Z$", "UTC")));
    facts.put("rows", Long.toString(rows));
    return facts;
  }
}
