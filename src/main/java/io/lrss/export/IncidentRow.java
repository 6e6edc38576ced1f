package io.lrss.export;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.Alert;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One sensor's part in an incident, from the messages that have been read. An absent text is empty.
 *
 * @param until the stated end, or {@link #OPEN}
 * @param resolved the step of resolving, or {@link #OPEN}
 * @param partner the other sensor of a swap
 */
public record IncidentRow(
    String network,
    String sensor,
    String incident,
    String kind,
    long since,
    long fired,
    long until,
    long resolved,
    String outcome,
    boolean intermittent,
    String partner,
    double size,
    List<String> neighbours,
    String summary,
    String note) {
  /** The end of what has not ended. */
  public static final long OPEN = Long.MAX_VALUE;

  /**
   * The incident's rows after one more of its messages. Messages may come again, so a firing one
   * never reopens it.
   *
   * @throws io.lrss.format.output.ForeignMessageException if it is no alert or fault
   */
  public static List<IncidentRow> merge(List<IncidentRow> known, OutputMessage message) {
    boolean ends = message.text("status").equals("resolved");
    OutputMessage.require(ends || message.text("status").equals("firing"), "no status");
    OutputMessage.require(!message.text("incident").isEmpty(), "no incident");
    long time = StepRows.time(message, "time");
    long fired = known.stream().mapToLong(IncidentRow::fired).reduce(time, Math::min);
    if (!ends && known.stream().anyMatch(row -> row.resolved != OPEN)) {
      return known.stream().map(row -> row.firedAt(fired, message.text("summary"))).toList();
    }
    long resolved = ends ? time : OPEN;
    long until = ends && message.has("until") ? StepRows.time(message, "until") : resolved;
    Map<String, IncidentRow> rows = new LinkedHashMap<>();
    // A sensor may be left out of the last message, or have another id by then.
    known.forEach(row -> rows.put(row.sensor, row.ended(until, resolved, message)));
    List<OutputMessage> sensors = message.objects("sensors");
    boolean swap = message.text("swap").equals("true") && sensors.size() > 1;
    for (int k = 0; k < sensors.size(); k++) {
      OutputMessage sensor = sensors.get(k);
      IncidentRow before = rows.get(sensor.name("id"));
      rows.put(
          sensor.name("id"),
          new IncidentRow(
              message.name("network"),
              sensor.name("id"),
              message.text("incident"),
              message.name("kind"),
              StepRows.time(message, "since"),
              fired,
              until,
              resolved,
              message.text("outcome"),
              message.text("intermittent").equals("true"),
              swap && k < 2 ? sensors.get(1 - k).name("id") : before == null ? "" : before.partner,
              sensor.number("size", Double.NaN),
              sensor.names("neighbours"),
              // The last message says only that it is over.
              ends && before != null ? before.summary : message.text("summary"),
              message.text("note")));
    }
    return new ArrayList<>(rows.values());
  }

  private IncidentRow firedAt(long time, String sentence) {
    return new IncidentRow(
        network,
        sensor,
        incident,
        kind,
        since,
        time,
        until,
        resolved,
        outcome,
        intermittent,
        partner,
        size,
        neighbours,
        sentence,
        note);
  }

  private IncidentRow ended(long end, long time, OutputMessage message) {
    return new IncidentRow(
        network,
        sensor,
        incident,
        kind,
        since,
        fired,
        end,
        time,
        message.text("outcome"),
        intermittent,
        partner,
        size,
        neighbours,
        summary,
        message.text("note"));
  }

  /** Its kind; a fault of a later release is one that disagrees. */
  Alert.Kind knownKind() {
    return Arrays.stream(Alert.Kind.values())
        .filter(known -> known.code().equals(kind))
        .findFirst()
        .orElse(Alert.Kind.DISAGREES);
  }

  boolean isStuck() {
    return knownKind() == Alert.Kind.SENSOR_STUCK;
  }

  boolean isDismissed() {
    return outcome.equals("dismissed");
  }

  /** Whether it is a fault, a stuck sensor or a swap. */
  boolean concernsReadings() {
    return knownKind().isFault() || isStuck() || !partner.isEmpty();
  }

  /** Whether it still says that the sensor's readings are wrong. */
  boolean accuses() {
    return concernsReadings() && !isDismissed();
  }

  /** Whether the readings after it are as those before. Released messages do not say. */
  boolean isRepaired() {
    return resolved != OPEN && (outcome.isEmpty() || outcome.equals("recovered"));
  }

  /** The reason that it gives the rows that it flags. */
  String reason() {
    return isStuck() ? "stuck" : partner.isEmpty() ? kind : "swap";
  }

  /** From the stated onset through the step of resolving: where steps may carry its flag. */
  public TimeSpan stated() {
    return new TimeSpan(since, resolved == OPEN ? OPEN : Math.max(since, resolved) + 1);
  }
}
