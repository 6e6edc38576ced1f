package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Alarm;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The evidence behind a change that is in the log, with all that was found of it since. */
final class TopologyIncident {
  /** Keeps an alert short however many sensors a change reaches. */
  private static final int MAX_NAMED_SENSORS = 20;

  private final Set<MonitoredSensor> sensors = new LinkedHashSet<>();

  /** What has been found at this step, and is yet to be reported. */
  private final List<Alert.Affected> added = new ArrayList<>();

  private Finding first;
  private long firedAt;
  private @Nullable OpenIncident logged;

  /** An incident that has yet to {@link #add} its first finding. */
  TopologyIncident(Finding first, long firedAt) {
    this.first = first;
    this.firedAt = firedAt;
  }

  Set<MonitoredSensor> sensors() {
    return sensors;
  }

  long firedAt() {
    return firedAt;
  }

  /** Whether the log has ended it, because a person did or its sensors are gone. */
  boolean hasEnded() {
    return logged == null || !logged.isOpen();
  }

  long onset() {
    return first.onset();
  }

  /** Whether a finding is more of this change, or its effect on a neighbour, and no second one. */
  boolean explains(Finding finding) {
    if (sensors.size() >= Alarm.MIN_NETWORK_WIDE_SENSORS
        || Math.abs(finding.onset() - onset()) <= Alarm.MAX_ONSET_ERROR_STEPS) {
      return true;
    }
    MonitoredSensor sensor = finding.sensors().get(0);
    if (!finding.isSwap()) {
      return finding.onset() <= firedAt || sensor.isAdjacentTo(sensors);
    }
    // Sensors beside a decoupling are disturbed by it, but a clean swap leaves its neighbours
    // alone.
    boolean disturbed = !first.isSwap() && sensor.reference().rankOf(finding.sensors().get(1)) >= 0;
    return (disturbed || finding.onset() < onset())
        && finding.sensors().stream().anyMatch(one -> one.isAdjacentTo(sensors));
  }

  void add(Finding finding, long now) {
    added.addAll(Explanation.affected(finding, now));
    sensors.addAll(finding.sensors());
    finding.sensors().forEach(sensor -> sensor.setInIncident(true));
  }

  /** The present evidence for the change. */
  double score(SwapDetector swaps, long now) {
    List<MonitoredSensor> found = first.sensors();
    if (!first.isSwap()) {
      return found.get(0).decoupling.score();
    }
    Finding finding = swaps.score(found.get(0), found.get(1), now, 0);
    return finding == null ? 0 : finding.score();
  }

  /** Whether the old topology is back. That takes evidence too, so a wobble resolves nothing. */
  boolean isUndone(double threshold, long now) {
    List<MonitoredSensor> found = first.sensors();
    boolean firstIsBack =
        first.isSwap()
            ? SwapDetector.areBack(found.get(0), found.get(1), now, threshold)
            : DecouplingDetector.isBack(found.get(0), now);
    return firstIsBack
        && stillAway(now) <= Alarm.MAX_UNRETURNED_SHARE * (sensors.size() - found.size());
  }

  /** Of the sensors that were added later. A few may have fallen silent, and never be seen back. */
  private long stillAway(long now) {
    return sensors.stream()
        .filter(
            sensor -> !first.sensors().contains(sensor) && !DecouplingDetector.isBack(sensor, now))
        .count();
  }

  /** Tells the log of what has been added. The first time, that fires it. */
  void report(IncidentLog log, Instant since) {
    List<Alert.Affected> before = logged == null ? List.of() : logged.report().sensors();
    List<Alert.Affected> named =
        Stream.concat(before.stream(), added.stream()).limit(MAX_NAMED_SENSORS).toList();
    List<Sensor> members = sensors.stream().map(monitored -> monitored.sensor).toList();
    added.clear();
    if (logged == null) {
      boolean mutual = SwapDetector.isMutual(first, firedAt);
      logged =
          log.fire(
              new OpenIncident.Report(
                  Alert.Kind.TOPOLOGY_CHANGE,
                  since,
                  first.score(),
                  named,
                  false,
                  first.isSwap() && mutual),
              members,
              Explanation.change(named, first.isSwap(), mutual));
    } else {
      log.update(logged, logged.report().with(named));
      log.setMembers(logged, members);
    }
  }

  void resolve(IncidentLog log, boolean undone) {
    if (logged != null) {
      String summary = Explanation.end(logged.report().sensors(), sensors.size(), undone);
      log.resolve(logged, undone ? Alert.Outcome.RECOVERED : Alert.Outcome.ACCEPTED, null, summary);
    }
  }

  static TopologyIncident blank() {
    return new TopologyIncident(new Finding(List.of(), 0, 0), 0);
  }

  TopologyIncident store(Section state, MonitoredSensors all, IncidentLog log) {
    first =
        new Finding(
            all.references(state, "found", first.sensors()),
            state.field("score", first.score()),
            state.field("onset", first.onset()));
    firedAt = state.field("firedAt", firedAt);
    sensors.addAll(all.references(state, "sensors", List.copyOf(sensors)));
    logged = log.reference(state, "incident", logged);
    return this;
  }
}
