package io.lrss.network;

import java.time.Instant;
import java.util.List;

/**
 * The start or the end of an incident.
 *
 * @param incident shared by the firing and the resolved alert, unique across networks and kinds,
 *     and the same when computed again after a restart
 * @param time the step at which this alert was raised
 * @param since the estimated onset
 * @param sensors most affected first
 * @param summary one plain sentence
 */
public record Alert(
    String network,
    String incident,
    Kind kind,
    Status status,
    Instant time,
    Instant since,
    double score,
    List<Affected> sensors,
    String summary) {

  /** What happened. */
  public enum Kind {
    TOPOLOGY_CHANGE,
    SENSOR_STUCK,
    SENSOR_SILENT,
    SENSOR_JOINED
  }

  /** Whether the incident starts or ends. */
  public enum Status {
    FIRING,
    RESOLVED
  }

  /** A sensor's part in an incident, with the neighbours that it lost and gained. */
  public record Affected(String id, double score, List<String> lost, List<String> gained) {}
}
