package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves a {@link Memory} towards the distances of the present window, and chooses the pairs that it
 * keeps. Each sensor's last few places go to whoever is closest in this window, on trial. This is
 * the only part of a solve with a memory that looks at all pairs, a strip of rows at a time.
 */
final class MemoryUpdate {
  private static final int UPDATES_PER_WINDOW = 10;

  /** An update costs N² M, so a large network waits a step for each so many sensors. */
  private static final int SENSORS_PER_STEP = 40;

  private static final int MIN_PLACES = 12;
  private static final int TRIAL_PLACES = 4;

  /** How far beyond the last sure place a pair on trial starts, since it was picked by luck too. */
  private static final double TRIAL_HANDICAP = 0.1;

  private static final int STRIP_ROWS = 32;

  private final Kernels kernels;
  private final Window window;
  private final SlowChanges changes;
  private final SlowChanges readings;
  private final Matrix transposed = new Matrix();
  private final Matrix rows = new Matrix();
  private final Matrix strip = new Matrix();

  /** Of the update under way, by row: the weight of the present window. */
  private double[] rates = new double[0];

  /**
   * By row, the distance within which all its pairs are remembered, and that pair's correlation.
   */
  private double[] horizons = new double[0];

  private double[] floors = new double[0];

  /** By row, minus half its squared norm: added to a product, this gives the order of nearness. */
  private double[] offsets = new double[0];

  /** By row, the latest row that was found to have it as a pair. */
  private int[] knownTo = new int[0];

  /** The greatest coverage of a row. */
  private double fullest;

  MemoryUpdate(Kernels kernels, Window window) {
    this.kernels = kernels;
    this.window = window;
    this.changes = new SlowChanges(kernels, window);
    this.readings = new SlowChanges(kernels, window);
  }

  /** Whether enough of the window is new. */
  boolean isDue(Memory memory) {
    int steps = window.steps();
    int interval =
        Math.max(
            steps / UPDATES_PER_WINDOW, Math.min(window.nodes() / SENSORS_PER_STEP, steps / 2));
    return memory.clock().unmeasured() >= Math.max(1, interval);
  }

  /** Whether a node has never been measured, and so could have no edge. */
  boolean lacksANode(Memory memory) {
    return Arrays.stream(window.sensorOfNode()).anyMatch(row -> memory.ages()[row] == 0);
  }

  /** The memory once it has taken in a standardised signal. */
  Memory apply(Memory memory, Matrix signal, SolverSettings settings, Tuning tuning) {
    changes.ofSignal(signal, tuning);
    readings.ofReadings();
    transposed.transposeOf(changes.rows());
    int size = memory.ages().length;
    int places = (int) Math.min(size, Math.max(MIN_PLACES, 2 * settings.degree()));
    RememberedPairs pairs = memory.pairs();
    Adjacency known = new Adjacency(pairs.distances());
    int[] ages = measureRows(memory, settings, known, places);
    PairList kept = new PairList(size);
    Ranking closest = new Ranking(places + TRIAL_PLACES);
    double[] correlations = new double[size];
    prepareScan();
    for (int i = 0; i < size; i++) {
      multiplyStrip(i);
      closest.clear();
      for (int k = known.start(i); k < known.start(i + 1); k++) {
        int j = known.other(k);
        correlations[j] = pairs.correlations().weight(known.edge(k));
        if (settings.mayJoin(i, j)) {
          closest.offer(j, moved(i, j, pairs.distances().weight(known.edge(k)), present(i, j)));
        }
        knownTo[j] = i;
      }
      Ranking trials = new Ranking(Math.max(TRIAL_PLACES, places + TRIAL_PLACES - closest.size));
      if (isMeasured(i)) {
        // Ties go to the rows that follow, or identical sensors would all pick the same few.
        scan(i, i + 1, size, settings, trials);
        scan(i, 0, i, settings, trials);
      }
      for (int k = 0; k < trials.size; k++) {
        int j = trials.indices[k];
        double present = present(i, j);
        double start = Math.max(present, Math.max(horizons[i], horizons[j])) + TRIAL_HANDICAP;
        closest.offer(j, moved(i, j, start, present));
        correlations[j] =
            Math.min(readings.correlation(i, j), Math.min(floors[i], floors[j]))
                - TRIAL_HANDICAP / 2;
      }
      for (int k = 0; k < closest.size; k++) {
        int j = closest.indices[k];
        double now = isMeasured(i) && isMeasured(j) ? readings.correlation(i, j) : Double.NaN;
        kept.add(i, j, closest.values[k], moved(i, j, correlations[j], now));
      }
    }
    Memory.Clock clock = new Memory.Clock(window.steps(), memory.clock().past(), 0);
    return new Memory(kept.sorted(), ages, memory.dual(), memory.sharpness(), clock);
  }

