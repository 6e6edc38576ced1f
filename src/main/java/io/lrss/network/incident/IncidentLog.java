package io.lrss.network.incident;

import static io.lrss.network.incident.OpenIncident.sentence;

import io.lrss.network.Alert;
import io.lrss.network.incident.OpenIncident.Report;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A network's open incidents. A detector says that one fires, has changed or resolves; the log
 * gives it an id, stores it, sends its two messages, and ends it when its sensors are gone.
 */
public final class IncidentLog {
  private final String network;
  private final SensorTable table;
  private final FalseAlarmBudget topologyBudget;
  private final FalseAlarmBudget faultBudget;
  private List<OpenIncident> open = new ArrayList<>();
  private Instant time = Instant.EPOCH;
  private Consumer<Alert> out = alert -> {};

  /** An empty log. Make it before the detectors, so that it hears of a retirement first. */
  public IncidentLog(String network, SensorTable table, DetectorSettings settings) {
    this.network = network;
    this.table = table;
    topologyBudget = FalseAlarmBudget.forTopology(settings, table.window());
    faultBudget = FalseAlarmBudget.forFaults(settings, table.window());
    table.on(SensorTable.Event.RETIRE, this::retire);
  }

  /** Sets the time of the messages that follow, and where they go. */
  public void begin(Instant now, Consumer<Alert> alerts) {
    time = now;
    out = alerts;
  }

  /** The time that a message would have now. */
  public Instant time() {
    return time;
  }

  public FalseAlarmBudget topologyBudget() {
    return topologyBudget;
  }

  public FalseAlarmBudget faultBudget() {
    return faultBudget;
  }

  /** The open incidents, oldest first, in a list that later changes leave alone. */
  public List<OpenIncident> open() {
    return List.copyOf(open);
  }

  /** A firing message for each open incident, as it now stands. */
  public List<Alert> firing() {
    List<Alert> alerts = new ArrayList<>();
    for (OpenIncident incident : open) {
      String what = " an open " + incident.kind().code() + " incident";
      alerts.add(
          message(
              incident,
              incident.fired,
              sentence(incident.report, "has" + what, "have" + what),
              null,
              null));
    }
    return alerts;
  }

  /** Opens an incident for some sensors, and sends its firing message. */
  public OpenIncident fire(Report report, List<Sensor> members, String summary) {
    OpenIncident incident = reopen(time, report, members);
    out.accept(message(incident, time, summary, null, null));
    return incident;
  }

  /** Takes in an incident that fired under an earlier release, and sends nothing. */
  public OpenIncident reopen(Instant fired, Report report, List<Sensor> members) {
    OpenIncident incident = new OpenIncident(id(report, fired), fired, report, members);
    open.add(incident);
    return incident;
  }

  /** Made from the incident alone, so that it is the same when computed again after a crash. */
  private String id(Report report, Instant fired) {
    String first = report.sensors().get(0).id();
    int others = report.sensors().size() - 1;
    if (report.kind().isFault()) {
      return network + "/fault/" + first + "/" + fired;
    }
    return network
        + "/"
        + report.kind().code()
        + "/"
        + (report.kind() == Alert.Kind.TOPOLOGY_CHANGE
            ? fired.toString()
            : first + (others == 0 ? "" : "+" + others) + "/" + report.since());
  }

  /**
   * Takes what is now known of an incident. That sends nothing, since consumers expect one firing
   * message, but it shows in the flags and in the resolved message. A fault must stay a fault.
   */
  public void update(OpenIncident incident, Report report) {
    Report before = incident.report;
    boolean wasWorse = report.kind() == before.kind() && severity(before) > severity(report);
    incident.report = wasWorse ? report.with(before.sensors()) : report;
  }

  /** NaN where a size does not say how bad it is. */
  private static double severity(Report report) {
    double size = report.sensors().get(0).size();
    return switch (report.kind()) {
      case GAIN -> Math.abs(size - 1);
      case CLIPPING -> Double.NaN;
      default -> Math.abs(size);
    };
  }

  /** Says which sensors an incident is now open for. */
  public void setMembers(OpenIncident incident, Collection<Sensor> members) {
    incident.members = new ArrayList<>(members);
    incident.members.removeIf(Sensor::isRetired);
  }

