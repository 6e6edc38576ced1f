package io.lrss.evaluation.clustering;

import io.lrss.evaluation.methods.GapInterpolation;
import io.lrss.evaluation.methods.Matrices;
import io.lrss.evaluation.methods.Methods;
import io.lrss.evaluation.methods.Problem;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.report.ResultTable;
import io.lrss.format.InputException;
import io.lrss.solver.SolverSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Scores each method's denoising by k-means of the time steps: noise is added to a clean signal,
 * and the clusters of what a method recovers are compared with those of the clean steps.
 *
 * @param noise the noise's standard deviation, as a multiple of the signal's about each sensor's
 *     mean
 * @param trials draws of the noise
 */
public record StepClustering(int clusters, double noise, int trials) {
  private static final int MAX_TRIALS = 100;
  private static final int MAX_NOISE = 1000;

  /** Refuses a noise or a number of trials that is out of range. */
  public StepClustering {
    if (!(noise > 0 && noise <= MAX_NOISE)) {
      throw new InputException(
          "--added-noise must be above 0 and at most " + MAX_NOISE + ", not " + noise);
    }
    if (trials < 1 || trials > MAX_TRIALS) {
      throw new InputException("--trials must be from 1 to " + MAX_TRIALS + ", not " + trials);
    }
  }

  /** Each point's distance from the centroid of all at each step, from one table for each axis. */
  public static DMatrixRMaj distancesFromCentroid(List<DMatrixRMaj> axes) {
    DMatrixRMaj squares = axes.get(0).createLike();
    for (DMatrixRMaj axis : axes) {
      DMatrixRMaj offsets = Matrices.centredColumns(GapInterpolation.filled(axis));
      CommonOps_DDRM.addEquals(squares, CommonOps_DDRM.elementMult(offsets, offsets, null));
    }
    return CommonOps_DDRM.apply(squares, Math::sqrt);
  }

  /** Also gives each method's error, as a share of the added noise. */
  public ResultTable evaluate(
      DMatrixRMaj signal, SolverSettings settings, ProgressListener progress) {
    DMatrixRMaj clean = GapInterpolation.filled(signal);
    List<Methods> methods = Arrays.stream(Methods.values()).filter(Methods::givesSignal).toList();
    methods.forEach(method -> method.check(Problem.of(clean, settings)));
    int[] truth = Clusters.ofSteps(clean, clusters);
    double deviation =
        noise * NormOps_DDRM.normF(Matrices.centredRows(clean)) / Math.sqrt(clean.getNumElements());
    if (deviation == 0) {
      throw new InputException("no sensor ever changes, so the steps have no clusters");
    }
    Random random = new Random(1);
    List<DMatrixRMaj> noisy = new ArrayList<>();
    for (int trial = 0; trial < trials; trial++) {
      DMatrixRMaj added =
          RandomMatrices_DDRM.rectangleGaussian(clean.numRows, clean.numCols, 0, deviation, random);
      noisy.add(CommonOps_DDRM.add(clean, added, null));
    }
    ResultTable table =
        new ResultTable(
            clean.numCols
                + " steps in "
                + clusters
                + " clusters, under noise of "
                + ResultTable.brief(noise)
                + " times the signal",
            List.of("k-means on"),
            List.of("Rand", "purity", "NMI", "error / noise"));
    BiConsumer<String, List<DMatrixRMaj>> score =
        (name, signals) -> {
          List<Agreement> found =
              signals.stream()
                  .map(x -> Agreement.of(truth, Clusters.ofSteps(x, clusters)))
                  .toList();
          List<ResultTable.Figure> figures = new ArrayList<>(Agreement.figures(found));
          double added = deviation * Math.sqrt(clean.getNumElements());
          figures.add(
              ResultTable.Figure.of(
                  signals.stream()
                      .mapToDouble(x -> Matrices.distance(x, clean) / added)
                      .toArray()));
          table.add(List.of(name), figures);
        };
    progress.begin("Clustering the steps", methods.size() * trials);
    score.accept("noisy readings", noisy);
    for (Methods method : methods) {
      List<DMatrixRMaj> signals = new ArrayList<>();
      for (DMatrixRMaj y : noisy) {
        signals.add(Objects.requireNonNull(method.estimate(Problem.of(y, settings)).signal()));
        progress.step();
      }
      score.accept(method.toString(), signals);
    }
    return table;
  }
}
