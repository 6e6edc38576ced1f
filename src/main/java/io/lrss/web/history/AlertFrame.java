package io.lrss.web.history;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.Annotation;
import io.lrss.network.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One message of an incident. The kinds of fault and the outcomes are open lists.
 *
 * @param written by the broker's clock; NaN in a replay
 * @param until when all was well again; infinite while it fires
 * @param outcome empty while it fires, and from a release that states none
 */
record AlertFrame(
    String incident,
    String kind,
    boolean fault,
    double since,
    double time,
    double written,
    double until,
    double score,
    List<Affected> sensors,
    String summary,
    String outcome,
    String note,
    boolean intermittent,
    boolean swap) {
  private static final int MAX_NEIGHBOURS = 20;
  private static final int SENTENCE_LENGTH = 1000;

  /**
   * A sensor's part in the incident; {@code size} and {@code neighbours} are those of a fault.
   *
   * @param formerly for a sensor that joins, a silent one that it seems to be
   */
  record Affected(
      String id,
      List<String> lost,
      List<String> gained,
      @Nullable Double size,
      List<String> neighbours,
      @Nullable String formerly) {

    Affected with(String otherId, @Nullable Double otherSize) {
      return new Affected(otherId, lost, gained, otherSize, neighbours, formerly);
    }

    private long bytes() {
      long bytes = 24 + SensorList.bytesOf(formerly == null ? List.of(id) : List.of(id, formerly));
      for (List<String> names : List.of(lost, gained, neighbours)) {
        bytes += names.isEmpty() ? 0 : SensorList.bytesOf(names);
      }
      return bytes;
    }
  }

  static AlertFrame read(OutputMessage alert, boolean fault, double written) {
    String status = alert.text("status");
    OutputMessage.require(
        !alert.text("incident").isEmpty() && List.of("firing", "resolved").contains(status),
        "not an alert");
    String end = alert.text("until").isEmpty() ? "time" : "until";
    return new AlertFrame(
        alert.text("incident"),
        alert.name("kind"),
        fault,
        PageJson.millis(alert.time("since")),
        PageJson.millis(alert.time("time")),
        written,
        status.equals("firing") ? Double.POSITIVE_INFINITY : PageJson.millis(alert.time(end)),
        alert.number("score", Double.NaN),
        alert.objects("sensors").stream().limit(Limits.SENSORS).map(AlertFrame::sensor).toList(),
        alert.text("summary", SENTENCE_LENGTH),
        alert.text("outcome", Limits.NAME_LENGTH),
        alert.text("note", Annotation.NOTE_LENGTH),
        alert.isTrue("intermittent"),
        alert.isTrue("swap"));
  }

  private static Affected sensor(OutputMessage sensor) {
    return new Affected(
        sensor.name("id"),
        neighbours(sensor, "lost"),
        neighbours(sensor, "gained"),
        PageJson.orNull(sensor.number("size", Double.NaN)),
        neighbours(sensor, "neighbours"),
        sensor.text("formerly").isEmpty() ? null : sensor.name("formerly"));
  }

  private static List<String> neighbours(OutputMessage sensor, String member) {
    List<String> names = sensor.names(member);
    return names.isEmpty() ? List.of() : names.stream().limit(MAX_NEIGHBOURS).toList();
  }

  /** What a step's flags tell of an incident whose messages the topic no longer holds. */
  static AlertFrame impliedBy(String incident, String reason, List<String> ids, double since) {
    String kind =
        switch (reason) {
          case "missing" -> "sensor-silent";
          case "stuck" -> "sensor-stuck";
          case "swap" -> "topology-change";
          default -> reason;
        };
    return new AlertFrame(
        incident,
        kind,
        SensorState.of(kind) == SensorState.FINE,
        since,
        since,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NaN,
        ids.stream()
            .map(id -> new Affected(id, List.of(), List.of(), null, List.of(), null))
            .toList(),
        "",
        "",
        "",
        false,
        reason.equals("swap"));
  }

  boolean isFiring() {
    return Double.isInfinite(until);
  }

  long bytes() {
    return 112
        + SensorList.bytesOf(List.of(incident, kind, summary, outcome + note))
        + sensors.stream().mapToLong(Affected::bytes).sum();
  }
}
