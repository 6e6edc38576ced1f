package io.lrss.evaluation.paper;

import io.lrss.evaluation.report.ProgressListener;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * An experiment in which one number moves.
 *
 * @param name of its files
 * @param data the data at a value
 * @param configs the lines at a value
 */
record Sweep(
    String name,
    String title,
    Axis axis,
    List<Metric> metrics,
    DoubleFunction<SyntheticDataSpec> data,
    DoubleFunction<List<MethodConfig>> configs) {

  /** So many values from a first to a last, at even ratios or at even distances. */
  record Axis(String label, boolean logarithmic, double first, double last, int count) {
    double[] values(int stride) {
      return IntStream.range(0, count)
          .filter(i -> i % stride == 0)
          .mapToDouble(
              i ->
                  logarithmic
                      ? first * Math.pow(last / first, i / (count - 1.0))
                      : first + (last - first) * i / (count - 1))
          .toArray();
    }
  }

  void run(Effort effort, ProgressListener progress, ExperimentReport report) throws IOException {
    double[] values = axis.values(effort.stride());
    progress.begin(title, values.length);
    Curves curves = new Curves(title, axis.label(), metrics, values);
    for (double value : values) {
      List<Instance> instances = effort.scored(data.apply(value));
      configs
          .apply(value)
          .forEach(config -> curves.extend(config.label(), config.scores(instances)));
      progress.step();
    }
    report.appendix(name, curves.table());
    report.figure(name, title, curves.svg(axis.logarithmic()));
  }
}
