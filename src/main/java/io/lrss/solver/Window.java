package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;

/**
 * The readings of one solve in the solver's terms: only the sensors that take part, as nodes, each
 * less its centre and divided by its scale.
 */
final class Window {
  /** Larger values would overflow a sum, and count as missing. */
  private static final double MAX_READING = 1e300;

  /** A sensor that varies by less than this share of its level is constant up to rounding. */
  private static final double MIN_RELATIVE_RANGE = 1e-13;

  private final Kernels kernels;
  private final double[] summary = new double[3];
  private final Matrix y = new Matrix();
  private double[] raw = new double[0];
  private int[] missing = new int[0];
  private int missingCount;
  private int[] breaks = new int[0];
  private int[] sensorOfNode = new int[0];
  private int[] observed = new int[0];
  private double[] centre = new double[0];
  private double[] spread = new double[0];
  private double[] range = new double[0];
  private double[] scales = new double[0];
  private boolean plain;
  private boolean shared;
  private double sharedCentre;
  private int nodes;
  private int steps;

  Window(Kernels kernels) {
    this.kernels = kernels;
  }

  /**
   * Takes in readings. Unless plain, centres each sensor and leaves constant ones out. With a
   * memory, a row without a reading keeps the place of a sensor that is away, and its centre is
   * NaN.
   */
  void read(DMatrixRMaj readings, BitSet holes, SolverSettings settings) {
    plain = settings.plain();
    shared = false;
    int sensors = readings.numRows;
    steps = readings.numCols;
    raw = readings.data;
    breaks =
        holes.isEmpty() ? new int[0] : holes.stream().filter(t -> t > 0 && t < steps).toArray();
    centre = new double[sensors];
    spread = new double[sensors];
    if (range.length < sensors) {
      sensorOfNode = new int[sensors];
      observed = new int[sensors];
      range = new double[sensors];
    }
    nodes = 0;
    for (int i = 0; i < sensors; i++) {
      measure(i, settings.isFitted(i));
      if (!hasReading(i) && !settings.remembers()) {
        throw new IllegalArgumentException("row " + i + " has no reading");
      }
    }
  }

  private void measure(int sensor, boolean fitted) {
    kernels.summarise(raw, sensor * steps, steps, summary);
    int count = steps;
    if (Double.isNaN(summary[0]) || !isReading(summary[1]) || !isReading(summary[2])) {
      double[] present = new double[steps];
      count = 0;
      for (int k = sensor * steps, end = k + steps; k < end; k++) {
        present[count] = raw[k];
        count += isReading(raw[k]) ? 1 : 0;
      }
      kernels.summarise(present, 0, count, summary);
    }
    double sum = summary[0];
    double low = summary[1];
    double high = summary[2];
    if (count == 0 && !plain) {
      centre[sensor] = Double.NaN;
      return;
    }
    double size = count == 0 ? 0 : Math.max(Math.abs(low), Math.abs(high));
    boolean varies = high - low > MIN_RELATIVE_RANGE * size + 1 / MAX_READING;
    spread[sensor] = varies ? high - low : 0;
    if (plain || (varies && fitted)) {
      centre[sensor] = plain ? 0 : sum / count;
      range[nodes] = plain ? size : high - low;
      observed[nodes] = count;
      sensorOfNode[nodes++] = sensor;
    } else {
      centre[sensor] = varies ? sum / count : low;
    }
  }

  /** Chooses between one centre for all nodes, the mean of theirs, and each node's own. */
  void shareCentre(boolean share) {
    shared = share;
    sharedCentre = 0;
    for (int node = 0; node < nodes; node++) {
      sharedCentre += centre[sensorOfNode[node]] / nodes;
    }
  }

  /** What is taken off a node's readings. */
  double centre(int node) {
    return shared ? sharedCentre : centre[sensorOfNode[node]];
  }

  /** How far a node's own centre is from the shared one at most, in its scale. */
  double centreSpread(double[] scale) {
    double farthest = 0;
    for (int node = 0; node < nodes; node++) {
      farthest =
          Math.max(farthest, Math.abs(centre[sensorOfNode[node]] - sharedCentre) / scale[node]);
    }
    return farthest;
  }

  /** Whether each node is centred on its own mean. */
  boolean centredByRow() {
    return !plain && !shared;
  }

  /** Fills {@link #y()} for one scale per node. Missing cells are zero until someone fills them. */
  void standardise(double[] scale) {
    double[] cells = y.zero(nodes, steps).data();
    scales = scale;
    missingCount = 0;
    for (int node = 0; node < nodes; node++) {
      int from = sensorOfNode[node] * steps;
      int to = node * y.stride();
      double shift = centre(node);
      double factor = 1 / scale[node];
      if (observed[node] == steps) {
        for (int t = 0; t < steps; t++) {
          cells[to + t] = (raw[from + t] - shift) * factor;
        }
        continue;
      }
      if (missing.length < missingCount + steps) {
        missing = Arrays.copyOf(missing, 2 * (missingCount + steps));
      }
      for (int t = 0; t < steps; t++) {
        if (isReading(raw[from + t])) {
          cells[to + t] = (raw[from + t] - shift) * factor;
        } else {
          missing[missingCount++] = to + t;
        }
      }
    }
  }

