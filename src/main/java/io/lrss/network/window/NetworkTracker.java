package io.lrss.network.window;

import io.lrss.network.Alert;
import io.lrss.network.Annotation;
import io.lrss.network.GraphResult;
import io.lrss.network.Limits;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.denoise.Denoiser;
import io.lrss.network.fault.FaultDetector;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.quantity.Quantity;
import io.lrss.network.sensor.Columns;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import io.lrss.network.state.SectionCodec;
import io.lrss.network.topology.TopologyChangeDetector;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows one network: closed steps in; graphs, denoised steps and alerts out. A step goes through
 * once: annotations, screening, faults, the solve, changes of topology, and output. The same steps
 * give the same results, whether or not it is saved and restored between them. Not thread-safe.
 */
public final class NetworkTracker {
  private static final int BYTES_PER_SENSOR = 1000;

  private final String network;
  private final WindowSettings settings;
  private final SensorTable table;
  private final SlidingWindow window;
  private final IncidentLog log;
  private final Neighbourhoods neighbours;
  private final HealthMonitor health;
  private final TopologyChangeDetector topology;
  private final FaultDetector faults;
  private final WindowSolver windowSolver;
  private final Denoiser denoiser;
  private final Annotations annotations;

  /** What the user has been told of once: a kind of quantity, or a range that nothing fits. */
  private final Set<String> noted = new TreeSet<>();

  private long solves;
  private int stepsSinceSolve;

  /** The oldest step that has not been output. */
  private long unsent;

  /** The steps that the sink held after the latest save. */
  private long savedFirst;

  private long savedEnd;
  private int headBytes;

  /** A tracker that has seen no step. */
  public NetworkTracker(String network, WindowSettings settings) {
    this.network = network;
    this.settings = settings;
    SolverSettings solver = settings.solver();
    table = new SensorTable(settings.window(), settings.quantities());
    window = table.window();
    log = new IncidentLog(network, table, settings.detector());
    neighbours = new Neighbourhoods(table, settings.graph()::groupOf);
    health =
        new HealthMonitor(
            table,
            log,
            neighbours,
            solver.plain() ? settings.sensors().withoutScreening() : settings.sensors());
    topology =
        new TopologyChangeDetector(
            table, log, neighbours, settings.window(), settings.detector().acceptAfter());
    faults = new FaultDetector(table, log, neighbours, topology, settings.detector().acceptAfter());
    windowSolver = new WindowSolver(settings, table, neighbours);
    denoiser = new Denoiser(network, solver, table, health, neighbours);
    annotations = new Annotations(network, table, log, health);
  }

  /** Takes the network's next step, and solves the window if that is due. */
  public void accept(Step step, GlLrss solver, Results out) {
    boolean hole = step.skipped() > 0;
    log.begin(step.time(), out::alert);
    table.announceRestarts();
    if (window.size() == 0) {
      // An annotation that is older than the network is about its first sensors.
      table.name(step);
    }
    for (Annotation annotation : annotations.due(step.time())) {
      annotations.apply(annotation, () -> finish(solver, out), out);
    }
    restartRescaled(solver, out);
    slideTo(step);
    screen(out);
    faults.observe(step.skipped());
    boolean due = isDue();
    Solution solution = due ? solve(solver) : null;
    health.alerts().review(step.refused());
    findChanges(hole, due);
    denoiser.onStep(log);
    if (due) {
      stepsSinceSolve = 0;
      if (solves++ % settings.graphEvery() == 0 && solution != null) {
        out.graph(result(windowSolver.graph(solution), solution));
      }
      sendUpTo(window.end() - settings.lag(), solution, out);
    }
  }

  /** What was learned of sensors that have changed their unit would only mislead. */
  private void restartRescaled(GlLrss solver, Results out) {
    List<Sensor> rescaled = health.rescaled();
    if (!rescaled.isEmpty()) {
      out.note(network, health.describeRescaling(rescaled));
      finish(solver, out);
      table.restart(rescaled);
    }
  }

  private void slideTo(Step step) {
    if (step.skipped() > 0 && window.size() > 0) {
      Instant before = window.time(window.newest());
      Instant since =
          before.plus(Duration.between(before, step.time()).dividedBy(step.skipped() + 1));
      health.alerts().onHole(since, step.skipped(), annotations.plannedShare(since, step.time()));
    }
    // A step leaves only once it is output. That matters after a restore to a shorter window.
    while (window.size() >= settings.window() && window.first() < unsent) {
      table.dropOldest();
    }
    table.name(step);
    annotations.markMaintenance(step.time());
    // Those that report before the first solve were there from the start.
    table.take(step, solves == 0 ? unsent : window.end());
    stepsSinceSolve++;
  }

