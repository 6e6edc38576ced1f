package io.lrss.cli.files;

import io.lrss.export.FileExport;
import io.lrss.export.OutputReceiver;
import io.lrss.format.InputException;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import io.lrss.table.IncidentsCsv;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A file of JSON lines for each output topic. */
public final class OutputFiles implements Closeable {
  private final Path folder;
  private final Map<Topic, OutputStream> streams = new EnumMap<>(Topic.class);

  /** Starts the files afresh, unless one of them is also an input. */
  public OutputFiles(Path folder, List<Path> inputs) throws IOException {
    this.folder = folder;
    Files.createDirectories(folder);
    Path incidents = folder.resolve(IncidentsCsv.FILE_NAME);
    Path flagged = folder.resolve(FileExport.FILE_NAME);
    refuseInput(incidents, inputs);
    refuseInput(flagged, inputs);
    for (Topic topic : Topic.OUTPUTS) {
      refuseInput(path(folder, topic), inputs);
    }
    // They would show an earlier replay beside this one's files.
    Files.deleteIfExists(folder.resolve("report.html"));
    Files.deleteIfExists(incidents);
    Files.deleteIfExists(flagged);
    for (Topic topic : Topic.OUTPUTS) {
      streams.put(
          topic, new BufferedOutputStream(Files.newOutputStream(path(folder, topic)), 1 << 16));
    }
  }

  private static void refuseInput(Path output, List<Path> inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(output) && Files.isSameFile(input, output)) {
        throw new InputException(input + " would be overwritten. Choose another --out");
      }
    }
  }

  public static Path path(Path folder, Topic topic) {
    return OutputReceiver.file(folder, topic);
  }

  public void write(Topic topic, byte[] json) {
    try {
      OutputStream stream = Objects.requireNonNull(streams.get(topic));
      stream.write(json);
      stream.write('\n');
    } catch (IOException e) {
      throw new OperationException(
          "cannot write " + path(folder, topic) + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    for (OutputStream stream : streams.values()) {
      stream.close();
    }
  }
}
