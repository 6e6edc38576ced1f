package io.lrss.bench;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.Origin;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the default tolerance leaves, against a tolerance of 1e-5. */
public final class AccuracyBench {
  private static final double TIGHT = 1e-5;
  private static final int MAX_STEPS = 600;
  private static final int WINDOWS_PER_SAMPLE = 10;

  private AccuracyBench() {}

  private record Outputs(List<OutputMessage> steps, List<Map<String, Double>> graphs) {}

  /** Prints a row for each network, which is given in both forms. With none, one is simulated. */
  public static void print(
      PrintWriter out, boolean quick, List<MessageLog> logs, List<Workload> workloads) {
    if (logs.isEmpty()) {
      print(
          out,
          quick,
          List.of(MessageLog.simulated(20, quick ? 40 : MAX_STEPS)),
          List.of(Workload.simulated(20, 40)));
      return;
    }
    MarkdownTable table =
        new MarkdownTable(
            out,
            "The default tolerance against 1e-5",
            "network",
            "newest step / what denoising changed",
            "published weights",
            "solver's weights",
            "objective");
    for (int k = 0; k < logs.size(); k++) {
      List<byte[]> messages = logs.get(k).messages();
      messages = messages.subList(0, Math.min(MAX_STEPS, messages.size()));
      Outputs ours = run(Settings.DEFAULTS, messages);
      Outputs tight = run(Settings.DEFAULTS.with("tolerance", Double.toString(TIGHT)), messages);
      double weights = 0;
      for (int g = 0; g < tight.graphs.size(); g++) {
        weights += gap(ours.graphs.get(g), tight.graphs.get(g)) / tight.graphs.size();
      }
      double[] own = solverGaps(workloads.get(k));
      table.add(logs.get(k).label(), stepGap(ours.steps, tight.steps), weights, own[0], own[1]);
    }
  }

  private static Outputs run(Settings settings, List<byte[]> messages) {
    Outputs outputs = new Outputs(new ArrayList<>(), new ArrayList<>());
    DirectPipeline pipeline =
        new DirectPipeline(
            settings,
            (topic, key, json) -> {
              if (topic == Topic.DENOISED) {
                outputs.steps.add(OutputMessage.parse(json));
              } else if (topic == Topic.GRAPHS) {
                Map<String, Double> edges = new HashMap<>();
                for (OutputMessage edge : OutputMessage.parse(json).objects("edges")) {
                  edges.put(
                      edge.text("source") + "\n" + edge.text("target"), edge.number("weight", 0));
                }
                outputs.graphs.add(edges);
              }
            });
    for (int k = 0; k < messages.size(); k++) {
      pipeline.accept(null, messages.get(k), new Origin("bench", 0, k));
    }
    return outputs;
  }

  /** A ratio of root mean squares, over all readings that were not replaced by a fill. */
  private static double stepGap(List<OutputMessage> ours, List<OutputMessage> tight) {
    double off = 0;
    double changed = 0;
    for (int t = 0; t < tight.size(); t++) {
      OutputMessage step = tight.get(t);
      List<String> imputed = step.names("imputed");
      for (String sensor : step.object("values").members()) {
        double value = step.object("values").number(sensor, Double.NaN);
        double error = ours.get(t).object("values").number(sensor, Double.NaN) - value;
        double change = step.object("raw").number(sensor, Double.NaN) - value;
        if (!imputed.contains(sensor) && !Double.isNaN(error + change)) {
          off += error * error;
          changed += change * change;
        }
      }
    }
    return changed == 0 ? 0 : Math.sqrt(off / changed);
  }

  /** The mean relative gaps of the solver's graph and objective, each pair from one start. */
  private static double[] solverGaps(Workload workload) {
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    SolverSettings tight = SolverSettings.DEFAULTS.withTolerance(TIGHT);
    WarmStart start = workload.leadIn(solver);
    double[] gaps = new double[2];
    double share = (double) WINDOWS_PER_SAMPLE / Workload.TIMED;
    for (int index = 0; index < Workload.TIMED; index++) {
      Solution ours = solver.solve(workload.window(index), start);
      if (index % WINDOWS_PER_SAMPLE == 0) {
        Solution exact = solver.solve(tight, workload.window(index), new BitSet(), start);
        gaps[0] += share * gap(weights(ours.graph()), weights(exact.graph()));
        gaps[1] +=
            exact.objective() == 0 ? 0 : share * Math.abs(ours.objective() / exact.objective() - 1);
      }
      start = ours.warmStart().slide(1);
    }
    return gaps;
  }

  private static Map<String, Double> weights(Graph graph) {
    Map<String, Double> edges = new HashMap<>();
    for (int e = 0; e < graph.edges(); e++) {
      edges.put(graph.source(e) + "\n" + graph.target(e), graph.weight(e));
    }
    return edges;
  }

  private static double gap(Map<String, Double> ours, Map<String, Double> tight) {
    Map<String, Double> difference = new HashMap<>(ours);
    tight.forEach((edge, weight) -> difference.merge(edge, -weight, Double::sum));
    return tight.isEmpty() ? 0 : Math.sqrt(squares(difference) / squares(tight));
  }

  private static double squares(Map<String, Double> edges) {
    return edges.values().stream().mapToDouble(weight -> weight * weight).sum();
  }
}
