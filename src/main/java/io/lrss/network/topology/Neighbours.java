package io.lrss.network.topology;

import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Regression;
import io.lrss.solver.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** A sensor's strongest neighbours, strongest first, each with its share of the edge weight. */
final class Neighbours {

  private final MonitoredSensor[] sensors = new MonitoredSensor[Regression.MAX_NEIGHBOURS];
  private final float[] shares = new float[Regression.MAX_NEIGHBOURS];
  private int size;

  /** Each sensor's neighbours in a graph over them. */
  static Neighbours[] in(Graph graph, List<MonitoredSensor> sensors) {
    double[] degrees = new double[sensors.size()];
    for (int e = 0; e < graph.edges(); e++) {
      degrees[graph.source(e)] += graph.weight(e);
      degrees[graph.target(e)] += graph.weight(e);
    }
    Neighbours[] all = new Neighbours[sensors.size()];
    Arrays.setAll(all, i -> new Neighbours());
    for (int e = 0; e < graph.edges(); e++) {
      int a = graph.source(e);
      int b = graph.target(e);
      all[a].offer(sensors.get(b), graph.weight(e) / degrees[a]);
      all[b].offer(sensors.get(a), graph.weight(e) / degrees[b]);
    }
    return all;
  }

  /** Saves them, or loads them in place, even those that have left. */
  void store(Section state, MonitoredSensors all) {
    List<MonitoredSensor> stored =
        all.references(state, "sensors", Arrays.asList(sensors).subList(0, size));
    size = stored.size();
    System.arraycopy(stored.toArray(), 0, sensors, 0, size);
    System.arraycopy(state.field("shares", Arrays.copyOf(shares, size)), 0, shares, 0, size);
  }

  private void offer(MonitoredSensor sensor, double share) {
    if (sensor.hasLeft()
        || !(share > 0)
        || (size == Regression.MAX_NEIGHBOURS && share <= shares[Regression.MAX_NEIGHBOURS - 1])) {
      return;
    }
    size = Math.min(size + 1, Regression.MAX_NEIGHBOURS);
    int k = size - 1;
    for (; k > 0 && shares[k - 1] < share; k--) {
      sensors[k] = sensors[k - 1];
      shares[k] = shares[k - 1];
    }
    sensors[k] = sensor;
    shares[k] = (float) share;
  }

  int size() {
    return size;
  }

  MonitoredSensor sensor(int rank) {
    return sensors[rank];
  }

  double share(int rank) {
    return shares[rank];
  }

  /** The rank of a sensor, or -1 if it is no neighbour. */
  int rankOf(MonitoredSensor sensor) {
    for (int k = 0; k < size; k++) {
      if (sensors[k] == sensor) {
        return k;
      }
    }
    return -1;
  }

  double shareOf(MonitoredSensor sensor) {
    int rank = rankOf(sensor);
    return rank < 0 ? 0 : shares[rank];
  }

  /** The strongest few of those that are wanted. */
  Neighbours first(int count, Predicate<MonitoredSensor> wanted) {
    Neighbours first = new Neighbours();
    for (int k = 0; k < size && first.size < count; k++) {
      if (wanted.test(sensors[k])) {
        first.offer(sensors[k], shares[k]);
      }
    }
    return first;
  }

  /** These moved towards {@code newer}: all the way for the {@code replaced}, else by a rate. */
  Neighbours towards(Neighbours newer, double rate, Predicate<MonitoredSensor> replaced) {
    Neighbours blend = new Neighbours();
    for (int k = 0; k < size; k++) {
      double pull = replaced.test(sensors[k]) ? 1 : rate;
      blend.offer(sensors[k], shares[k] + pull * (newer.shareOf(sensors[k]) - shares[k]));
    }
    for (int k = 0; k < newer.size; k++) {
      if (rankOf(newer.sensors[k]) < 0) {
        blend.offer(
            newer.sensors[k], (replaced.test(newer.sensors[k]) ? 1 : rate) * newer.shares[k]);
      }
    }
    return blend;
  }

  /**
   * The weighted mean of the neighbours' innovations, or NaN where most of the weight is missing.
   */
  double meanInnovation(long step) {
    double sum = 0;
    double there = 0;
    double total = 0;
    for (int k = 0; k < size; k++) {
      double innovation = sensors[k].innovations.at(step);
      total += shares[k];
      if (!Double.isNaN(innovation)) {
        sum += shares[k] * innovation;
        there += shares[k];
      }
    }
    return 3 * there > total ? sum / there : Double.NaN;
  }
}
