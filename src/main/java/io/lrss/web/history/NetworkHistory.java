package io.lrss.web.history;

import io.lrss.table.SensorInfo;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is held of one network. */
public final class NetworkHistory {
  /**
   * Its line in the list of networks.
   *
   * @param step the usual time between its latest steps
   * @param incidents those held, but for sensors that only joined and false alarms
   * @param troubled the sensors that need attention
   * @param unchecked the other sensors that cannot be vouched for
   * @param stopped whether the job has said that it sends no more
   * @param removed whether a person has removed it since its last step
   */
  public record Summary(
      String name,
      int sensors,
      double last,
      double step,
      float warmUp,
      long incidents,
      int troubled,
      int unchecked,
      boolean stopped,
      boolean removed) {}

  /** A sensor's line in the sensors file. */
  record Site(
      String id,
      @Nullable String name,
      @Nullable Double x,
      @Nullable Double y,
      boolean geographic) {}

  /**
   * Everything but the graphs and the steps themselves.
   *
   * @param unchecked sensors by reason
   * @param steps how many were read, of which the first {@code stepsCut} are no longer shown
   * @param partial whether incidents were let go
   */
  public record Answer(
      Summary summary,
      List<Double> graphs,
      ScoreFrame.Answer scores,
      List<Incident.Answer> incidents,
      Map<String, List<String>> unchecked,
      List<AnnotationHistory.Answer> annotations,
      List<Site> sites,
      long steps,
      long stepsCut,
      boolean partial) {}

  private static final int PAUSES = 9;

  /** Steps that were under way at a removal are written within a checkpoint or so. */
  private static final double REMOVAL_MILLIS = 60_000;

  private final String name;
  private final Timeline<GraphFrame> graphs = new Timeline<>();
  private final Timeline<ScoreFrame> scores = new Timeline<>();
  private final Timeline<StepFrame> steps = new Timeline<>();
  private final Incidents incidents = new Incidents();
  private final GoodStreaks streaks = new GoodStreaks();
  private SensorList latestSensors = SensorList.EMPTY;
  private final AnnotationHistory annotations;
  private Attention attention = Attention.NONE;
  private List<AnnotationHistory.Entry> removals = List.of();
  private boolean attentionIsStale;
  private double lastWritten = Double.NaN;
  private long stepsRead;
  private long bytes;

  NetworkHistory(String name, AnnotationHistory annotations) {
    this.annotations = annotations;
    this.name = name;
  }

  String name() {
    return name;
  }

  void add(GraphFrame graph, ScoreFrame score) {
    if (scores.add(score)) {
      GraphFrame shared = graph.sharing(share(graph.sensors(), graphs));
      graphs.add(shared);
      attentionIsStale = true;
      incidents.all().forEach(incident -> incident.offer(shared));
    }
  }

  void add(StepFrame step, double written) {
    StepFrame shared = step.sharing(share(step.sensors(), steps));
    if (steps.add(shared)) {
      stepsRead++;
      lastWritten = written;
      streaks.add(shared);
      attentionIsStale = true;
      incidents.imply(shared);
      incidents.all().forEach(incident -> incident.offer(shared));
    }
  }

  /** Gives the alert's incident if that is new. */
  Optional<Incident> add(AlertFrame alert) {
    attentionIsStale = true;
    Optional<Incident> added = incidents.add(alert);
    added.ifPresent(
        incident -> {
          graphs.frames().forEach(incident::offer);
          steps.frames().forEach(incident::offer);
        });
    return added;
  }

  void keepNewestStep() {
    steps.keepRecent(1, 0);
  }

  void onAnnotation() {
    attentionIsStale = true;
  }

  /** Graphs and steps come on separate topics, so either may be ahead when the sensors change. */
  private SensorList share(SensorList read, Timeline<?> timeline) {
    Frame previous = timeline.newest();
    if (previous != null && previous.sensors().equals(read)) {
      return previous.sensors();
    }
    if (!latestSensors.equals(read)) {
      latestSensors = read;
    }
    return latestSensors;
  }

  /**
   * Lets go of what does not fit. The newest step, four graphs and the newest topology change with
   * its two graphs always stay.
   *
   * @param excerptRoom further bytes, for the readings that are kept with faults
   */
  void trim(Retention retention, long room, long excerptRoom) {
    long alerts = incidents.trim(room, latestSensors);
    long rest = room - alerts;
    scores.keepRecent(retention.steps(), rest / 8);
    graphs.thin(retention.graphs(), rest * 3 / 8, retention.evenly());
    long others = alerts + streaks.bytes() + scores.bytes() + graphs.bytes() - countedTwice();
    steps.keepRecent(retention.steps(), room - others);
    bytes = 512 + 2L * name.length() + others + steps.bytes() + incidents.trimExcerpts(excerptRoom);
  }

