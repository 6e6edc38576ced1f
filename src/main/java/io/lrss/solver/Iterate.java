package io.lrss.solver;

import io.lrss.linalg.Kernels;
import io.lrss.linalg.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The present X and L of a solve, and the graph step, which moves L to its best for that X. */
final class Iterate {
  private final Kernels kernels;
  private final Differences differences;
  private final SparseLaplacian laplacian;
  private final Window window;
  private final Distances distances;
  private final ChangeWeights changeWeights;
  private final RememberedDistances remembered;
  private final GraphStep graphStep;
  private final Matrix signal = new Matrix();
  private final Matrix changes = new Matrix();
  private final Matrix workspace = new Matrix();
  private Graph graph = Graph.empty(0);
  private Graph learned = graph;
  private @Nullable Memory memory;
  private boolean scaled;
  private int wantedEdges;

  Iterate(Kernels kernels, Window window, Differences differences) {
    this.kernels = kernels;
    this.window = window;
    this.differences = differences;
    this.laplacian = new SparseLaplacian(kernels);
    this.distances = new Distances(kernels);
    this.changeWeights = new ChangeWeights(kernels);
    this.remembered = new RememberedDistances(kernels, window, changeWeights);
    this.graphStep = new GraphStep(distances);
  }

  /** Starts a solve, with a memory or none. With one, rows are evened out if {@code scale}. */
  void begin(SolverSettings settings, @Nullable Memory past, boolean scale) {
    memory = past;
    scaled = scale;
    changeWeights.reset(window.nodes());
    if (past == null) {
      int[] groups = window.sensorOfNode();
      Arrays.setAll(groups, node -> settings.group(groups[node]));
      distances.setGroups(groups);
      distances.limitPairs(settings.degree());
    } else {
      remembered.prepare(past, settings, scale);
    }
    PairDistances costs = past == null ? distances : remembered;
    graphStep.use(costs);
    wantedEdges = costs.edgesFor(settings.degree());
  }

  /** With a memory, takes the weights of the changes from the present signal. */
  void weighChanges() {
    if (memory != null) {
      differences.apply(signal, Differences.Start.DROP, changes);
      changeWeights.measure(changes, scaled);
      remembered.reweigh();
    }
  }

  /** Takes a graph on the nodes as L. */
  void use(Graph start) {
    graph = start;
    laplacian.set(graph, changeWeights.factors());
  }

  /** Learns L from the signal: with this many edges, or 0 for a fixed beta. */
  void learnGraph(Differences.Start start, int edges) {
    differences.apply(signal, start, changes);
    changeWeights.clip(changes);
    if (memory == null) {
      distances.ofRows(changes);
    } else {
      remembered.ofRows(changes);
    }
    solveGraph(edges);
  }

  /** Whether D applies to the right factor of X alone, and the changes have no weights. */
  boolean learnsFromFactors() {
    return memory == null && differences.isScalar();
  }

  /**
   * The same for a signal that is left times the first rows of right, if {@link
   * #learnsFromFactors}.
   */
  void learnGraph(Matrix left, Matrix right, int rank, Differences.Start start, int edges) {
    differences.apply(workspace.copyOf(right).keepRows(rank), start, changes);
    distances.ofFactors(left, changes);
    solveGraph(edges);
  }

  /**
   * Learns L again after a small change of the signal, among the last candidate pairs, and returns
   * the relative change of its weights.
   */
  double adjustGraph() {
    measureChanges();
    if (wantedEdges == 0) {
      return 0;
    }
    double change = graphStep.solveAmongCandidates(changes);
    take(graphStep.graph());
    return change;
  }

  private void solveGraph(int edges) {
    if (wantedEdges == 0) {
      take(Graph.empty(vertices()));
      return;
    }
    if (edges > 0) {
      graphStep.solveForEdges(edges);
    } else {
      graphStep.solve();
    }
    take(graphStep.graph());
  }

  private void take(Graph result) {
    learned = result;
    use(memory == null ? result : remembered.onNodes(result));
  }

  /** Takes D(X) again, after the signal has moved. Every graph step on the whole signal does. */
  void measureChanges() {
    differences.apply(signal, Differences.Start.DROP, changes);
    changeWeights.clip(changes);
  }

  /**
   * L D(X) with the changes' weights, for the last D(X) that was taken. Valid until the next call.
   */
  Matrix pull() {
    laplacian.multiply(changes, workspace);
    changeWeights.clip(workspace);
    return workspace;
  }

  /** tr(D(X)' L D(X)) for each node, without the first column. */
  double roughness() {
    measureChanges();
    laplacian.multiply(changes, workspace);
    double sum = kernels.dot(changes.data(), 0, workspace.data(), 0, changes.length());
    if (memory == null && graph.edges() > 0) {
      return sum / window.nodes();
    }
    // Not every node has its share of the weight, and with no edge each stands alone.
    double trace = 0;
    for (int e = 0; e < graph.edges(); e++) {
      trace += 2 * graph.weight(e);
    }
    return trace > 0
        ? sum / trace
        : kernels.dot(changes.data(), 0, changes.data(), 0, changes.length()) / window.nodes();
  }

  /**
   * The size of the graph step's problem: the nodes, or with a memory the rows that have a pair.
   */
  int vertices() {
    return memory == null ? window.nodes() : remembered.rows().length;
  }

  /** The number of edges that the settings ask for; 0 where no pair may have one. */
  int wantedEdges() {
    return wantedEdges;
  }

  /** The graph step's last answer, on its {@link #vertices}. */
  Graph learned() {
    return learned;
  }

  @Nullable Memory memory() {
    return memory;
  }

  RememberedDistances remembered() {
    return remembered;
  }

  ChangeWeights changeWeights() {
    return changeWeights;
  }

  Matrix signal() {
    return signal;
  }

  SparseLaplacian laplacian() {
    return laplacian;
  }

  GraphStep graphStep() {
    return graphStep;
  }

  Graph graph() {
    return graph;
  }
}
