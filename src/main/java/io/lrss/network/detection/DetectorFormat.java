package io.lrss.network.detection;

import static io.lrss.network.StoredValues.readNames;
import static io.lrss.network.StoredValues.readTime;
import static io.lrss.network.StoredValues.writeDoubles;
import static io.lrss.network.StoredValues.writeNames;
import static io.lrss.network.StoredValues.writeTime;

import io.lrss.network.Alert;
import io.lrss.network.StateVersion;
import io.lrss.network.fault.FaultDetector;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The stored form of {@link Detectors}: a version byte, then their parts. A sensor that another
 * part refers to is stored as its position among the readings.
 */
final class DetectorFormat {

  private DetectorFormat() {}

  static void write(Detectors detectors, DataOutput out) throws IOException {
    StateVersion.V2.write(out);
    writeTopology(detectors.topology, out);
    detectors.faults.write(out);
  }

  /** Fills detectors that have seen nothing. */
  static void read(DataInput in, String network, Detectors detectors) throws IOException {
    switch (StateVersion.read(in)) {
      case V1 -> readV1(in, detectors);
      case V2, V3 -> readV2(in, network, detectors);
    }
  }

  private static void readV1(DataInput in, Detectors detectors) throws IOException {
    readTopology(in, StateVersion.V1, detectors.topology);
  }

  /** Version 2 adds the fault detector, which after version 1 starts with no history. */
  private static void readV2(DataInput in, String network, Detectors detectors) throws IOException {
    readTopology(in, StateVersion.V2, detectors.topology);
    detectors.faults = FaultDetector.read(network, in);
  }

  private static void writeTopology(TopologyChangeDetector detector, DataOutput out)
      throws IOException {
    TopologyChangeDetector.State state = detector.state();
    out.writeLong(state.now());
    out.writeLong(state.learnedAt());
    out.writeInt(state.warmUpSteps());
    out.writeDouble(state.score());
    for (Instant time : detector.times) {
      writeTime(time, out);
    }
    Threshold.State threshold = detector.threshold.state();
    out.writeDouble(threshold.meanScore());
    out.writeInt(threshold.steps());
    writeDoubles(out, threshold.surplus(), detector.innovations.discount());
    writeHistory(detector.swaps.misfit.history(), out);
    List<MonitoredSensor> sensors = detector.monitored.sensors();
    writeNames(sensors.stream().map(sensor -> sensor.id).toList(), out);
    for (MonitoredSensor sensor : sensors) {
      writeSensor(sensor, out);
    }
    out.writeInt(detector.incidents.size());
    for (TopologyIncident incident : detector.incidents) {
      writeIncident(incident, out);
    }
  }

  private static void readTopology(
      DataInput in, StateVersion version, TopologyChangeDetector detector) throws IOException {
    detector.restore(
        new TopologyChangeDetector.State(
            in.readLong(), in.readLong(), in.readInt(), in.readDouble()));
    for (int k = 0; k < detector.times.length; k++) {
      detector.times[k] = readTime(in);
    }
    detector.threshold.restore(new Threshold.State(in.readDouble(), in.readInt(), in.readDouble()));
    detector.innovations.restore(in.readDouble());
    readHistory(in, version, detector.swaps.misfit.history());
    detector.monitored.follow(readNames(in));
    List<MonitoredSensor> sensors = detector.monitored.sensors();
    for (MonitoredSensor sensor : sensors) {
      readSensor(in, version, sensor, sensors);
    }
    for (int left = in.readInt(); left > 0; left--) {
      detector.incidents.add(readIncident(in, sensors));
    }
  }

  private static void writeSensor(MonitoredSensor sensor, DataOutput out) throws IOException {
    InnovationFilter.State filter = sensor.filter.state();
    writeDoubles(out, filter.last(), filter.lastChange(), filter.innovation());
    writeDoubles(out, filter.scale(), filter.curvature(), filter.recentSize());
    out.writeByte(filter.missed());
    out.writeByte(filter.straight());
    out.writeShort(filter.seen());
    writeHistory(sensor.innovations, out);
    writeHistory(sensor.predictions, out);
    MonitoredSensor.State state = sensor.state();
    writeNeighbours(state.present(), out);
    writeNeighbours(state.reference(), out);
    out.writeShort(state.referenceSteps());
    out.writeLong(state.settledAt());
    out.writeBoolean(state.inIncident());
    out.writeDouble(sensor.search.cusum());
    out.writeInt(sensor.search.waitedSteps());
    writeDoubles(out, sensor.decoupling.retained(), sensor.decoupling.score());
    NeighbourRegression fit = sensor.regression();
    out.writeBoolean(fit != null);
    if (fit != null) {
      writeNeighbours(fit.inputs(), out);
      writeDoubles(out, fit.coefficients());
      writeDoubles(
          out, fit.spread(), fit.correlation(), fit.independence(), fit.maxImputedWeight());
    }
    MonitoredSensor partner = sensor.search.partner();
    out.writeBoolean(partner != null);
    if (partner != null) {
      out.writeInt(partner.index());
    }
  }