  /** Each timeline pays for its sensor lists, but the newest is mostly one and the same. */
  @SuppressWarnings("ReferenceEquality")
  private long countedTwice() {
    Frame graph = graphs.newest();
    Frame step = steps.newest();
    return graph != null && step != null && graph.sensors() == step.sensors()
        ? step.sensors().bytes()
        : 0;
  }

  /** The heap that it took when it was last trimmed. */
  long bytes() {
    return bytes;
  }

  Summary summary() {
    StepFrame step = steps.newest();
    ScoreFrame score = scores.newest();
    GraphFrame graph = graphs.newest();
    double last = incidents.all().stream().mapToDouble(Incident::time).max().orElse(0);
    if (step != null) {
      last = score == null ? step.time() : Math.max(step.time(), score.time());
    } else if (score != null) {
      last = score.time();
    }
    double newest = last;
    List<StepFrame> held = steps.frames();
    return new Summary(
        name,
        // A step may leave out the sensors that have long been silent; a graph does not.
        Math.max(
            graph == null ? 0 : graph.sensors().ids().size(),
            step == null ? 0 : step.sensors().ids().size()),
        last,
        StepFrame.usualPause(held.subList(Math.max(0, held.size() - PAUSES - 1), held.size())),
        score == null ? 0 : score.warmUp(),
        incidents().all().stream()
            .filter(one -> one.state() != SensorState.FINE && !one.isDismissed())
            .count(),
        attention.troubled().size(),
        attention.uncheckedCount(),
        isStopped(),
        removals.stream().anyMatch(entry -> entry.isFrom(newest, lastWritten - REMOVAL_MILLIS)));
  }

  /** Only the job's own clock can raise an outage after the last step. */
  boolean isStopped() {
    StepFrame step = steps.newest();
    return step != null
        && incidents.all().stream()
            .anyMatch(
                one ->
                    one.isFiring()
                        && one.state() == SensorState.SILENT
                        && one.since() > step.time());
  }

  Answer answer(List<SensorInfo> sensors, long maxCells) {
    Set<String> ids = new LinkedHashSet<>(latestSensors.ids());
    graphs.frames().stream().map(Frame::sensors).distinct().forEach(past -> ids.addAll(past.ids()));
    incidents.all().forEach(incident -> ids.addAll(incident.sensorIds()));
    Map<String, String> names = SensorList.names(sensors);
    return new Answer(
        summary(),
        graphs.frames().stream().map(Frame::time).toList(),
        ScoreFrame.answer(scores.frames()),
        incidents().all().stream()
            .sorted(Incident.WORST_FIRST)
            .map(incident -> answer(incident, names))
            .toList(),
        attention.unchecked(),
        annotations.of(name).stream().map(entry -> entry.answer(ids)).toList(),
        sensors.stream()
            .filter(sensor -> ids.contains(sensor.id()))
            .map(
                s ->
                    new Site(
                        s.id(),
                        s.name(),
                        PageJson.orNull(s.x()),
                        PageJson.orNull(s.y()),
                        s.geographic()))
            .toList(),
        stepsRead,
        stepsRead - steps(Set.of(), maxCells).size(),
        incidents.isPartial());
  }

  Incident.Answer answer(Incident incident, Map<String, String> names) {
    return incident.answer(name, graphs, names);
  }

  /** Up to date with the newest step and the annotations. */
  Incidents incidents() {
    if (attentionIsStale) {
      List<AnnotationHistory.Entry> said = annotations.of(name);
      StepFrame step = steps.newest();
      if (step != null) {
        Attention.followRenames(incidents.all(), said, step);
      }
      attention = Attention.review(incidents.all(), streaks, said, step, graphs.newest());
      removals = said.stream().filter(entry -> entry.annotation().removesNetwork()).toList();
      attentionIsStale = false;
    }
    return incidents;
  }

  /** The graph of that time, or else the nearest before it that the slider has. */
  @Nullable GraphFrame graph(double time) {
    return incidents.all().stream()
        .flatMap(incident -> incident.graphs().stream())
        .filter(graph -> graph.time() == time)
        .findFirst()
        .orElse(graphs.at(time));
  }

  /** The latest steps that make a table of so many cells, of some sensors or of all. */
  List<StepFrame> steps(Set<String> ids, long maxCells) {
    return StepFrame.latest(steps.frames(), ids, maxCells);
  }
}
