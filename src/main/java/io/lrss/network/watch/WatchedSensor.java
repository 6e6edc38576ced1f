package io.lrss.network.watch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One sensor's recent changes, its neighbours then and now, and the history of its score. */
final class WatchedSensor {
  static final int RECENT = 30;

  final String id;
  List<String> present = List.of();
  List<String> pending = List.of();
  List<String> reference = List.of();
  private final double[] changes = new double[RECENT];
  private double last = Double.NaN;
  private double count;
  private double mean;
  private double variance;

  WatchedSensor(String id) {
    this.id = id;
    Arrays.fill(changes, Double.NaN);
  }

  void record(long step, double reading, boolean hole) {
    changes[(int) (step % RECENT)] = hole ? Double.NaN : reading - last;
    last = reading;
  }

  /** Fisher's transform of the correlation of recent changes; NaN where too few are shared. */
  double affinity(WatchedSensor other) {
    double xy = 0;
    double xx = 0;
    double yy = 0;
    int shared = 0;
    for (int t = 0; t < RECENT; t++) {
      if (!Double.isNaN(changes[t] + other.changes[t])) {
        xy += changes[t] * other.changes[t];
        xx += changes[t] * changes[t];
        yy += other.changes[t] * other.changes[t];
        shared++;
      }
    }
    double r = 0.99 * xy / Math.sqrt(xx * yy);
    return shared < RECENT / 2 ? Double.NaN : 0.5 * Math.log((1 + r) / (1 - r));
  }

  /** The z-score of a gap on this sensor's own history, which the gap then joins. */
  double standardise(double gap) {
    if (!Double.isFinite(gap)) {
      return 0;
    }
    double score = count < 100 ? 0 : (gap - mean) / Math.max(0.1, Math.sqrt(variance));
    count = Math.min(count + 1, 1000);
    double deviation = gap - mean;
    mean += deviation / count;
    variance += (deviation * (gap - mean) - variance) / count;
    return score;
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(id);
    for (double value : changes) {
      out.writeDouble(value);
    }
    for (double value : new double[] {last, count, mean, variance}) {
      out.writeDouble(value);
    }
    for (List<String> names : List.of(present, pending, reference)) {
      writeNames(names, out);
    }
  }

  static WatchedSensor read(DataInput in) throws IOException {
    WatchedSensor sensor = new WatchedSensor(in.readUTF());
    for (int t = 0; t < RECENT; t++) {
      sensor.changes[t] = in.readDouble();
    }
    sensor.last = in.readDouble();
    sensor.count = in.readDouble();
    sensor.mean = in.readDouble();
    sensor.variance = in.readDouble();
    sensor.present = readNames(in);
    sensor.pending = readNames(in);
    sensor.reference = readNames(in);
    return sensor;
  }

  static void writeNames(List<String> names, DataOutput out) throws IOException {
    out.writeInt(names.size());
    for (String name : names) {
      out.writeUTF(name);
    }
  }

  static List<String> readNames(DataInput in) throws IOException {
    List<String> names = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      names.add(in.readUTF());
    }
    return names;
  }
}
