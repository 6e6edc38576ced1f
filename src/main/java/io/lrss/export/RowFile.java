package io.lrss.export;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * A network's rows in a temporary file, in order of time. They have one size, so a time is found by
 * bisection and a row is revised in place. The file is open only during a call, since there may be
 * more networks than file handles.
 */
final class RowFile implements RowStore {
  // A row is its time, sensor and reading, and then its live and its revised verdict.
  private static final int SENSOR = 8;
  private static final int RAW = 12;
  private static final int LIVE = 20;
  private static final int VERDICT_BYTES = 25;
  private static final int REVISED = LIVE + VERDICT_BYTES;
  static final int ROW_BYTES = REVISED + VERDICT_BYTES;
  private static final int BLOCK_ROWS = 1024;

  /** Looks at the row at an offset, and says whether to go on. */
  private interface Visitor {
    boolean visit(ByteBuffer block, int at);
  }

  /** Numbers texts in the order of their first use. */
  private static final class Numbering {
    final List<String> texts = new ArrayList<>();
    final Map<String, Integer> numbers = new HashMap<>();

    int add(String text) {
      Integer known = numbers.putIfAbsent(text, texts.size());
      if (known == null) {
        texts.add(text);
      }
      return known == null ? texts.size() - 1 : known;
    }

    int find(String text) {
      return numbers.getOrDefault(text, -1);
    }
  }

  private final Path path;
  private final Numbering sensors = new Numbering();
  private final Numbering texts = new Numbering();
  private final Map<String, List<Held>> incidents = new LinkedHashMap<>();
  private final List<StepRows> pending = new ArrayList<>();
  private long rows;
  private long newest = Long.MIN_VALUE;
  private int newestPart;

  /** On a file that exists and is empty. */
  RowFile(Path path) {
    this.path = path;
  }

  /** Holds a step until {@link #flush}, unless it was sent again after a restart. */
  void add(StepRows step) {
    if (step.time() > newest || (step.time() == newest && step.part() > newestPart)) {
      newest = step.time();
      newestPart = step.part();
      pending.add(step);
    }
  }

  void flush() throws IOException {
    if (pending.isEmpty()) {
      return;
    }
    ByteBuffer block =
        ByteBuffer.allocate(ROW_BYTES * pending.stream().mapToInt(s -> s.rows().size()).sum());
    int at = 0;
    for (StepRows step : pending) {
      for (int k = 0; k < step.rows().size(); k++, at += ROW_BYTES) {
        ExportRow row = step.rows().get(k);
        block.putLong(at, row.time()).putDouble(at + RAW, row.raw());
        block.putInt(at + SENSOR, sensors.add(step.sensors().get(k)));
        put(block, at + LIVE, row);
        block.put(at + REVISED, block, at + LIVE, VERDICT_BYTES);
      }
    }
    pending.clear();
    rows += at / ROW_BYTES;
    try (FileChannel file = FileChannel.open(path, APPEND)) {
      while (block.hasRemaining()) {
        file.write(block);
      }
    }
  }

  private void put(ByteBuffer block, int at, ExportRow row) {
    block.put(at, (byte) row.flag().code());
    block.putInt(at + 1, texts.add(row.reason())).putInt(at + 5, texts.add(row.incident()));
    block.putDouble(at + 9, row.value()).putDouble(at + 17, row.error());
  }

  private ExportRow get(ByteBuffer block, int at, int verdict) {
    return new ExportRow(
        block.getLong(at),
        block.getDouble(at + RAW),
        ExportRow.flagOf(block.get(at + verdict)),
        texts.texts.get(block.getInt(at + verdict + 1)),
        texts.texts.get(block.getInt(at + verdict + 5)),
        block.getDouble(at + verdict + 9),
        block.getDouble(at + verdict + 17));
  }

  /** The rows that an incident has so far. */
  List<IncidentRow> incident(String id) {
    return incidents.getOrDefault(id, List.of()).stream().map(Held::incident).toList();
  }

  void putIncident(String id, List<IncidentRow> parts) {
    incidents.put(id, new ArrayList<>(parts.stream().map(p -> new Held(p, p.stated())).toList()));
  }

  /** Revises the rows of every incident. */
  void lookBack() {
    for (List<Held> parts : incidents.values()) {
      parts.replaceAll(part -> new Held(part.incident(), LookBack.revise(this, part)));
    }
  }

