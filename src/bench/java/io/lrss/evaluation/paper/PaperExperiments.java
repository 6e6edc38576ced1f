package io.lrss.evaluation.paper;

import io.lrss.evaluation.methods.Eigendecomposition;
import io.lrss.evaluation.methods.Methods;
import io.lrss.evaluation.paper.SyntheticDataSpec.Transition;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.solver.Correlation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Runs the paper's synthetic experiments, and ours on a stream. The same effort, the same figures.
 */
public final class PaperExperiments {
  private static final Set<String> PLOTTED =
      Set.of("gl-lrss", "gl-sigrep", "lge", "gl-logdet", "log-degree");

  private final Effort effort;
  private final ProgressListener progress;
  private final ExperimentReport report;

  private PaperExperiments(Effort effort, ProgressListener progress, ExperimentReport report) {
    this.effort = effort;
    this.progress = progress;
    this.report = report;
  }

  /** Writes every table and figure to a folder, and returns the chief tables as Markdown. */
  public static String run(Effort effort, Path folder, ProgressListener progress)
      throws IOException {
    ExperimentReport report = new ExperimentReport(folder, effort.describe());
    PaperExperiments experiments = new PaperExperiments(effort, progress, report);
    for (Family family : Family.values()) {
      experiments.compareMethods(family);
    }
    experiments.compareCorrelations(Transition.DIAGONAL, Published.DIAGONAL_R);
    experiments.compareCorrelations(Transition.SYMMETRIC, Map.of());
    for (Sweep sweep : Sweeps.all()) {
      sweep.run(effort, progress, report);
    }
    StreamDrift.run(effort, progress, report);
    return report.summary();
  }

  private void compareMethods(Family family) throws IOException {
    List<MethodConfig> field = new ArrayList<>();
    for (Methods method : Methods.values()) {
      field.add(MethodConfig.of(method, family));
      if (method == Methods.GL_LRSS) {
        field.add(MethodConfig.plain(family));
      } else if (method == Methods.KNN) {
        field.add(MethodConfig.of(method, family).withPlaces());
      }
    }
    Map<String, MethodConfig> configs = new LinkedHashMap<>();
    field.forEach(config -> configs.put(config.label(), config));
    String name = family.label().toLowerCase(Locale.ROOT);
    MethodComparison comparison =
        new MethodComparison(
            "Methods on the " + family.label(), "method", SyntheticDataSpec.of(family), effort);
    Map<String, MethodConfig> tuned =
        comparison.run(configs, Published.mainTable(family), progress);
    comparison.write("methods-" + name, report);

    String title = "The true and the learned Laplacians of the first " + family.label();
    Instance instance = effort.scored(SyntheticDataSpec.of(family)).get(0);
    report.figure("laplacians-" + name, title, heatMaps(title, instance, tuned).svg());
  }

  private static HeatMaps heatMaps(
      String title, Instance instance, Map<String, MethodConfig> tuned) {
    DMatrixRMaj truth = instance.graph().laplacian();
    Map<String, DMatrixRMaj> laplacians = new LinkedHashMap<>(Map.of("truth", truth));
    tuned.forEach(
        (name, config) -> {
          if (PLOTTED.contains(name)) {
            laplacians.put(
                name, Objects.requireNonNull(config.estimate(instance).graph()).laplacian());
          }
        });
    // Along the smoothest eigenvector neighbours lie together, so true edges hug the diagonal.
    DMatrixRMaj vectors = Eigendecomposition.of(truth).vectors();
    int[] order =
        IntStream.range(0, truth.numRows)
            .boxed()
            .sorted(Comparator.comparingDouble(node -> vectors.get(1, node)))
            .mapToInt(node -> node)
            .toArray();
    return new HeatMaps(title, laplacians, order);
  }

  private void compareCorrelations(Transition transition, Map<String, Scores> published)
      throws IOException {
    MethodConfig own = MethodConfig.of(Methods.GL_LRSS, Family.RGG);
    Map<String, MethodConfig> configs = new LinkedHashMap<>();
    configs.put("known", own.withCorrelation(Instance::correlation));
    configs.put("unknown", own);
    configs.put("estimated", own.withCorrelation(instance -> Correlation.auto()));
    String form = transition.name().toLowerCase(Locale.ROOT);
    SyntheticDataSpec data = SyntheticDataSpec.of(Family.RGG).withTransition(transition);
    MethodComparison comparison =
        new MethodComparison("gl-lrss with a " + form + " R", "R", data, effort);
    comparison.run(configs, published, progress);
    comparison.write(form + "-r", report);
  }
}
