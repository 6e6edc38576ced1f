package io.lrss.export;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.settings.Topic;
import io.lrss.table.CleanCsv;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** An export of all messages at once, through temporary files. */
public final class FileExport implements OutputReceiver, Closeable {
  /** What a replay calls its own export. */
  public static final String FILE_NAME = "flagged.csv";

  private static final String HEADER = "time,network,sensor,raw,flag,reason,incident,value,error\n";
  private static final int PENDING_ROWS = 20_000;

  /** Takes a finished row. */
  public interface Receiver {
    void accept(String network, String sensor, ExportRow row);
  }

  private final SortedMap<String, RowFile> networks = new TreeMap<>();
  private final List<Path> files = new ArrayList<>();
  private int pending;

  /** Exports a replay's folder. */
  public static Map<Flag, Long> write(Path folder, Path csv) throws IOException {
    try (FileExport export = new FileExport()) {
      export.read(folder);
      return export.write(csv);
    }
  }

  @Override
  public List<Topic> topics() {
    return List.of(Topic.DENOISED, Topic.ALERTS, Topic.FAULTS, Topic.STATUS);
  }

  @Override
  public void accept(Topic topic, byte[] message) throws IOException {
    if (topic == Topic.DENOISED) {
      StepRows step = StepRows.parse(message);
      network(step.network()).add(step);
      pending += step.rows().size() + 1;
      if (pending > PENDING_ROWS) {
        flush();
      }
    } else if (OutputReceiver.isIncident(topic, message)) {
      OutputMessage alert = OutputMessage.parse(message);
      RowFile network = network(alert.name("network"));
      String id = alert.text("incident");
      network.putIncident(id, IncidentRow.merge(network.incident(id), alert));
    }
  }

  private RowFile network(String name) throws IOException {
    RowFile network = networks.get(name);
    if (network == null) {
      Path file = Files.createTempFile("lrss-", ".export");
      file.toFile().deleteOnExit();
      files.add(file);
      network = new RowFile(file);
      networks.put(name, network);
    }
    return network;
  }

  private void flush() throws IOException {
    for (RowFile network : networks.values()) {
      network.flush();
    }
    pending = 0;
  }

  /** Looks back, and hands over the rows by network and then by time. */
  public void finish(Receiver receiver) throws IOException {
    flush();
    networks.forEach(
        (name, network) -> {
          network.lookBack();
          network.forEach((sensor, row) -> receiver.accept(name, sensor, row));
        });
  }

  /** Looks back and writes the CSV, and says how many rows have each flag. */
  public Map<Flag, Long> write(Path csv) throws IOException {
    try (Writer out = Files.newBufferedWriter(csv)) {
      out.write(HEADER);
      CsvLines lines = new CsvLines(out);
      finish(lines);
      return lines.counts;
    }
  }

  @Override
  public void close() throws IOException {
    for (Path file : files) {
      Files.deleteIfExists(file);
    }
  }

  /** Writes rows, making each time and text only once. */
  private static final class CsvLines implements Receiver {
    private final Map<Flag, Long> counts = new EnumMap<>(Flag.class);
    private final Map<String, String> cells = new HashMap<>();
    private final StringBuilder line = new StringBuilder();
    private final Writer out;
    private long time = Long.MIN_VALUE;
    private String stamp = "";

    CsvLines(Writer out) {
      this.out = out;
    }

    @Override
    public void accept(String network, String sensor, ExportRow row) {
      if (row.time() != time) {
        time = row.time();
        stamp = ExportRow.instant(time).toString();
      }
      line.setLength(0);
      line.append(stamp).append(',').append(cell(network)).append(',').append(cell(sensor));
      line.append(',').append(CleanCsv.number(row.raw())).append(',').append(row.flag().code());
      line.append(',').append(cell(row.reason())).append(',').append(cell(row.incident()));
      line.append(',').append(CleanCsv.number(row.value()));
      line.append(',').append(CleanCsv.number(row.error())).append('\n');
      counts.merge(row.flag(), 1L, Long::sum);
      try {
        out.append(line);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Half of a surrogate pair has no UTF-8, and would end the export. */
    private String cell(String text) {
      return cells.computeIfAbsent(text, key -> CleanCsv.text(key.replaceAll("\\p{Cs}", "?")));
    }
  }
}