  /** Sets what is kept by row, and returns the new ages. */
  private int[] measureRows(Memory memory, SolverSettings settings, Adjacency known, int places) {
    int[] ages = memory.ages().clone();
    int elapsed = Math.max(1, Math.min(memory.clock().unmeasured(), window.steps()));
    int[] nodes = window.nodeOfSensor();
    rates = new double[ages.length];
    horizons = new double[ages.length];
    floors = new double[ages.length];
    Ranking sure = new Ranking(places);
    for (int i = 0; i < ages.length; i++) {
      rates[i] = (double) elapsed / Math.max(elapsed, memory.past(i, settings.memory().orElse(0)));
      if (ages[i] == 0 && nodes[i] >= 0) {
        ages[i] = window.observed(nodes[i]);
      } else if (isMeasured(i)) {
        ages[i] = Memory.sum(ages[i], elapsed);
      }
      sure.clear();
      for (int k = known.start(i); k < known.start(i + 1); k++) {
        sure.offer(known.edge(k), memory.pairs().distances().weight(known.edge(k)));
      }
      horizons[i] = sure.size < places ? 0 : sure.values[places - 1];
      floors[i] =
          sure.size < places ? 1 : memory.pairs().correlations().weight(sure.indices[places - 1]);
    }
    return ages;
  }

  private boolean isMeasured(int row) {
    return changes.coverage(row) > 0 && readings.coverage(row) > 0;
  }

  private void prepareScan() {
    offsets = new double[rates.length];
    knownTo = new int[rates.length];
    Arrays.fill(knownTo, -1);
    fullest = IntStream.range(0, rates.length).mapToDouble(changes::coverage).max().orElse(1);
    Arrays.setAll(offsets, j -> isMeasured(j) ? -changes.norm(j) / 2 : Double.NEGATIVE_INFINITY);
  }

  /** Has the strip hold a row's products with all others. Rows must come in order. */
  private void multiplyStrip(int row) {
    if (row % STRIP_ROWS == 0) {
      Matrix all = changes.rows();
      rows.resize(Math.min(STRIP_ROWS, all.rows() - row), all.cols());
      System.arraycopy(all.data(), row * all.stride(), rows.data(), 0, rows.length());
      for (int k = 0; k < rows.rows(); k++) {
        kernels.scaleRow(rows, k, gain(row + k));
      }
      kernels.multiply(rows, transposed, strip);
    }
  }

  /** What a row's products are multiplied by, to make up for its gaps. */
  private double gain(int row) {
    return isMeasured(row) ? Math.sqrt(fullest / changes.coverage(row)) : 0;
  }

  /** Ranks those of a range of rows that are no pair of this one yet, nearest first. */
  private void scan(int row, int from, int to, SolverSettings settings, Ranking out) {
    double[] products = strip.data();
    int at = row % STRIP_ROWS * strip.stride();
    for (int j = kernels.firstAbove(products, at, offsets, -out.bound(), from, to);
        j < to;
        j = kernels.firstAbove(products, at, offsets, -out.bound(), j + 1, to)) {
      if (knownTo[j] != row && settings.mayJoin(row, j)) {
        out.offer(j, -(products[at + j] + offsets[j]));
      }
    }
  }

  /** The distance in this window from a row of the strip to another, or NaN. */
  private double present(int row, int other) {
    return isMeasured(row) && isMeasured(other)
        ? changes.distance(row, other, strip.get(row % STRIP_ROWS, other) / gain(row))
        : Double.NaN;
  }

  /** A running mean after this window. A pair is as young as the younger of its sensors. */
  private double moved(int i, int j, double mean, double present) {
    if (Double.isNaN(present)) {
      return mean;
    }
    double rate = Math.max(rates[i], rates[j]);
    double trust = rate < 1 ? Math.min(changes.coverage(i), changes.coverage(j)) : 1;
    return mean + trust * rate * (present - mean);
  }

  /** The pairs of each node, in runs. */
  private static final class Adjacency {
    private final int[] starts;
    private final int[] others;
    private final int[] edges;

    Adjacency(Graph graph) {
      starts = new int[graph.nodes() + 2];
      others = new int[2 * graph.edges()];
      edges = new int[others.length];
      for (int e = 0; e < graph.edges(); e++) {
        starts[graph.source(e) + 2]++;
        starts[graph.target(e) + 2]++;
      }
      for (int i = 2; i < starts.length; i++) {
        starts[i] += starts[i - 1];
      }
      for (int e = 0; e < graph.edges(); e++) {
        add(graph.source(e), graph.target(e), e);
        add(graph.target(e), graph.source(e), e);
      }
    }

    private void add(int i, int j, int edge) {
      others[starts[i + 1]] = j;
      edges[starts[i + 1]++] = edge;
    }

    int start(int node) {
      return starts[node];
    }

    int other(int place) {
      return others[place];
    }

    int edge(int place) {
      return edges[place];
    }
  }

  /** The least few values offered, in ascending order. NaN is passed over. */
  private static final class Ranking {
    final int[] indices;
    final double[] values;
    int size;

    Ranking(int capacity) {
      indices = new int[capacity];
      values = new double[capacity];
      clear();
    }

    void clear() {
      size = 0;
      Arrays.fill(values, Double.POSITIVE_INFINITY);
    }

    /** What a value must be under, to get a place. */
    double bound() {
      return values[values.length - 1];
    }

    void offer(int index, double value) {
      if (value < bound()) {
        size = Math.min(size + 1, values.length);
        int k = size - 1;
        for (; k > 0 && values[k - 1] > value; k--) {
          indices[k] = indices[k - 1];
          values[k] = values[k - 1];
        }
        indices[k] = index;
        values[k] = value;
      }
    }
  }
}
