package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;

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
  private final Matrix transposed = new Matrix();
  private final Matrix rows = new Matrix();
  private final Matrix strip = new Matrix();

  /** Of the update under way, by row: the node or -1, and the present window's weight. */
  private int[] nodes = new int[0];

  private double[] rates = new double[0];

  /** The distance within which all of a row's pairs are remembered. */
  private double[] horizons = new double[0];

  MemoryUpdate(Kernels kernels, Window window) {
    this.kernels = kernels;
    this.window = window;
    this.changes = new SlowChanges(kernels, window);
  }

  /** Whether enough of the window is new. */
  boolean isDue(Memory memory) {
    int steps = window.steps();
    int interval =
        Math.max(
            steps / UPDATES_PER_WINDOW, Math.min(window.nodes() / SENSORS_PER_STEP, steps / 2));
    return memory.clock().unmeasured() >= Math.max(1, interval);
  }

  /** The memory once it has taken in a standardised signal. */
  Memory apply(Memory memory, Matrix signal, SolverSettings settings, Tuning tuning) {
    changes.measure(signal, tuning);
    transposed.transposeOf(changes.rows());
    int size = memory.ages().length;
    int places = (int) Math.min(size, Math.max(MIN_PLACES, 2 * settings.degree()));
    Adjacency known = new Adjacency(memory.distances());
    int[] ages = measureRows(memory, settings, known, places);
    PairList kept = new PairList(size);
    Ranking closest = new Ranking(places + TRIAL_PLACES);
    double[] present = new double[size];
    for (int i = 0; i < size; i++) {
      measurePresent(i, settings, present);
      closest.clear();
      for (int k = known.start(i); k < known.start(i + 1); k++) {
        int j = known.other(k);
        if (settings.mayJoin(i, j)) {
          closest.offer(j, moved(i, j, known.weight(k), present[j]));
        }
        present[j] = Double.NaN;
      }
      Ranking trials = new Ranking(Math.max(TRIAL_PLACES, places + TRIAL_PLACES - closest.size));
      for (int j = 0; j < size; j++) {
        trials.offer(j, present[j]);
      }
      for (int k = 0; k < trials.size; k++) {
        int j = trials.indices[k];
        double start = Math.max(present[j], Math.max(horizons[i], horizons[j])) + TRIAL_HANDICAP;
        closest.offer(j, moved(i, j, start, present[j]));
      }
      for (int k = 0; k < closest.size; k++) {
        kept.add(i, closest.indices[k], closest.values[k]);
      }
    }
    Memory.Clock clock = new Memory.Clock(window.steps(), memory.clock().past(), 0);
    return new Memory(kept.graph(), ages, memory.dual(), memory.sharpness(), clock);
  }

  /** Sets what is kept by row, and returns the new ages. */
  private int[] measureRows(Memory memory, SolverSettings settings, Adjacency known, int places) {
    int[] ages = memory.ages().clone();
    int elapsed = Math.max(1, Math.min(memory.clock().unmeasured(), window.steps()));
    nodes = window.nodeOfSensor();
    rates = new double[ages.length];
    horizons = new double[ages.length];
    Ranking sure = new Ranking(places);
    for (int i = 0; i < ages.length; i++) {
      rates[i] = (double) elapsed / Math.max(elapsed, memory.past(i, settings.memory().orElse(0)));
      if (isMeasured(i)) {
        ages[i] = ages[i] == 0 ? window.observed(nodes[i]) : Memory.sum(ages[i], elapsed);
      }
      sure.clear();
      for (int k = known.start(i); k < known.start(i + 1); k++) {
        sure.offer(k, known.weight(k));
      }
      horizons[i] = sure.size < places ? 0 : sure.values[places - 1];
    }
    return ages;
  }

  private boolean isMeasured(int row) {
    return nodes[row] >= 0 && changes.coverage(nodes[row]) > 0;
  }

  /** A row's distance to each other in this window, or NaN. Rows must come in order. */
  private void measurePresent(int row, SolverSettings settings, double[] out) {
    int node = nodes[row];
    if (node >= 0 && node % STRIP_ROWS == 0) {
      Matrix all = changes.rows();
      rows.resize(Math.min(STRIP_ROWS, all.rows() - node), all.cols());
      System.arraycopy(all.data(), node * all.stride(), rows.data(), 0, rows.length());
      kernels.multiply(rows, transposed, strip);
    }
    Arrays.fill(out, Double.NaN);
    if (isMeasured(row)) {
      for (int j = 0; j < out.length; j++) {
        if (j != row && isMeasured(j) && settings.mayJoin(row, j)) {
          out[j] = changes.distance(node, nodes[j], strip.get(node % STRIP_ROWS, nodes[j]));
        }
      }
    }
  }

  /** A running mean after this window. A pair is as young as the younger of its sensors. */
  private double moved(int i, int j, double mean, double present) {
    if (Double.isNaN(present)) {
      return mean;
    }
    double rate = Math.max(rates[i], rates[j]);
    double trust = rate < 1 ? Math.min(changes.coverage(nodes[i]), changes.coverage(nodes[j])) : 1;
    return mean + trust * rate * (present - mean);
  }

  /** The pairs of each node, in runs. */
  private static final class Adjacency {
    private final int[] starts;
    private final int[] others;
    private final double[] weights;

    Adjacency(Graph graph) {
      starts = new int[graph.nodes() + 2];
      others = new int[2 * graph.edges()];
      weights = new double[others.length];
      for (int e = 0; e < graph.edges(); e++) {
        starts[graph.source(e) + 2]++;
        starts[graph.target(e) + 2]++;
      }
      for (int i = 2; i < starts.length; i++) {
        starts[i] += starts[i - 1];
      }
      for (int e = 0; e < graph.edges(); e++) {
        add(graph.source(e), graph.target(e), graph.weight(e));
        add(graph.target(e), graph.source(e), graph.weight(e));
      }
    }

    private void add(int i, int j, double weight) {
      others[starts[i + 1]] = j;
      weights[starts[i + 1]++] = weight;
    }

    int start(int node) {
      return starts[node];
    }

    int other(int place) {
      return others[place];
    }

    double weight(int place) {
      return weights[place];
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

    void offer(int index, double value) {
      if (value < values[values.length - 1]) {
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
