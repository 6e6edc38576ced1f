package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.incident.OpenIncident.Report;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Alarm;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The evidence behind a change that is in the log, with all that was found of it since.
 *
 * <p>A change that lasts is learned as the new reference, and that ends it. But a swap is a fault,
 * so it stays in the log as <em>settled</em>. Its undoing then shows as a swap of the same two.
 */
final class TopologyIncident {
  /** Keeps an alert short however many sensors a change reaches. */
  private static final int MAX_NAMED_SENSORS = 20;

  private final Set<MonitoredSensor> sensors = new LinkedHashSet<>();

  /** What has been found at this step, and is yet to be reported. */
  private final List<Alert.Affected> added = new ArrayList<>();

  private Finding first;
  private long firedAt;
  private boolean burst;
  private boolean wide;
  private boolean settled;

  /** Whether it is the undoing of a swap, which is learned like any change but not reported. */
  private boolean silent;

  private @Nullable OpenIncident logged;

  /** An incident that has yet to {@link #add} its first finding. */
  TopologyIncident(Finding first, long firedAt) {
    this.first = first;
    this.firedAt = firedAt;
  }

  /** The same for a finding of the {@link BurstDetector}. */
  static TopologyIncident ofBurst(Finding first, long firedAt) {
    TopologyIncident incident = new TopologyIncident(first, firedAt);
    incident.burst = true;
    return incident;
  }

  Set<MonitoredSensor> sensors() {
    return sensors;
  }

  long firedAt() {
    return firedAt;
  }

  long onset() {
    return first.onset();
  }

  /** Whether the log has ended it, because a person did or its sensors are gone. */
  boolean hasEnded() {
    return !silent && (logged == null || !logged.isOpen());
  }

  /** Whether it is a change of the network as a whole, so that no sensor is to blame. */
  boolean isWide() {
    return wide;
  }

  /** Says whether it has just turned out to be one. */
  boolean widen(NetworkMisfit misfit, int size, long now) {
    boolean was = wide;
    wide |=
        !settled
            && (sensors.size() >= Alarm.MIN_NETWORK_WIDE_SENSORS
                || (size > 2 * Alarm.MIN_NETWORK_WIDE_SENSORS
                    && misfit.since(onset(), now) > Alarm.MIN_NETWORK_WIDE_MISFIT));
    return wide && !was;
  }

  boolean isSettled() {
    return settled;
  }

  /** Whether it is taken for a swap, and this sensor is one of the two. */
  boolean swaps(MonitoredSensor sensor) {
    return !wide && first.isSwap() && first.sensors().contains(sensor);
  }

  /** Whether a finding is more of this change, or its effect on a neighbour, and no second one. */
  boolean explains(Finding finding) {
    if (settled) {
      return false;
    }
    if (wide || Math.abs(finding.onset() - onset()) <= Alarm.MAX_ONSET_ERROR_STEPS) {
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

  void add(Finding finding, long now, MonitoredSensors all) {
    added.addAll(silent ? List.of() : Explanation.affected(finding, now, all));
    sensors.addAll(finding.sensors());
    finding.sensors().forEach(sensor -> sensor.setInIncident(true));
  }

  /** Takes its first finding, and will say nothing of it. */
  void addSilently() {
    silent = true;
    sensors.addAll(first.sensors());
    sensors.forEach(sensor -> sensor.setInIncident(true));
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
  boolean isUndone(double threshold, BurstDetector bursts, long now) {
    if (burst && !bursts.isCalm()) {
      return false;
    }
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

  /** Whether its first two have gone on in each other's places, while the rest is as it was. */
  boolean isLastingSwap(long now) {
    return !wide && !silent && SwapDetector.isMutual(first, now + 1 - Alarm.EVIDENCE_STEPS, now);
  }

  /** Keeps it in the log as a swap of those two alone. */
  void settle(IncidentLog log) {
    settled = true;
    sensors.retainAll(first.sensors());
    if (logged != null) {
      Report was = logged.report();
      log.update(
          logged, new Report(was.kind(), was.since(), was.score(), was.sensors(), false, true));
      log.setMembers(logged, sensors.stream().map(monitored -> monitored.sensor).toList());
    }
  }

  /** Since when it has been as it is, by the network's clock. */
  Instant since() {
    return logged == null ? Instant.EPOCH : logged.report().since();
  }

  /** Tells the log of what has been added. The first time, that fires it. */
  void report(IncidentLog log, Instant since) {
    if (added.isEmpty()) {
      return;
    }
    List<Alert.Affected> before = logged == null ? List.of() : logged.report().sensors();
    List<Alert.Affected> named =
        Stream.concat(before.stream(), added.stream()).limit(MAX_NAMED_SENSORS).toList();
    var members = sensors.stream().map(monitored -> monitored.sensor).toList();
    added.clear();
    if (logged == null) {
      boolean swap = !wide && SwapDetector.isClear(first, firedAt);
      Report report =
          new Report(Alert.Kind.TOPOLOGY_CHANGE, since, first.score(), named, false, swap);
      logged =
          log.fire(
              report,
              members,
              wide || burst
                  ? Explanation.several(named, wide)
                  : Explanation.change(named, first.isSwap(), swap));
    } else {
      log.update(logged, logged.report().with(named));
      log.setMembers(logged, members);
    }
  }

  /**
   * Has the resolved message say what became of each sensor in the graph, and that this was no
   * swap.
   */
  void describe(IncidentLog log, MonitoredSensors all) {
    if (logged != null) {
      Report was = logged.report();
      List<Alert.Affected> named =
          was.sensors().stream().map(entry -> settled(entry, sensors, all)).toList();
      log.update(logged, new Report(was.kind(), was.since(), was.score(), named));
    }
  }

  private static Alert.Affected settled(
      Alert.Affected entry, Collection<MonitoredSensor> sensors, MonitoredSensors all) {
    return sensors.stream()
        .filter(sensor -> sensor.id().equals(entry.id()))
        .findAny()
        .map(sensor -> Explanation.settled(entry, sensor, all))
        .orElse(entry);
  }

  /** Sends the resolved message, with the first step at which all was well if that is known. */
  void resolve(IncidentLog log, Alert.Outcome outcome, @Nullable Instant until) {
    if (logged != null) {
      List<Alert.Affected> named = logged.report().sensors();
      String summary =
          Explanation.end(settled ? named.subList(0, 2) : named, sensors.size(), outcome);
      log.resolve(logged, outcome, until, summary);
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
    burst = state.field("burst", burst);
    wide = state.field("wide", wide);
    silent = state.field("silent", silent);
    settled = state.field("settled", settled);
    sensors.addAll(all.references(state, "sensors", List.copyOf(sensors)));
    logged = log.reference(state, "incident", logged);
    return this;
  }
}
