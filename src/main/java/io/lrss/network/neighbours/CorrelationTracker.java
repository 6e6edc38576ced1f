package io.lrss.network.neighbours;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.network.Limits;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.Series;
import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps each sensor's {@link CorrelatedSensors}: a running mean, over several windows, of the
 * correlation between two sensors' changes. One window is too short to tell a relation from a
 * coincidence, and a correlation does not depend on units or on how quiet a sensor is.
 *
 * <p>Only the best few of each sensor are remembered, so the state does not grow with the square of
 * the network. The last places go to whoever is best in the present window, on trial.
 */
public final class CorrelationTracker {
  /** Changes over a few steps have more signal for their noise than those over one. */
  private static final int LAG_STEPS = 3;

  /** A change counts for at most this many times the row's root mean square. */
  private static final double MAX_CHANGE = 2;

  private static final int MEMORY_WINDOWS = 6;

  /** What the present window counts for beside the running mean, as weather and seasons last. */
  private static final double PRESENT_SHARE = 0.15;

  private static final int UPDATES_PER_WINDOW = 10;

  /** An update costs N² M, so a large network waits a step for each so many sensors. */
  private static final int SENSORS_PER_STEP = 40;

  private static final int MIN_PLACES = 12;
  private static final int TRIAL_PLACES = 4;

  /** How far below the last sure place a sensor on trial starts. */
  private static final double TRIAL_HANDICAP = 0.05;

  /** Rows of the correlation matrix that are computed at a time. */
  private static final int STRIP_ROWS = 32;

  private static final Kernels KERNELS = Kernels.best();

  private final SensorTable table;
  private final PerSensor<CorrelatedSensors> correlated;
  private final SlidingWindow window;
  private final int fullSteps;
  private final int places;

  /** The newest step at the latest update; negative before the first. */
  private long updatedAt = -1;

  /** For a window of so many steps, and a graph of that mean degree. */
  public CorrelationTracker(SensorTable table, int fullSteps, double degree) {
    this.table = table;
    this.fullSteps = fullSteps;
    window = table.window();
    places = (int) Math.max(MIN_PLACES, Math.min(Limits.SENSORS, 2 * degree));
    correlated = new PerSensor<>(table, sensor -> new CorrelatedSensors());
    table.on(
        SensorTable.Event.RETIRE,
        gone ->
            table.joined().stream()
                .filter(sensor -> sensor != gone && !sensor.isRetired())
                .forEach(sensor -> of(sensor).remove(gone)));
    table.on(SensorTable.Event.ACCEPT, this::forget);
  }

  /** The sensors that have moved most like this one. */
  public CorrelatedSensors of(Sensor sensor) {
    return correlated.of(sensor);
  }

  public long updatedAt() {
    return updatedAt;
  }

  /** Saves or loads it. */
  public void store(Section state) {
    updatedAt = state.field("updatedAt", updatedAt);
    correlated.store(state, (known, own) -> known.store(own, table));
  }

  /** Takes in the present window, if enough of it is new. */
  public void update() {
    List<Sensor> sensors = table.joined();
    int size = window.size();
    long elapsed = updatedAt < 0 ? size : window.newest() - updatedAt;
    int interval =
        Math.max(size / UPDATES_PER_WINDOW, Math.min(sensors.size() / SENSORS_PER_STEP, size / 2));
    if (elapsed < Math.max(1, interval)) {
      return;
    }
    updatedAt = window.newest();
    int n = sensors.size();
    Matrix changes = new Matrix().zero(n, size);
    double[] coverage = new double[n];
    double[] rates = new double[n];
    double[] row = new double[size];
    for (int i = 0; i < n; i++) {
      Sensor sensor = sensors.get(i);
      coverage[i] = standardise(sensor.series(), row, changes.data(), i * changes.stride());
      rates[i] = rate(sensor, Math.min(elapsed, size));
    }
    Matrix transposed = new Matrix().transposeOf(changes);
    Matrix rows = new Matrix();
    Matrix strip = new Matrix();
    double[] present = new double[n];
    double[] means = new double[n];
    for (int i = 0; i < n; i++) {
      if (i % STRIP_ROWS == 0) {
        rows.resize(Math.min(STRIP_ROWS, n - i), size);
        System.arraycopy(changes.data(), i * changes.stride(), rows.data(), 0, rows.length());
        KERNELS.multiply(rows, transposed, strip);
      }
      if (coverage[i] > 0) {
        System.arraycopy(strip.data(), i % STRIP_ROWS * strip.stride(), present, 0, n);
        merge(sensors, i, present, coverage, rates, means);
      }
    }
  }

  /** The weight of the present window in a sensor's running mean: 1 until it has a past. */
  private double rate(Sensor sensor, long elapsed) {
    CorrelatedSensors known = of(sensor);
    if (known.since < 0) {
      known.since = Math.max(window.first(), sensor.joinedAt());
    }
    long past = Math.max(0, window.end() - known.since - fullSteps);
    long memory = Math.min(past, (long) MEMORY_WINDOWS * fullSteps);
    known.steps = (int) Math.min(Integer.MAX_VALUE, window.size() + 2 * memory);
    return (double) elapsed / Math.max(elapsed, memory);
  }

