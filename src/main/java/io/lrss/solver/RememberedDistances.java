package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import io.lrss.linalg.Quantiles;
import java.util.Arrays;

/**
 * The graph step's costs in a solve with a memory. Only remembered pairs may have an edge, so a
 * step costs O(N M). A pair's cost is q (Z + S), where Z is the squared distance between its rows
 * of weighted changes, and S that of the steps before the window.
 *
 * <p>The graph step's vertices are the rows that have such a pair. That may include one that is
 * constant in this window, such as a dry rain gauge, and then the memory speaks for the window too.
 */
final class RememberedDistances implements PairDistances {
  /** Chance explains a correlation of up to this over the root of the number of steps. */
  private static final double CHANCE = 4.2;

  /** A correlation that counts however few the steps. */
  private static final double SURE_CORRELATION = 0.6;

  /**
   * With the paper's 1, every sensor gets nearly the same weighted degree, and so one that is the
   * best match of many is dropped by most of them.
   */
  private static final double DEGREE_WEIGHT = 0.4;

  /** How far beyond the last of the wanted pairs a sensor's best may lie, before it is drawn in. */
  private static final double LOOSE_REACH = 1.15;

  private final Kernels kernels;
  private final Window window;
  private final ChangeWeights weights;

  /** The pairs by vertex, each with its remembered distance. */
  private final Pairs all = new Pairs();

  private int[] rows = new int[0];
  private int[] nodes = new int[0];

  /** For each vertex, q of a pair whose other end is no looser. */
  private double[] discounts = new double[0];

  private double[] norms = new double[0];
  private double[] distances = new double[0];
  private double pastWindows;
  private int wanted;
  private boolean discounted;

  RememberedDistances(Kernels kernels, Window window, ChangeWeights weights) {
    this.kernels = kernels;
    this.window = window;
    this.weights = weights;
  }

  /** Chooses the pairs for a solve. If {@code scaled}, each must be related by more than chance. */
  void prepare(Memory memory, SolverSettings settings, boolean scaled) {
    int limit = settings.memory().orElse(0);
    pastWindows = (double) Math.min(limit, memory.clock().past()) / window.steps();
    double[] least = new double[memory.ages().length];
    for (int i = 0; i < least.length; i++) {
      double chance = CHANCE / Math.sqrt(window.steps() + 2.0 * memory.past(i, limit));
      boolean away = !window.hasReading(i) && settings.isFitted(i);
      least[i] = away ? Double.NaN : scaled ? Math.min(SURE_CORRELATION, chance) : -2;
    }
    Graph known = memory.pairs().distances();
    int[] vertices = new int[least.length];
    all.size = 0;
    for (int e = 0; e < known.edges(); e++) {
      int i = known.source(e);
      int j = known.target(e);
      double correlation = memory.pairs().correlations().weight(e);
      if (correlation >= least[i] && correlation >= least[j] && settings.mayJoin(i, j)) {
        all.add(i, j, known.weight(e));
        vertices[i] = 1;
        vertices[j] = 1;
      }
    }
    number(vertices);
    wanted = edgesFor(settings.degree());
  }

  /** Numbers the marked rows as vertices, and puts the pairs in their terms. */
  private void number(int[] vertices) {
    int[] nodeOfRow = window.nodeOfSensor();
    rows = new int[Arrays.stream(vertices).sum()];
    nodes = new int[rows.length];
    for (int row = 0, count = 0; row < vertices.length; row++) {
      if (vertices[row] > 0) {
        rows[count] = row;
        nodes[count] = nodeOfRow[row];
        vertices[row] = count++;
      }
    }
    for (int k = 0; k < all.size; k++) {
      all.first[k] = vertices[all.first[k]];
      all.second[k] = vertices[all.second[k]];
    }
    norms = new double[rows.length];
    distances = distances.length < all.size ? new double[2 * all.size] : distances;
  }

  /**
   * A tight group would take all the weight, and leave none for a sensor that follows it loosely.
   * So the costs of such a sensor are scaled down, until its best pair is among the wanted closest.
   */
  private void discountLoose() {
    double reach = LOOSE_REACH * Quantiles.smallest(Arrays.copyOf(distances, all.size), wanted - 1);
    Arrays.fill(discounts, 0);
    for (int k = 0; k < all.size; k++) {
      double needed = distances[k] > reach ? reach / distances[k] : 1;
      discounts[all.first[k]] = needed > discounts[all.first[k]] ? needed : discounts[all.first[k]];
      discounts[all.second[k]] =
          needed > discounts[all.second[k]] ? needed : discounts[all.second[k]];
    }
    for (int k = 0; k < all.size; k++) {
      distances[k] *= discount(all.first[k], all.second[k]);
    }
  }

