package io.lrss.network.window;

import io.lrss.network.StateVersion;
import io.lrss.network.detection.Detectors;
import io.lrss.network.health.HealthFormat;
import io.lrss.network.quantity.Quantity;
import io.lrss.solver.WarmStart;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * How a {@link NetworkTracker} is stored: a column for each step, and a head for the rest. A column
 * is the format's number, the time, and a serial number and a value for each reading as it was
 * sent. What screening has made of a reading may change later, so that is stored in the head.
 */
final class TrackerFormat {
  private static final int HEADER_BYTES = 1 + Long.BYTES + Integer.BYTES;
  private static final int READING_BYTES = Integer.BYTES + Double.BYTES;

  private TrackerFormat() {}

  static byte[] column(long step, SlidingWindow window, List<Sensor> sensors) {
    int readings = 0;
    for (Sensor sensor : sensors) {
      readings += Double.isNaN(sensor.series.sent(step)) ? 0 : 1;
    }
    Instant time = window.time(step);
    ByteBuffer column = ByteBuffer.allocate(HEADER_BYTES + readings * READING_BYTES);
    column
        .put((byte) StateVersion.V1.number())
        .putLong(time.getEpochSecond())
        .putInt(time.getNano());

    for (Sensor sensor : sensors) {
      double value = sensor.series.sent(step);
      if (!Double.isNaN(value)) {
        column.putInt(sensor.serial).putDouble(value);
      }
    }
    return column.array();
  }

  /** Fills an empty window, and its sensors' series, with the steps before {@code end}. */
  private static void readColumns(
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
      // Every version has the same columns.
      StateVersion.of(column.get());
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

  /** Everything but the columns. */
  static byte[] head(NetworkTracker tracker) {
    // Growing the buffer would be half of the time for which a checkpoint stalls the task.
    var head = new ByteArrayOutputStream(tracker.headBytes + tracker.headBytes / 16);
    try (DataOutputStream out = new DataOutputStream(head)) {
      StateVersion.V2.write(out);
      out.writeLong(tracker.window.first());
      out.writeInt(tracker.window.size());
      out.writeLong(tracker.unsent);
      out.writeLong(tracker.solves);
      out.writeInt(tracker.stepsSinceSolve);
      BitSet breaks = tracker.window.breaks();
      out.writeInt(breaks.cardinality());
      for (int column : breaks.stream().toArray()) {
        out.writeInt(column);
      }
      out.writeInt(tracker.registry.nextSerial);
      SensorFormat.write(tracker.registry, tracker.monitor, out);
      out.writeLong(tracker.correlations.updatedAt);
      for (Quantity.Kind kind : Quantity.Kind.values()) {
        out.writeBoolean(tracker.noted.contains(kind));
      }
      write(tracker.windowSolver, out);
      write(tracker.denoiser.smoother, out);
      tracker.detector.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return head.toByteArray();
  }

  static NetworkTracker read(
      String network, WindowSettings settings, byte[] head, LongFunction<byte[]> columns)
      throws IOException {
    DataInput in = new DataInputStream(new ByteArrayInputStream(head));
    StateVersion version = StateVersion.read(in);
    long first = in.readLong();
    int size = in.readInt();
    SlidingWindow window = new SlidingWindow(Math.max(settings.window(), size + 1), first);
    NetworkTracker tracker = new NetworkTracker(network, settings, window);
    tracker.headBytes = head.length;
    tracker.savedFirst = first;
    tracker.savedEnd = first + size;
    tracker.unsent = in.readLong();
    tracker.solves = in.readLong();
    tracker.stepsSinceSolve = in.readInt();
    for (int left = in.readInt(); left > 0; left--) {
      window.breakBefore(first + in.readInt());
    }
    tracker.registry.nextSerial = in.readInt();
    List<Sensor> converted =
        switch (version) {
          case V1 -> SensorFormat.readV1(tracker.registry, tracker.monitor, in);
          case V2, V3 -> readV2(tracker, in);
        };
    read(tracker.windowSolver, in);
    read(tracker.denoiser.smoother, in);
    tracker.detector = Detectors.read(network, settings.detector(), settings.window(), in);
    readColumns(columns, first + size, window, tracker.registry.joined());
    if (version == StateVersion.V1) {
      tracker.registry.health().forEach(HealthFormat::completeV1);
    }
    converted.forEach(tracker.registry::restart);
    return tracker;
  }

  private static List<Sensor> readV2(NetworkTracker tracker, DataInput in) throws IOException {
    List<Sensor> converted = SensorFormat.readV2(tracker.registry, tracker.monitor, in);
    tracker.correlations.updatedAt = in.readLong();
    for (Quantity.Kind kind : Quantity.Kind.values()) {
      if (in.readBoolean()) {
        tracker.noted.add(kind);
      }
    }
    return converted;
  }

  private static void write(WindowSolver solver, DataOutput out) throws IOException {
    out.writeBoolean(solver.warm != null);
    if (solver.warm != null) {
      out.writeLong(solver.warmFirst);
      out.writeInt(solver.warmRows);
      solver.warm.write(out);
    }
  }

  private static void read(WindowSolver solver, DataInput in) throws IOException {
    if (in.readBoolean()) {
      solver.warmFirst = in.readLong();
      solver.warmRows = in.readInt();
      solver.warm = WarmStart.read(in);
    }
  }

  private static void write(TemporalSmoother smoother, DataOutput out) throws IOException {
    out.writeDouble(smoother.cells);
    out.writeDouble(smoother.agreement);
    out.writeDouble(smoother.distance);
    out.writeDouble(smoother.residual);
  }

  private static void read(TemporalSmoother smoother, DataInput in) throws IOException {
    smoother.cells = in.readDouble();
    smoother.agreement = in.readDouble();
    smoother.distance = in.readDouble();
    smoother.residual = in.readDouble();
  }
}
