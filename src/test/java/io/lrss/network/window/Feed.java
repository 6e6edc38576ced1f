package io.lrss.network.window;

import io.lrss.network.Step;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Steps for a tracker, a minute apart, into which a test writes its faults. */
final class Feed {
  static final String NETWORK = "site";

  private final List<TreeMap<String, Double>> steps = new ArrayList<>();
  private final Map<Integer, Long> holes = new HashMap<>();

  /** Sensors s01, s02 and so on, with the rows of a table. */
  Feed(DMatrixRMaj table) {
    for (int t = 0; t < table.numCols; t++) {
      steps.add(new TreeMap<>());
      for (int i = 0; i < table.numRows; i++) {
        steps.get(t).put(String.format(Locale.ROOT, "s%02d", i + 1), table.get(i, t));
      }
    }
  }

  static Feed simulated(int sensors, int steps) {
    return new Feed(new SimulatedNetwork(Scenario.of(sensors, 7)).nextMatrix(steps));
  }

  /** What a sensor, counted from 0, reads at a step. */
  interface Signal {
    double at(int sensor, int step);
  }

  static Feed of(int sensors, int steps, Signal signal) {
    DMatrixRMaj table = new DMatrixRMaj(sensors, steps);
    for (int i = 0; i < sensors; i++) {
      for (int t = 0; t < steps; t++) {
        table.set(i, t, signal.at(i, t));
      }
    }
    return new Feed(table);
  }

  /** Temperatures near 22 that share two waves, with noise of 0.1. */
  static Feed rooms(int sensors, int steps) {
    Random random = new Random(1);
    return of(
        sensors,
        steps,
        (i, t) ->
            22
                + 3 * Math.sin(t / 40.0 + i / 10.0)
                + Math.sin(t / 5.0 + i / 4.0)
                + 0.1 * random.nextGaussian());
  }

  static Instant time(long step) {
    return Instant.parse("2026-03-01T00:00:00Z").plusSeconds(60 * step);
  }

  List<String> sensors() {
    return List.copyOf(steps.get(0).keySet());
  }

  double value(String sensor, int step) {
    return steps.get(step).get(sensor);
  }

  Feed change(String sensor, int from, int to, DoubleUnaryOperator how) {
    steps
        .subList(from, to)
        .forEach(step -> step.computeIfPresent(sensor, (id, value) -> how.applyAsDouble(value)));
    return this;
  }

  Feed changeAll(int from, int to, DoubleUnaryOperator how) {
    steps.subList(from, to).forEach(step -> step.replaceAll((id, v) -> how.applyAsDouble(v)));
    return this;
  }

  Feed set(String sensor, int step, double value) {
    return change(sensor, step, step + 1, old -> value);
  }

  Feed freeze(String sensor, int from, int to) {
    double frozen = value(sensor, from);
    return change(sensor, from, to, old -> frozen);
  }

  /** Leaves a sensor out of those steps altogether. */
  Feed omit(String sensor, int from, int to) {
    steps.subList(from, to).forEach(step -> step.remove(sensor));
    return this;
  }

  Feed omitAll(List<String> sensors, int from, int to) {
    sensors.forEach(sensor -> omit(sensor, from, to));
    return this;
  }

  Feed rename(String sensor, String name) {
    steps.forEach(step -> step.put(name, step.remove(sensor)));
    return this;
  }

  /** Has a sensor send under another id from a step on. */
  Feed renameFrom(String sensor, String name, int from) {
    steps.subList(from, steps.size()).stream()
        .filter(step -> step.containsKey(sensor))
        .forEach(step -> step.put(name, step.remove(sensor)));
    return this;
  }

  Feed holeBefore(int step, long skipped) {
    holes.put(step, skipped);
    return this;
  }

  List<Step> steps() {
    List<Step> result = new ArrayList<>();
    long minute = 0;
    for (Map<String, Double> step : steps) {
      long skipped = holes.getOrDefault(result.size(), 0L);
      double[] values = new double[step.size()];
      Arrays.setAll(values, List.copyOf(step.values())::get);
      minute += skipped;
      result.add(new Step(NETWORK, time(minute++), skipped, List.copyOf(step.keySet()), values));
    }
    return result;
  }

  Outcome run() {
    return run(WindowSettings.DEFAULTS);
  }

  Outcome run(WindowSettings settings) {
    Outcome outcome = new Outcome();
    NetworkTracker tracker = new NetworkTracker(NETWORK, settings);
    outcome.feed(tracker, steps());
    outcome.finish(tracker);
    return outcome;
  }
}
