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
   * The graph on {@code sensors}, with weighted degrees that sum to their number. A silent or stuck
   * sensor may still be in the solve, to have its values filled, but its edges would be stale.
   */
  static Graph of(Graph solved, List<Sensor> sensors, boolean plain) {
    int[] nodeOfRow = new int[solved.nodes()];
    int linked = 0;
    for (int node = 0; node < sensors.size(); node++) {
      Sensor sensor = sensors.get(node);
      if (sensor.isSolved()) {
        boolean shown = plain || sensor.status() == GraphResult.Status.ACTIVE;
        nodeOfRow[sensor.row()] = shown ? node : UNLINKED;
        linked += shown ? 1 : 0;
      }
    }
    if (linked == sensors.size()) {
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
      weights[e] *= sensors.size() / (2 * total);
    }
    return Graph.of(
        sensors.size(),
        Arrays.copyOf(sources, edges),
        Arrays.copyOf(targets, edges),
        Arrays.copyOf(weights, edges));
  }
}
