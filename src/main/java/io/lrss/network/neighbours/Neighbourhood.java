package io.lrss.network.neighbours;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sensor's neighbours in the solver's graph, strongest first. After them, with no weight, come
 * the remembered pairs that are nearest to having an edge, which stand in where a neighbour is
 * missing.
 */
public final class Neighbourhood {
  /** The most that are kept. */
  public static final int MAX_SIZE = 12;

  /** Below this, a pair without an edge says too little. */
  private static final double MIN_RELATED = 0.15;

  /** The least that an edge's correlation counts as. */
  private static final double MIN_LINKED = 0.05;

  /** Correlations of changes from which two sensors see much the same thing. */
  private static final double MIN_CLOSE = 0.6;

  private static final int MAX_CLOSE = 5;

  private final Sensor[] sensors = new Sensor[MAX_SIZE];
  private final float[] weights = new float[MAX_SIZE];
  private final float[] correlations = new float[MAX_SIZE];
  private int size;

  /** How many there are. */
  public int size() {
    return size;
  }

  /** How many of the first have an edge. */
  public int linked() {
    int count = 0;
    while (count < size && weights[count] > 0) {
      count++;
    }
    return count;
  }

  /** The sensor of that rank. */
  public Sensor sensor(int rank) {
    return sensors[rank];
  }

  /** The weight of its edge, or 0. */
  public double weight(int rank) {
    return weights[rank];
  }

  /** The correlation of its changes with the sensor's, above 0. */
  public float correlation(int rank) {
    return correlations[rank];
  }

  /** The correlation with the best match; 0 if there is none. */
  public double best() {
    double best = 0;
    for (int k = 0; k < size; k++) {
      best = Math.max(best, correlations[k]);
    }
    return best;
  }

  /** The share of the variance of the sensor's changes that its best match leaves unexplained. */
  public double unexplained() {
    return 1 - best() * best();
  }

  /** The first few that see much the same thing as the sensor. */
  public List<Sensor> close() {
    List<Sensor> close = new ArrayList<>(MAX_CLOSE);
    for (int k = 0; k < size && close.size() < MAX_CLOSE; k++) {
      if (correlations[k] >= MIN_CLOSE) {
        close.add(sensors[k]);
      }
    }
    return close;
  }

  void clear() {
    size = 0;
    Arrays.fill(sensors, null);
  }

  /** Takes in another sensor, if it ranks among the first. */
  void offer(Sensor other, float weight, float correlation) {
    if (other.isRetired() || (weight == 0 && correlation < MIN_RELATED)) {
      return;
    }
    int place = size;
    while (place > 0
        && (weights[place - 1] < weight
            || (weights[place - 1] == weight && correlations[place - 1] < correlation))) {
      place--;
    }
    if (place < MAX_SIZE) {
      size = Math.min(size + 1, MAX_SIZE);
      move(place, place + 1, size - place - 1);
      sensors[place] = other;
      weights[place] = weight;
      correlations[place] = (float) Math.max(MIN_LINKED, correlation);
    }
  }

  /** Drops a sensor that is leaving the network. */
  void remove(Sensor gone) {
    int place = Arrays.asList(sensors).subList(0, size).indexOf(gone);
    if (place >= 0) {
      move(place + 1, place, --size - place);
    }
  }

  private void move(int from, int to, int count) {
    System.arraycopy(sensors, from, sensors, to, count);
    System.arraycopy(weights, from, weights, to, count);
    System.arraycopy(correlations, from, correlations, to, count);
  }

  /** Format 2 has up to sixteen sensors, and no weights. */
  void store(Section state, SensorTable table) {
    List<Sensor> others =
        table.references(state, "sensors", Arrays.asList(sensors).subList(0, size));
    float[] alike = state.field("correlations", Arrays.copyOf(correlations, size));
    float[] edges = state.field("weights", Arrays.copyOf(weights, linked()));
    if (state.isLoading()) {
      for (int k = 0; k < others.size(); k++) {
        offer(others.get(k), k < edges.length ? edges[k] : 0, alike[k]);
      }
    }
  }
}
