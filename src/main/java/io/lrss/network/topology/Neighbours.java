package io.lrss.network.topology;

import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Regression;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** A sensor's strongest neighbours, strongest first, each with its share of the edge weight. */
final class Neighbours {

  private final MonitoredSensor[] sensors = new MonitoredSensor[Neighbourhood.MAX_SIZE];
  private final float[] shares = new float[Neighbourhood.MAX_SIZE];
  private int size;

  /** A sensor's present neighbours. Those without an edge get a small share. */
  static Neighbours of(Neighbourhood known, MonitoredSensors all) {
    double[] weights = new double[known.size()];
    Arrays.setAll(
        weights, k -> known.weight(k) + Regression.UNLINKED_WEIGHT * known.correlation(k));
    double total = Arrays.stream(weights).sum();
    Neighbours neighbours = new Neighbours();
    for (int k = 0; k < weights.length; k++) {
      neighbours.offer(all.of(known.sensor(k)), weights[k] / total);
    }
    return neighbours;
  }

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
        || (size == Neighbourhood.MAX_SIZE && share <= shares[Neighbourhood.MAX_SIZE - 1])) {
      return;
    }
    size = Math.min(size + 1, Neighbourhood.MAX_SIZE);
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