  private void screen(Results out) {
    int room = Math.min(Limits.SENSORS, Limits.WINDOW_CELLS / settings.window());
    health.screen(room, window.end() - unsent, solves > 0);
    for (Sensor sensor : table.named()) {
      if (!sensor.hasJoined() && !Double.isNaN(sensor.raw(window.newest())) && noted.add("RANGE")) {
        out.note(network, sensor.id() + " has so far sent only readings outside --range.");
      }
      Quantity.Kind guess = sensor.guess().kind();
      if (guess != Quantity.Kind.LEVEL && noted.add(guess.name())) {
        out.note(network, sensor.guess().note(sensor.id()));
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

  private @Nullable Solution solve(GlLrss solver) {
    Solution solution = windowSolver.solve(solver, unsent);
    health.onSolve();
    return solution;
  }

  private void findChanges(boolean hole, boolean due) {
    topology.observe(hole, due || solves > 0);
    for (TopologyChangeDetector.Change change : topology.changes()) {
      faults.onChange(change);
      if (change.stage() != TopologyChangeDetector.Stage.ACCEPTED) {
        windowSolver.forget(change.sensor());
      }
    }
  }

  private GraphResult result(Graph graph, Solution solution) {
    return new GraphResult(
        network,
        window.time(window.newest()),
        window.time(window.first()),
        window.size(),
        settings.window(),
        table.nodes(),
        graph,
        solution.parameters(),
        new GraphResult.Effort(
            solution.warm(), solution.iterations(), solution.converged(), solution.rank()),
        topology.change());
  }

  private void sendUpTo(long end, @Nullable Solution solution, Results out) {
    while (unsent < end) {
      out.denoised(denoiser.denoise(unsent++, solution));
    }
  }

  /** Takes word that the whole network has sent nothing for so many steps of that length. */
  public void onStop(Duration step, long steps, Results out) {
    if (window.size() > 0) {
      Instant last = window.time(window.newest());
      log.begin(last.plus(step.multipliedBy(steps)), out::alert);
      health
          .alerts()
          .onStop(last.plus(step), steps, annotations.plannedShare(last.plus(step), log.time()));
    }
  }

  /**
   * Takes what a person has said. It holds from the first step at or after its time, however early
   * it came. If it has no time, or that step has passed, it holds at once.
   *
   * @return whether it matches a sensor that is known now, and was not refused
   */
  public boolean annotate(Annotation annotation, Results out) {
    if (window.size() == 0 || !Annotations.isDue(annotation, window.time(window.newest()))) {
      return annotations.keep(annotation, out) && !annotations.matching(annotation).isEmpty();
    }
    beginBetweenSteps(out);
    return annotations.apply(annotation, () -> finish(new GlLrss(settings.solver()), out), out);
  }

  /** The network's clock is ahead of its newest step if it has been reported as stopped. */
  private void beginBetweenSteps(Results out) {
    Instant newest = window.time(window.newest());
    log.begin(log.time().isAfter(newest) ? log.time() : newest, out::alert);
  }

  /** A firing message for each open incident, as it now stands. */
  public List<Alert> firing() {
    return log.firing();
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
      beginBetweenSteps(out);
      log.close(table.named(), Alert.Outcome.RETIRED, null);
    }
  }

  /** Stores the columns that entered and left since the latest save, and then the head. */
  public void save(StateSink sink) {
    for (long step = savedFirst; step < Math.min(savedEnd, window.first()); step++) {
      sink.removeColumn(step);
    }
    for (long step = Math.max(savedEnd, window.first()); step < window.end(); step++) {
      sink.putColumn(step, Columns.write(table, step));
    }
    Section head = new Section();
    table.store(head);
    storeRest(head);
    byte[] bytes = SectionCodec.write(head, headBytes);
    onStored(bytes);
    sink.putHead(bytes);
  }

  /**
   * The tracker that {@link #save} stored, under settings that may have changed since.
   *
   * @throws UncheckedIOException if the state is damaged or from a later release
   */
  public static NetworkTracker restore(
      String network, WindowSettings settings, byte[] bytes, LongFunction<byte[]> columns) {
    NetworkTracker tracker = new NetworkTracker(network, settings);
    try {
      Section head = SectionCodec.read(network, bytes);
      tracker.table.store(head);
      Columns.read(tracker.table, columns);
      tracker.storeRest(head);
    } catch (IOException e) {
      throw unrestorable(network, e);
    } catch (UncheckedIOException e) {
      throw unrestorable(network, Objects.requireNonNull(e.getCause()));
    }
    tracker.onStored(bytes);
    return tracker;
  }

  private static UncheckedIOException unrestorable(String network, IOException e) {
    String cause = e instanceof EOFException ? "its state is cut short" : e.getMessage();
    return new UncheckedIOException("cannot restore network " + network + ": " + cause, e);
  }

  /** Saves or loads each part after those that it refers to. */
  private void storeRest(Section head) {
    unsent = head.field("unsent", unsent);
    solves = head.field("solves", solves);
    stepsSinceSolve = head.field("stepsSinceSolve", stepsSinceSolve);
    noted.addAll(head.field("noted", List.copyOf(noted)));
    log.store(head.section("incidents"));
    annotations.store(head.section("annotations"));
    neighbours.store(head.section("neighbours"));
    health.store(head.section("health"));
    topology.store(head.section("topology"));
    faults.store(head.section("faults"));
    windowSolver.store(head);
    denoiser.store(head.section("denoise"));
  }

  private void onStored(byte[] head) {
    savedFirst = window.first();
    savedEnd = window.end();
    headBytes = head.length;
  }

  /** About how much heap this tracker holds: the window, the warm start and the detectors. */
  public long approximateBytes() {
    long perSensor = BYTES_PER_SENSOR + 2L * Double.BYTES * window.capacity();
    return table.named().size() * perSensor
        + 32L * window.capacity()
        + topology.approximateBytes()
        + faults.approximateBytes();
  }
}
