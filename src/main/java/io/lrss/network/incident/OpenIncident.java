package io.lrss.network.incident;

import io.lrss.network.Alert;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An incident in the {@link IncidentLog}, which alone changes it. */
public final class OpenIncident {
  private static final int MAX_NAMES_IN_SUMMARY = 3;

  /**
   * What a detector says of an incident.
   *
   * @param since the estimated onset
   * @param sensors as the messages list them, most affected first
   */
  public record Report(
      Alert.Kind kind,
      Instant since,
      double score,
      List<Alert.Affected> sensors,
      boolean intermittent,
      boolean swap) {
    /** Of an incident that is steady, and no swap. */
    public Report(Alert.Kind kind, Instant since, double score, List<Alert.Affected> sensors) {
      this(kind, since, score, sensors, false, false);
    }

    /** A copy that lists other sensors. */
    public Report with(List<Alert.Affected> others) {
      return new Report(kind, since, score, List.copyOf(others), intermittent, swap);
    }
  }

  String id;
  Instant fired;
  Report report;
  List<Sensor> members;
  Alert.@Nullable Outcome outcome;

  OpenIncident(String id, Instant fired, Report report, List<Sensor> members) {
    this.id = id;
    this.fired = fired;
    this.report = report;
    this.members = new ArrayList<>(members);
  }

  /** What its messages share. */
  public String id() {
    return id;
  }

  /** The time of its firing message. */
  public Instant fired() {
    return fired;
  }

  /** The latest report, with the worst size that its present kind has had. */
  public Report report() {
    return report;
  }

  public Alert.Kind kind() {
    return report.kind();
  }

  /** The sensors that it is still open for, which need not be those that it lists. */
  public List<Sensor> members() {
    return Collections.unmodifiableList(members);
  }

  /** Whether it has yet to resolve. A person or a retirement may end it without its detector. */
  public boolean isOpen() {
    return outcome == null;
  }

  /** How it ended; null while it is open. */
  public Alert.@Nullable Outcome outcome() {
    return outcome;
  }

  /** A sentence about the sensors that a report lists, given what to say of one and of several. */
  public static String sentence(Report report, String ofOne, String ofMany) {
    List<String> ids = report.sensors().stream().map(Alert.Affected::id).toList();
    if (ids.size() == 1) {
      return ids.get(0) + " " + ofOne;
    }
    int named = Math.min(MAX_NAMES_IN_SUMMARY, ids.size() - 1);
    int others = ids.size() - named;
    return String.join(", ", ids.subList(0, named))
        + " and "
        + (others == 1 ? ids.get(named) : others + " more sensors")
        + " "
        + ofMany;
  }

  static OpenIncident blank() {
    Report report = new Report(Alert.Kind.DISAGREES, Instant.EPOCH, 0, List.of());
    return new OpenIncident("", Instant.EPOCH, report, List.of());
  }

  OpenIncident store(Section state, SensorTable table) {
    id = state.field("id", id);
    fired = state.field("fired", fired);
    members = table.references(state, "members", members);
    members.removeIf(Sensor::isRetired);
    report =
        new Report(
            state.field("kind", report.kind),
            state.field("since", report.since),
            state.field("score", report.score),
            List.copyOf(
                state.list(
                    "sensors",
                    report.sensors,
                    () -> new Alert.Affected("", 0, List.of(), List.of()),
                    OpenIncident::store)),
            state.field("intermittent", report.intermittent),
            state.field("swap", report.swap));
    return this;
  }

  private static Alert.Affected store(Alert.Affected sensor, Section state) {
    return new Alert.Affected(
        state.field("id", sensor.id()),
        state.field("score", sensor.score()),
        state.field("lost", sensor.lost()),
        state.field("gained", sensor.gained()),
        state.field("size", sensor.size()),
        state.field("neighbours", sensor.neighbours()),
        state.field("about", sensor.about()),
        state.nullable("formerly", sensor.formerly(), String.class));
  }
}
