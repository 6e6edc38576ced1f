package io.lrss.network.window;

import io.lrss.network.GraphResult;
import io.lrss.network.sensor.Sensor;
import io.lrss.solver.Graph;
import java.util.Arrays;
import java.util.List;

/** Carries a graph over from the rows of a solve to all of a network's sensors. */
final class SensorGraph {
  private static final int UNLINKED = -1;

  private SensorGraph() {}

  /**
   * The graph on so many joined sensors, with weighted degrees that sum to their number. A silent
   * or stuck sensor may still be in the solve, to have its values filled, but its edges would be
   * stale.
   */
  static Graph of(Graph solved, List<Sensor> rows, int sensors, boolean plain) {
    int[] nodeOfRow = new int[solved.nodes()];
    boolean whole = rows.size() == sensors;
    for (int row = 0; row < nodeOfRow.length; row++) {
      Sensor sensor = rows.get(row);
      boolean shown = plain || sensor.status() == GraphResult.Status.ACTIVE;
      nodeOfRow[row] = shown ? sensor.index() : UNLINKED;
      whole &= shown;
    }
    if (whole && Math.abs(trace(solved) - sensors) < 0.5) {
      return solved;
    }
    int[] sources = new int[solved.edges()];
    int[] targets = new int[solved.edges()];
    double[] weights = new double[solved.edges()];
    int edges = 0;
    double total = 0;
    for (int e = 0; e < solved.edges(); e++) {
      sources[edges] = nodeOfRow[solved.source(e)];
      targets[edges] = nodeOfRow[solved.target(e)];
      if (sources[edges] != UNLINKED && targets[edges] != UNLINKED) {
        weights[edges++] = solved.weight(e);
        total += solved.weight(e);
      }
    }
    for (int e = 0; e < edges; e++) {
      weights[e] *= sensors / (2 * total);
    }
    return Graph.of(
        sensors,
        Arrays.copyOf(sources, edges),
        Arrays.copyOf(targets, edges),
        Arrays.copyOf(weights, edges));
  }

  private static double trace(Graph graph) {
    double trace = 0;
    for (int e = 0; e < graph.edges(); e++) {
      trace += 2 * graph.weight(e);
    }
    return trace;
  }
}
