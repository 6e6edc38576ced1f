package io.lrss.table;

import io.lrss.format.InputException;
import io.lrss.network.Reading;
import io.lrss.table.SortedRows.Entry;
import io.lrss.table.excel.Workbook;
import io.lrss.table.layout.Header;
import io.lrss.table.layout.TableSettings;
import io.lrss.table.text.TextFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A table file, or several, as readings in time order. Opening checks the whole file, so that no
 * error comes after the first reading. The heap that it takes does not grow with the number of
 * rows.
 */
public final class TableReader implements Closeable {
  /**
   * The rows that were read.
   *
   * @param byNumber the sensors as the rows number them
   * @param sensors the same, in the order in which they are shown
   * @param release frees what the rows take
   */
  record Contents(
      List<String> byNumber, List<String> sensors, Iterable<Entry> rows, Runnable release) {}

  private final String network;
  private final Iterable<Entry> rows;
  private final Runnable release;
  private final List<String> byNumber;
  private final List<String> sensors;
  private final Map<String, String> description;
  private final List<String> notes;
  private final Pass pass;
  private long readings;

  TableReader(
      String network, Contents contents, Map<String, String> description, List<String> notes) {
    this.network = network;
    this.description = description;
    this.notes = notes;
    rows = contents.rows();
    release = contents.release();
    byNumber = contents.byNumber();
    sensors = contents.sensors();
    for (Pass counting = new Pass(); counting.next() != null; ) {
      readings++;
    }
    pass = new Pass();
  }

  /**
   * Reads and checks a file, or the tables in a folder as one network.
   *
   * @throws InputException if it cannot be read, or can be read in more than one way
   */
  public static TableReader open(Path path, TableSettings settings) {
    if (Files.isDirectory(path)) {
      String own = networkOf(path.toAbsolutePath().normalize());
      return join(Objects.requireNonNullElse(settings.network(), own), List.of(path), settings);
    }
    return TextFile.read(
        path,
        settings.encoding(),
        Workbook.sheet(settings.sheet()),
        file -> read(path, file, settings.of(networkOf(path))));
  }

  /** As {@link #open}, for several files and folders that are one network. */
  public static TableReader join(String network, List<Path> paths, TableSettings settings) {
    return JoinedTables.open(network, paths, settings.of(network));
  }

  private static TableReader read(Path path, TextFile file, TableSettings settings)
      throws IOException {
    TableParser parser = new TableParser(file, settings);
    SortedRows rows = new SortedRows(parser.width(), SortedRows.HEAP_BYTES);
    try {
      parser.readInto(rows);
      List<String> notes = new ArrayList<>(parser.notes());
      RepeatedRows.report(rows.iterator(), notes);
      return new TableReader(
          networkOf(path),
          new Contents(parser.names().all(), parser.names().inOrder(), rows::iterator, rows::close),
          parser.description(),
          notes.stream().map(note -> path.getFileName() + ": " + note).toList());
    } catch (IOException | RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  /** The network that a file stands for: its name less the extension, and less any ".gz". */
  public static String networkOf(Path path) {
    String name = String.valueOf(path.getFileName()).replaceFirst("(?i)(?<=.)\\.gz$", "");
    return Header.name(name.replaceFirst("(?<=.)\\.[^.]*$", ""));
  }

  /** A file's name less its extension, or the name that several were given. */
  public String network() {
    return network;
  }

  /** A wide table's sensors in the order of its columns, a long table's by name. */
  public List<String> sensors() {
    return sensors;
  }

  /** What was assumed or left out, for the user. Each starts with the file's name. */
  public List<String> notes() {
    return notes;
  }

  /** How the file is read, by topic. */
  public Map<String, String> description() {
    return description;
  }

  /** How many readings {@link #next()} gives in all. */
  public long readings() {
    return readings;
  }

  /**
   * The next reading, or null after the last. It holds all of one time, except that a sensor's
   * second row for a time starts another reading.
   */
  public @Nullable Reading next() {
    return pass.next();
  }

  /**
   * A pass of its own over the distinct times, with a new array in the order of {@link #sensors()}
   * for each. Where a sensor has several values for a time, the first counts.
   */
  public void forEachTime(BiConsumer<Instant, double[]> action) {
    Map<String, Integer> places = new HashMap<>();
    sensors.forEach(name -> places.put(name, places.size()));
    int[] placeOf = byNumber.stream().mapToInt(name -> places.getOrDefault(name, 0)).toArray();
    Instant time = null;
    double[] values = new double[0];
    for (Iterator<Entry> all = rows.iterator(); all.hasNext(); ) {
      Entry entry = all.next();
      if (!entry.time().equals(time)) {
        if (time != null) {
          action.accept(time, values);
        }
        time = entry.time();
        values = new double[placeOf.length];
        Arrays.fill(values, Double.NaN);
      }
      for (int i = 0; i < entry.values().length; i++) {
        int place = placeOf[entry.firstSensor() + i];
        values[place] = Double.isNaN(values[place]) ? entry.values()[i] : values[place];
      }
    }
    if (time != null) {
      action.accept(time, values);
    }
  }

  /** Deletes the temporary file that a large table needs. */
  @Override
  public void close() {
    release.run();
  }

  /** Joins rows into readings. */
  private final class Pass {
    private final Iterator<Entry> entries = rows.iterator();
    private @Nullable Entry ahead = entries.hasNext() ? entries.next() : null;

    @Nullable Reading next() {
      if (ahead == null) {
        return null;
      }
      Instant time = ahead.time();
      List<Entry> joined = new ArrayList<>();
      BitSet present = new BitSet();
      while (ahead != null && ahead.time().equals(time) && !present.get(ahead.firstSensor())) {
        present.set(ahead.firstSensor());
        joined.add(ahead);
        ahead = entries.hasNext() ? entries.next() : null;
      }
      int width = joined.get(0).values().length;
      if (width == byNumber.size()) {
        return new Reading(network, time, byNumber, joined.get(0).values().clone());
      }
      List<String> names = new ArrayList<>();
      double[] values = new double[joined.size() * width];
      for (Entry entry : joined) {
        System.arraycopy(entry.values(), 0, values, names.size(), width);
        names.addAll(byNumber.subList(entry.firstSensor(), entry.firstSensor() + width));
      }
      return new Reading(network, time, names, values);
    }
  }
}
