package io.lrss.network.sensor;

import io.lrss.network.StateVersion;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * The stored form of the window's readings. A column is the format's number, a step's time, and a
 * serial number and a value for each reading as it was sent. It never changes, so what screening
 * makes of a reading is stored in the head. Every format has the columns of format 1.
 */
public final class Columns {
  private static final int HEADER_BYTES = 1 + Long.BYTES + Integer.BYTES;
  private static final int READING_BYTES = Integer.BYTES + Double.BYTES;

  private Columns() {}

  /** The column of a step of the window. */
  public static byte[] write(SensorTable table, long step) {
    ByteBuffer column = ByteBuffer.allocate(HEADER_BYTES + table.joined().size() * READING_BYTES);
    Instant time = table.window().time(step);
    column
        .put((byte) StateVersion.V1.number())
        .putLong(time.getEpochSecond())
        .putInt(time.getNano());
    for (Sensor sensor : table.joined()) {
      double value = sensor.series().sent(step);
      if (!Double.isNaN(value)) {
        column.putInt(sensor.serial).putDouble(value);
      }
    }
    return Arrays.copyOf(column.array(), column.position());
  }

  /** Gives a table that has been loaded its times and readings. */
  public static void read(SensorTable table, LongFunction<byte[]> columns) throws IOException {
    Map<Integer, Series> bySerial = new HashMap<>();
    table.joined().forEach(sensor -> bySerial.put(sensor.serial, sensor.series()));
    SlidingWindow window = table.window();
    for (long step = window.first(); step < window.end(); step++) {
      byte[] bytes = columns.apply(step);
      if (bytes == null
          || bytes.length < HEADER_BYTES
          || (bytes.length - HEADER_BYTES) % READING_BYTES != 0) {
        throw new IOException("step " + step + " of its window is missing or damaged");
      }
      ByteBuffer column = ByteBuffer.wrap(bytes);
      StateVersion.of(column.get());
      window.setTime(step, Instant.ofEpochSecond(column.getLong(), column.getInt()));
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
}
