package io.lrss.solver;

import io.lrss.linalg.Matrix;

/**
 * Minimises alpha tr(D(X)' L D(X)) + beta |L|² over the Laplacians of trace N. Only pairs near
 * having an edge go to {@link GraphDual}; all pairs are scanned again until none that was left out
 * could have a weight, so the answer is exact.
 */
final class GraphStep {
  /** Bounds on sharpness times a typical distance, within which the weights stay computable. */
  private static final double MIN_SHARPNESS = 1e-9;

  private static final double MAX_SHARPNESS = 1e10;
  private static final int MAX_SCANS = 50;
  private static final int MAX_SEARCH_ROUNDS = 40;

  private PairDistances distances;
  private final GraphDual newton = new GraphDual();
  private final Pairs pairs = new Pairs();
  private double[] dual = new double[0];
  private double[] scanned = dual;
  private double[] before = dual;
  private double sharpness;
  private double accuracy;
  private double margin;
  private boolean seeded;

  GraphStep(PairDistances distances) {
    this.distances = distances;
  }

  /** Takes the costs of the next problems from here. */
  void use(PairDistances costs) {
    distances = costs;
    newton.setDegreeWeight(costs.degreeWeight());
  }

  /** Starts a problem from nothing. The accuracy is the largest error allowed in a degree. */
  void start(int nodes, double wantedAccuracy) {
    resume(new double[nodes], 0, 1, wantedAccuracy);
    seeded = false;
  }

  /** Starts a problem from a dual vector, which this takes over, that gave so many edges. */
  void resume(double[] startDual, int edges, double startSharpness, double wantedAccuracy) {
    dual = startDual;
    scanned = new double[dual.length];
    sharpness = startSharpness;
    accuracy = wantedAccuracy;
    margin = marginFor(edges);
    seeded = true;
  }

  void setAccuracy(double value) {
    accuracy = value;
  }

  void setSharpness(double value) {
    sharpness = value;
  }

  /** The number of edges that a mean degree asks for. Some pairs stay apart, or all look alike. */
  static int edgesFor(int nodes, double degree) {
    return (int) Math.max(1, Math.round(nodes * Math.min(degree, 0.75 * (nodes - 1)) / 2));
  }

  /** Alpha / (4 beta): the larger, the fewer edges. */
  double sharpness() {
    return bounded();
  }

  double[] dual() {
    return dual;
  }

  /** Solves for the present distances and sharpness. */
  void solve() {
    if (!seeded) {
      seed(8);
      newton.minimise(pairs, bounded(), dual, accuracy);
    }
    for (int scans = 0; scans < MAX_SCANS; scans++) {
      double listed = distances.within(dual, bounded(), margin, pairs);
      boolean complete = pairs.size > 0;
      if (!complete) {
        seed(8);
      }
      System.arraycopy(dual, 0, scanned, 0, dual.length);
      newton.minimise(pairs, bounded(), dual, accuracy);
      double rise = 0;
      double fall = 0;
      for (int i = 0; i < dual.length; i++) {
        rise = Math.max(rise, dual[i] - scanned[i]);
        fall = Math.max(fall, scanned[i] - dual[i]);
      }
      // A graph that is denser than a list may be stays as dense as that.
      boolean full = listed < 0 && Math.max(rise, fall) <= accuracy;
      boolean exact = complete && (2 * rise <= listed || full);
      margin = marginFor(newton.edges());
      if (exact) {
        return;
      }
    }
  }

  /**
   * Solves among the pairs of the last solve, for the distances between these rows, and returns the
   * relative change of the weights.
   */
  double solveAmongCandidates(Matrix changes) {
    if (before.length < pairs.size) {
      before = new double[2 * pairs.size];
    }
    for (int k = 0; k < pairs.size; k++) {
      before[k] = weight(k);
    }
    distances.remeasure(changes, pairs);
    newton.minimise(pairs, bounded(), dual, accuracy);
    double change = 0;
    double size = 0;
    for (int k = 0; k < pairs.size; k++) {
      change += (weight(k) - before[k]) * (weight(k) - before[k]);
      size += before[k] * before[k];
    }
    return Math.sqrt(change / size);
  }

  private double weight(int pair) {
    double slack = newton.slack(pair);
    return (slack + Math.abs(slack)) / 2;
  }

  /** Solves for the sharpness that gives about this many edges: a bracketed search on its log. */
  void solveForEdges(int wanted) {
    if (seeded) {
      solve();
    } else {
      seed(2 + 4 * wanted / dual.length);
      double total = 0;
      for (int k = 0; k < pairs.size; k++) {
        total += pairs.distance[k];
      }
      sharpness = pairs.size / total * dual.length / wanted;
    }
    // The search runs on the pairs at hand, which is cheap, and ends on all of them.
    for (boolean allPairs : new boolean[] {false, true}) {
      double tooDense = 0;
      double tooSparse = Double.POSITIVE_INFINITY;
      for (int round = 0; ; round++) {
        sharpness = bounded();
        if (allPairs) {
          solve();
        } else {
          newton.minimise(pairs, sharpness, dual, accuracy);
        }
        int edges = newton.edges();
        tooDense = edges > wanted ? sharpness : tooDense;
        tooSparse = edges > wanted ? tooSparse : sharpness;
        double next = sharpness * Math.pow((double) edges / wanted, 1.5 + round / 2.0);
        next =
            bounded(next > tooDense && next < tooSparse ? next : Math.sqrt(tooDense * tooSparse));
        if (Math.abs(edges - wanted) <= wanted / 80
            || Math.abs(next / sharpness - 1) < 1e-3
            || round == MAX_SEARCH_ROUNDS) {
          break;
        }
        sharpness = next;
      }
      margin = marginFor(newton.edges());
    }
  }

  /** The graph that the last solve found. */
  Graph graph() {
    return newton.graph(pairs);
  }

  /** |L|², with the diagonal weighted as the costs say. */
  double squaredNorm(Graph graph) {
    return graph.squaredNorm(distances.degreeWeight());
  }

  /** tr(D(X)' L D(X)) for the graph that the last solve found. */
  double roughness(Graph graph) {
    double sum = 0;
    for (int k = 0, e = 0; k < pairs.size; k++) {
      if (newton.slack(k) > 0) {
        sum += graph.weight(e++) * pairs.distance[k];
      }
    }
    return sum;
  }

  private void seed(int neighbours) {
    distances.nearest(neighbours, pairs);
    seeded = true;
  }

  /** Half a typical weight. */
  private double marginFor(int edges) {
    return dual.length / (4.0 * Math.max(edges, dual.length));
  }

  private double bounded() {
    return bounded(sharpness);
  }

  private double bounded(double value) {
    return Math.min(
        Math.max(value, MIN_SHARPNESS / distances.scale()), MAX_SHARPNESS / distances.scale());
  }
}
