package io.lrss.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Arrival;
import io.lrss.network.Origin;
import io.lrss.network.ReadingEvent;
import io.lrss.network.Rejection;
import io.lrss.network.Step;
import io.lrss.network.assembly.AssemblyFormat;
import io.lrss.pipeline.OutputRecord;
import io.lrss.pipeline.StepEvent;
import io.lrss.settings.Topic;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * The bytes of each type that Flink sends or stores. Only {@link #STATE} is ever in a checkpoint,
 * but {@link HeldEvents} puts step events inside it, so their released layout must stay readable.
 *
 * @param name what a savepoint calls it
 */
record Codec<T>(String name, Class<T> type, Writer<T> writer, Reader<T> reader) {
  interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  /** What the classes of a network wrote themselves. */
  static final Codec<byte[]> STATE =
      new Codec<>("state", byte[].class, Codec::writeBytes, Codec::readBytes);

  static final Codec<ReadingEvent> READING_EVENT =
      new Codec<>("reading", ReadingEvent.class, Codec::writeReadingEvent, Codec::readReadingEvent);

  static final Codec<StepEvent> STEP_EVENT =
      new Codec<>("step", StepEvent.class, Codec::writeStepEvent, Codec::readStepEvent);

  static final Codec<OutputRecord> OUTPUT_RECORD =
      new Codec<>("output", OutputRecord.class, Codec::writeOutputRecord, Codec::readOutputRecord);

  // The events that are not a step.
  private static final int FINISHED = 0;
  private static final int RETIRED = 1;
  private static final int STOPPED = 2;
  private static final int ANNOTATED = 3;
  private static final int SET_ASIDE = 4;

  static Codec<?> named(String name) {
    return Stream.of(STATE, READING_EVENT, STEP_EVENT, OUTPUT_RECORD)
        .filter(codec -> codec.name.equals(name))
        .findAny()
        .orElseThrow(() -> new IllegalArgumentException("no stored type is called " + name));
  }

  private static void writeBytes(byte[] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  private static void writeReadingEvent(ReadingEvent input, DataOutput out) throws IOException {
    out.writeBoolean(input instanceof Arrival);
    if (input instanceof Arrival arrival) {
      AssemblyFormat.writeArrival(arrival, out);
      out.writeBoolean(arrival.first());
    } else if (input instanceof Rejection rejection) {
      out.writeUTF(rejection.reason().name());
      writeBytes(rejection.detail().getBytes(UTF_8), out);
      out.writeBoolean(rejection.network() != null);
      if (rejection.network() != null) {
        out.writeUTF(rejection.network());
      }
      out.writeUTF(rejection.origin().topic());
      out.writeInt(rejection.origin().partition());
      out.writeLong(rejection.origin().offset());
      out.writeUTF(rejection.payload());
    }
  }

  private static ReadingEvent readReadingEvent(DataInput in) throws IOException {
    if (in.readBoolean()) {
      Arrival stored = AssemblyFormat.readArrival(in);
      return new Arrival(stored.reading(), stored.origin(), stored.payload(), in.readBoolean());
    }
    return new Rejection(
        Rejection.Reason.valueOf(in.readUTF()),
        new String(readBytes(in), UTF_8),
        in.readBoolean() ? in.readUTF() : null,
        new Origin(in.readUTF(), in.readInt(), in.readLong()),
        in.readUTF());
  }

  private static void writeStepEvent(StepEvent event, DataOutput out) throws IOException {
    out.writeUTF(event.network());
    out.writeBoolean(event instanceof StepEvent.Closed);
    if (event instanceof StepEvent.Closed closed) {
      Step step = closed.step();
      Instant time = step.time();
      out.writeLong(time.getEpochSecond());
      out.writeInt(time.getNano());
      out.writeLong(step.skipped());
      out.writeInt(step.values().length);
      for (int i = 0; i < step.values().length; i++) {
        out.writeUTF(step.sensors().get(i));
        out.writeDouble(step.values()[i]);
      }
      AssemblyFormat.writeRefusals(step.refused(), out);
    } else if (event instanceof StepEvent.Ended ended) {
      out.writeByte(ended.retired() ? RETIRED : FINISHED);
    } else if (event instanceof StepEvent.Stopped stopped) {
      out.writeByte(STOPPED);
      out.writeLong(stopped.step().toNanos());
      out.writeLong(stopped.steps());
    } else if (event instanceof StepEvent.Annotated annotated) {
      out.writeByte(ANNOTATED);
      writeBytes(AnnotationJson.write(annotated.annotation()), out);
      out.writeLong(annotated.offset());
    } else {
      out.writeByte(SET_ASIDE);
    }
  }

  private static StepEvent readStepEvent(DataInput in) throws IOException {
    String network = in.readUTF();
    if (!in.readBoolean()) {
      int kind = in.readByte();
      return switch (kind) {
        case STOPPED ->
            new StepEvent.Stopped(network, Duration.ofNanos(in.readLong()), in.readLong());
        case ANNOTATED ->
            new StepEvent.Annotated(network, AnnotationJson.read(readBytes(in)), in.readLong());
        case SET_ASIDE -> new StepEvent.SetAside(network);
        default -> new StepEvent.Ended(network, kind == RETIRED);
      };
    }
    Instant time = Instant.ofEpochSecond(in.readLong(), in.readInt());
    long skipped = in.readLong();
    String[] sensors = new String[in.readInt()];
    double[] values = new double[sensors.length];
    for (int i = 0; i < sensors.length; i++) {
      sensors[i] = in.readUTF();
      values[i] = in.readDouble();
    }
    return new StepEvent.Closed(
        new Step(
            network, time, skipped, List.of(sensors), values, AssemblyFormat.readRefusals(in)));
  }

  private static void writeOutputRecord(OutputRecord record, DataOutput out) throws IOException {
    out.writeUTF(record.topic().name());
    byte[] key = record.key();
    out.writeBoolean(key != null);
    if (key != null) {
      writeBytes(key, out);
    }
    writeBytes(record.json(), out);
    out.writeBoolean(record.history());
  }

  private static OutputRecord readOutputRecord(DataInput in) throws IOException {
    return new OutputRecord(
        Topic.valueOf(in.readUTF()),
        in.readBoolean() ? readBytes(in) : null,
        readBytes(in),
        in.readBoolean());
  }
}
