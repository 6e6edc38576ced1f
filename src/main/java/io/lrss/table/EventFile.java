package io.lrss.table;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import io.lrss.table.text.RowReader;
import io.lrss.table.text.Separators;
import io.lrss.table.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Reads a table of labelled events, with the columns start and end, and perhaps sensors and kind.
 */
public final class EventFile {
  private static final int MAX_ROWS = 100_000;

  /**
   * A stretch of time, both ends included, in which something was wrong.
   *
   * @param sensors none if it concerns the whole network
   * @param minor whether it need not be found
   * @param change whether it alters how sensors relate, and makes none of them wrong
   */
  public record Event(
      Instant start, Instant end, Set<String> sensors, boolean minor, boolean change) {}

  private final Set<String> known;
  private final ZoneId zone;
  private final TypedTimes times;

  private EventFile(Set<String> known, ZoneId zone, TypedTimes times) {
    this.known = known;
    this.times = times;
    this.zone = zone;
  }

  /** Every sensor must be one of {@code known}. {@code zone} is for times without an offset. */
  public static List<Event> read(Path path, Set<String> known, ZoneId zone) {
    return TextFile.read(
        path, null, file -> new EventFile(known, zone, TypedTimes.of(file)).read(file));
  }

  private List<Event> read(TextFile file) throws IOException {
    List<Event> events = new ArrayList<>();
    List<String> header = List.of();
    try (RowReader rows = new RowReader(file.open(), Separators.find(file))) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (!header.containsAll(List.of("start", "end"))) {
          header = Arrays.stream(row.cells()).map(ColumnRole::key).toList();
        } else if (!row.isComment()) {
          events.add(event(row, header));
        }
        if (events.size() > MAX_ROWS) {
          throw error(row, "past the limit on rows in a file of events, " + MAX_ROWS);
        }
      }
    }
    if (!header.containsAll(List.of("start", "end"))) {
      throw new InputException("expected a header such as start,end,sensors,kind");
    }
    return events;
  }

  private Event event(Row row, List<String> header) {
    if (row.filledWidth() > header.size()) {
      throw error(row, row.filledWidth() + " cells for " + header.size() + " columns");
    }
    UnaryOperator<String> cell =
        name -> header.contains(name) ? row.cell(header.indexOf(name)) : "";
    Instant start = time(row, cell.apply("start"));
    Instant end = time(row, cell.apply("end"));
    if (end.isBefore(start)) {
      throw error(row, "the event ends before it starts");
    }
    String names = cell.apply(sensorColumn(header));
    String kind = cell.apply("kind");
    return new Event(
        start,
        end,
        sensors(row, names),
        kind.equalsIgnoreCase("minor"),
        kind.equalsIgnoreCase("change"));
  }

  /** An event without sensors is about the whole network, so their column must not be missed. */
  private static String sensorColumn(List<String> header) {
    return header.stream()
        .filter(key -> key.equals("sensors"))
        .findFirst()
        .or(
            () ->
                header.stream()
                    .filter(key -> rank(key) >= 0)
                    .min(Comparator.comparingInt(EventFile::rank)))
        .orElse("sensors");
  }

  /** The "id" or "name" of a row may be the event's own. */
  private static int rank(String key) {
    return key.matches("id|name") ? -1 : ColumnRole.IDENTITY.rank(key.replaceFirst("s$", ""));
  }

  private Instant time(Row row, String text) {
    Stamp stamp = times.read(text);
    if (stamp == null) {
      throw error(row, Excerpt.of(text) + " is not a time such as 2026-03-01T14:30:00Z");
    }
    return stamp.instant(zone);
  }

  /** Blanks separate the ids, or semicolons where an id has a blank in it. */
  private Set<String> sensors(Row row, String text) {
    List<String> ids =
        known.contains(text)
            ? List.of(text)
            : Arrays.stream(text.split(text.contains(";") ? ";" : "\\s", -1))
                .map(String::strip)
                .filter(id -> !id.isEmpty())
                .toList();
    for (String id : ids) {
      if (!known.contains(id)) {
        throw error(row, "the readings have no sensor " + Excerpt.of(id));
      }
    }
    return Set.copyOf(ids);
  }

  private static InputException error(Row row, String cause) {
    return new InputException("line " + row.line() + ": " + cause);
  }
}
