package io.lrss.network.neighbours;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.util.Arrays;
import java.util.List;

/** The sensors that have moved most like one sensor, best first, with the running correlations. */
public final class CorrelatedSensors {
  /** Correlations of changes from which two sensors see much the same thing. */
  private static final double MIN_CLOSE = 0.6;

  private static final int MAX_CLOSE = 5;

  /** Below this an edge says too little, however sure it is. */
  private static final double MIN_RELATED = 0.15;

  /** Three standard errors of a correlation over n overlapping changes are this over √n. */
  private static final double CHANCE = 4.2;

  Sensor[] sensors = {};

  /** The correlation that is expected next: the running mean, drawn towards the present window. */
  float[] correlations = {};

  float[] means = {};

  /** How many steps the correlations are a mean over. */
  int steps;

  /** The step before which nothing is remembered, because the sensor's relations changed. */
  long since = -1;

  /** How many of the first are related to the sensor by more than chance. */
  public int related() {
    double least = Math.max(MIN_RELATED, Math.min(MIN_CLOSE, CHANCE / Math.sqrt(steps)));
    int count = 0;
    while (count < sensors.length && correlations[count] >= least) {
      count++;
    }
    return count;
  }

  /** The correlation with its best match, sure or not; 0 if it has none. */
  public double best() {
    return sensors.length == 0 ? 0 : Math.max(0, correlations[0]);
  }

  /** The share of the variance of its changes that its best match leaves unexplained. */
  public double unexplained() {
    return related() == 0 ? 1 : 1 - correlations[0] * correlations[0];
  }

  /** How many of the first see much the same thing as the sensor. */
  public int close() {
    int count = 0;
    while (count < Math.min(MAX_CLOSE, sensors.length) && correlations[count] >= MIN_CLOSE) {
      count++;
    }
    return count;
  }

  /** The sensor of that rank. */
  public Sensor sensor(int rank) {
    return sensors[rank];
  }

  /** The correlation that is expected with it. */
  public float correlation(int rank) {
    return correlations[rank];
  }

  /** Drops a sensor that is leaving the network. */
  void remove(Sensor gone) {
    int count = 0;
    for (int k = 0; k < sensors.length; k++) {
      if (sensors[k] != gone) {
        sensors[count] = sensors[k];
        means[count] = means[k];
        correlations[count++] = correlations[k];
      }
    }
    resize(count);
  }

  void store(Section state, SensorTable table) {
    since = state.field("since", since);
    steps = state.field("steps", steps);
    correlations = state.field("correlations", correlations);
    means = state.field("means", means);
    sensors = table.references(state, "sensors", List.of(sensors)).toArray(sensors);
  }

  /** Keeps the first so many, or makes room for them. */
  void resize(int count) {
    if (count != sensors.length) {
      sensors = Arrays.copyOf(sensors, count);
      correlations = Arrays.copyOf(correlations, count);
      means = Arrays.copyOf(means, count);
    }
  }
}
