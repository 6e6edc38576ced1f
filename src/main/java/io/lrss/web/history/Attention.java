package io.lrss.web.history;

import io.lrss.network.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which sensors of a network need attention, and of which nothing can be said. It is healthy only
 * if there are none of either.
 *
 * @param unchecked by reason: a flag's, {@code missing} for a sensor without any value, or {@code
 *     alone} for one without an edge
 */
record Attention(Set<String> troubled, Map<String, List<String>> unchecked) {
  static final Attention NONE = new Attention(Set.of(), Map.of());

  private record Finding(String sensor, SensorState state) {}

  /** Also tells each incident which of its sensors are in trouble. */
  static Attention review(
      Collection<Incident> incidents,
      GoodStreaks streaks,
      List<AnnotationHistory.Entry> annotations,
      @Nullable StepFrame step,
      @Nullable GraphFrame graph) {
    boolean anyOpen = incidents.stream().anyMatch(one -> one.isFiring() || one.isUnsettled());
    Map<String, Double> sendingWell = anyOpen ? streaks.longEnough() : Map.of();
    Map<Finding, Double> raised = lastRaised(incidents);
    Set<String> troubled = new HashSet<>();
    for (Incident incident : incidents) {
      incident.markTroubled(
          id ->
              incident.state() != SensorState.FINE
                  && (incident.isFiring()
                      || (incident.isUnsettled()
                          && raised.getOrDefault(new Finding(id, incident.state()), incident.time())
                              <= incident.time()
                          && !isAnswered(incident, id, annotations)))
                  && !(streaks.time() > incident.time() && isBack(incident, sendingWell.get(id))));
      troubled.addAll(incident.troubled());
    }
    return new Attention(troubled, unchecked(step, graph, troubled));
  }

  /** A later finding of the same sort takes the place of one that was given up. */
  private static Map<Finding, Double> lastRaised(Collection<Incident> incidents) {
    Map<Finding, Double> raised = new HashMap<>();
    if (incidents.stream().anyMatch(Incident::isUnsettled)) {
      for (Incident incident : incidents) {
        for (String id : incident.sensorIds()) {
          raised.merge(new Finding(id, incident.state()), incident.time(), Math::max);
        }
      }
    }
    return raised;
  }

  private static boolean isAnswered(
      Incident incident, String sensor, List<AnnotationHistory.Entry> annotations) {
    return annotations.stream()
        .filter(entry -> entry.annotation().matches(sensor))
        .anyMatch(
            entry ->
                switch (entry.annotation().action()) {
                  case MAINTENANCE -> false;
                  case REMOVE -> true;
                  default -> entry.isFrom(incident.since(), incident.written());
                });
  }

  /**
   * An outage fires until all its sensors have been back for some time, so it may name many that
   * need no visit. The readings of one that is stuck at rest are used, so it must also move.
   *
   * @param changed when its reading last changed; null unless it is sending well
   */
  private static boolean isBack(Incident incident, @Nullable Double changed) {
    return changed != null
        && (incident.state() == SensorState.SILENT
            || (incident.state() == SensorState.STUCK && changed > incident.time()));
  }

  private static Map<String, List<String>> unchecked(
      @Nullable StepFrame step, @Nullable GraphFrame graph, Set<String> troubled) {
    Map<String, String> reasons = new LinkedHashMap<>();
    if (step != null) {
      for (StepFrame.Flagged flagged : step.flagged()) {
        for (int sensor : flagged.sensors()) {
          if (flagged.isUnchecked() || Double.isNaN(step.values()[sensor])) {
            reasons.put(step.sensors().ids().get(sensor), flagged.reason());
          }
        }
      }
    }
    if (graph != null) {
      graph.alone().forEach(id -> reasons.putIfAbsent(id, "alone"));
    }
    reasons.keySet().removeAll(troubled);
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    reasons.forEach((id, why) -> byReason.computeIfAbsent(why, key -> new ArrayList<>()).add(id));
    return byReason;
  }

  /** Gives open incidents the ids under which their sensors now send. */
  static void followRenames(
      Collection<Incident> incidents, List<AnnotationHistory.Entry> annotations, StepFrame step) {
    List<String> ids = step.sensors().ids();
    for (AnnotationHistory.Entry entry : annotations) {
      Annotation annotation = entry.annotation();
      String to = annotation.to();
      if (to != null && ids.contains(to) && !ids.contains(annotation.sensor())) {
        incidents.stream()
            .filter(Incident::isFiring)
            .forEach(incident -> incident.rename(annotation.sensor(), to));
      }
    }
  }

  int uncheckedCount() {
    return unchecked.values().stream().mapToInt(List::size).sum();
  }
}
