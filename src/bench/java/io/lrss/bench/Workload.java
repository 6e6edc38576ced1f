package io.lrss.bench;

import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.solver.GlLrss;
import io.lrss.solver.WarmStart;
import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A network's readings, of which the last {@link #TIMED} windows are timed. Those before them let
 * the tuning settle.
 *
 * @param steps the window's length
 */
public record Workload(String name, DMatrixRMaj readings, int steps) implements Serializable {
  static final int TIMED = 200;
  private static final int LEAD_IN = 100;
  private static final int SOLVER_LEAD_IN = 10;
  static final int RANK = 5;

  /** Refuses too few readings, and bridges the gaps, which the baselines cannot take. */
  public Workload {
    if (readings.numCols < steps + LEAD_IN + TIMED || readings.numRows < 2) {
      throw new IllegalArgumentException(
          "a benchmark needs 2 sensors and " + (steps + LEAD_IN + TIMED) + " steps");
    }
    readings = CommonOps_DDRM.extract(readings, 0, readings.numRows, 0, steps + LEAD_IN + TIMED);
    bridgeGaps(readings);
  }

  /** Each missing reading becomes its sensor's last one, or at the start its first. */
  private static void bridgeGaps(DMatrixRMaj readings) {
    for (int at = 0; at < readings.getNumElements(); at += readings.numCols) {
      int end = at + readings.numCols;
      double last =
          Arrays.stream(readings.data, at, end).filter(Double::isFinite).findFirst().orElse(0);
      for (int k = at; k < end; k++) {
        last = Double.isFinite(readings.data[k]) ? readings.data[k] : last;
        readings.data[k] = last;
      }
    }
  }

  static Workload simulated(int sensors, int steps) {
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(sensors, 1).withRank(RANK));
    return new Workload("simulated", network.nextMatrix(steps + LEAD_IN + TIMED), steps);
  }

  String label() {
    return name + " " + readings.numRows + " x " + steps;
  }

  /** The newest step of the first timed window. */
  int firstTimedStep() {
    return readings.numCols - TIMED;
  }

  /** A timed window, counted from 0; or one before them. */
  DMatrixRMaj window(int index) {
    int end = firstTimedStep() + index + 1;
    return CommonOps_DDRM.extract(readings, 0, readings.numRows, end - steps, end);
  }

  /** The start of the first timed window. */
  WarmStart leadIn(GlLrss solver) {
    WarmStart start = solver.solve(window(-SOLVER_LEAD_IN)).warmStart().slide(1);
    for (int index = 1 - SOLVER_LEAD_IN; index < 0; index++) {
      start = solver.solve(window(index), start).warmStart().slide(1);
    }
    return start;
  }
}
