package io.lrss.network.assembly;

import static io.lrss.network.StoredValues.readTime;
import static io.lrss.network.StoredValues.writeTime;

import io.lrss.network.Arrival;
import io.lrss.network.Identity;
import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.network.Refusal;
import io.lrss.network.Rejection.Reason;
import io.lrss.network.StateVersion;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How a {@link StepAssembler} is stored. Each class of this package hands over a {@code State}
 * record, and only this one and {@link StepFormat} know the bytes. The caller stores the version.
 */
public final class AssemblyFormat {
  /** The version that {@link #write} writes. */
  public static final StateVersion VERSION = StateVersion.V3;

  // The optional parts of a reading. Version 1 has only the first, and version 2 the first two.
  private static final int HAS_LATER_TIME = 1;
  private static final int HAS_QUANTITIES = 2;
  private static final int HAS_IDENTITIES = 4;

  private interface ItemReader<T> {
    T read() throws IOException;
  }

  private AssemblyFormat() {}

  /** Writes an assembler in the current format. */
  public static void write(StepAssembler assembler, DataOutput out) throws IOException {
    StepAssembler.State state = assembler.state();
    writeSpacing(state.spacing(), out);
    out.writeBoolean(state.hasGrid());
    writeBuffer(state.buffer(), out);
    writeGuard(state.guard(), out);
    out.writeBoolean(state.learner() != null);
    if (state.learner() != null) {
      writeLearner(state.learner(), out);
    }
    writeArrivals(state.waiting(), out);
    writeNames(state.names().quantities(), out);
    writeNames(state.names().devices(), out);
    writeNames(state.names().aliases(), out);
  }

  /** Reads an assembler that was stored in the given format. */
  public static StepAssembler read(
      DataInput in, StateVersion version, String network, AssemblyRules rules) throws IOException {
    StepAssembler assembler = new StepAssembler(network, rules);
    assembler.restore(readState(in, version));
    return assembler;
  }

  private static StepAssembler.State readState(DataInput in, StateVersion version)
      throws IOException {
    return new StepAssembler.State(
        readSpacing(in),
        in.readBoolean(),
        readBuffer(in, version),
        readGuard(in),
        in.readBoolean() ? readLearner(in, version) : null,
        readArrivals(in),
        switch (version) {
          case V1 -> new NetworkNames.State(Map.of(), Map.of(), Map.of());
          case V2 -> new NetworkNames.State(readNames(in), Map.of(), Map.of());
          case V3 -> new NetworkNames.State(readNames(in), readNames(in), readNames(in));
        });
  }

  private static void writeNames(Map<String, String> owners, DataOutput out) throws IOException {
    out.writeInt(owners.size());
    for (Map.Entry<String, String> owner : owners.entrySet()) {
      out.writeUTF(owner.getKey());
      out.writeUTF(owner.getValue());
    }
  }