  /**
   * Sends the resolved message of an incident, unless it has ended already.
   *
   * @param until the estimated first step at which all was well again; null for now
   */
  public void resolve(
      OpenIncident incident, Alert.Outcome outcome, @Nullable Instant until, String summary) {
    resolve(incident, outcome, until == null ? time : until, summary, null);
  }

  private void resolve(
      OpenIncident incident,
      Alert.Outcome outcome,
      Instant until,
      String summary,
      @Nullable String note) {
    if (open.remove(incident)) {
      incident.outcome = outcome;
      Report report = incident.report;
      if (!report.kind().isFault() && report.kind() != Alert.Kind.TOPOLOGY_CHANGE) {
        // Its score counted the steps that the sensors had been out for.
        incident.report =
            new Report(
                report.kind(),
                report.since(),
                0,
                report.sensors().stream()
                    .map(sensor -> new Alert.Affected(sensor.id(), 0, List.of(), List.of()))
                    .toList());
      }
      out.accept(message(incident, time, summary, until, note));
    }
  }

  /**
   * Ends every incident of these sensors, because a person has accepted, dismissed or removed them.
   */
  public void close(Collection<Sensor> sensors, Alert.Outcome outcome, @Nullable String note) {
    Set<Sensor> closed = Set.copyOf(sensors);
    for (OpenIncident incident : open()) {
      if (incident.members.stream().anyMatch(closed::contains)) {
        close(incident, outcome, note);
      }
    }
  }

  private void close(OpenIncident incident, Alert.Outcome outcome, @Nullable String note) {
    Report report = incident.report;
    String summary =
        switch (outcome) {
          case ACCEPTED -> sentence(report, "is now taken as normal", "are now taken as normal");
          case DISMISSED -> sentence(report, "was not at fault", "were not at fault");
          default ->
              report.kind().isFault()
                  ? sentence(report, "is no longer followed", "are no longer followed")
                  : sentence(report, "has been retired", "have been retired");
        };
    resolve(incident, outcome, time, summary, note);
  }

  /** An incident outlasts some of its sensors, but a swap needs both. */
  private void retire(Sensor sensor) {
    for (OpenIncident incident : open()) {
      int place = incident.members.indexOf(sensor);
      if (incident.members.remove(sensor)
          && (incident.members.isEmpty() || (incident.report.swap() && place < 2))) {
        close(incident, Alert.Outcome.RETIRED, null);
      }
    }
  }

  /** Has the messages that are still to come call a sensor by its new id. */
  public void rename(String from, String to) {
    UnaryOperator<String> renamed = id -> id.equals(from) ? to : id;
    UnaryOperator<List<String>> all = ids -> ids.stream().map(renamed).toList();
    for (OpenIncident incident : open) {
      List<Alert.Affected> sensors = new ArrayList<>(incident.report.sensors());
      sensors.replaceAll(
          s ->
              new Alert.Affected(
                  renamed.apply(s.id()),
                  s.score(),
                  all.apply(s.lost()),
                  all.apply(s.gained()),
                  s.size(),
                  all.apply(s.neighbours()),
                  s.about(),
                  s.formerly()));
      incident.report = incident.report.with(sensors);
    }
  }

  private Alert message(
      OpenIncident incident,
      Instant at,
      String summary,
      @Nullable Instant until,
      @Nullable String note) {
    Report report = incident.report;
    Alert.Status status = incident.isOpen() ? Alert.Status.FIRING : Alert.Status.RESOLVED;
    return new Alert(
        network,
        incident.id,
        report.kind(),
        status,
        at,
        report.since(),
        report.score(),
        report.sensors(),
        summary,
        incident.outcome,
        until,
        note,
        report.intermittent(),
        report.swap());
  }

  /** Saves or loads it, after the table and before the detectors. */
  public void store(Section state) {
    time = state.field("time", time);
    topologyBudget.store(state.section("topologyBudget"));
    faultBudget.store(state.section("faultBudget"));
    open =
        state.list(
            "open", open, OpenIncident::blank, (incident, own) -> incident.store(own, table));
  }

  /** Saves or loads a detector's reference to an incident. One that has ended loads as null. */
  public @Nullable OpenIncident reference(
      Section state, String name, @Nullable OpenIncident incident) {
    String id =
        state.nullable(
            name, incident == null || !incident.isOpen() ? null : incident.id, String.class);
    if (!state.isLoading() || id == null) {
      return incident;
    }
    return open.stream().filter(other -> other.id.equals(id)).findAny().orElseThrow();
  }
}
