package io.lrss.evaluation.paper;

import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.report.ResultTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Methods on the same instances, each tuned and untuned, under the paper's figures for it. */
final class MethodComparison {
  private final String title;
  private final Effort effort;
  private final List<Instance> scored;
  private final List<Instance> tuning;
  private final ResultTable table;
  private final ResultTable chosen;

  MethodComparison(String title, String column, SyntheticDataSpec data, Effort effort) {
    this.title = title;
    this.effort = effort;
    scored = effort.scored(data);
    tuning = effort.tuning(data);
    List<String> metrics = Arrays.stream(Metric.values()).map(Metric::label).toList();
    table = new ResultTable(title, List.of(column, "settings"), metrics);
    chosen = new ResultTable(title + ": what the search chose", column, "parameters");
    add("raw readings", "", scored.stream().map(i -> Scores.of(i, null, i.noisy())).toList());
  }

  /** Runs the configs, which are given by the name of their rows, and returns them tuned. */
  Map<String, MethodConfig> run(
      Map<String, MethodConfig> configs, Map<String, Scores> published, ProgressListener progress) {
    progress.begin(
        title,
        configs.values().stream()
            .mapToInt(e -> GridSearch.candidates(e, effort.candidates()).size())
            .sum());
    Map<String, MethodConfig> best = new LinkedHashMap<>();
    configs.forEach(
        (name, config) -> {
          Scores printed = published.get(name);
          if (printed != null) {
            add(name, "paper", List.of(printed));
          }
          MethodConfig tuned = GridSearch.tune(config, tuning, effort.candidates(), progress);
          add(name, "tuned", tuned.scores(scored));
          add(name, "untuned", config.scores(scored));
          chosen.add(name, describe(tuned));
          best.put(name, tuned);
        });
    return best;
  }

  void write(String name, ExperimentReport report) throws IOException {
    report.table(name, table);
    report.appendix(name + "-parameters", chosen);
  }

  private void add(String name, String settings, List<Scores> scores) {
    table.add(
        List.of(name, settings),
        Arrays.stream(Metric.values()).map(metric -> Scores.figure(scores, metric)).toList());
  }

  private static String describe(MethodConfig config) {
    return config.parameters().entrySet().stream()
        .map(value -> value.getKey() + "=" + ResultTable.brief(value.getValue()))
        .collect(Collectors.joining(" "));
  }
}
