package io.lrss.web.history;

import static java.util.Comparator.comparing;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The incidents that are held of one network. */
final class Incidents {
  private static final Comparator<Incident> EVICTION_ORDER =
      comparing((Incident incident) -> incident.isFiring() || incident.isUnsettled())
          .thenComparing(incident -> incident.isTopologyChange() || incident.isFault())
          .thenComparingDouble(Incident::time);

  private final Map<String, Incident> byId = new LinkedHashMap<>();
  private final Set<String> implied = new HashSet<>();
  private boolean partial;

  /** Takes an alert, and gives its incident if that is new. */
  Optional<Incident> add(AlertFrame alert) {
    Incident known = implied.remove(alert.incident()) ? null : byId.get(alert.incident());
    // The topics race, so a firing may come after its resolution.
    Optional<AlertFrame> resolution = known == null ? Optional.empty() : known.loneResolution();
    if (known != null && !(alert.isFiring() && resolution.isPresent())) {
      known.merge(alert);
      return Optional.empty();
    }
    Incident incident = new Incident(alert);
    resolution.ifPresent(incident::merge);
    byId.put(alert.incident(), incident);
    return Optional.of(incident);
  }

  /**
   * Stands in for the incidents that a step's flags name and whose messages are not held, since a
   * fault can outlast its topic's retention. Each lasts for as long as the steps name it.
   */
  void imply(StepFrame step) {
    Set<String> over = new HashSet<>(implied);
    for (StepFrame.Flagged flagged : step.flagged()) {
      String id = flagged.incident();
      over.remove(id);
      if (!id.isEmpty() && !byId.containsKey(id)) {
        List<String> sensors =
            IntStream.of(flagged.sensors()).mapToObj(step.sensors().ids()::get).toList();
        byId.put(
            id, new Incident(AlertFrame.impliedBy(id, flagged.reason(), sensors, step.time())));
        implied.add(id);
      }
    }
    over.forEach(byId::remove);
    implied.removeAll(over);
  }

  Collection<Incident> all() {
    return byId.values();
  }

  Optional<Incident> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** The worst of those that need attention. */
  Optional<Incident> worst() {
    return all().stream().filter(one -> !one.troubled().isEmpty()).min(Incident.WORST_FIRST);
  }

  /** Whether any has been let go. */
  boolean isPartial() {
    return partial;
  }

  /**
   * Lets go of those that do not fit, and gives the bytes of the rest. Resolved incidents get two
   * fifths of a network's room; those that fire may take it all, as they are what the page is for.
   */
  long trim(long room, SensorList shared) {
    long held = 0;
    for (Incident incident : all()) {
      held += incident.bytes(shared);
    }
    while (byId.size() > 1 && (held > room * 2 / 5 || byId.size() > Retention.INCIDENTS)) {
      Incident kept =
          Collections.max(
              all(), comparing(Incident::isTopologyChange).thenComparingDouble(Incident::time));
      Incident dropped =
          all().stream()
              .filter(incident -> !incident.equals(kept))
              .min(EVICTION_ORDER)
              .orElseThrow();
      if (dropped.isFiring() && held <= room && byId.size() <= Retention.INCIDENTS) {
        break;
      }
      all().remove(dropped);
      held -= dropped.bytes(shared);
      partial = true;
    }
    return held;
  }

  /** Lets go of the excerpts that do not fit, and gives the bytes of the rest. */
  long trimExcerpts(long room) {
    long held = all().stream().mapToLong(Incident::excerptBytes).sum();
    while (held > room) {
      Incident least =
          all().stream()
              .filter(incident -> incident.excerptBytes() > 0)
              .max(Incident.WORST_FIRST)
              .orElseThrow();
      held -= least.excerptBytes();
      least.dropExcerpt();
    }
    return held;
  }
}