  /** Hands over every revised row, with its sensor. */
  void forEach(BiConsumer<String, ExportRow> receiver) {
    scan(
        Long.MIN_VALUE,
        1,
        false,
        (block, at) -> {
          receiver.accept(sensors.texts.get(block.getInt(at + SENSOR)), get(block, at, REVISED));
          return true;
        });
  }

  @Override
  public List<String> sensors() {
    return Collections.unmodifiableList(sensors.texts);
  }

  @Override
  public List<ExportRow> before(String sensor, long time, int limit) {
    List<ExportRow> found = collect(sensor, time, -1, limit);
    Collections.reverse(found);
    return found;
  }

  @Override
  public List<ExportRow> from(String sensor, long time, int limit) {
    return collect(sensor, time, 1, limit);
  }

  private List<ExportRow> collect(String sensor, long time, int direction, int limit) {
    int wanted = sensors.find(sensor);
    List<ExportRow> found = new ArrayList<>();
    scan(
        time,
        direction,
        false,
        (block, at) -> {
          if (block.getInt(at + SENSOR) == wanted) {
            found.add(get(block, at, LIVE));
          }
          return found.size() < limit;
        });
    return found;
  }

  @Override
  public double[][] trusted(List<String> wanted, long[] times) {
    double[][] readings = new double[wanted.size()][times.length];
    double[][] bySensor = new double[sensors.texts.size()][0];
    for (int k = 0; k < readings.length; k++) {
      Arrays.fill(readings[k], Double.NaN);
      bySensor[sensors.find(wanted.get(k))] = readings[k];
    }
    int[] step = {0};
    scan(
        times[0],
        1,
        false,
        (block, at) -> {
          long time = block.getLong(at);
          while (step[0] < times.length - 1 && times[step[0]] < time) {
            step[0]++;
          }
          double[] series = bySensor[block.getInt(at + SENSOR)];
          if (series.length > 0 && time == times[step[0]] && block.get(at + LIVE) <= TRUSTED_CODE) {
            series[step[0]] = block.getDouble(at + RAW);
          }
          return time <= times[step[0]];
        });
    return readings;
  }

  @Override
  public List<Held> incidents(TimeSpan span) {
    return incidents.values().stream()
        .flatMap(List::stream)
        .filter(held -> held.reach().overlaps(span))
        .toList();
  }

  @Override
  public void revise(String sensor, List<ExportRow> revised) {
    int wanted = sensors.find(sensor);
    int[] next = {0};
    scan(
        revised.get(0).time(),
        1,
        true,
        (block, at) -> {
          ExportRow row = revised.get(next[0]);
          if (block.getInt(at + SENSOR) == wanted && block.getLong(at) == row.time()) {
            put(block, at + REVISED, row);
            next[0]++;
          }
          return next[0] < revised.size();
        });
  }

  /** Visits the rows from a time on, or with a direction of -1 those before it, nearest first. */
  private void scan(long time, int direction, boolean writes, Visitor visitor) {
    ByteBuffer block = ByteBuffer.allocate(BLOCK_ROWS * ROW_BYTES);
    try (FileChannel file = FileChannel.open(path, READ, WRITE)) {
      long edge = firstAt(file, time, block);
      for (boolean more = true; more && edge != (direction > 0 ? rows : 0); ) {
        int count = (int) Math.min(BLOCK_ROWS, direction > 0 ? rows - edge : edge);
        long position = ROW_BYTES * (direction > 0 ? edge : edge - count);
        read(file, position, block.clear().limit(count * ROW_BYTES));
        for (int k = 0; more && k < count; k++) {
          more = visitor.visit(block, ROW_BYTES * (direction > 0 ? k : count - 1 - k));
        }
        for (block.rewind(); writes && block.hasRemaining(); ) {
          file.write(block, position + block.position());
        }
        edge += (long) direction * count;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long firstAt(FileChannel file, long time, ByteBuffer block) throws IOException {
    long low = 0;
    for (long high = rows; low < high; ) {
      long middle = (low + high) >>> 1;
      read(file, middle * ROW_BYTES, block.clear().limit(Long.BYTES));
      if (block.getLong(0) < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static void read(FileChannel file, long position, ByteBuffer block) throws IOException {
    while (block.hasRemaining()) {
      if (file.read(block, position + block.position()) < 0) {
        throw new EOFException("the temporary file of rows was cut short");
      }
    }
  }
}
