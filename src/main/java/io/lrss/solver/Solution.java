package io.lrss.solver;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The graph and the denoised signal of one window, and how they came about. Immutable. */
public final class Solution {
  /** How the iteration went. */
  record Progress(boolean warm, int iterations, boolean converged, double objective) {}

  private final @Nullable Estimate estimate;
  private final int[] nodeOfSensor;
  private final double[] levels;
  private final double[] corrections;
  private final int steps;
  private final Graph graph;
  private final @Nullable Memory memory;
  private final Parameters parameters;
  private final Progress progress;

  Solution(
      Window window,
      @Nullable Estimate estimate,
      Graph graph,
      @Nullable Memory memory,
      double[] corrections,
      Parameters parameters,
      Progress progress) {
    this.estimate = estimate;
    this.corrections = corrections;
    this.levels = window.centres();
    this.steps = window.steps();
    this.parameters = parameters;
    this.progress = progress;
    this.graph = graph;
    this.memory = memory;
    nodeOfSensor = window.nodeOfSensor();
  }

  /**
   * The learned graph, with a node for each row. A constant row has no edge, unless plain or
   * remembered. With a memory, nor has a row that is related to no other by more than chance.
   */
  public Graph graph() {
    return graph;
  }

  /**
   * The correlations of some pairs' changes, as weights from -1 to 1. With a memory these are the
   * pairs that it holds, from the readings of all its steps. Otherwise they are the edges, from
   * this window's signal.
   */
  public Graph correlations() {
    if (memory != null) {
      return memory.pairs().correlations();
    }
    return SlowChanges.correlations(signal(), graph);
  }

  /**
   * One denoised value, in its sensor's own unit. It is X, except that a warm solve draws a cell
   * that is missing at the newest step towards the sensor's last reading, as far as that has paid.
   */
  public double value(int sensor, int step) {
    Objects.checkIndex(step, steps);
    int node = nodeOfSensor[sensor];
    if (node < 0 || estimate == null) {
      return levels[sensor];
    }
    return estimate.value(node, step, step == steps - 1 ? corrections[node] : 0);
  }

  /** The noise that the solve assumed for one sensor, in its own unit; 0 for a constant one. */
  public double noise(int sensor) {
    int node = nodeOfSensor[sensor];
    if (node < 0 || estimate == null) {
      return 0;
    }
    Scales scales = estimate.tuning().scales();
    return parameters.noise() * (scales.each()[node] / scales.unit());
  }

  /** The whole denoised signal, as a new matrix of sensors by steps. */
  public DMatrixRMaj signal() {
    DMatrixRMaj signal = new DMatrixRMaj(levels.length, steps);
    for (int i = 0; i < signal.numRows; i++) {
      for (int t = 0; t < steps; t++) {
        signal.unsafe_set(i, t, value(i, t));
      }
    }
    return signal;
  }

  /** The objective's value, on the centred and scaled readings unless plain. */
  public double objective() {
    return progress.objective();
  }

  /** Whether the solve started from an earlier one. */
  public boolean warm() {
    return progress.warm();
  }

  /** The number of signal steps taken, each followed by a graph step. */
  public int iterations() {
    return progress.iterations();
  }

  /**
   * Whether the signal settled to within the tolerance before the limit on iterations. That does
   * not bound the error of the graph, in which the objective may be nearly flat.
   */
  public boolean converged() {
    return progress.converged();
  }

  /** The rank of the signal, after centring unless plain. */
  public int rank() {
    return estimate == null ? 0 : estimate.factors().rank();
  }

  /** The weights that were used. */
  public Parameters parameters() {
    return parameters;
  }

  /** The start for the next window of the same network. */
  public WarmStart warmStart() {
    return new WarmStart(estimate, nodeOfSensor, 0, memory);
  }
}
