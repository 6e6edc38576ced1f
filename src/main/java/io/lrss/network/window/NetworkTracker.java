package io.lrss.network.window;

import io.lrss.network.Alert;
import io.lrss.network.Annotation;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.detection.Detectors;
import io.lrss.network.fault.Expected;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.health.SensorSettings;
import io.lrss.network.quantity.Quantity;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.Solution;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows one network: closed steps in; graphs, denoised steps and alerts out. The same steps give
 * the same results, whether or not it is saved and restored between them. Not thread-safe.
 */
public final class NetworkTracker {
  private static final int BYTES_PER_SENSOR = 1000;

  final String network;
  final WindowSettings settings;
  final SlidingWindow window;
  final SensorRegistry registry;
  final WindowSolver windowSolver;
  final Denoiser denoiser;
  final HealthMonitor monitor;
  final CorrelationTracker correlations;
  private final CorrelationGraph correlationGraph;
  Detectors detector;

  /** The kinds of quantity that the user has been told a sensor looks like. */
  final Set<Quantity.Kind> noted = EnumSet.noneOf(Quantity.Kind.class);

  /** Those whose time has not come. */
  final List<Annotation> annotations = new ArrayList<>();

  long solves;
  int stepsSinceSolve;

  /** The oldest step that has not been output. */
  long unsent;

  /** The steps that the sink held after the latest save. */
  long savedFirst;

  long savedEnd;

  int headBytes;

  /** A tracker that has seen no step. */
  public NetworkTracker(String network, WindowSettings settings) {
    this(network, settings, new SlidingWindow(settings.window(), 0));
  }

  NetworkTracker(String network, WindowSettings settings, SlidingWindow window) {
    this.network = network;
    this.settings = settings;
    this.window = window;
    registry = new SensorRegistry(window, settings.quantities());
    SensorSettings rules = settings.sensors();
    monitor =
        new HealthMonitor(network, settings.solver().plain() ? rules.withoutScreening() : rules);
    correlations = new CorrelationTracker(window, settings);
    correlationGraph = new CorrelationGraph(settings.solver().degree());
    windowSolver = new WindowSolver(settings.solver());
    denoiser = new Denoiser(network, settings.solver(), registry, window);
    detector = new Detectors(network, settings.detector(), settings.window());
  }

  /** Takes the network's next step, and solves the window if that is due. */
  public void accept(Step step, GlLrss solver, Results out) {
    slideTo(step, out);
    screen(step, out);
    findFaults(step, out);
    if (!isDue()) {
      monitor.review(registry.health(), step.time(), out::alert);
      detect(step, null, out);
      return;
    }
    Solution solution = solve(solver);
    boolean graphWanted = solves++ % settings.graphEvery() == 0;
    stepsSinceSolve = 0;
    monitor.review(registry.health(), step.time(), out::alert);
    if (solution == null) {
      detect(step, null, out);
    } else {
      Graph graph = SensorGraph.of(solution.graph(), registry.joined(), settings.solver().plain());
      detect(step, graph, out);
      if (graphWanted) {
        out.graph(result(published(graph), solution));
      }
    }
    sendUpTo(window.end() - settings.lag(), solution, out);
  }

  private @Nullable Solution solve(GlLrss solver) {
    correlations.update(registry.joined());
    Solution solution = windowSolver.solve(solver, registry, window, unsent);
    for (Sensor sensor : registry.joined()) {
      if (sensor.isSolved()) {
        sensor.health.setNewcomer(false);
      }
    }
    return solution;
  }

  /** Whoever states beta, or asks for the plain problem, has asked for the solver's own graph. */
  private Graph published(Graph solved) {
    return settings.solver().plain() || settings.solver().beta().isPresent()
        ? solved
        : correlationGraph.of(registry.joined(), correlations.updatedAt);
  }

  /** Takes word that the whole network has sent nothing for so many steps of that length. */
  public void onStop(Duration step, long steps, Results out) {
    if (window.size() > 0) {
      Instant last = window.time(window.newest());
      monitor.onStop(
          registry.health(),
          last.plus(step),
          last.plus(step.multipliedBy(steps)),
          steps,
          out::alert);
    }
  }

  /**
   * Takes what a person has said, to hold from the first step at or after its time.
   *
   * @return whether it matches a sensor that is known now
   */
  public boolean annotate(Annotation annotation, Results out) {
    annotations.add(annotation);
    return registry.named().stream().anyMatch(sensor -> annotation.matches(sensor.id));
  }

  /** Outputs the denoised steps that are still held back. More steps may follow. */
  public void finish(GlLrss solver, Results out) {
    if (unsent < window.end()) {
      sendUpTo(window.end(), solve(solver), out);
    }
  }

  /**
   * Ends a network whose state is about to be released: as {@link #finish}, and every firing alert
   * resolves, since nothing could resolve it later. No step may follow.
   */
  public void retire(GlLrss solver, Results out) {
    finish(solver, out);
    if (window.size() > 0) {
      Instant time = window.time(window.newest());
      registry.health().forEach(sensor -> monitor.retire(sensor, time, out::alert));
      detector.retire(time, out::alert);
    }
  }