  private static void readSensor(
      DataInput in, StateVersion version, MonitoredSensor sensor, List<MonitoredSensor> all)
      throws IOException {
    double[] f = readDoubles(in, 6);
    sensor.filter.restore(
        new InnovationFilter.State(
            f[0], f[1], f[2], f[3], f[4], f[5], in.readByte(), in.readByte(), in.readShort()));
    readHistory(in, version, sensor.innovations);
    readHistory(in, version, sensor.predictions);
    Neighbours present = readNeighbours(in, all);
    MonitoredSensor.State state =
        new MonitoredSensor.State(
            present, readNeighbours(in, all), in.readShort(), in.readLong(), in.readBoolean());
    double cusum = in.readDouble();
    int waitedSteps = in.readInt();
    sensor.decoupling.set(in.readDouble(), in.readDouble());
    sensor.restore(state, in.readBoolean() ? readRegression(in, all) : null);
    sensor.search.restore(cusum, waitedSteps, in.readBoolean() ? readReference(in, all) : null);
  }

  private static NeighbourRegression readRegression(DataInput in, List<MonitoredSensor> all)
      throws IOException {
    Neighbours inputs = readNeighbours(in, all);
    double[] coefficients = readDoubles(in, inputs.size());
    return new NeighbourRegression(
        inputs, coefficients, in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
  }

  private static void writeIncident(TopologyIncident incident, DataOutput out) throws IOException {
    writeReferences(incident.first().sensors(), out);
    out.writeDouble(incident.first().score());
    out.writeLong(incident.onset());
    out.writeLong(incident.firedAt());
    writeTime(incident.fired(), out);
    writeTime(incident.since(), out);
    writeReferences(incident.sensors(), out);
    out.writeByte(incident.named().size());
    for (Alert.Affected affected : incident.named()) {
      out.writeUTF(affected.id());
      out.writeDouble(affected.score());
      writeNames(affected.lost(), out);
      writeNames(affected.gained(), out);
    }
  }

  private static TopologyIncident readIncident(DataInput in, List<MonitoredSensor> all)
      throws IOException {
    Finding first = new Finding(readReferences(in, all), in.readDouble(), in.readLong());
    TopologyIncident incident =
        new TopologyIncident(first, in.readLong(), readTime(in), readTime(in));
    incident.sensors().addAll(readReferences(in, all));
    for (int left = in.readByte(); left > 0; left--) {
      incident
          .named()
          .add(new Alert.Affected(in.readUTF(), in.readDouble(), readNames(in), readNames(in)));
    }
    return incident;
  }

  private static void writeNeighbours(Neighbours neighbours, DataOutput out) throws IOException {
    out.writeByte(neighbours.size());
    for (int k = 0; k < neighbours.size(); k++) {
      out.writeInt(neighbours.sensor(k).index());
      out.writeFloat((float) neighbours.share(k));
    }
  }

  private static Neighbours readNeighbours(DataInput in, List<MonitoredSensor> all)
      throws IOException {
    Neighbours neighbours = new Neighbours();
    for (int left = in.readByte(); left > 0; left--) {
      neighbours.append(readReference(in, all), in.readFloat());
    }
    return neighbours;
  }

  private static void writeReferences(Collection<MonitoredSensor> sensors, DataOutput out)
      throws IOException {
    out.writeInt(sensors.size());
    for (MonitoredSensor sensor : sensors) {
      out.writeInt(sensor.index());
    }
  }

  private static List<MonitoredSensor> readReferences(DataInput in, List<MonitoredSensor> all)
      throws IOException {
    List<MonitoredSensor> sensors = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      sensors.add(readReference(in, all));
    }
    return sensors;
  }

  private static MonitoredSensor readReference(DataInput in, List<MonitoredSensor> all)
      throws IOException {
    int index = in.readInt();
    return index == MonitoredSensor.LEFT ? new MonitoredSensor("") : all.get(index);
  }

  private static void writeHistory(QuantizedHistory history, DataOutput out) throws IOException {
    out.write(history.units());
  }

  /** Version 1 had two bytes a value. */
  private static void readHistory(DataInput in, StateVersion version, QuantizedHistory history)
      throws IOException {
    if (version != StateVersion.V1) {
      in.readFully(history.units());
      return;
    }
    for (int slot = 0; slot < history.units().length; slot++) {
      short units = in.readShort();
      history.set(slot, units == Short.MIN_VALUE ? Double.NaN : units / 4096.0);
    }
  }

  private static double[] readDoubles(DataInput in, int count) throws IOException {
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      values[k] = in.readDouble();
    }
    return values;
  }
}
