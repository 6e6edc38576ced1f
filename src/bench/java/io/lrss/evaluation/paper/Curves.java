package io.lrss.evaluation.paper;

import io.lrss.evaluation.report.ResultTable;
import io.lrss.evaluation.report.ResultTable.Figure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The scores of some named lines at each value of an x, as a table and as a plot. */
final class Curves {
  private final String title;
  private final String xLabel;
  private final List<Metric> metrics;
  private final double[] xs;

  /** By line, then by x, then by instance. */
  private final Map<String, List<List<Scores>>> lines = new LinkedHashMap<>();

  Curves(String title, String xLabel, List<Metric> metrics, double[] xs) {
    this.title = title;
    this.xLabel = xLabel;
    this.metrics = metrics;
    this.xs = xs;
  }

  /** Adds the scores at a line's next x. */
  void extend(String line, List<Scores> scores) {
    lines.computeIfAbsent(line, name -> new ArrayList<>()).add(scores);
  }

  /** A row for each x and a column for each line and metric. */
  ResultTable table() {
    Map<String, List<Figure>> columns = new LinkedHashMap<>();
    for (Metric metric : metrics) {
      linesWith(metric)
          .forEach(
              (name, line) ->
                  columns.put(
                      lines.size() == 1
                          ? metric.label()
                          : metrics.size() == 1 ? name : metric.label() + ", " + name,
                      line));
    }
    ResultTable table = new ResultTable(title, List.of(xLabel), List.copyOf(columns.keySet()));
    for (int i = 0; i < xs.length; i++) {
      int at = i;
      table.add(
          List.of(ResultTable.brief(xs[i])),
          columns.values().stream().map(column -> column.get(at)).toList());
    }
    return table;
  }

  /** A panel for each metric; or, where there is one line, one panel with all its metrics. */
  String svg(boolean logX) {
    Map<String, Map<String, double[]>> panels = new LinkedHashMap<>();
    boolean alone = lines.size() == 1;
    for (Metric metric : metrics) {
      linesWith(metric)
          .forEach(
              (name, line) ->
                  panels
                      .computeIfAbsent(
                          alone ? name : metric.label(), panel -> new LinkedHashMap<>())
                      .put(
                          alone ? metric.label() : name,
                          line.stream().mapToDouble(Figure::mean).toArray()));
    }
    return new LinePlot(title, xLabel, logX, xs, panels).svg();
  }

  /** The figures of each line whose method has the metric. */
  private Map<String, List<Figure>> linesWith(Metric metric) {
    Map<String, List<Figure>> figures = new LinkedHashMap<>();
    lines.forEach(
        (name, line) ->
            figures.put(name, line.stream().map(at -> Scores.figure(at, metric)).toList()));
    figures.values().removeIf(line -> Double.isNaN(line.get(0).mean()));
    return figures;
  }
}
