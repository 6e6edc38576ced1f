package io.lrss.network.fault;

import static io.lrss.network.StoredValues.readNames;
import static io.lrss.network.StoredValues.readTime;
import static io.lrss.network.StoredValues.writeDoubles;
import static io.lrss.network.StoredValues.writeNames;
import static io.lrss.network.StoredValues.writeTime;
import static io.lrss.network.fault.FaultConstants.HISTORY_BLOCKS;

import io.lrss.network.Alert;
import io.lrss.network.StateVersion;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored form of a {@link FaultDetector}. A neighbour is stored as its position among the
 * readings. Version 1 of the state had no fault detector.
 */
final class FaultFormat {
  /** A kind is stored as its position here, so this list only grows at its end. */
  private static final List<Alert.Kind> KINDS =
      List.of(
          Alert.Kind.OFFSET,
          Alert.Kind.DRIFT,
          Alert.Kind.GAIN,
          Alert.Kind.NOISE,
          Alert.Kind.OUT_OF_RANGE,
          Alert.Kind.DISAGREES);

  private FaultFormat() {}

  static void write(FaultDetector detector, DataOutput out) throws IOException {
    StateVersion.V2.write(out);
    out.writeLong(detector.clock.steps());
    writeTime(detector.clock.time(), out);
    out.writeDouble(detector.clock.stepSeconds());
    for (long mark : detector.clock.marks) {
      out.writeLong(mark);
    }
    out.writeDouble(detector.threshold.surplus());
    writeNames(detector.sensors.all().stream().map(sensor -> sensor.id).toList(), out);
    for (SensorRecord sensor : detector.sensors.all()) {
      writeSensor(sensor, out);
    }
  }

  /** Fills a detector that has seen nothing. */
  static void read(DataInput in, FaultDetector detector) throws IOException {
    switch (StateVersion.read(in)) {
      case V1 -> throw new IOException("its fault detector is damaged");
      case V2, V3 -> readV2(in, detector);
    }
  }

  private static void readV2(DataInput in, FaultDetector detector) throws IOException {
    detector.clock.restore(in.readLong(), readTime(in), in.readDouble());
    for (int k = 0; k < detector.clock.marks.length; k++) {
      detector.clock.marks[k] = in.readLong();
    }
    detector.threshold.restore(in.readDouble());
    detector.sensors.follow(readNames(in));
    for (SensorRecord sensor : detector.sensors.all()) {
      readSensor(in, sensor, detector.sensors.all());
    }
  }

  private static void writeSensor(SensorRecord sensor, DataOutput out) throws IOException {
    FaultIncident incident = sensor.incident();
    out.writeBoolean(incident != null);
    if (incident != null) {
      writeIncident(incident, out);
    }
    SensorRecord.State state = sensor.state();
    writeDoubles(out, state.origin(), state.last(), state.beforeLast());
    out.writeBoolean(state.wasNegative());
    out.writeByte(sensor.rangeCheck.grossSteps);
    out.writeInt(sensor.rangeCheck.lastingSteps);
    Excursions.State away = sensor.excursions.state();
    out.writeDouble(away.previous());
    out.writeShort(away.steps());
    writeFloats(out, away.peak(), away.largestChange(), away.reachAbove(), away.reachBelow());
    for (int scale = 0; scale < sensor.series.size(); scale++) {
      writeSeries(sensor.series.get(scale), out);
      SensorModel model = sensor.model(scale);
      out.writeBoolean(model != null);
      if (model != null) {
        writeModel(model, out);
      }
    }
    out.writeByte(sensor.recurrences.episodes.size());
    for (Recurrences.Episode episode : sensor.recurrences.episodes) {
      out.writeLong(episode.start());
      out.writeInt(episode.seconds());
      out.writeFloat(episode.error());
    }
  }

  private static void readSensor(DataInput in, SensorRecord sensor, List<SensorRecord> all)
      throws IOException {
    sensor.setIncident(in.readBoolean() ? readIncident(in) : null);
    sensor.restore(
        new SensorRecord.State(
            in.readDouble(), in.readDouble(), in.readDouble(), in.readBoolean()));
    sensor.rangeCheck.grossSteps = in.readUnsignedByte();
    sensor.rangeCheck.lastingSteps = in.readInt();
    sensor.excursions.restore(
        new Excursions.State(
            in.readDouble(),
            in.readShort(),
            in.readFloat(),
            in.readFloat(),
            in.readFloat(),
            in.readFloat()));
    for (int scale = 0; scale < sensor.series.size(); scale++) {
      readSeries(in, sensor.series.get(scale));
      sensor.setModel(scale, in.readBoolean() ? readModel(in, all) : null);
    }
    for (int left = in.readByte(); left > 0; left--) {
      sensor.recurrences.episodes.add(
          new Recurrences.Episode(in.readLong(), in.readInt(), in.readFloat()));
    }
  }

  /** The unknown blocks at the start are left out, so a young network's state is small. */
  private static void writeSeries(BlockSeries series, DataOutput out) throws IOException {
    int first = 0;
    while (first < HISTORY_BLOCKS && Float.isNaN(series.means[first])) {
      first++;
    }
    out.writeByte(first);
    byte[] array = new byte[size(series, first)];
    ByteBuffer bytes = ByteBuffer.wrap(array);
    bytes.asFloatBuffer().put(series.means, first, HISTORY_BLOCKS - first);
    if (series.hasRoughness()) {
      bytes
          .position(Float.BYTES * (HISTORY_BLOCKS - first))
          .asCharBuffer()
          .put(series.roughness, first, HISTORY_BLOCKS - first);
    }
    out.write(array);
    writeFloats(out, series.pastErrors.values);
    // Sums and their counts alternate.
    for (int k = 0; k < series.open.length; k += 2) {
      out.writeDouble(series.open[k]);
      out.writeByte((int) series.open[k + 1]);
    }
  }

