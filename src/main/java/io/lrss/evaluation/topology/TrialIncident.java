package io.lrss.evaluation.topology;

import io.lrss.network.Alert;
import java.util.List;
import java.util.Set;

/**
 * A fault, a stuck alert or a topology alert, from the step of its firing to that of its resolving.
 *
 * @param sensors most affected first
 * @param resolved the first step at which it is no longer open, or {@link #NEVER}
 */
public record TrialIncident(Alert.Kind kind, List<Integer> sensors, int fired, int resolved) {
  /** When an incident that is still open resolved. */
  public static final int NEVER = Integer.MAX_VALUE;

  /** Whether it says that one of those is wrong. A topology alert says so of its first two. */
  public boolean blames(Set<Integer> those) {
    return sensors.stream()
        .limit(kind == Alert.Kind.TOPOLOGY_CHANGE ? 2 : sensors.size())
        .anyMatch(those::contains);
  }
}
