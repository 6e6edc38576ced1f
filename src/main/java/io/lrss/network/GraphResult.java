package io.lrss.network;

import io.lrss.solver.Graph;
import io.lrss.solver.Parameters;
import java.time.Instant;
import java.util.List;

/**
 * The graph learned from the window that ends at {@code time}.
 *
 * @param from the time of the window's first step
 * @param steps the window's length
 * @param fullSteps the length that the window grows to
 * @param nodes every current sensor; edges refer to them by index
 * @param graph its weighted degrees sum to the number of nodes; only active ones have edges
 */
public record GraphResult(
    String network,
    Instant time,
    Instant from,
    int steps,
    int fullSteps,
    List<Node> nodes,
    Graph graph,
    Parameters parameters,
    Effort solver,
    Change change) {

  /** A sensor and how it is doing. */
  public record Node(String id, Status status) {}

  /** Whether a sensor's readings are in use. */
  public enum Status {
    ACTIVE,
    SILENT,
    STUCK
  }

  /** How the solve went. */
  public record Effort(boolean warm, int iterations, boolean converged, int rank) {}

  /**
   * The running topology-change score.
   *
   * @param threshold the score above which an alert fires
   * @param warmUp from 0 to 1; no alert fires below 1
   */
  public record Change(double score, double threshold, double warmUp) {}
}