  /**
   * Writes a sensor's changes with mean 0 and norm 1, and returns the share of the window that they
   * cover. That is 0 if it has not moved.
   */
  private double standardise(Series series, double[] row, double[] out, int at) {
    int size = row.length;
    series.copyTo(row, 0);
    Series.bridgeShortGaps(row, size / 4);
    int lag = Math.min(LAG_STEPS, 1 + size / 10);
    int count = 0;
    double largest = 0;
    for (int t = 1, unbroken = 0; t < size; t++) {
      unbroken = window.follows(window.first() + t) ? unbroken + 1 : 0;
      double change = unbroken >= lag ? row[t] / 2 - row[t - lag] / 2 : Double.NaN;
      if (!Double.isNaN(change)) {
        out[at + t] = change;
        largest = Math.max(largest, Math.abs(change));
        count++;
      }
    }
    if (largest < Double.MIN_NORMAL) {
      return 0;
    }
    KERNELS.combine(1 / largest, out, at, 0, out, at, out, at, size);
    double limit = MAX_CHANGE * Math.sqrt(KERNELS.dot(out, at, out, at, size) / count);
    double mean = 0;
    for (int t = at; t < at + size; t++) {
      out[t] = Math.max(-limit, Math.min(limit, out[t]));
      mean += out[t] / size;
    }
    for (int t = at; t < at + size; t++) {
      out[t] -= mean;
    }
    double norm = Math.sqrt(KERNELS.dot(out, at, out, at, size));
    KERNELS.combine(1 / norm, out, at, 0, out, at, out, at, size);
    return (double) count / size;
  }

  /**
   * Moves one sensor's remembered correlations towards the present ones, and fills its places.
   *
   * @param means scratch space, by sensor
   */
  private void merge(
      List<Sensor> sensors,
      int i,
      double[] present,
      double[] coverage,
      double[] rates,
      double[] means) {
    CorrelatedSensors known = of(sensors.get(i));
    Ranking next = new Ranking(Math.min(places + TRIAL_PLACES, sensors.size() - 1));
    present[i] = Double.NaN;
    double lastSure = known.sensors.length < places ? 1 : known.means[places - 1];
    Ranking trials = new Ranking(Math.max(TRIAL_PLACES, next.capacity() - known.sensors.length));
    for (int k = 0; k < known.sensors.length; k++) {
      int j = known.sensors[k].index();
      double forecast = known.correlations[k];
      means[j] = known.means[k];
      if (coverage[j] > 0) {
        double now = overOverlap(present[j], coverage[i], coverage[j]);
        double rate = Math.max(rates[i], rates[j]);
        double trust = rate < 1 ? Math.min(coverage[i], coverage[j]) : 1;
        means[j] += trust * rate * (now - means[j]);
        forecast = means[j] + trust * PRESENT_SHARE * (now - means[j]);
      }
      next.offer(j, forecast);
      present[j] = Double.NaN;
    }
    for (int j = 0; j < present.length; j++) {
      if (present[j] > 0 && coverage[j] > 0) {
        trials.offer(j, present[j]);
      }
    }
    for (int k = 0; k < trials.size; k++) {
      int j = trials.indices[k];
      double now = overOverlap(trials.values[k], coverage[i], coverage[j]);
      double start = Math.min(now, lastSure) - TRIAL_HANDICAP;
      means[j] = start + Math.max(rates[i], rates[j]) * (now - start);
      next.offer(j, means[j] + PRESENT_SHARE * (now - means[j]));
    }
    known.resize(next.size);
    for (int k = 0; k < next.size; k++) {
      known.sensors[k] = sensors.get(next.indices[k]);
      known.correlations[k] = (float) next.values[k];
      known.means[k] = (float) means[next.indices[k]];
    }
  }

  /** Undoes what the steps that only one of two rows has take off their correlation. */
  private static double overOverlap(double correlation, double coverage, double other) {
    return Math.min(1, correlation * Math.sqrt(Math.max(coverage / other, other / coverage)));
  }

  /** Forgets the past of a sensor whose relations have changed. */
  public void forget(Sensor sensor) {
    of(sensor).since = window.newest();
  }

  /** The largest few values offered, in descending order. */
  private static final class Ranking {
    final int[] indices;
    final double[] values;
    int size;

    Ranking(int capacity) {
      indices = new int[capacity];
      values = new double[capacity];
      Arrays.fill(values, Double.NEGATIVE_INFINITY);
    }

    int capacity() {
      return values.length;
    }

    void offer(int index, double value) {
      if (values.length == 0 || !(value > values[values.length - 1])) {
        return;
      }
      size = Math.min(size + 1, values.length);
      int k = size - 1;
      for (; k > 0 && values[k - 1] < value; k--) {
        indices[k] = indices[k - 1];
        values[k] = values[k - 1];
      }
      indices[k] = index;
      values[k] = value;
    }
  }
}
