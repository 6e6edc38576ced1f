package io.lrss.network.fault;

import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.state.Section;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's open fault. It is in an {@link Episode} while the readings are wrong. Between
 * episodes, and between spikes, the sensor is trusted and tested as usual, and the incident waits
 * for more.
 */
final class Fault {
  /** Null only once the log has ended it. */
  @Nullable OpenIncident incident;

  @Nullable Episode episode;

  /** How many it has had. Spikes are none. */
  int episodes;

  /** The count of steps before its first wrong reading, and before the first right one since. */
  long onset;

  long rightSince;
  Instant until = Instant.EPOCH;

  /** The count at which it resolves, unless it comes back. */
  long resolvesAt;

  /** The longest that it has stayed away, in steps. */
  long longestPause;

  /** Of the findings that it rests on: their sort and their largest error. */
  int sort;

  double error;

  /** Whether wrong readings stay in the history even between episodes, as spikes and delays do. */
  boolean taints;

  /** Whether its last episode was short, as a passing event would be. */
  boolean brief;

  void note(FittedFault finding) {
    sort = error == 0 ? PastEvidence.broadSort(finding) : sort;
    taints |= finding.form() == Signature.Form.SPIKES || finding.form() == Signature.Form.DELAY;
    error = Math.max(error, Math.abs(finding.error()));
  }

  Fault store(Section state, IncidentLog log) {
    incident = log.reference(state, "incident", incident);
    episode = state.optional("episode", episode, Episode::new, Episode::store);
    episodes = state.field("episodes", episodes);
    onset = state.field("onset", onset);
    rightSince = state.field("rightSince", rightSince);
    until = state.field("until", until);
    resolvesAt = state.field("resolvesAt", resolvesAt);
    longestPause = state.field("longestPause", longestPause);
    sort = state.field("sort", sort);
    error = state.field("error", error);
    taints = state.field("taints", taints);
    brief = state.field("brief", brief);
    return this;
  }
}
