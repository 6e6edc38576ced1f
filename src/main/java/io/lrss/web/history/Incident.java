package io.lrss.web.history;

import static java.util.Comparator.comparing;

import io.lrss.web.history.AlertFrame.Affected;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A firing alert with its resolution and its evidence: the graphs on either side of a topology
 * change, or the readings around a fault.
 */
public final class Incident {
  /** Those that are open, the worst first, and then the others, the newest first. */
  static final Comparator<Incident> WORST_FIRST =
      comparing((Incident incident) -> !incident.isOpen())
          .thenComparingInt(incident -> incident.isOpen() ? incident.priority() : 0)
          .thenComparingDouble(incident -> incident.isOpen() ? -incident.weight() : 0)
          .thenComparingDouble(incident -> incident.isOpen() ? incident.since() : -incident.time());

  private static final int EXCERPT_NEIGHBOURS = 3;

  /**
   * An incident as the page has it.
   *
   * @param revised whether it is now taken for another kind than {@code summary} says
   * @param paused whether a firing fault's latest readings were good
   * @param summary empty if the firing message is not held
   * @param closing the sentence of the resolved message
   * @param sensors the first has the present size of a firing fault, or the worst of a resolved one
   * @param peak the worst error of a single reading, where it dwarfs that size
   * @param troubled the sensors that need attention
   * @param names of the sensors that it mentions, where they have any
   * @param before the time of a graph, as is {@code after}
   */
  public record Answer(
      String id,
      String network,
      String kind,
      boolean fault,
      boolean swap,
      boolean intermittent,
      boolean revised,
      boolean paused,
      double since,
      double time,
      @Nullable Double resolved,
      @Nullable Double until,
      @Nullable Double score,
      String summary,
      String closing,
      String outcome,
      String note,
      List<Affected> sensors,
      @Nullable Double peak,
      List<String> troubled,
      Map<String, String> names,
      @Nullable Double before,
      @Nullable Double after) {}

  private final AlertFrame first;
  private final SensorState state;
  private final Map<String, Affected> sensors = new LinkedHashMap<>();
  private final @Nullable ChangeGraphs change;
  private final FaultSize size = new FaultSize();
  private final FaultFlags flags = new FaultFlags();
  private AlertFrame last;
  private List<String> troubled = List.of();
  private long textBytes;
  private @Nullable FaultExcerpt excerpt;

  Incident(AlertFrame alert) {
    first = alert;
    last = alert;
    state = alert.fault() ? SensorState.FAULTY : SensorState.of(alert.kind());
    alert.sensors().forEach(sensor -> sensors.putIfAbsent(sensor.id(), sensor));
    textBytes = 280 + alert.bytes() + 48L * sensors.size();
    change = state == SensorState.CHANGED ? new ChangeGraphs(alert) : null;
    if (hasFaultySensor() && alert.isFiring()) {
      Affected faulty = alert.sensors().get(0);
      List<String> shown = new ArrayList<>(List.of(faulty.id()));
      faulty.neighbours().stream().limit(EXCERPT_NEIGHBOURS).forEach(shown::add);
      excerpt = new FaultExcerpt(shown, alert.since(), alert.time());
    }
  }

  /** Takes in a later alert of this incident, which may name more sensors or another size. */
  void merge(AlertFrame later) {
    if (!isFiring() || (later.isFiring() && later.time() <= last.time())) {
      return;
    }
    textBytes += later.bytes() - (last.equals(first) ? 0 : last.bytes());
    last = later;
    for (Affected sensor : later.sensors()) {
      sensors.merge(sensor.id(), sensor, (known, now) -> known.with(known.id(), now.size()));
    }
  }

  /** Its resolved message, if that is the only one held. */
  Optional<AlertFrame> loneResolution() {
    return first.isFiring() ? Optional.empty() : Optional.of(first);
  }

  /** Follows a sensor that has got a new id, in its place among the others. */
  void rename(String from, String to) {
    if (sensors.containsKey(from)) {
      List<Affected> all = List.copyOf(sensors.values());
      sensors.clear();
      for (Affected sensor : all) {
        String id = sensor.id().equals(from) ? to : sensor.id();
        sensors.putIfAbsent(id, sensor.with(id, sensor.size()));
      }
    }
  }

  double since() {
    return last.since();
  }

  double time() {
    return first.time();
  }

  /** When the broker took its first message. */
  double written() {
    return first.written();
  }

  /** Infinite while it fires. */
  double resolved() {
    return isFiring() ? Double.POSITIVE_INFINITY : last.time();
  }

  /** When its readings were right again; those of a false alarm always were. */
  double until() {
    return isDismissed() ? since() : last.until();
  }

  boolean isDismissed() {
    return last.outcome().equals("dismissed");
  }

  /** What it makes of its sensors. */
  SensorState state() {
    return state;
  }

  Set<String> sensorIds() {
    return sensors.keySet();
  }

  boolean isFiring() {
    return last.isFiring();
  }

