package io.lrss.network;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The start or the end of an incident.
 *
 * @param incident shared by the firing and the resolved alert, unique across networks and kinds,
 *     and the same when computed again after a restart
 * @param time the step at which this alert was raised
 * @param since the estimated onset
 * @param sensors most affected first
 * @param summary one plain sentence
 * @param outcome how it ended; null while it fires
 * @param until the estimated first step at which all was well again, or else the step of resolving;
 *     null while it fires
 * @param note what the person who ended it wrote, if anything
 * @param intermittent whether the fault is known to come and go
 * @param swap whether the first two sensors of a topology change have traded places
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
    String summary,
    @Nullable Outcome outcome,
    @Nullable Instant until,
    @Nullable String note,
    boolean intermittent,
    boolean swap) {

  /** An alert that says nothing of its end. */
  public Alert(
      String network,
      String incident,
      Kind kind,
      Status status,
      Instant time,
      Instant since,
      double score,
      List<Affected> sensors,
      String summary) {
    this(
        network, incident, kind, status, time, since, score, sensors, summary, null, null, null,
        false, false);
  }

  /** What happened. */
  public enum Kind {
    TOPOLOGY_CHANGE,
    SENSOR_STUCK,
    SENSOR_SILENT,
    SENSOR_JOINED,
    OFFSET,
    DRIFT,
    GAIN,
    NOISE,
    OUT_OF_RANGE,
    DISAGREES,
    DELAY,
    CLIPPING,
    SPIKES;

    /** The kind as messages spell it. */
    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Whether it says that a sensor's readings are wrong. These kinds have a topic of their own.
     */
    public boolean isFault() {
      return compareTo(OFFSET) >= 0;
    }
  }

  /** Whether the incident starts or ends. */
  public enum Status {
    FIRING,
    RESOLVED
  }

  /** How an incident ended. */
  public enum Outcome {
    /** The readings or the relations are as before. */
    RECOVERED,
    /** The new state is taken as normal. */
    ACCEPTED,
    /** A person said that it was a false alarm. */
    DISMISSED,
    /** It can no longer be told whether the sensor is wrong. */
    UNCERTAIN,
    /** The sensor or its network was forgotten or removed. */
    RETIRED
  }

  /**
   * A sensor's part in an incident.
   *
   * @param lost for a topology change, the neighbours that it no longer moves with
   * @param size for a fault, the error in the sensor's unit, the factor of a gain, the seconds by
   *     which it is late, or the limit of clipping; otherwise NaN
   * @param neighbours for a fault, those that it was compared with
   * @param about the level that a gain turns about; NaN if that is zero, and for other kinds
   * @param formerly for a sensor that joins, a silent one that it seems to be under a new id
   */
  public record Affected(
      String id,
      double score,
      List<String> lost,
      List<String> gained,
      double size,
      List<String> neighbours,
      double about,
      @Nullable String formerly) {

    /** Its part in a fault. */
    public Affected(
        String id,
        double score,
        List<String> lost,
        List<String> gained,
        double size,
        List<String> neighbours,
        double about) {
      this(id, score, lost, gained, size, neighbours, about, null);
    }

    /** Its part in a fault that turns about no level. */
    public Affected(
        String id,
        double score,
        List<String> lost,
        List<String> gained,
        double size,
        List<String> neighbours) {
      this(id, score, lost, gained, size, neighbours, Double.NaN);
    }

    /** Its part in an incident that is no fault. */
    public Affected(String id, double score, List<String> lost, List<String> gained) {
      this(id, score, lost, gained, Double.NaN, List.of());
    }
  }
}
