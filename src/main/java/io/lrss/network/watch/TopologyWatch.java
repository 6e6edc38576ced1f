package io.lrss.network.watch;

import io.lrss.network.Alert;
import io.lrss.network.GraphResult;
import io.lrss.solver.Graph;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fires when a sensor moves with its present neighbours far better than with its former ones. */
public final class TopologyWatch {
  private static final int FORMAT = 1;

  private final String network;
  private final int window;
  private final double threshold;
  private Map<String, WatchedSensor> sensors = new LinkedHashMap<>();
  private long step;
  private double score;
  private @Nullable Alert firing;

  /** A watch that has seen nothing, for graphs learned from {@code window} steps. */
  public TopologyWatch(String network, WatchSettings settings, int window) {
    this.network = network;
    this.window = window;
    this.threshold = 5 - 0.5 * Math.log(Math.max(1e-300, settings.sensitivity()));
  }

  /**
   * Takes the network's next step.
   *
   * @param readings one for each of {@code ids}; NaN where missing, stuck or a spike
   * @param hole whether a hole lies before this step
   * @param graph the graph solved at this step, over {@code ids}; null if there was no solve
   */
  public void observe(
      Instant time,
      List<String> ids,
      double[] readings,
      boolean hole,
      @Nullable Graph graph,
      Consumer<Alert> alerts) {
    Map<String, WatchedSensor> roster = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      WatchedSensor sensor = sensors.computeIfAbsent(ids.get(i), WatchedSensor::new);
      sensor.record(step, readings[i], hole);
      roster.put(sensor.id, sensor);
    }
    sensors = roster;
    step++;
    if (graph != null) {
      adopt(ids, graph);
    }
    WatchedSensor worst = null;
    score = 0;
    for (WatchedSensor s : sensors.values()) {
      if (step % window == 0) {
        s.reference = s.pending;
        s.pending = s.present;
      }
      double z = s.standardise(affinity(s, s.present) - affinity(s, s.reference));
      if (z > score) {
        score = z;
        worst = s;
      }
    }
    if (firing == null && worst != null && score > threshold) {
      firing = fire(time, time, score, worst.id, worst.reference, worst.present);
      alerts.accept(firing);
    } else if (firing != null && score < threshold / 2) {
      alerts.accept(
          new Alert(
              network,
              firing.incident(),
              firing.kind(),
              Alert.Status.RESOLVED,
              time,
              firing.since(),
              score,
              firing.sensors(),
              "the topology has settled"));
      firing = null;
    }
  }

  private void adopt(List<String> ids, Graph graph) {
    List<WatchedSensor> all = List.copyOf(sensors.values());
    all.forEach(sensor -> sensor.present = new ArrayList<>());
    for (int e = 0; e < graph.edges(); e++) {
      all.get(graph.source(e)).present.add(ids.get(graph.target(e)));
      all.get(graph.target(e)).present.add(ids.get(graph.source(e)));
    }
  }

  private double affinity(WatchedSensor sensor, List<String> neighbours) {
    double sum = 0;
    int count = 0;
    for (String id : neighbours) {
      WatchedSensor other = sensors.get(id);
      double affinity = other == null ? Double.NaN : sensor.affinity(other);
      if (Double.isFinite(affinity)) {
        sum += affinity;
        count++;
      }
    }
    return sum / count;
  }

  private Alert fire(
      Instant time, Instant since, double peak, String id, List<String> then, List<String> now) {
    List<String> lost = then.stream().filter(name -> !now.contains(name)).toList();
    List<String> gained = now.stream().filter(name -> !then.contains(name)).toList();
    return new Alert(
        network,
        network + "/topology-change/" + time,
        Alert.Kind.TOPOLOGY_CHANGE,
        Alert.Status.FIRING,
        time,
        since,
        peak,
        List.of(new Alert.Affected(id, peak, lost, gained)),
        id + " has changed its neighbours");
  }

  /** The running score after the latest step. */
  public GraphResult.Change change() {
    return new GraphResult.Change(score, threshold, Math.min(1, step / (2.0 * window + 100)));
  }

  /** About how much memory this watch holds. */
  public long approximateBytes() {
    return 600L * sensors.size();
  }

  /** Writes everything that affects later alerts. */
  public void write(DataOutput out) throws IOException {
    out.writeByte(FORMAT);
    out.writeLong(step);
    out.writeDouble(score);
    out.writeInt(sensors.size());
    for (WatchedSensor sensor : sensors.values()) {
      sensor.write(out);
    }
    out.writeBoolean(firing != null);
    if (firing != null) {
      Alert.Affected affected = firing.sensors().get(0);
      out.writeUTF(firing.time().toString());
      out.writeDouble(firing.score());
      out.writeUTF(affected.id());
      WatchedSensor.writeNames(affected.lost(), out);
      WatchedSensor.writeNames(affected.gained(), out);
    }
  }

  /** The watch that {@link #write} stored, under settings that may have changed since. */
  public static TopologyWatch read(String network, WatchSettings settings, int window, DataInput in)
      throws IOException {
    int format = in.readUnsignedByte();
    if (format != FORMAT) {
      throw new IOException("the topology watch is stored in unknown format " + format);
    }
    TopologyWatch watch = new TopologyWatch(network, settings, window);
    watch.step = in.readLong();
    watch.score = in.readDouble();
    for (int left = in.readInt(); left > 0; left--) {
      WatchedSensor sensor = WatchedSensor.read(in);
      watch.sensors.put(sensor.id, sensor);
    }
    if (in.readBoolean()) {
      Instant time = Instant.parse(in.readUTF());
      double peak = in.readDouble();
      String id = in.readUTF();
      watch.firing =
          watch.fire(
              time, time, peak, id, WatchedSensor.readNames(in), WatchedSensor.readNames(in));
    }
    return watch;
  }
}
