package io.lrss.notify;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which incidents are firing, from the alerts seen so far. */
final class FiringIncidents {
  /** The job repeats at most the alerts since its last checkpoint, which are far fewer. */
  private static final int MAX_REMEMBERED_IDS = 100_000;

  /**
   * An alert that has not been seen before.
   *
   * @param opening the alert that opened its incident; itself where that is unknown
   */
  record Update(AlertMessage alert, AlertMessage opening) {}

  private final Map<String, AlertMessage> firing = new LinkedHashMap<>();
  private final Set<String> seen = new LinkedHashSet<>();

  /** Incidents whose end came first, as it can when a partition was added while they were open. */
  private final Set<String> resolvedEarly = new LinkedHashSet<>();

  /** Takes the next alert. Empty if it is no news, or opens an incident that has ended. */
  Optional<Update> onAlert(AlertMessage alert) {
    if (!mayBeNews(alert)
        || !remember(seen, alert.id())
        || (alert.isFiring() && resolvedEarly.remove(alert.incident()))) {
      return Optional.empty();
    }
    AlertMessage opening =
        alert.isFiring() ? firing.put(alert.incident(), alert) : firing.remove(alert.incident());
    if (opening == null && !alert.isFiring()) {
      remember(resolvedEarly, alert.incident());
    }
    return Optional.of(new Update(alert, opening == null ? alert : opening));
  }

  private boolean mayBeNews(AlertMessage alert) {
    boolean isOpen = firing.containsKey(alert.incident());
    return switch (alert.source()) {
      case LIVE -> true;
      // The status topic tells of those that are still open when the history ends.
      case HISTORY -> isOpen && !alert.isFiring();
      // An end that came first from there would suppress a start that is still to be read.
      case STATUS -> isOpen != alert.isFiring();
    };
  }

  /** Adds an id, forgets the oldest if there are too many, and says whether it was new. */
  private static boolean remember(Set<String> ids, String id) {
    boolean added = ids.add(id);
    if (ids.size() > MAX_REMEMBERED_IDS) {
      ids.remove(ids.iterator().next());
    }
    return added;
  }

  /** The alerts that are firing, oldest first. */
  List<Update> firing() {
    return firing.values().stream().map(alert -> new Update(alert, alert)).toList();
  }
}