  private static Map<String, String> readNames(DataInput in) throws IOException {
    Map<String, String> owners = new LinkedHashMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      owners.put(in.readUTF(), in.readUTF());
    }
    return owners;
  }

  private static void writeSpacing(Spacing spacing, DataOutput out) throws IOException {
    if (spacing instanceof Spacing.Every every) {
      out.writeLong(Micros.of(every.length()));
    } else if (spacing instanceof Spacing.Months months) {
      out.writeLong(-1L - months.count());
    } else {
      out.writeLong(spacing instanceof Spacing.None ? -1 : 0);
    }
  }

  private static Spacing readSpacing(DataInput in) throws IOException {
    long code = in.readLong();
    if (code == 0 || code == -1) {
      return code == 0 ? Spacing.AUTO : Spacing.NONE;
    }
    return code > 0
        ? new Spacing.Every(Micros.duration(code))
        : new Spacing.Months((int) (-1 - code));
  }

  private static void writeBuffer(StepBuffer.State buffer, DataOutput out) throws IOException {
    out.writeLong(buffer.grid().step());
    out.writeLong(buffer.grid().phase());
    out.writeInt(buffer.grid().months());
    out.writeInt(buffer.grid().firstMonth());
    out.writeLong(buffer.clock());
    out.writeLong(buffer.lastClosed());
    out.writeLong(buffer.jitter());
    out.writeInt(buffer.pattern().outOfOrder());
    out.writeInt(buffer.pattern().repeats());
    out.writeInt(buffer.pattern().slowSensors());
    out.writeInt(buffer.rateChange().crowded());
    out.writeInt(buffer.rateChange().sparse());
    out.writeInt(buffer.rateChange().thin());
    out.writeInt(buffer.sensors().sensors().size());
    for (SensorIndex.Entry sensor : buffer.sensors().sensors()) {
      out.writeUTF(sensor.name());
      out.writeShort(sensor.number());
      out.writeInt(sensor.missed());
    }
    out.writeInt(buffer.sensors().freeNumbers().size());
    for (int number : buffer.sensors().freeNumbers()) {
      out.writeShort(number);
    }
    StepFormat.write(buffer.closed(), out);
    StepFormat.write(buffer.open(), out);
    out.writeInt(buffer.phases().size());
    for (Map.Entry<String, SensorPhases.Anchor> sensor : buffer.phases().entrySet()) {
      out.writeUTF(sensor.getKey());
      out.writeLong(sensor.getValue().time());
      out.writeLong(sensor.getValue().at());
      out.writeBoolean(sensor.getValue().afterPause());
    }
    out.writeInt(buffer.held().size());
    for (Map.Entry<String, HeldValues.Held> sensor : buffer.held().entrySet()) {
      out.writeUTF(sensor.getKey());
      out.writeLong(sensor.getValue().at());
      out.writeLong(sensor.getValue().time());
      out.writeDouble(sensor.getValue().value());
    }
    out.writeInt(buffer.refusals().size());
    for (Map.Entry<String, Refusals.Run> sensor : buffer.refusals().entrySet()) {
      Refusals.Run run = sensor.getValue();
      out.writeUTF(sensor.getKey());
      out.writeUTF(run.reason().name());
      out.writeLong(run.offset());
      out.writeInt(run.count());
      out.writeInt(run.steps());
      out.writeInt(run.quietSteps());
    }
  }

  private static StepBuffer.State readBuffer(DataInput in, StateVersion version)
      throws IOException {
    boolean first = version == StateVersion.V1;
    return new StepBuffer.State(
        new Grid(in.readLong(), in.readLong(), in.readInt(), in.readInt()),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        new ArrivalPattern.State(in.readInt(), first ? 0 : in.readInt(), first ? 0 : in.readInt()),
        first
            ? readFirstRateChange(in)
            : new RateChangeDetector.State(in.readInt(), in.readInt(), in.readInt()),
        new SensorIndex.State(
            readList(
                in.readInt(),
                () -> new SensorIndex.Entry(in.readUTF(), in.readUnsignedShort(), in.readInt())),
            readList(in.readInt(), in::readUnsignedShort)),
        StepFormat.read(in, version),
        StepFormat.read(in, version),
        readMap(
            first ? 0 : in.readInt(),
            in,
            () -> new SensorPhases.Anchor(in.readLong(), in.readLong(), in.readBoolean())),
        readMap(
            first ? 0 : in.readInt(),
            in,
            () -> new HeldValues.Held(in.readLong(), in.readLong(), in.readDouble())),
        readMap(version.compareTo(StateVersion.V3) < 0 ? 0 : in.readInt(), in, () -> readRun(in)));
  }

  private static Refusals.Run readRun(DataInput in) throws IOException {
    return new Refusals.Run(
        Reason.valueOf(in.readUTF()), in.readLong(), in.readInt(), in.readInt(), in.readInt());
  }

  /** Format 1 also held whether the open step had had a conflict, which is no longer asked. */
  private static RateChangeDetector.State readFirstRateChange(DataInput in) throws IOException {
    in.readBoolean();
    return new RateChangeDetector.State(in.readInt(), in.readInt(), 0);
  }

  private static void writeGuard(ClockGuard.State guard, DataOutput out) throws IOException {
    out.writeLong(guard.jumpFrom());
    out.writeLong(guard.jumpTo());
    out.writeLong(guard.lastInside());
    out.writeInt(guard.stepsInside());
    out.writeInt(guard.held().size());
    out.writeInt(guard.runStart());
    for (ClockGuard.Held held : guard.held()) {
      writeArrival(held.arrival(), out);
      out.writeLong(held.time());
      out.writeInt(held.stepsHeld());
    }
  }

  private static ClockGuard.State readGuard(DataInput in) throws IOException {
    long jumpFrom = in.readLong();
    long jumpTo = in.readLong();
    long lastInside = in.readLong();
    int stepsInside = in.readInt();
    int count = in.readInt();
    return new ClockGuard.State(
        jumpFrom,
        jumpTo,
        lastInside,
        stepsInside,
        in.readInt(),
        readList(count, () -> new ClockGuard.Held(readArrival(in), in.readLong(), in.readInt())));
  }

  private static void writeLearner(GridLearner.State learner, DataOutput out) throws IOException {
    out.writeInt(learner.times().size());
    for (Map.Entry<String, NavigableMap<Long, Boolean>> sensor : learner.times().entrySet()) {
      out.writeUTF(sensor.getKey());
      out.writeBoolean(sensor.getKey().equals(learner.longestSensor()));
      out.writeInt(sensor.getValue().size());
      for (Map.Entry<Long, Boolean> time : sensor.getValue().entrySet()) {
        out.writeLong(time.getKey());
        out.writeBoolean(time.getValue());
      }
    }
    out.writeInt(learner.judgeAt());
    out.writeLong(learner.coarserThan());
  }

  private static GridLearner.State readLearner(DataInput in, StateVersion version)
      throws IOException {
    boolean first = version == StateVersion.V1;
    Map<String, NavigableMap<Long, Boolean>> times = new TreeMap<>();
    String longest = "";
    for (int sensors = in.readInt(); sensors > 0; sensors--) {
      String sensor = in.readUTF();
      longest = in.readBoolean() ? sensor : longest;
      NavigableMap<Long, Boolean> own = new TreeMap<>();
      for (int count = in.readInt(); count > 0; count--) {
        own.put(in.readLong(), first || in.readBoolean());
      }
      times.put(sensor, own);
    }
    return first
        ? new GridLearner.State(times, longest, GridLearner.MIN_REGULAR_TIMES, 0)
        : new GridLearner.State(times, longest, in.readInt(), in.readLong());
  }

  /** Writes a step's refusals, on its way from one operator to the next. */
  public static void writeRefusals(Map<String, Refusal> refused, DataOutput out)
      throws IOException {
    out.writeInt(refused.size());
    for (Map.Entry<String, Refusal> sensor : refused.entrySet()) {
      out.writeUTF(sensor.getKey());
      out.writeUTF(sensor.getValue().reason().name());
      out.writeUTF(sensor.getValue().detail());
    }
  }

  /** Reads what {@link #writeRefusals} wrote. */
  public static Map<String, Refusal> readRefusals(DataInput in) throws IOException {
    return readMap(in.readInt(), in, () -> new Refusal(Reason.valueOf(in.readUTF()), in.readUTF()));
  }

  /** Writes readings that are held back. */
  public static void writeArrivals(List<Arrival> arrivals, DataOutput out) throws IOException {
    out.writeInt(arrivals.size());
    for (Arrival arrival : arrivals) {
      writeArrival(arrival, out);
    }
  }

  /** Reads what {@link #writeArrivals} wrote. */
  public static List<Arrival> readArrivals(DataInput in) throws IOException {
    return readList(in.readInt(), () -> readArrival(in));
  }

  /** Writes all of an arrival but {@link Arrival#first}, which matters only until it is counted. */
  public static void writeArrival(Arrival arrival, DataOutput out) throws IOException {
    Reading reading = arrival.reading();
    out.writeUTF(reading.network());
    writeTime(reading.time(), out);
    out.writeInt(reading.values().length);
    for (int i = 0; i < reading.values().length; i++) {
      out.writeUTF(reading.sensors().get(i));
      out.writeDouble(reading.values()[i]);
    }
    List<String> quantities = reading.quantities();
    List<Identity> identities = reading.identities();
    out.writeByte(
        (reading.laterTime() == null ? 0 : HAS_LATER_TIME)
            | (quantities == null ? 0 : HAS_QUANTITIES)
            | (identities == null ? 0 : HAS_IDENTITIES));
    if (reading.laterTime() != null) {
      writeTime(reading.laterTime(), out);
    }
    for (int i = 0; quantities != null && i < quantities.size(); i++) {
      out.writeUTF(quantities.get(i));
    }
    for (Identity identity : identities == null ? List.<Identity>of() : identities) {
      out.writeUTF(identity.tidyName());
      out.writeUTF(identity.device());
      out.writeUTF(identity.alias());
      out.writeBoolean(identity.definesAlias());
    }
    out.writeUTF(arrival.origin().topic());
    out.writeInt(arrival.origin().partition());
    out.writeLong(arrival.origin().offset());
    out.writeInt(arrival.payload().length);
    out.write(arrival.payload());
  }

  /** Reads what {@link #writeArrival} wrote, which is the same in every format. */
  public static Arrival readArrival(DataInput in) throws IOException {
    String network = in.readUTF();
    Instant time = readTime(in);
    double[] values = new double[in.readInt()];
    List<String> sensors = new ArrayList<>(values.length);
    for (int i = 0; i < values.length; i++) {
      sensors.add(in.readUTF());
      values[i] = in.readDouble();
    }
    int parts = in.readByte();
    Reading reading =
        new Reading(
            network,
            time,
            sensors,
            values,
            (parts & HAS_LATER_TIME) == 0 ? null : readTime(in),
            (parts & HAS_QUANTITIES) == 0 ? null : readList(values.length, in::readUTF),
            (parts & HAS_IDENTITIES) == 0
                ? null
                : readList(
                    values.length,
                    () ->
                        new Identity(in.readUTF(), in.readUTF(), in.readUTF(), in.readBoolean())));
    Origin origin = new Origin(in.readUTF(), in.readInt(), in.readLong());
    byte[] payload = new byte[in.readInt()];
    in.readFully(payload);
    return new Arrival(reading, origin, payload, false);
  }

  private static <T> Map<String, T> readMap(int count, DataInput in, ItemReader<T> item)
      throws IOException {
    Map<String, T> items = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      items.put(in.readUTF(), item.read());
    }
    return items;
  }

  private static <T> List<T> readList(int count, ItemReader<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      items.add(item.read());
    }
    return items;
  }
}
