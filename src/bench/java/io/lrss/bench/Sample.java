package io.lrss.bench;

import io.lrss.solver.GlLrss;
import io.lrss.solver.Parameters;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * One of a workload's windows as a problem for the baselines: centred and scaled, with the weights
 * that lrss chose for it, and with the error that lrss left at its default tolerance.
 *
 * @param start the converged signal of the window before, shifted, with the new readings
 * @param signal the converged signal
 * @param laplacian the converged Laplacian
 */
record Sample(
    DMatrixRMaj readings,
    double alpha,
    double beta,
    double gamma,
    DMatrixRMaj start,
    DMatrixRMaj signal,
    DMatrixRMaj laplacian,
    double goal)
    implements Serializable {
  private static final int COUNT = 8;
  private static final double CONVERGED = 1e-6;

  /** Samples spread evenly over the timed windows. */
  static List<Sample> of(Workload workload) {
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    SolverSettings tight = SolverSettings.DEFAULTS.withTolerance(CONVERGED);
    List<Sample> samples = new ArrayList<>();
    WarmStart start = workload.leadIn(solver);
    for (int index = 0; index < Workload.TIMED; index++) {
      Solution ours = solver.solve(workload.window(index), start);
      // A window in which nothing moves has no weights, and no problem to solve.
      if (index % (Workload.TIMED / COUNT) == 0 && ours.parameters().alpha() > 0) {
        Solution exact = solver.solve(tight, workload.window(index), new BitSet(), start);
        DMatrixRMaj means = means(workload.window(index));
        double goal =
            error(
                standardised(ours.signal(), means, ours),
                ours.graph().laplacian(),
                standardised(exact.signal(), means, ours),
                exact.graph().laplacian());
        samples.add(of(workload, index, ours, goal));
      }
      start = ours.warmStart().slide(1);
    }
    return samples;
  }

  private static Sample of(Workload workload, int index, Solution ours, double goal) {
    Parameters weights = ours.parameters();
    GlLrss solver =
        new GlLrss(
            settings(weights.alpha(), weights.beta(), weights.gamma()).withTolerance(CONVERGED));
    DMatrixRMaj means = means(workload.window(index));
    DMatrixRMaj y = standardised(workload.window(index), means, ours);
    Solution before = solver.solve(standardised(workload.window(index - 1), means, ours));
    Solution now = solver.solve(y, before.warmStart().slide(1));
    DMatrixRMaj start = y.copy();
    CommonOps_DDRM.extract(before.signal(), 0, y.numRows, 1, y.numCols, start, 0, 0);
    return new Sample(
        y,
        weights.alpha(),
        weights.beta(),
        weights.gamma(),
        start,
        now.signal(),
        now.graph().laplacian(),
        goal);
  }

  /** The objective as written, with this sample's weights. */
  SolverSettings settings() {
    return settings(alpha, beta, gamma);
  }

  private static SolverSettings settings(double alpha, double beta, double gamma) {
    return SolverSettings.DEFAULTS.withPlain(true).withAlpha(alpha).withBeta(beta).withGamma(gamma);
  }

  /** Whether an iterate is as near to the converged answer as lrss came to its own. */
  boolean isMetBy(DMatrixRMaj x, DMatrixRMaj l) {
    return error(x, l, signal, laplacian) <= goal;
  }

  /** The geometric mean of the relative errors of the signal and the Laplacian. */
  private static double error(
      DMatrixRMaj x, DMatrixRMaj l, DMatrixRMaj exactX, DMatrixRMaj exactL) {
    return Math.sqrt(error(x, exactX) * error(l, exactL));
  }

  private static double error(DMatrixRMaj actual, DMatrixRMaj exact) {
    return NormOps_DDRM.normF(CommonOps_DDRM.subtract(actual, exact, null))
        / NormOps_DDRM.normF(exact);
  }

  private static DMatrixRMaj means(DMatrixRMaj window) {
    DMatrixRMaj means = CommonOps_DDRM.sumRows(window, null);
    CommonOps_DDRM.divide(means, window.numCols);
    return means;
  }

  /**
   * In the typical sensor's unit, as lrss scaled it: a sensor's noise is in step with its scale.
   */
  private static DMatrixRMaj standardised(DMatrixRMaj window, DMatrixRMaj means, Solution ours) {
    for (int k = 0; k < window.getNumElements(); k++) {
      int sensor = k / window.numCols;
      double noise = ours.noise(sensor);
      window.data[k] -= means.data[sensor];
      window.data[k] *= noise > 0 ? ours.parameters().noise() / noise : 0;
    }
    return window;
  }
}