  /** Has the next {@link #ofRows} choose q, which is then held. */
  void reweigh() {
    discounts = new double[rows.length];
    Arrays.fill(discounts, 1);
    discounted = false;
  }

  /** Measures every pair on these changes, which are clipped. */
  void ofRows(Matrix changes) {
    measureNorms(changes);
    for (int k = 0; k < all.size; k++) {
      distances[k] = cost(changes, k);
    }
    if (!discounted && wanted > 0) {
      discountLoose();
      discounted = true;
    }
  }

  @Override
  public void remeasure(Matrix changes, Pairs pairs) {
    measureNorms(changes);
    for (int p = 0, k = 0; p < pairs.size; p++, k++) {
      while (all.first[k] != pairs.first[p] || all.second[k] != pairs.second[p]) {
        k++;
      }
      pairs.distance[p] = cost(changes, k);
    }
  }

  private void measureNorms(Matrix changes) {
    for (int i = 0; i < nodes.length; i++) {
      norms[i] = nodes[i] < 0 ? 0 : product(changes, i, i) + weights.shortfall(nodes[i]);
    }
  }

  private double product(Matrix changes, int i, int j) {
    double[] cells = changes.data();
    int stride = changes.stride();
    return weights.factors()[nodes[i]]
        * weights.factors()[nodes[j]]
        * kernels.dot(cells, nodes[i] * stride, cells, nodes[j] * stride, stride);
  }

  private double cost(Matrix changes, int pair) {
    int i = all.first[pair];
    int j = all.second[pair];
    double remembered = weights.typical() * all.distance[pair];
    double present =
        nodes[i] < 0 || nodes[j] < 0
            ? remembered
            : norms[i] + norms[j] - 2 * product(changes, i, j);
    return discount(i, j)
        * ((present > 0 ? present : 0) + pastWindows * remembered + TIE_BREAK * scale() * (j - i));
  }

  private double discount(int i, int j) {
    return discounts[i] < discounts[j] ? discounts[i] : discounts[j];
  }

  @Override
  public double degreeWeight() {
    return DEGREE_WEIGHT;
  }

  @Override
  public double scale() {
    return weights.typical() * (1 + pastWindows);
  }

  /** If every pair had to have an edge, the weights would be all alike. */
  @Override
  public int edgesFor(double degree) {
    return Math.min(GraphStep.edgesFor(rows.length, degree), all.size - all.size / 10);
  }

  @Override
  public double within(double[] u, double sharpness, double margin, Pairs out) {
    out.size = 0;
    for (int k = 0; k < all.size; k++) {
      if (u[all.first[k]] + u[all.second[k]] - sharpness * distances[k] > -margin) {
        out.add(all.first[k], all.second[k], distances[k]);
      }
    }
    return margin;
  }

  @Override
  public void nearest(int count, Pairs out) {
    within(new double[rows.length], 0, 1, out);
  }

  /**
   * A dual vector by vertex, from one by row. A row that had no part starts from the lowest entry.
   */
  double[] dualFrom(double[] byRow) {
    double lowest = Double.POSITIVE_INFINITY;
    for (double entry : byRow) {
      lowest = entry < lowest ? entry : lowest;
    }
    double[] dual = new double[rows.length];
    for (int i = 0; i < dual.length; i++) {
      dual[i] =
          Double.isNaN(byRow[rows[i]]) ? (Double.isFinite(lowest) ? lowest : 0) : byRow[rows[i]];
    }
    return dual;
  }

  /** A dual vector by row, from one by vertex. */
  double[] dualByRow(double[] dual) {
    double[] byRow = new double[window.centres().length];
    Arrays.fill(byRow, Double.NaN);
    for (int i = 0; i < dual.length; i++) {
      byRow[rows[i]] = dual[i];
    }
    return byRow;
  }

  /** The row of each vertex. */
  int[] rows() {
    return rows;
  }

  /** What a graph on the vertices means for the signal: its edges between nodes, times q. */
  Graph onNodes(Graph graph) {
    int[] sources = new int[graph.edges()];
    int[] targets = new int[graph.edges()];
    double[] pulls = new double[graph.edges()];
    int edges = 0;
    for (int e = 0; e < graph.edges(); e++) {
      sources[edges] = nodes[graph.source(e)];
      targets[edges] = nodes[graph.target(e)];
      pulls[edges] = graph.weight(e) * discount(graph.source(e), graph.target(e));
      edges += sources[edges] >= 0 && targets[edges] >= 0 ? 1 : 0;
    }
    return new Graph(window.nodes(), sources, targets, pulls).first(edges);
  }
}
