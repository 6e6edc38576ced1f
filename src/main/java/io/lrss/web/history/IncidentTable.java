package io.lrss.web.history;

import io.lrss.format.output.OutputMessage;
import io.lrss.settings.Topic;
import io.lrss.table.IncidentsCsv;
import io.lrss.table.SensorInfo;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A replay's incidents as the page would list them, but without a bound on their number. */
public final class IncidentTable {
  private final PartJoiner parts = new PartJoiner();
  private final AnnotationHistory annotations = new AnnotationHistory();
  private final Map<String, NetworkHistory> networks = new HashMap<>();

  /** Takes a line of a replay's file. Steps come last. */
  public void accept(Topic topic, byte[] record) {
    if (topic == Topic.ANNOTATIONS) {
      annotations.add(record, Double.NaN);
      return;
    }
    if (topic != Topic.DENOISED) {
      OutputMessage alert = OutputMessage.parse(record);
      networks
          .computeIfAbsent(alert.name("network"), name -> new NetworkHistory(name, annotations))
          .add(AlertFrame.read(alert, topic == Topic.FAULTS, Double.NaN))
          .ifPresent(Incident::dropExcerpt);
      return;
    }
    NetworkHistory network = networks.get(OutputMessage.parseHeader(record).text("network"));
    OutputMessage step = network == null ? null : parts.join(topic, record);
    if (network != null && step != null) {
      network.add(StepFrame.read(step), Double.NaN);
      network.keepNewestStep();
    }
  }

  /** A row for each sensor of each incident, in the order in which they were raised. */
  public List<IncidentsCsv.Row> rows(List<SensorInfo> sensors) {
    Map<String, String> names = SensorList.names(sensors);
    return networks.values().stream()
        .flatMap(held -> held.incidents().all().stream().map(one -> held.answer(one, names)))
        .sorted(Comparator.comparing(Incident.Answer::time).thenComparing(Incident.Answer::id))
        .flatMap(IncidentTable::rows)
        .toList();
  }

  private static Stream<IncidentsCsv.Row> rows(Incident.Answer incident) {
    return incident.sensors().stream().map(sensor -> row(incident, sensor));
  }

  private static IncidentsCsv.Row row(Incident.Answer incident, AlertFrame.Affected sensor) {
    boolean troubled = incident.troubled().contains(sensor.id());
    Double resolved = incident.resolved();
    String calm = incident.kind().equals("sensor-joined") ? "new" : "recovering";
    boolean peaked = incident.peak() != null && sensor.equals(incident.sensors().get(0));
    return new IncidentsCsv.Row(
        incident.network(),
        sensor.id(),
        incident.kind(),
        resolved != null ? "resolved" : troubled ? "firing" : calm,
        instant(incident.since()),
        instant(incident.time()),
        resolved == null ? null : instant(resolved),
        orNaN(peaked ? incident.peak() : sensor.size()),
        orNaN(incident.score()),
        sensor.neighbours(),
        incident.summary(),
        incident.closing(),
        incident.id(),
        incident.names().getOrDefault(sensor.id(), ""),
        troubled,
        incident.outcome(),
        incident.note());
  }

  private static double orNaN(@Nullable Double number) {
    return Objects.requireNonNullElse(number, Double.NaN);
  }

  private static Instant instant(double millis) {
    long whole = (long) Math.floor(millis);
    return Instant.ofEpochMilli(whole).plusNanos(1000 * Math.round(1000 * (millis - whole)));
  }
}
