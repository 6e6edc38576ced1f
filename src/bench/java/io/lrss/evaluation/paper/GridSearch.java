package io.lrss.evaluation.paper;

import static io.lrss.evaluation.methods.Parameter.ALPHA;
import static io.lrss.evaluation.methods.Parameter.CARRY;
import static io.lrss.evaluation.methods.Parameter.DEGREE;
import static io.lrss.evaluation.methods.Parameter.GAMMA;
import static io.lrss.evaluation.methods.Parameter.LAMBDA;
import static io.lrss.evaluation.methods.Parameter.MIX;
import static io.lrss.evaluation.methods.Parameter.NEIGHBOURS;
import static io.lrss.evaluation.methods.Parameter.RANK;
import static io.lrss.evaluation.methods.Parameter.WIDTH;

import io.lrss.evaluation.methods.Parameter;
import io.lrss.evaluation.report.ProgressListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Tunes every method with the same number of trials: 64 by 1, 8 by 8, or 4 by 4 by 4. */
final class GridSearch {
  /** Values at even ratios, or at even distances where the lowest is 0. */
  private record Axis(Parameter parameter, double low, double high) {
    double at(double share) {
      double value = low == 0 ? high * share : low * Math.pow(high / low, share);
      return parameter == RANK || parameter == NEIGHBOURS ? Math.rint(value) : value;
    }
  }

  private GridSearch() {}

  /** The config with its best parameters. It makes one step of progress for each candidate. */
  static MethodConfig tune(
      MethodConfig config, List<Instance> instances, int budget, ProgressListener progress) {
    MethodConfig best = config;
    double least = Double.POSITIVE_INFINITY;
    for (Map<Parameter, Double> candidate : candidates(config, budget)) {
      double loss = loss(Scores.mean(config.with(candidate).scores(instances)));
      if (loss < least) {
        least = loss;
        best = config.with(candidate);
      }
      progress.step();
    }
    return best;
  }

  static List<Map<Parameter, Double>> candidates(MethodConfig config, int budget) {
    List<Axis> axes = axes(config);
    int levels = (int) Math.round(Math.pow(budget, 1.0 / axes.size()));
    List<Map<Parameter, Double>> grid = List.of(Map.of());
    for (Axis axis : axes) {
      List<Map<Parameter, Double>> finer = new ArrayList<>();
      for (Map<Parameter, Double> point : grid) {
        for (int level = 0; level < levels; level++) {
          Map<Parameter, Double> longer = new TreeMap<>(point);
          longer.put(axis.parameter(), axis.at(level / (levels - 1.0)));
          finer.add(longer);
        }
      }
      grid = finer;
    }
    return grid;
  }

  /** The product of the errors that a method has, so that a tenth off any counts the same. */
  private static double loss(Scores scores) {
    return DoubleStream.of(1 - scores.get(Metric.F), scores.get(Metric.GSE), scores.get(Metric.LCE))
        .filter(Double::isFinite)
        .reduce(1, (product, error) -> product * error);
  }

  private static List<Axis> axes(MethodConfig config) {
    double usual = config.settings().degree();
    Axis degree = new Axis(DEGREE, usual / 1.1, usual * 1.21);
    // Two methods keep their heaviest edges, and do best with more of them.
    Axis pruning = new Axis(DEGREE, usual, usual * 1.728);
    Axis smoothness = new Axis(ALPHA, 0.06, 1.62);
    Axis sparseness = new Axis(LAMBDA, 0.7, 1.4);
    return switch (config.method()) {
      // A stated gamma turns the refit off, so it is searched only where there is no refit.
      case GL_LRSS ->
          config.settings().plain()
              ? List.of(degree, smoothness, new Axis(GAMMA, 6.4, 15))
              : List.of(degree, smoothness);
      case GL_LRSS_ADMM -> List.of(degree, smoothness, new Axis(GAMMA, 2.7, 6.4));
      case GL_SIGREP -> List.of(degree, new Axis(ALPHA, 0.02, 2));
      case LGE -> List.of(degree, new Axis(ALPHA, 0.001, 0.125), sparseness);
      case GL_LOGDET -> List.of(new Axis(LAMBDA, 0.005, 0.5));
      case SPECTEMP -> List.of(pruning, new Axis(LAMBDA, 0.001, 0.1));
      case GMS -> List.of(pruning, new Axis(LAMBDA, 0.03, 0.24), new Axis(WIDTH, 1, 8));
      case LOG_DEGREE -> List.of(degree, new Axis(CARRY, 0, 1));
      case KNN -> List.of(new Axis(NEIGHBOURS, 2, 20));
      case PCAG ->
          List.of(new Axis(RANK, 1, 4), new Axis(MIX, 0.001, 0.216), new Axis(NEIGHBOURS, 3, 12));
      case RPCAG -> List.of(new Axis(ALPHA, 0.0001, 0.03), sparseness);
    };
  }
}