  private static void readSeries(DataInput in, BlockSeries series) throws IOException {
    int first = in.readUnsignedByte();
    byte[] array = new byte[size(series, first)];
    in.readFully(array);
    ByteBuffer bytes = ByteBuffer.wrap(array);
    bytes.asFloatBuffer().get(series.means, first, HISTORY_BLOCKS - first);
    if (series.hasRoughness()) {
      bytes
          .position(Float.BYTES * (HISTORY_BLOCKS - first))
          .asCharBuffer()
          .get(series.roughness, first, HISTORY_BLOCKS - first);
    }
    for (int k = 0; k < series.pastErrors.values.length; k++) {
      series.pastErrors.values[k] = in.readFloat();
    }
    for (int k = 0; k < series.open.length; k += 2) {
      series.open[k] = in.readDouble();
      series.open[k + 1] = in.readByte();
    }
  }

  private static int size(BlockSeries series, int first) {
    return (HISTORY_BLOCKS - first) * (Float.BYTES + (series.hasRoughness() ? Character.BYTES : 0));
  }

  private static void writeModel(SensorModel model, DataOutput out) throws IOException {
    out.writeByte(model.predictors().size());
    for (SensorModel.Predictor one : model.predictors()) {
      out.writeShort(one.sensor().index());
      writeFloats(out, one.mean(), one.sd(), one.coefficient());
      out.writeByte((int) one.sign());
      out.writeFloat(one.roughness());
    }
    writeFloats(out, model.mean(), model.sd(), model.intercept());
    SensorModel.Errors errors = model.errors();
    writeFloats(
        out, errors.scale(), errors.slope(), errors.autocorrelation(), errors.changeScale());
    writeFloats(out, errors.largestMeans());
    SensorModel.Range range = model.range();
    writeFloats(out, range.low(), range.high(), range.lowPrediction(), range.highPrediction());
    SensorModel.Roughness rough = model.roughness();
    writeFloats(
        out,
        rough.typical(),
        rough.intercept(),
        rough.slope(),
        rough.neighbourMean(),
        rough.variance());
    writeFloats(out, rough.largestMeans());
    writeFloats(out, model.blocks(), model.flatShare());
  }

  private static SensorModel readModel(DataInput in, List<SensorRecord> all) throws IOException {
    List<SensorModel.Predictor> predictors = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      int index = in.readShort();
      SensorRecord sensor = index == SensorRecord.LEFT ? new SensorRecord("") : all.get(index);
      predictors.add(
          new SensorModel.Predictor(
              sensor,
              in.readFloat(),
              in.readFloat(),
              in.readFloat(),
              in.readByte(),
              in.readFloat()));
    }
    return new SensorModel(
        List.copyOf(predictors),
        in.readFloat(),
        in.readFloat(),
        in.readFloat(),
        new SensorModel.Errors(
            in.readFloat(), in.readFloat(), in.readFloat(), in.readFloat(), readMeans(in)),
        new SensorModel.Range(in.readFloat(), in.readFloat(), in.readFloat(), in.readFloat()),
        new SensorModel.Roughness(
            in.readFloat(),
            in.readFloat(),
            in.readFloat(),
            in.readFloat(),
            in.readFloat(),
            readMeans(in)),
        in.readFloat(),
        in.readFloat());
  }

  private static float[] readMeans(DataInput in) throws IOException {
    return new float[] {in.readFloat(), in.readFloat(), in.readFloat()};
  }

  private static void writeIncident(FaultIncident incident, DataOutput out) throws IOException {
    FaultIncident.Finding found = incident.finding();
    out.writeByte(KINDS.indexOf(found.kind()));
    out.writeByte(KINDS.indexOf(found.signature()));
    out.writeByte(found.scale());
    out.writeLong(found.onsetStep());
    writeTime(found.since(), out);
    writeDoubles(out, found.score(), found.amplitude(), found.size(), found.error());
    writeNames(found.neighbours(), out);
    FaultIncident.State state = incident.state();
    Instant fired = state.fired();
    out.writeBoolean(fired != null);
    if (fired != null) {
      writeTime(fired, out);
    }
    out.writeDouble(state.repair());
    out.writeInt(state.blocks());
    out.writeDouble(state.residual());
  }

  private static FaultIncident readIncident(DataInput in) throws IOException {
    FaultIncident incident =
        new FaultIncident(
            new FaultIncident.Finding(
                KINDS.get(in.readByte()),
                KINDS.get(in.readByte()),
                in.readByte(),
                in.readLong(),
                readTime(in),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                readNames(in)),
            0);
    incident.restore(
        new FaultIncident.State(
            in.readBoolean() ? readTime(in) : null,
            in.readDouble(),
            in.readInt(),
            in.readDouble()));
    return incident;
  }

  private static void writeFloats(DataOutput out, float... values) throws IOException {
    for (float value : values) {
      out.writeFloat(value);
    }
  }
}
