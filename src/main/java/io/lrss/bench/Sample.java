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
 * One of a workload's windows as a problem for the baselines: centred, with the weights that lrss
 * chose for it, and with the error that lrss left at its default tolerance.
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
  private static final double CONVERGED = 1e-7;

  /** Samples spread evenly over the timed windows. */
  static List<Sample> of(Workload workload) {
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    SolverSettings tight = SolverSettings.DEFAULTS.withTolerance(CONVERGED);
    List<Sample> samples = new ArrayList<>();
    WarmStart start = workload.leadIn(solver);
    for (int index = 0; index < Workload.TIMED; index++) {
      Solution ours = solver.solve(workload.window(index), start);
      if (index % (Workload.TIMED / COUNT) == 0) {
        Solution exact = solver.solve(tight, workload.window(index), new BitSet(), start);
        DMatrixRMaj means = means(workload.window(index));
        double goal =
            error(
                less(ours.signal(), means),
                ours.graph().laplacian(),
                less(exact.signal(), means),
                exact.graph().laplacian());
        samples.add(of(workload, index, ours.parameters(), goal));
      }
      start = ours.warmStart().slide(1);
    }
    return samples;
  }

  private static Sample of(Workload workload, int index, Parameters weights, double goal) {
    GlLrss solver =
        new GlLrss(
            settings(weights.alpha(), weights.beta(), weights.gamma()).withTolerance(CONVERGED));
    DMatrixRMaj means = means(workload.window(index));
    DMatrixRMaj y = less(workload.window(index), means);
    Solution before = solver.solve(less(workload.window(index - 1), means));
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

  private static DMatrixRMaj less(DMatrixRMaj window, DMatrixRMaj means) {
    for (int k = 0; k < window.getNumElements(); k++) {
      window.data[k] -= means.data[k / window.numCols];
    }
    return window;
  }
}
