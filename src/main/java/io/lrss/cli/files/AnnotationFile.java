package io.lrss.cli.files;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.Stamp;
import io.lrss.format.message.AnnotationJson;
import io.lrss.kafka.Outgoing;
import io.lrss.table.TypedTimes;
import io.lrss.table.excel.Workbook;
import io.lrss.table.layout.Header;
import io.lrss.table.text.ColumnRole;
import io.lrss.table.text.Row;
import io.lrss.table.text.RowReader;
import io.lrss.table.text.Separators;
import io.lrss.table.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table of annotations, with some of {@link AnnotationJson#MEMBERS} as its columns. */
public final class AnnotationFile {
  private static final int MAX_ROWS = 100_000;
  private static final List<String> REQUIRED = List.of("sensor", "action");

  /** From 1982 to 2091. As seconds, they would be a time on the first day of 1970. */
  private static final Pattern SPREADSHEET_DAYS = Pattern.compile("[3-6]\\d{4}([.,]\\d+)?");

  private final Path path;
  private final ZoneId zone;
  private final TypedTimes times;

  private AnnotationFile(Path path, ZoneId zone, TypedTimes times) {
    this.path = path;
    this.times = times;
    this.zone = zone;
  }

  /**
   * A record of the annotations topic for each row, whether or not the job would take it.
   *
   * @param zone of times without an offset
   * @throws InputException if the file is no such table
   */
  public static List<Outgoing> read(Path path, ZoneId zone) {
    return TextFile.read(
        path,
        null,
        Workbook.sheet(null),
        file -> new AnnotationFile(path, zone, TypedTimes.of(file)).read(file));
  }

  private List<Outgoing> read(TextFile file) throws IOException {
    List<Outgoing> records = new ArrayList<>();
    List<String> header = List.of();
    try (RowReader rows = new RowReader(file.open(), Separators.find(file))) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        List<String> keys = Arrays.stream(row.cells()).map(ColumnRole::key).toList();
        if (keys.containsAll(REQUIRED)) {
          header = checked(keys, row);
        } else if (!header.isEmpty() && !row.isComment() && row.filledWidth() > 0) {
          records.add(record(row, header));
        }
        if (records.size() > MAX_ROWS) {
          throw error(row, "past the limit on rows in a file of annotations, " + MAX_ROWS);
        }
      }
    }
    if (header.isEmpty()) {
      throw new InputException(
          "expected a header such as " + String.join(",", AnnotationJson.MEMBERS));
    }
    return records;
  }

  /**
   * A misspelled "network" or "time" would change what every row means. Beside both, other columns
   * do no harm.
   */
  private static List<String> checked(List<String> header, Row row) {
    boolean allowsOthers = header.containsAll(List.of("network", "time"));
    for (int i = 0; i < header.size(); i++) {
      String key = header.get(i);
      boolean isMember = AnnotationJson.MEMBERS.contains(key);
      if (!isMember && !key.isEmpty() && !allowsOthers) {
        throw error(
            row,
            "the column %s is none of %s"
                .formatted(Excerpt.of(row.cell(i)), String.join(", ", AnnotationJson.MEMBERS)));
      }
      if (isMember && header.indexOf(key) < i) {
        throw error(row, "the column " + key + " comes twice");
      }
    }
    return header;
  }

  private Outgoing record(Row row, List<String> header) {
    if (row.filledWidth() > header.size()) {
      throw error(row, row.filledWidth() + " cells for " + header.size() + " columns");
    }
    // Names are read as a table's are, so that they match, and a formula's guard comes off.
    UnaryOperator<String> cell =
        name -> header.contains(name) ? Header.name(row.cell(header.indexOf(name))) : "";
    for (String time : List.of(cell.apply("time"), cell.apply("end"))) {
      if (SPREADSHEET_DAYS.matcher(time).matches()) {
        throw error(
            row, time + " looks like a spreadsheet's count of days; format the column as dates");
      }
    }
    return new Outgoing(null, json(cell, zone, times), path + ": line " + row.line());
  }

  /**
   * The record for some members as a person writes them. A time that cannot be read stays as it is,
   * for {@link AnnotationJson#read} to refuse.
   */
  public static byte[] json(Function<String, @Nullable String> members, ZoneId zone) {
    return json(members, zone, new TypedTimes());
  }

  private static byte[] json(
      Function<String, @Nullable String> members, ZoneId zone, TypedTimes times) {
    return AnnotationJson.ofText(
        name -> {
          String text = members.apply(name);
          return text != null && (name.equals("time") || name.equals("end"))
              ? iso(text, zone, times)
              : text;
        });
  }

  private static String iso(String text, ZoneId zone, TypedTimes times) {
    Stamp stamp = times.read(text);
    return stamp == null ? text : stamp.instant(zone).toString();
  }

  private static InputException error(Row row, String cause) {
    return new InputException("line " + row.line() + ": " + cause);
  }
}
