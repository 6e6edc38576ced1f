package io.lrss.network.window;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.SolverSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a tracker gave out. */
final class Outcome implements Results {
  final List<GraphResult> graphs = new ArrayList<>();
  final List<DenoisedStep> denoised = new ArrayList<>();
  final List<Alert> alerts = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  private final GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);

  void feed(NetworkTracker tracker, List<Step> steps) {
    steps.forEach(step -> tracker.accept(step, solver, this));
  }

  void finish(NetworkTracker tracker) {
    tracker.finish(solver, this);
  }

  void retire(NetworkTracker tracker) {
    tracker.retire(solver, this);
  }

  @Override
  public void graph(GraphResult graph) {
    graphs.add(graph);
  }

  @Override
  public void denoised(DenoisedStep step) {
    denoised.add(step);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  @Override
  public void note(String network, String text) {
    notes.add(text);
  }

  static long step(Instant time) {
    return Duration.between(Feed.time(0), time).toMinutes();
  }

  double value(String sensor, int step) {
    return denoised.get(step).values()[denoised.get(step).sensors().indexOf(sensor)];
  }

  double error(String sensor, int step) {
    return denoised.get(step).error()[denoised.get(step).sensors().indexOf(sensor)];
  }

  /** The least and the greatest of all output values. */
  DoubleSummaryStatistics values() {
    return denoised.stream().flatMapToDouble(d -> Arrays.stream(d.values())).summaryStatistics();
  }

  /** The steps at which a sensor's value was filled in. */
  List<Integer> imputed(String sensor) {
    return IntStream.range(0, denoised.size())
        .filter(
            t -> {
              int place = denoised.get(t).sensors().indexOf(sensor);
              return place >= 0 && denoised.get(t).imputed()[place];
            })
        .boxed()
        .toList();
  }

  /**
   * The error of a sensor's filled values, as a share of that of holding its value at the start.
   */
  double errorOverHolding(Outcome clean, String sensor, int from, int to) {
    double filled = 0;
    double held = 0;
    for (int t : imputed(sensor)) {
      if (t >= from && t < to) {
        filled += Math.pow(value(sensor, t) - clean.value(sensor, t), 2);
        held += Math.pow(clean.value(sensor, from) - clean.value(sensor, t), 2);
      }
    }
    return Math.sqrt(filled / held);
  }

  long imputedCount() {
    return denoised.stream()
        .mapToLong(d -> IntStream.range(0, d.imputed().length).filter(i -> d.imputed()[i]).count())
        .sum();
  }

  GraphResult graphAt(int step) {
    return graphs.stream().filter(graph -> step(graph.time()) == step).findAny().orElseThrow();
  }

  /** Weights by the two ids, which are in ascending order. */
  Map<List<String>, Double> edges(int step) {
    List<GraphResult.Node> nodes = graphAt(step).nodes();
    Graph graph = graphAt(step).graph();
    Map<List<String>, Double> edges = new HashMap<>();
    for (int e = 0; e < graph.edges(); e++) {
      edges.put(
          List.of(nodes.get(graph.source(e)).id(), nodes.get(graph.target(e)).id()),
          graph.weight(e));
    }
    return edges;
  }

  double degree(String sensor, int step) {
    return edges(step).entrySet().stream()
        .filter(edge -> edge.getKey().contains(sensor))
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  /** The share of the weight that lies on other edges than in another outcome's graph. */
  double weightMoved(Outcome other, int step) {
    Map<List<String>, Double> difference = edges(step);
    other.edges(step).forEach((edge, weight) -> difference.merge(edge, -weight, Double::sum));
    return difference.values().stream().mapToDouble(Math::abs).sum() / graphAt(step).nodes().size();
  }

  /** Each alert as, for example, "120 SENSOR_SILENT FIRING s03 s04". */
  List<String> alertLines() {
    return alerts.stream()
        .map(a -> step(a.time()) + " " + a.kind() + " " + a.status() + " " + ids(a))
        .toList();
  }

  private static String ids(Alert alert) {
    return String.join(" ", alert.sensors().stream().map(Alert.Affected::id).toList());
  }

  /** Whether every value, weight and filled value's error is a number. */
  boolean isFinite() {
    return denoised.stream()
            .flatMapToDouble(d -> Arrays.stream(d.values()))
            .allMatch(Double::isFinite)
        && denoised.stream()
            .allMatch(
                d ->
                    IntStream.range(0, d.error().length)
                        .allMatch(i -> d.imputed()[i] == Double.isFinite(d.error()[i])))
        && graphs.stream()
            .map(Outcome::text)
            .noneMatch(g -> g.contains("NaN") || g.contains("Inf"));
  }

  /** Every result as text that differs where a single bit does. */
  List<String> transcript() {
    List<String> lines = new ArrayList<>();
    graphs.forEach(graph -> lines.add(text(graph)));
    alerts.forEach(alert -> lines.add(alert.toString()));
    for (DenoisedStep d : denoised) {
      Object[] arrays = {
        d.values(),
        d.raw(),
        d.imputed(),
        d.error(),
        d.expected(),
        d.expectedError(),
        d.flags(),
        d.reasons(),
        d.incidents()
      };
      lines.add(d.time() + " " + d.sensors() + d.unfilled() + Arrays.deepToString(arrays));
    }
    return lines;
  }

  private static String text(GraphResult g) {
    Map<Integer, Double> weights = new TreeMap<>();
    for (int e = 0; e < g.graph().edges(); e++) {
      weights.put(
          g.graph().source(e) * g.nodes().size() + g.graph().target(e), g.graph().weight(e));
    }
    return List.of(g.time(), g.from(), g.steps(), g.nodes(), g.parameters(), g.solver(), g.change())
        + " "
        + weights;
  }

  /** A sensor's flag and reason at a step, such as "4 spike"; "1" if it is good. */
  String flag(String sensor, int step) {
    DenoisedStep d = denoised.get(step);
    int place = place(d, sensor);
    return d.flags()[place].code() + (d.reasons()[place] == null ? "" : " " + d.reasons()[place]);
  }

  /** The distinct flags of a sensor over some steps, in order of appearance. */
  List<String> flags(String sensor, int from, int to) {
    return IntStream.range(from, to).mapToObj(t -> flag(sensor, t)).distinct().toList();
  }

  String incident(String sensor, int step) {
    return denoised.get(step).incidents()[place(denoised.get(step), sensor)];
  }

  private static int place(DenoisedStep step, String sensor) {
    return Stream.concat(step.sensors().stream(), step.unfilled().stream())
        .toList()
        .indexOf(sensor);
  }
}
