package io.lrss.evaluation.faults;

import io.lrss.evaluation.topology.Detections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * How a detector did on one recording, or on several pooled.
 *
 * @param falseAlarms its alarms on the untouched readings, outside the labelled events
 * @param steps the steps over which those were counted
 */
public record FaultScores(
    Map<PlantedKind, Detections> planted, Detections events, int falseAlarms, int steps) {
  /** The outcome for one kind of fault, which may not have been tried. */
  public Detections of(PlantedKind kind) {
    return planted.getOrDefault(kind, Detections.NONE);
  }

  /** For several kinds together. */
  public Detections of(List<PlantedKind> kinds) {
    return kinds.stream().map(this::of).reduce(Detections.NONE, Detections::plus);
  }

  /** These and the other's, pooled. */
  public FaultScores plus(FaultScores other) {
    Map<PlantedKind, Detections> both = new EnumMap<>(PlantedKind.class);
    for (PlantedKind kind : PlantedKind.values()) {
      both.put(kind, of(kind).plus(other.of(kind)));
    }
    return new FaultScores(
        both, events.plus(other.events), falseAlarms + other.falseAlarms, steps + other.steps);
  }
}
