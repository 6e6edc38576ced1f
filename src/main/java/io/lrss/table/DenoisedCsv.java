package io.lrss.table;

import static java.nio.file.StandardOpenOption.APPEND;

import io.lrss.format.output.Lines;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file of denoised messages into a clean table for each network, and a table of its flags.
 */
public final class DenoisedCsv {
  private static final int BUFFERED_CHARS = 4 << 20;
  private static final int FILE_NAME_LENGTH = 60;

  private DenoisedCsv() {}

  /**
   * Writes NETWORK.denoised.csv and NETWORK.flags.csv for each network, in a heap that does not
   * grow with the steps.
   *
   * @param messages JSON lines, in which each network's steps are in order of time
   * @return the denoised file of each network
   */
  public static Map<String, Path> write(Path messages, Path folder) {
    try {
      // Sensors may join at any step, so the columns take a pass of their own.
      SortedMap<String, Sheet> sheets = new TreeMap<>();
      Lines.read(
          messages,
          line -> {
            StepValues step = StepValues.read(line, false);
            sheet(sheets, step).addColumns(step);
          });
      Map<String, Path> files = new TreeMap<>();
      Set<String> taken = new HashSet<>();
      sheets
          .keySet()
          .forEach(network -> files.put(network, folder.resolve(fileName(network, taken))));
      writeRows(messages, sheets, files);
      return files;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void writeRows(Path messages, Map<String, Sheet> sheets, Map<String, Path> files)
      throws IOException {
    for (Map.Entry<String, Sheet> sheet : sheets.entrySet()) {
      Path file = Objects.requireNonNull(files.get(sheet.getKey()));
      Files.writeString(file, sheet.getValue().header());
      Files.writeString(flagsBeside(file), sheet.getValue().header());
    }
    int[] buffered = {0};
    Lines.read(
        messages,
        line -> {
          StepValues step = StepValues.read(line, true);
          buffered[0] += sheet(sheets, step).add(step);
          if (buffered[0] > BUFFERED_CHARS) {
            flush(sheets, files);
            buffered[0] = 0;
          }
        });
    sheets.values().forEach(Sheet::endRow);
    flush(sheets, files);
  }

  /** Files are opened one at a time, since there may be more networks than file handles. */
  private static void flush(Map<String, Sheet> sheets, Map<String, Path> files) throws IOException {
    for (Map.Entry<String, Sheet> entry : sheets.entrySet()) {
      Sheet sheet = entry.getValue();
      if (!sheet.lines.isEmpty()) {
        Path file = Objects.requireNonNull(files.get(entry.getKey()));
        Files.writeString(file, sheet.lines, APPEND);
        Files.writeString(flagsBeside(file), sheet.flagLines, APPEND);
        sheet.lines = new StringBuilder();
        sheet.flagLines = new StringBuilder();
      }
    }
  }

  private static Path flagsBeside(Path denoised) {
    String name = denoised.getFileName().toString();
    return denoised.resolveSibling(name.replaceFirst("denoised\\.csv$", "flags.csv"));
  }

  private static Sheet sheet(Map<String, Sheet> sheets, StepValues step) {
    return sheets.computeIfAbsent(step.network(), network -> new Sheet());
  }

  /** A name that stays in the folder, is valid in any locale, and is unique whatever the case. */
  private static String fileName(String network, Set<String> taken) {
    String safe = network.replaceAll("[^\\w.-]|^[.-]", "_");
    String stem = safe.substring(0, Math.min(safe.length(), FILE_NAME_LENGTH));
    String name = stem;
    for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
      name = stem + "-" + copy;
    }
    return name + ".denoised.csv";
  }

  /** One network's table. */
  private static final class Sheet {
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private StringBuilder lines = new StringBuilder();
    private StringBuilder flagLines = new StringBuilder();
    private @Nullable Instant time;
    private String[] row = new String[0];
    private String[] flags = new String[0];

    void addColumns(StepValues step) {
      step.sensors().forEach(name -> columns.putIfAbsent(name, columns.size()));
    }

    String header() {
      return CleanCsv.header(List.copyOf(columns.keySet()));
    }

    /** Takes a step or a part of one, and returns the characters by which the lines grew. */
    int add(StepValues step) {
      int before = lines.length();
      Instant next = step.time();
      if (time != null && next.isBefore(time)) {
        return 0; // Sent again after a restart.
      }
      if (!next.equals(time)) {
        endRow();
        time = next;
        row = new String[columns.size()];
        Arrays.fill(row, "");
        flags = row.clone();
      }
      for (int i = 0; i < step.sensors().size(); i++) {
        int column = columns.getOrDefault(step.sensors().get(i), 0);
        row[column] = step.cells().get(i);
        flags[column] = "1";
      }
      // A sensor that can no longer be filled has a flag and no value.
      step.flags()
          .forEach(
              (sensor, flag) -> {
                Integer column = columns.get(sensor);
                if (column != null) {
                  flags[column] = flag;
                }
              });
      return lines.length() - before;
    }

    void endRow() {
      if (time != null) {
        String stamp = time + ",";
        lines.append(stamp).append(String.join(",", row)).append('\n');
        flagLines.append(stamp).append(String.join(",", flags)).append('\n');
      }
    }
  }
}
