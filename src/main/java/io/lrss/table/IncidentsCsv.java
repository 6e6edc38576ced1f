package io.lrss.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.output.OutputMessage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns files of alerts and faults into one table, with a row for each sensor of each incident. */
public final class IncidentsCsv {
  /** The name of the file in a replay's folder. */
  public static final String FILE_NAME = "incidents.csv";

  private static final String HEADER =
      "network,sensor,kind,status,since,raised,resolved,size,score,neighbours,summary,outcome,incident\n";

  /** An incident's first alert and its latest, which are the same while it fires. */
  private record Alerts(OutputMessage first, OutputMessage last) {}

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
    StringBuilder table = new StringBuilder(HEADER.strip() + ",name,attention,resolution,note\n");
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

  /** Writes the table, in the order in which the incidents were raised. */
  public static void write(List<Path> messages, Path folder) throws IOException {
    Map<String, Alerts> incidents = new LinkedHashMap<>();
    for (Path file : messages) {
      try (BufferedReader lines = Files.newBufferedReader(file)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          OutputMessage alert = OutputMessage.parse(line.getBytes(UTF_8));
          incidents.merge(
              alert.text("incident"),
              new Alerts(alert, alert),
              (known, later) -> isResolved(alert) ? new Alerts(known.first, alert) : known);
        }
      }
    }
    Comparator<Alerts> order =
        Comparator.comparing((Alerts alerts) -> alerts.first.time("time"))
            .thenComparing(alerts -> alerts.first.text("incident"));
    try (Writer out = Files.newBufferedWriter(folder.resolve(FILE_NAME))) {
      out.write(HEADER);
      for (Alerts alerts : incidents.values().stream().sorted(order).toList()) {
        // The resolved alert also names the sensors that were found after the firing.
        Map<String, OutputMessage> sensors = new LinkedHashMap<>();
        for (OutputMessage alert : List.of(alerts.first, alerts.last)) {
          alert.objects("sensors").forEach(one -> sensors.putIfAbsent(one.text("id"), one));
        }
        for (OutputMessage sensor : sensors.values()) {
          out.write(row(alerts.first, alerts.last, sensor));
        }
      }
    }
  }

  private static boolean isResolved(OutputMessage alert) {
    return alert.text("status").equals("resolved");
  }

  private static String row(OutputMessage first, OutputMessage last, OutputMessage sensor) {
    return String.join(
            ",",
            CleanCsv.text(first.text("network")),
            CleanCsv.text(sensor.text("id")),
            first.text("kind"),
            last.text("status"),
            first.text("since"),
            first.text("time"),
            isResolved(last) ? last.text("time") : "",
            CleanCsv.number(sensor.number("size", Double.NaN)),
            CleanCsv.number(first.number("score", Double.NaN)),
            CleanCsv.text(String.join(", ", sensor.names("neighbours"))),
            CleanCsv.text(first.text("summary")),
            isResolved(last) ? CleanCsv.text(last.text("summary")) : "",
            CleanCsv.text(first.text("incident")))
        + "\n";
  }
}