  /** Whether it fires, or has ended in a way that still needs a person. */
  boolean isOpen() {
    return isFiring() || !troubled.isEmpty();
  }

  /** Whether lrss gave up on it: it lost sight of the error, or forgot a sensor that was dead. */
  boolean isUnsettled() {
    return last.outcome().equals("uncertain")
        || (last.outcome().equals("retired")
            && state == SensorState.SILENT
            && last.note().isEmpty());
  }

  /** Those of its sensors that need attention. */
  List<String> troubled() {
    return troubled;
  }

  void markTroubled(Predicate<String> needsAttention) {
    troubled = sensorIds().stream().filter(needsAttention).toList();
  }

  boolean isTopologyChange() {
    return state == SensorState.CHANGED;
  }

  boolean isFault() {
    return state == SensorState.FAULTY;
  }

  private boolean hasFaultySensor() {
    return isFault() && !sensors.isEmpty();
  }

  /**
   * An outage of several sensors comes first. Wrong readings come next, since they pass on as if
   * they were good, whereas those of a stuck or silent sensor are filled in.
   */
  private int priority() {
    if (troubled.isEmpty()) {
      return state == SensorState.FINE ? 7 : 6;
    }
    if (!isFiring()) {
      return 5;
    }
    return switch (state) {
      case FAULTY -> 1;
      case CHANGED -> 2;
      case STUCK -> troubled.size() > 1 ? 0 : 3;
      default -> troubled.size() > 1 ? 0 : 4;
    };
  }

  /** How incidents of one priority compare. */
  private double weight() {
    return (isFault() || isTopologyChange()) && !Double.isNaN(first.score())
        ? first.score()
        : troubled.size();
  }

  void offer(StepFrame step) {
    if (excerpt != null) {
      excerpt.offer(step);
    }
    if (hasFaultySensor() && since() <= step.time() && step.time() < last.until()) {
      int index = step.sensors().ids().indexOf(sensorIds().iterator().next());
      if (index >= 0) {
        size.offer(step, index, first.kind().equals("out-of-range"));
        flags.offer(step, first.incident(), index);
      }
    }
  }

  long excerptBytes() {
    return excerpt == null ? 0 : excerpt.bytes();
  }

  void dropExcerpt() {
    excerpt = null;
  }

  StepFrame.@Nullable Answer excerpt() {
    return excerpt == null || !excerpt.showsFiring() ? null : excerpt.answer();
  }

  void offer(GraphFrame graph) {
    if (change != null) {
      change.offer(graph, resolved());
    }
  }

  List<GraphFrame> graphs() {
    return change == null ? List.of() : change.both();
  }

  /** The heap that it takes, beside its excerpt and a sensor list, which are paid for elsewhere. */
  long bytes(SensorList shared) {
    return textBytes + (change == null ? 0 : change.bytes(shared));
  }

  /** With no graph of its own, it shows the last one held from while it lasted. */
  Answer answer(String network, Timeline<GraphFrame> graphs, Map<String, String> names) {
    GraphFrame before = change == null ? null : change.before();
    GraphFrame after = change == null ? null : change.after();
    after = after == null ? graphs.at(Math.max(time(), Math.nextDown(resolved()))) : after;
    List<Affected> listed = new ArrayList<>(sensors.values());
    String kind = isFiring() ? flags.kind(last.kind()) : last.kind();
    boolean paused = isFiring() && flags.hasPaused();
    double peak = Double.NaN;
    if (hasFaultySensor()) {
      Affected faulty = listed.get(0);
      Double stated = kind.equals(last.kind()) ? faulty.size() : null;
      double shown = Objects.requireNonNullElse(stated, Double.NaN);
      if (FaultSize.KINDS.contains(kind)) {
        shown = isFiring() && !paused ? size.present(shown) : shown;
        peak = paused ? size.worst() : size.peakBeyond(shown, kind.equals("out-of-range"));
      }
      listed.set(0, faulty.with(faulty.id(), PageJson.orNull(shown)));
    }
    return new Answer(
        first.incident(),
        network,
        kind,
        isFault(),
        last.swap() || first.swap(),
        last.intermittent(),
        !kind.equals(first.kind()),
        paused,
        since(),
        time(),
        PageJson.orNull(resolved()),
        PageJson.orNull(last.until()),
        PageJson.orNull(first.score()),
        first.isFiring() ? first.summary() : "",
        isFiring() ? "" : last.summary(),
        last.outcome(),
        last.note(),
        listed,
        PageJson.orNull(peak),
        troubled,
        names.isEmpty() ? names : mentioned(names),
        before == null ? null : before.time(),
        after == null ? null : after.time());
  }

  private Map<String, String> mentioned(Map<String, String> names) {
    Map<String, String> mentioned = new HashMap<>();
    for (Affected sensor : sensors.values()) {
      Stream.of(List.of(sensor.id()), sensor.lost(), sensor.gained(), sensor.neighbours())
          .flatMap(List::stream)
          .filter(names::containsKey)
          .forEach(id -> mentioned.put(id, names.get(id)));
    }
    return mentioned;
  }
}
