package io.lrss.evaluation.clustering;

import io.lrss.evaluation.methods.Methods;
import io.lrss.evaluation.methods.Parameter;
import io.lrss.evaluation.methods.Problem;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.report.ResultTable;
import io.lrss.format.InputException;
import io.lrss.solver.Correlation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Scores each method's graph by how well its spectral clusters recover the sensors' labels. */
public final class SensorClustering {
  private static final List<Double> DEGREES = List.of(3.0, 4.0, 6.0, 8.0, 12.0);

  /** For gl-logdet, whose weight makes the graph denser as a degree does. */
  private static final List<Double> LAMBDAS = List.of(0.003, 0.01, 0.03, 0.1, 0.3);

  private record Entry(String name, Methods method, Problem problem) {}

  private SensorClustering() {}

  /**
   * Gives each method's agreement with the settings as they are, and at the best of five densities.
   * The second is chosen with the labels, as the paper's figures are, so it flatters every method.
   *
   * @param labels one for each sensor
   */
  public static ResultTable evaluate(
      Problem problem, List<String> labels, ProgressListener progress) {
    int[] truth = Clusters.numbered(labels);
    int clusters = Arrays.stream(truth).max().orElse(0) + 1;
    if (clusters < 2) {
      throw new InputException("every sensor has the same label, so there is nothing to recover");
    }
    ResultTable table =
        new ResultTable(
            labels.size() + " sensors in " + clusters + " clusters",
            List.of("method"),
            List.of("Rand", "purity", "NMI", "best Rand", "its purity", "its NMI"));
    List<Entry> entries = entries(problem);
    progress.begin("Clustering the sensors", entries.size());
    for (Entry entry : entries) {
      boolean byDegree = entry.method().takes(Parameter.DEGREE);
      List<Problem> trials = new ArrayList<>(List.of(entry.problem()));
      for (double value : byDegree ? DEGREES : LAMBDAS) {
        trials.add(entry.problem().with(byDegree ? Parameter.DEGREE : Parameter.LAMBDA, value));
      }
      List<Agreement> found =
          trials.stream()
              .map(trial -> Objects.requireNonNull(entry.method().estimate(trial).graph()))
              .map(graph -> Agreement.of(truth, Clusters.ofGraph(graph, clusters)))
              .toList();
      List<ResultTable.Figure> figures = new ArrayList<>(Agreement.figures(found.subList(0, 1)));
      figures.addAll(
          Agreement.figures(
              List.of(Collections.max(found, Comparator.comparingDouble(Agreement::rand)))));
      table.add(List.of(entry.name()), figures);
      progress.step();
    }
    return table;
  }

  private static List<Entry> entries(Problem placed) {
    Problem problem = Problem.of(placed.readings(), placed.settings());
    List<Entry> entries = new ArrayList<>();
    for (Methods method : Methods.values()) {
      if (method.givesGraph()) {
        method.check(problem);
        entries.add(new Entry(method.toString(), method, problem));
      }
    }
    Problem estimated =
        Problem.of(placed.readings(), placed.settings().withCorrelation(Correlation.auto()));
    entries.add(1, new Entry("gl-lrss, R estimated", Methods.GL_LRSS, estimated));
    entries.add(
        2,
        new Entry(
            "gl-lrss --plain",
            Methods.GL_LRSS,
            Problem.of(placed.readings(), placed.settings().withPlain(true))));
    if (placed.places() != null) {
      entries.add(new Entry("knn on places", Methods.KNN, placed));
    }
    return entries;
  }
}
