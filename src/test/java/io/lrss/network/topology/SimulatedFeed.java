package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.WindowSettings;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.solver.GlLrss;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A simulated network's readings, to tamper with and then to stream through a real tracker. */
final class SimulatedFeed {
  /** Solving every tenth step is enough for the detector, and keeps the tests quick. */
  static final WindowSettings QUICK = WindowSettings.DEFAULTS.withSlide(10);

  final SimulatedNetwork network;

  /** Steps by sensors. */
  final double[][] values;

  IntPredicate holeBefore = step -> false;

  SimulatedFeed(Scenario scenario, int steps) {
    network = new SimulatedNetwork(scenario);
    values = IntStream.range(0, steps).mapToObj(t -> network.next()).toArray(double[][]::new);
  }

  /** Thirty sensors on a grid of five rows and six columns. */
  static SimulatedFeed of(int steps) {
    return new SimulatedFeed(Scenario.of(30, 1), steps);
  }

  String id(int sensor) {
    return network.sensors().get(sensor);
  }

  static Instant time(int step) {
    return Instant.ofEpochSecond(step);
  }

  static long step(Instant time) {
    return time.getEpochSecond();
  }

  SimulatedFeed each(int from, int to, IntConsumer change) {
    IntStream.range(from, Math.min(to, values.length)).forEach(change);
    return this;
  }

  /** From that step on the two swap readings, offset so that neither jumps. */
  SimulatedFeed swap(int a, int b, int from) {
    double offset = values[from - 1][a] - values[from - 1][b];
    return each(
        from,
        values.length,
        t -> {
          double own = values[t][a];
          values[t][a] = values[t][b] + offset;
          values[t][b] = own - offset;
        });
  }

  /** From that step on, some sensors move as they did in another world. */
  SimulatedFeed detach(int from, int... sensors) {
    double[][] other = new SimulatedFeed(Scenario.of(values[0].length, 99), values.length).values;
    return each(
        from,
        values.length,
        t -> {
          for (int i : sensors) {
            values[t][i] = values[t - 1][i] + other[t][i] - other[t - 1][i];
          }
        });
  }

  /** As if sampled far more often than anything happens: each change all but repeats the last. */
  SimulatedFeed smooth() {
    IntConsumer lag =
        t -> Arrays.setAll(values[t], i -> 0.95 * values[t - 1][i] + 0.05 * values[t][i]);
    return each(1, values.length, lag).each(1, values.length, lag);
  }

  Outputs run() {
    return run(QUICK);
  }

  Outputs run(WindowSettings settings) {
    Outputs outputs = new Outputs(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    NetworkTracker tracker = new NetworkTracker("test", settings);
    GlLrss solver = new GlLrss(settings.solver());
    for (int t = 0; t < values.length; t++) {
      long skipped = holeBefore.test(t) ? 24 : 0;
      tracker.accept(
          new Step("test", time(t), skipped, network.sensors(), values[t].clone()),
          solver,
          outputs);
    }
    return outputs;
  }

  /** The topology alerts, the faults and the graphs of a run. */
  record Outputs(List<Alert> alerts, List<Alert> faults, List<GraphResult> graphs)
      implements Results {
    @Override
    public void graph(GraphResult graph) {
      graphs.add(graph);
    }

    @Override
    public void denoised(DenoisedStep step) {}

    @Override
    public void alert(Alert alert) {
      if (alert.kind() == Alert.Kind.TOPOLOGY_CHANGE) {
        alerts.add(alert);
      } else if (alert.kind().isFault()) {
        faults.add(alert);
      }
    }

    List<Alert.Status> statuses() {
      return alerts.stream().map(Alert::status).toList();
    }

    List<String> named(int alert) {
      return alerts.get(alert).sensors().stream().map(Alert.Affected::id).toList();
    }
  }
}
