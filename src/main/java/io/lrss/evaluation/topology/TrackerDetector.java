package io.lrss.evaluation.topology;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.StateSink;
import io.lrss.network.window.WindowSettings;
import io.lrss.solver.GlLrss;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The alerts of the code that the job runs. A copy is a save and a restore. */
public final class TrackerDetector implements Detector, Results, StateSink {
  private static final String NETWORK = "trial";

  /** Makes the step that the job would get. */
  private interface StepMaker {
    Step make(int number, double[] readings, boolean hole);
  }

  private final WindowSettings settings;
  private final StepMaker maker;
  private final Predicate<Alert.Kind> kinds;
  private final List<String> sensors;
  private final GlLrss solver;
  private final Map<Long, byte[]> columns = new HashMap<>();
  private final Map<String, TrialIncident> incidents = new LinkedHashMap<>();
  private byte[] head = new byte[0];
  private NetworkTracker tracker;
  private int steps;
  private List<Integer> named = List.of();

  /** For topology alerts of sensors that have no ids. */
  TrackerDetector(int count, WindowSettings settings) {
    this(
        IntStream.range(0, count).mapToObj(i -> String.format(Locale.ROOT, "%09d", i)).toList(),
        settings);
  }

  /** For topology alerts, on steps of a second. The ids are ascending. */
  TrackerDetector(List<String> sensors, WindowSettings settings) {
    this(
        sensors,
        settings,
        (number, readings, hole) ->
            new Step(NETWORK, Instant.ofEpochSecond(number), hole ? 1 : 0, sensors, readings),
        Alert.Kind.TOPOLOGY_CHANGE::equals);
  }

  /** For faults and topology alerts, with the ids and times of those steps. */
  public TrackerDetector(JobSteps steps, WindowSettings settings) {
    this(
        steps.sensors(),
        settings,
        (number, readings, hole) -> steps.with(number, readings),
        kind -> kind.isFault() || kind == Alert.Kind.TOPOLOGY_CHANGE);
  }

  private TrackerDetector(
      List<String> sensors, WindowSettings settings, StepMaker maker, Predicate<Alert.Kind> kinds) {
    this.sensors = sensors;
    this.settings = settings;
    this.maker = maker;
    this.kinds = kinds;
    solver = new GlLrss(settings.solver());
    tracker = new NetworkTracker(NETWORK, settings);
  }

  @Override
  public List<Integer> accept(double[] readings, boolean hole) {
    named = List.of();
    tracker.accept(maker.make(steps, readings, hole), solver, this);
    steps++;
    return named;
  }

  @Override
  public List<TrialIncident> incidents() {
    return List.copyOf(incidents.values());
  }

  @Override
  public Detector copy() {
    tracker.save(this);
    TrackerDetector copy = new TrackerDetector(sensors, settings, maker, kinds);
    copy.steps = steps;
    copy.columns.putAll(columns);
    copy.incidents.putAll(incidents);
    copy.tracker =
        NetworkTracker.restore(
            NETWORK, settings, head, key -> Objects.requireNonNull(columns.get(key)));
    return copy;
  }

  @Override
  public void alert(Alert alert) {
    Alert.Kind kind = alert.kind();
    if (alert.status() == Alert.Status.RESOLVED) {
      incidents.computeIfPresent(
          alert.incident(),
          (id, open) -> new TrialIncident(open.kind(), open.sensors(), open.fired(), steps));
    } else if (kind != Alert.Kind.SENSOR_SILENT && kind != Alert.Kind.SENSOR_JOINED) {
      List<Integer> rows =
          alert.sensors().stream()
              .map(sensor -> Collections.binarySearch(sensors, sensor.id()))
              .filter(row -> row >= 0)
              .toList();
      TrialIncident fired = new TrialIncident(kind, rows, steps, TrialIncident.NEVER);
      if (incidents.putIfAbsent(alert.incident(), fired) == null && kinds.test(kind)) {
        named = Stream.concat(named.stream(), rows.stream()).toList();
      }
    }
  }

  @Override
  public void graph(GraphResult graph) {}

  @Override
  public void denoised(DenoisedStep step) {}

  @Override
  public void putColumn(long key, byte[] column) {
    columns.put(key, column);
  }

  @Override
  public void removeColumn(long key) {
    columns.remove(key);
  }

  @Override
  public void putHead(byte[] bytes) {
    head = bytes;
  }
}
