package io.lrss.evaluation.paper;

import io.lrss.evaluation.clustering.Agreement;
import io.lrss.evaluation.methods.Matrices;
import io.lrss.evaluation.report.ResultTable.Figure;
import io.lrss.solver.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A value for each {@link Metric}; NaN where a method gives no graph or no signal. */
public final class Scores {
  private static final double EDGE = 1e-4;

  private final double[] values;

  /** Takes the values in the order of the metrics. */
  Scores(double... values) {
    this.values = values;
  }

  /** Scores what a method learned against the truth. */
  public static Scores of(Instance truth, @Nullable Graph graph, @Nullable DMatrixRMaj signal) {
    double none = Double.NaN;
    double lce = signal == null ? none : Matrices.relativeError(signal, truth.clean());
    if (graph == null) {
      return new Scores(none, none, none, none, none, lce);
    }
    int[] real = edges(truth.graph());
    int[] found = edges(graph);
    double hits = IntStream.range(0, real.length).map(pair -> real[pair] * found[pair]).sum();
    int realCount = Arrays.stream(real).sum();
    int foundCount = Arrays.stream(found).sum();
    return new Scores(
        2 * hits / (realCount + foundCount),
        hits / Math.max(1, foundCount),
        hits / realCount,
        Agreement.of(real, found).nmi(),
        Matrices.relativeError(graph.laplacian(), truth.graph().laplacian()),
        lce);
  }

  /** The mean of each metric. */
  public static Scores mean(List<Scores> all) {
    return new Scores(
        Arrays.stream(Metric.values()).mapToDouble(metric -> figure(all, metric).mean()).toArray());
  }

  /** A metric's mean and spread. */
  static Figure figure(List<Scores> all, Metric metric) {
    return Figure.of(all.stream().mapToDouble(scores -> scores.get(metric)).toArray());
  }

  /** One metric's value. */
  @SuppressWarnings("EnumOrdinal")
  public double get(Metric metric) {
    return values[metric.ordinal()];
  }

  /** 1 or 0 for each pair of nodes. */
  private static int[] edges(Graph graph) {
    int[] pairs = new int[graph.nodes() * (graph.nodes() - 1) / 2];
    for (int e = 0; e < graph.edges(); e++) {
      int target = graph.target(e);
      pairs[target * (target - 1) / 2 + graph.source(e)] = graph.weight(e) > EDGE ? 1 : 0;
    }
    return pairs;
  }
}
