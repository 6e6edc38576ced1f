package io.lrss.network.topology;

import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.sensor.Sensor;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * How far each sensor is outside its {@link UsualRange} at one step, and how much of that is its
 * own. A cold spell takes all thermometers out of their ranges too, but together.
 */
final class Excesses {
  /** The closest neighbours that may share an excess, and their squared correlations to do so. */
  private static final int WITNESSES = 4;

  private static final double MIN_WITNESS_WEIGHT = 1.5;

  /** Sensors of no known variable may be of any, so nearly all must agree for one event. */
  private static final double MIN_UNNAMED_SHARE = 0.8;

  /** Of the sensors of one variable: their number, and those below and above their ranges. */
  private static final class Tally {
    int sensors;
    final int[] outside = new int[2];
    final double[] sums = new double[2];
  }

  private final MonitoredSensors all;
  private final double[] signed;
  private final Map<String, Tally> variables = new HashMap<>();

  Excesses(MonitoredSensors all, ToDoubleFunction<UsualRange> excess) {
    this.all = all;
    signed = new double[all.sensors().size()];
    for (MonitoredSensor sensor : all.sensors()) {
      double own = excess.applyAsDouble(sensor.range);
      signed[sensor.sensor.index()] = own;
      Tally tally = tally(sensor);
      tally.sensors += own != 0 || sensor.range.isLive() ? 1 : 0;
      tally.outside[side(own)] += own == 0 ? 0 : 1;
      tally.sums[side(own)] += Math.abs(own);
    }
  }

  private Tally tally(MonitoredSensor sensor) {
    return variables.computeIfAbsent(sensor.variable(), variable -> new Tally());
  }

  private static int side(double excess) {
    return excess > 0 ? 1 : 0;
  }

  /** Its size, whichever the side. */
  double of(MonitoredSensor sensor) {
    return Math.abs(signed[sensor.sensor.index()]);
  }

  /** That, less twice the mean on the same side among its neighbours or those of its variable. */
  double unshared(MonitoredSensor sensor) {
    double own = signed[sensor.sensor.index()];
    Neighbourhood near = all.graph.of(sensor.sensor);
    double sum = 0;
    double weights = 0;
    for (int rank = 0; rank < Math.min(near.size(), WITNESSES); rank++) {
      double weight = near.correlation(rank) * near.correlation(rank);
      Sensor other = near.sensor(rank);
      if (other.hasJoined()) {
        sum += weight * Math.max(0, Math.signum(own) * signed[other.index()]);
        weights += weight;
      }
    }
    double shared = sum / Math.max(weights, MIN_WITNESS_WEIGHT);
    Tally tally = tally(sensor);
    if (!sensor.variable().isEmpty()
        || tally.outside[side(own)] > MIN_UNNAMED_SHARE * tally.sensors) {
      double others = tally.sums[side(own)] - Math.abs(own);
      shared = Math.max(shared, others / Math.max(1, tally.sensors - 1));
    }
    return Math.max(0, Math.abs(own) - 2 * shared);
  }
}
