package io.lrss.network.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * The bytes of the window. A column is the format's number, the time, and a serial number and a
 * value for each reading as it was sent. What screening has made of a reading may change later, so
 * that is stored in the head.
 */
final class StoredForm {
  /** The first byte of the head and of each column. */
  static final byte FORMAT = 1;

  private static final int HEADER_BYTES = 1 + Long.BYTES + Integer.BYTES;
  private static final int READING_BYTES = Integer.BYTES + Double.BYTES;

  private StoredForm() {}

  static byte[] column(long step, SlidingWindow window, List<Sensor> sensors) {
    int readings = 0;
    for (Sensor sensor : sensors) {
      readings += Double.isNaN(sensor.series.sent(step)) ? 0 : 1;
    }
    Instant time = window.time(step);
    ByteBuffer column = ByteBuffer.allocate(HEADER_BYTES + readings * READING_BYTES);
    column.put(FORMAT).putLong(time.getEpochSecond()).putInt(time.getNano());

    for (Sensor sensor : sensors) {
      double value = sensor.series.sent(step);
      if (!Double.isNaN(value)) {
        column.putInt(sensor.serial).putDouble(value);
      }
    }
    return column.array();
  }

  /** Fills an empty window, and its sensors' series, with the steps before {@code end}. */
  static void readColumns(
      LongFunction<byte[]> columns, long end, SlidingWindow window, List<Sensor> sensors)
      throws IOException {
    Map<Integer, Series> bySerial = new HashMap<>();
    sensors.forEach(sensor -> bySerial.put(sensor.serial, sensor.series));
    while (window.end() < end) {
      byte[] bytes = columns.apply(window.end());
      if (bytes == null
          || bytes.length < HEADER_BYTES
          || (bytes.length - HEADER_BYTES) % READING_BYTES != 0) {
        throw new IOException("step " + window.end() + " of its window is missing or damaged");
      }
      ByteBuffer column = ByteBuffer.wrap(bytes);
      checkFormat(column.get());
      long step = window.add(Instant.ofEpochSecond(column.getLong(), column.getInt()));
      while (column.hasRemaining()) {
        Series series = bySerial.get(column.getInt());
        double value = column.getDouble();
        // A column outlives the sensors that have been retired since.
        if (series != null) {
          series.add(step, value);
        }
      }
    }
  }

  static void writeBreaks(SlidingWindow window, DataOutput out) throws IOException {
    BitSet breaks = window.breaks();
    out.writeInt(breaks.cardinality());
    for (int column : breaks.stream().toArray()) {
      out.writeInt(column);
    }
  }

  static void readBreaks(SlidingWindow window, DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      window.breakBefore(window.first() + in.readInt());
    }
  }

  static void checkFormat(byte format) throws IOException {
    if (format != FORMAT) {
      throw new IOException(
          "it is stored in format " + format + ", and this release reads format " + FORMAT);
    }
  }

  static void writeTime(Instant time, DataOutput out) throws IOException {
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
  }

  static Instant readTime(DataInput in) throws IOException {
    return Instant.ofEpochSecond(in.readLong(), in.readInt());
  }
}