  private void slideTo(Step step, Results out) {
    if (step.skipped() > 0 && window.size() > 0) {
      Instant before = window.time(window.newest());
      monitor.onHole(registry.health(), before, step.time(), step.skipped(), out::alert);
    }
    // A step leaves only once it is output. That matters after a restore to a shorter window.
    while (window.size() >= settings.window() && window.first() < unsent) {
      long dropped = window.dropOldest();
      for (Sensor sensor : registry.joined()) {
        sensor.series.drop(dropped);
      }
    }
    long number = window.add(step.time());
    if (step.skipped() > 0) {
      window.breakBefore(number);
    }
    // Those that report before the first solve were there from the start.
    registry.take(step, solves == 0 ? unsent : number);
    stepsSinceSolve++;
  }

  private void screen(Step step, Results out) {
    registry.retire(
        settings,
        window.end() - unsent,
        sensor -> monitor.retire(sensor.health, step.time(), out::alert));
    monitor.screen(registry.health());
    for (Sensor sensor : registry.joined()) {
      if (sensor.health.status() != GraphResult.Status.ACTIVE) {
        sensor.health.setNewcomer(false);
      } else if (solves > 0 && sensor.joinedAt == window.newest()) {
        sensor.health.setNewcomer(true);
      }
      Quantity.Kind guess = sensor.guess.kind();
      if (guess != Quantity.Kind.LEVEL && noted.add(guess)) {
        out.note(network, sensor.guess.note(sensor.id));
      }
    }
  }

  /** A sensor whose fault fires stays out of the solve, the fills and the search for changes. */
  private void findFaults(Step step, Results out) {
    List<Sensor> sensors = registry.joined();
    double[] readings = new double[sensors.size()];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = sensors.get(i).comparableReading();
    }
    detector.findFaults(step.time(), registry.ids(), readings, step.skipped() > 0, out::alert);
    for (int i = 0; i < readings.length; i++) {
      Expected expected = detector.expected(i);
      if (expected != null) {
        sensors.get(i).markFaulty(expected);
      }
    }
  }

  private boolean isDue() {
    boolean full = window.end() - unsent >= settings.window();
    return full
        || (solves == 0
            ? window.size() >= Math.min(settings.minWindow(), settings.window())
            : stepsSinceSolve >= settings.slide());
  }

  private void detect(Step step, @Nullable Graph graph, Results out) {
    List<Sensor> sensors = registry.joined();
    double[] readings = new double[sensors.size()];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = sensors.get(i).series.kept(window.newest());
    }
    detector.findChanges(
        step.time(),
        registry.ids(),
        readings,
        step.skipped() > 0,
        graph,
        alert -> onTopologyAlert(alert, out));
  }

  private void onTopologyAlert(Alert alert, Results out) {
    if (alert.status() == Alert.Status.FIRING) {
      correlations.forget(
          registry.joined(), alert.sensors().stream().map(Alert.Affected::id).toList());
    }
    out.alert(alert);
  }

  private GraphResult result(Graph graph, Solution solution) {
    return new GraphResult(
        network,
        window.time(window.newest()),
        window.time(window.first()),
        window.size(),
        settings.window(),
        registry.nodes(),
        graph,
        solution.parameters(),
        new GraphResult.Effort(
            solution.warm(), solution.iterations(), solution.converged(), solution.rank()),
        detector.change());
  }

  private void sendUpTo(long end, @Nullable Solution solution, Results out) {
    while (unsent < end) {
      out.denoised(denoiser.denoise(unsent++, solution));
    }
  }

  /** Stores the columns that entered and left since the latest save, and then the head. */
  public void save(StateSink sink) {
    for (long step = savedFirst; step < Math.min(savedEnd, window.first()); step++) {
      sink.removeColumn(step);
    }
    for (long step = Math.max(savedEnd, window.first()); step < window.end(); step++) {
      sink.putColumn(step, TrackerFormat.column(step, window, registry.joined()));
    }
    savedFirst = window.first();
    savedEnd = window.end();
    byte[] head = TrackerFormat.head(this);
    headBytes = head.length;
    sink.putHead(head);
  }

  /**
   * The tracker that {@link #save} stored, under settings that may have changed since.
   *
   * @throws UncheckedIOException if the state is damaged or from a later release
   */
  public static NetworkTracker restore(
      String network, WindowSettings settings, byte[] head, LongFunction<byte[]> columns) {
    try {
      return TrackerFormat.read(network, settings, head, columns);
    } catch (IOException e) {
      String cause = e instanceof EOFException ? "its state is cut short" : e.getMessage();
      throw new UncheckedIOException("cannot restore network " + network + ": " + cause, e);
    }
  }

  /** About how much heap this tracker holds: the window, the warm start and the detector. */
  public long approximateBytes() {
    long perSensor = BYTES_PER_SENSOR + 2L * Double.BYTES * window.capacity();
    return registry.named().size() * perSensor
        + 32L * window.capacity()
        + detector.approximateBytes();
  }
}
