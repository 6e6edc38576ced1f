package io.lrss.web;

import io.lrss.format.output.Lines;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import io.lrss.table.IncidentsCsv;
import io.lrss.table.SensorFile;
import io.lrss.table.SensorInfo;
import io.lrss.web.history.History;
import io.lrss.web.history.Incident;
import io.lrss.web.history.IncidentTable;
import io.lrss.web.history.NetworkHistory;
import io.lrss.web.history.PageJson;
import io.lrss.web.history.Retention;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The page as one file, with every answer that it may ask for embedded. */
public final class Report {
  private static final long MAX_BYTES = 25_000_000;

  /** Alerts come first, so that the graphs and steps around each are known when they pass. */
  private static final List<Topic> ORDER =
      List.of(
          Topic.ANNOTATIONS,
          Topic.ALERTS,
          Topic.FAULTS,
          Topic.REJECTED,
          Topic.GRAPHS,
          Topic.DENOISED);

  private static final String FLAGGED_DATA = "flagged.csv";

  /**
   * What only a replay knows.
   *
   * @param notes what the terminal said of the input, such as columns that were not read
   * @param flaggedData the file beside the report that holds the export, if there is one
   */
  record Replay(List<String> notes, @Nullable String flaggedData) {}

  private Report() {}

  /** Writes {@code report.html} from the {@code .jsonl} files of a replay, beside them. */
  public static Path write(Path folder, Optional<Path> sensorsFile) {
    return write(folder, sensorsFile, List.of());
  }

  /** The same, with what the user was told of the input. */
  public static Path write(Path folder, Optional<Path> sensorsFile, List<String> notes) {
    return write(folder, sensors(sensorsFile), notes, MAX_BYTES);
  }

  /** Writes {@code incidents.csv}: the report's list, complete however long it is. */
  public static void writeIncidents(Path folder, Optional<Path> sensorsFile) throws IOException {
    IncidentTable table = new IncidentTable();
    read(
        folder,
        List.of(Topic.ANNOTATIONS, Topic.ALERTS, Topic.FAULTS, Topic.DENOISED),
        table::accept);
    IncidentsCsv.write(folder, table.rows(sensors(sensorsFile)));
  }

  private static List<SensorInfo> sensors(Optional<Path> file) {
    return file.map(SensorFile::read).orElse(List.of());
  }

  static Path write(Path folder, List<SensorInfo> sensors, List<String> notes, long maxBytes) {
    Path report = folder.resolve("report.html");
    Replay replay =
        new Replay(notes, Files.exists(folder.resolve(FLAGGED_DATA)) ? FLAGGED_DATA : null);
    try {
      // JSON is larger than the history that it tells of, by how much depends on names and digits.
      for (long room = maxBytes; ; ) {
        History history = new History(Retention.report(room), network -> sensors);
        read(folder, ORDER, history::accept);
        try (Writer out = Files.newBufferedWriter(report)) {
          write(history, replay, out);
        }
        long size = Files.size(report);
        if (size <= maxBytes || room == 0) {
          return report;
        }
        room = (long) (0.9 * Math.min(room, history.bytes()) * maxBytes / size);
      }
    } catch (IOException e) {
      throw new OperationException(
          "cannot write " + report + ": " + OperationException.rootMessage(e), e);
    }
  }

  private static void read(Path folder, List<Topic> topics, BiConsumer<Topic, byte[]> receiver)
      throws IOException {
    for (Topic topic : topics) {
      Path file = folder.resolve(topic.word() + ".jsonl");
      if (topic != Topic.ANNOTATIONS || Files.exists(file)) {
        Lines.read(file, line -> receiver.accept(topic, line));
      }
    }
  }

  private static void write(History history, Replay replay, Writer out) throws IOException {
    Document document = Document.assemble(false);
    out.write(document.start());
    History.Overview overview = history.overview(null);
    embed(out, List.of("overview"), overview);
    embed(out, List.of("replay"), replay);
    if (overview.networks().size() > 1) {
      embed(out, List.of("incidents"), history.incidents());
    }
    for (NetworkHistory.Summary summary : overview.networks()) {
      NetworkHistory.Answer network = history.network(summary.name());
      if (network != null) {
        embedNetwork(out, history, network);
      }
    }
    out.write(document.end());
  }

  private static void embedNetwork(Writer out, History history, NetworkHistory.Answer network)
      throws IOException {
    String name = network.summary().name();
    embed(out, List.of("network", name), network);
    embed(out, List.of("readings", name), history.readings(name, Set.of()));
    embed(out, List.of("strip", name), history.strip(name, Double.NaN));
    for (double time : graphTimes(network)) {
      embed(out, List.of("graph", name, time), history.graph(name, time));
    }
    for (Incident.Answer incident : network.incidents()) {
      if (incident.fault() && network.stepsCut() > 0) {
        embed(out, List.of("excerpt", name, incident.id()), history.excerpt(name, incident.id()));
      }
    }
  }

  private static Set<Double> graphTimes(NetworkHistory.Answer network) {
    Set<Double> times = new TreeSet<>(network.graphs());
    for (Incident.Answer incident : network.incidents()) {
      Optional.ofNullable(incident.before()).ifPresent(times::add);
      Optional.ofNullable(incident.after()).ifPresent(times::add);
    }
    return times;
  }

  /** Each answer is an element of its own, so that the page parses only what it shows. */
  private static void embed(Writer out, List<Object> question, @Nullable Object answer)
      throws IOException {
    out.write("<script type=\"application/json\" data-answer='");
    out.write(PageJson.write(question).replace("&", "&amp;").replace("'", "&#39;"));
    out.write("'>" + PageJson.write(answer) + "</script>\n");
  }
}
