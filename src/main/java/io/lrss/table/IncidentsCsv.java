package io.lrss.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A replay's alerts and faults as one table, with a row for each sensor of each incident. */
public final class IncidentsCsv {
  /** The name of the file in a replay's folder. */
  public static final String FILE_NAME = "incidents.csv";

  private static final String HEADER =
      "network,sensor,kind,status,since,raised,resolved,size,score,neighbours,summary,outcome,incident,"
          + "name,attention,resolution,note\n";

  /**
   * A sensor's part in an incident.
   *
   * @param outcome the sentence of the resolved message
   * @param attention whether the sensor still needs it
   * @param resolution the resolved message's {@code outcome}
   */
  public record Row(
      String network,
      String sensor,
      String kind,
      String status,
      Instant since,
      Instant raised,
      @Nullable Instant resolved,
      double size,
      double score,
      List<String> neighbours,
      String summary,
      String outcome,
      String incident,
      String name,
      boolean attention,
      String resolution,
      String note) {}

  private IncidentsCsv() {}

  /** Writes the table into a folder. */
  public static void write(Path folder, List<Row> rows) throws IOException {
    StringBuilder table = new StringBuilder(HEADER);
    rows.forEach(row -> table.append(line(row)).append('\n'));
    // Excel needs a byte order mark to read accents, but some scripts trip over one.
    boolean ascii = table.chars().allMatch(letter -> letter < 0x80);
    Files.write(folder.resolve(FILE_NAME), ((ascii ? "" : "\uFEFF") + table).getBytes(UTF_8));
  }

  private static String line(Row row) {
    return String.join(
        ",",
        CleanCsv.text(row.network),
        CleanCsv.text(row.sensor),
        row.kind,
        row.status,
        row.since.toString(),
        row.raised.toString(),
        Objects.toString(row.resolved, ""),
        CleanCsv.number(row.size),
        CleanCsv.number(row.score),
        CleanCsv.text(String.join(", ", row.neighbours)),
        CleanCsv.text(row.summary),
        CleanCsv.text(row.outcome),
        CleanCsv.text(row.incident),
        CleanCsv.text(row.name),
        Boolean.toString(row.attention),
        row.resolution,
        CleanCsv.text(row.note));
  }
}