  /** Copies the missing cells from a signal, which takes them out of the fidelity and its slope. */
  void fillFrom(Matrix signal) {
    for (int k = 0; k < missingCount; k++) {
      y.data()[missing[k]] = signal.data()[missing[k]];
    }
  }

  /**
   * Centres each node that has gaps on the mean of its whole row, with the gaps taken from a
   * signal, which moves along. The mean of its readings alone would be that of another time.
   */
  void recentre(Matrix signal) {
    if (!centredByRow()) {
      return;
    }
    fillFrom(signal);
    for (int node = 0; node < nodes; node++) {
      if (observed[node] < steps) {
        int at = node * y.stride();
        double offset = 0;
        for (int k = at; k < at + steps; k++) {
          offset += y.data()[k];
        }
        offset /= steps;
        for (int k = at; k < at + steps; k++) {
          y.data()[k] -= offset;
          signal.data()[k] -= offset;
        }
        centre[sensorOfNode[node]] += offset * scales[node];
      }
    }
  }

  /** Zeroes the missing cells of a matrix of this shape. */
  void mask(Matrix x) {
    for (int k = 0; k < missingCount; k++) {
      x.data()[missing[k]] = 0;
    }
  }

  /** Fills the missing cells by straight lines between each sensor's readings. */
  void interpolate() {
    double[] cells = y.data();
    for (int k = 0; k < missingCount; ) {
      int first = missing[k];
      int rowStart = first - first % y.stride();
      int last = first;
      for (k++; k < missingCount && missing[k] == last + 1 && last + 1 < rowStart + steps; k++) {
        last++;
      }
      boolean open = last + 1 == rowStart + steps;
      double before = first > rowStart ? cells[first - 1] : open ? 0 : cells[last + 1];
      double after = open ? before : cells[last + 1];
      for (int cell = first; cell <= last; cell++) {
        cells[cell] = before + (after - before) * (cell - first + 1) / (last - first + 2);
      }
    }
  }

  /** A new array: each node's lag-1 autocorrelation. */
  double[] autocorrelations() {
    DMatrixRMaj readings = DMatrixRMaj.wrap(centre.length, steps, raw);
    double[] result = new double[nodes];
    Arrays.setAll(result, node -> Correlation.autocorrelation(readings, sensorOfNode[node]));
    return result;
  }

  static boolean isReading(double value) {
    return Math.abs(value) <= MAX_READING;
  }

  /** Whether a cell is missing, after {@link #standardise}. */
  boolean hasGaps() {
    return missingCount > 0;
  }

  /** The number of missing cells, after {@link #standardise}. */
  int gaps() {
    return missingCount;
  }

  /** Where a missing cell lies in the data of {@link #y()}. */
  int gap(int index) {
    return missing[index];
  }

  boolean isObserved(int node, int step) {
    return isReading(raw[sensorOfNode[node] * steps + step]);
  }

  /** Nodes by steps. */
  Matrix y() {
    return y;
  }

  int nodes() {
    return nodes;
  }

  int steps() {
    return steps;
  }

  /** Whether a step has one right before it. */
  boolean follows(int step) {
    return step > 0 && Arrays.binarySearch(breaks, step) < 0;
  }

  /** The steps, after the first, that follow a hole. */
  int[] breaks() {
    return breaks;
  }

  /** A new array: each node's row in the readings. */
  int[] sensorOfNode() {
    return Arrays.copyOf(sensorOfNode, nodes);
  }

  /** A new array: each row's node, or -1. */
  int[] nodeOfSensor() {
    int[] nodeOfSensor = new int[centre.length];
    Arrays.fill(nodeOfSensor, -1);
    for (int node = 0; node < nodes; node++) {
      nodeOfSensor[sensorOfNode[node]] = node;
    }
    return nodeOfSensor;
  }

  /**
   * Writes a row's readings about their mean, with NaN where missing or constant.
   *
   * @param unit what they are divided by; their range, if 0 or far too small for them
   */
  void copyScaled(int sensor, double unit, double[] out) {
    double factor =
        spread[sensor] == 0
            ? Double.NaN
            : 1 / (1e6 * unit > spread[sensor] ? unit : spread[sensor]);
    for (int t = 0; t < steps; t++) {
      double value = raw[sensor * steps + t];
      out[t] = isReading(value) ? (value - centre[sensor]) * factor : Double.NaN;
    }
  }

  boolean hasReading(int sensor) {
    return !Double.isNaN(centre[sensor]);
  }

  /**
   * The centre of every sensor, which is all there is to a constant one. Each solve has its own
   * array.
   */
  double[] centres() {
    return centre;
  }

  /** A new array: the centre of each node. */
  double[] nodeCentres() {
    double[] centres = new double[nodes];
    Arrays.setAll(centres, this::centre);
    return centres;
  }

  /** A new array: each node's highest reading less its lowest, or when plain the largest size. */
  double[] ranges() {
    return Arrays.copyOf(range, nodes);
  }

  /** The number of a node's cells that have a reading. */
  int observed(int node) {
    return observed[node];
  }
}
