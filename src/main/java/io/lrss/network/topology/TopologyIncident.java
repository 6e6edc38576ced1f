package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.incident.OpenIncident.Report;
import io.lrss.network.state.Section;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A change that is in the log, with all that has been found of it since.
 *
 * <p>A change that lasts is learned as the new normal, and that ends it. But a swap is a fault, so
 * it stays in the log as <em>settled</em>.
 */
final class TopologyIncident {
  /** Keeps an alert short however many sensors a change reaches. */
  private static final int MAX_NAMED_SENSORS = 20;

  /** By which estimates of one onset differ. */
  private static final int ONSET_ERROR_STEPS = 12;

  /** A change of regime that begins so long after an alert is another one. */
  private static final int NEXT_REGIME_STEPS = 64;

  /** With so many sensors, and this share of all, it is a change of the whole network. */
  private static final int MIN_WIDE_SENSORS = 5;

  private static final double MIN_WIDE_SHARE = 0.15;

  /** For how long it must have been undone. A few sensors may be silent, and never seen back. */
  private static final int RETURN_STEPS = 16;

  private static final double MAX_UNRETURNED_SHARE = 0.25;

  /** A swap is named as one if both regressions were good, and it showed so soon. */
  private static final int MAX_CLEAR_STEPS = 30;

  final Set<MonitoredSensor> sensors = new LinkedHashSet<>();
  Finding first;
  long firedAt;
  boolean wide;
  boolean settled;

  /**
   * Whether the two of a swap have taken each other's past. An earlier release left that undone.
   */
  boolean exchanged;

  /** Whether one of its two has swapped again. No single swap can then undo it. */
  boolean tangled;

  /** The latest step at which the network was upset. What is learned soon after would not last. */
  long upsetAt;

  private int backSteps;
  private @Nullable OpenIncident logged;

  /** An incident that has yet to {@link #add} its first finding. */
  TopologyIncident(Finding first, long firedAt) {
    this.first = first;
    this.firedAt = firedAt;
  }

  long onset() {
    return first.onset();
  }

  /** Whether the log has ended it, because a person did or its sensors are gone. */
  boolean hasEnded() {
    return logged == null || !logged.isOpen();
  }

  /** Whether it is taken for a swap, and this sensor is one of the two. */
  boolean swaps(MonitoredSensor sensor) {
    return !wide && first.isSwap() && first.sensors().contains(sensor);
  }

  /**
   * Whether it explains why its sensors disagree with their neighbours. A lone sensor that follows
   * nobody may be broken, so it can still have a fault.
   */
  boolean explainsFaults() {
    return sensors.size() > 1
        || (logged != null && !logged.report().sensors().get(0).gained().isEmpty());
  }

  /** Whether a finding is more of this change, or its effect on a neighbour, and no second one. */
  boolean explains(Finding finding) {
    if (settled) {
      return false;
    }
    if (finding.kind() == Finding.Kind.REGIME) {
      return finding.onset() < firedAt + NEXT_REGIME_STEPS;
    }
    if (wide || Math.abs(finding.onset() - onset()) <= ONSET_ERROR_STEPS) {
      return true;
    }
    if (finding.isSwap()) {
      return !first.isSwap() && finding.onset() <= firedAt;
    }
    return finding.onset() <= firedAt || finding.first().isAdjacentTo(sensors);
  }

  /** Takes in a finding's sensors, and tells the log. The first time, that fires it. */
  void add(Finding finding, long now, MonitoredSensors all, IncidentLog log, Instant since) {
    List<Alert.Affected> named =
        new ArrayList<>(logged == null ? List.of() : logged.report().sensors());
    for (MonitoredSensor sensor : finding.sensors()) {
      if (sensors.add(sensor) && named.size() < MAX_NAMED_SENSORS) {
        named.add(Explanation.affected(sensor, finding, now, all));
      }
    }
    wide |= sensors.size() >= Math.max(MIN_WIDE_SENSORS, MIN_WIDE_SHARE * all.sensors().size());
    var members = sensors.stream().map(monitored -> monitored.sensor).toList();
    if (logged != null) {
      log.update(logged, logged.report().with(named));
      log.setMembers(logged, members);
      return;
    }
    boolean clear =
        first.isSwap()
            && now - onset() <= MAX_CLEAR_STEPS
            && sensors.stream()
                .allMatch(one -> one.regression.correlation() >= SwapDetector.GOOD_Z);
    logged =
        log.fire(
            new Report(
                Alert.Kind.TOPOLOGY_CHANGE, since, first.score(), List.copyOf(named), false, clear),
            members,
            first.kind() == Finding.Kind.REGIME
                ? Explanation.several(named, wide)
                : Explanation.change(named, first.isSwap(), clear));
  }

  /** The present evidence for the change, where the search for new ones no longer sees it. */
  double score(long now) {
    return first.isSwap()
        ? new SwapLikelihoodRatio(first.first(), first.second())
            .bestStretch(onset(), now, true)
            .score()
        : first.first().decouplingScore;
  }

  /** Follows a change that is no swap for a step, and says whether all has been as before. */
  boolean isUndone(long now) {
    boolean firstIsBack = !first.isSwap() && isBack(first.first(), now);
    boolean back =
        firstIsBack
            && sensors.stream().filter(sensor -> !isBack(sensor, now)).count()
                <= MAX_UNRETURNED_SHARE * sensors.size();
    backSteps = back ? backSteps + 1 : 0;
    return backSteps >= RETURN_STEPS;
  }

  private boolean isBack(MonitoredSensor sensor, long now) {
    return (!sensor.inIncident || DecouplingDetector.isBack(sensor, now))
        && (first.kind() != Finding.Kind.REGIME
            || sensor.range.excessOver(onset(), now) < RegimeDetector.MIN_EXCESS);
  }

  /** Whether its first two have gone on in each other's places, while the rest is as it was. */
  boolean isLastingSwap(long now) {
    return swaps(first.first())
        && !tangled
        && new SwapLikelihoodRatio(first.first(), first.second())
                .distinctness(now + 1 - Finding.MAX_STEPS, now + 1)
            > 0.5;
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

  /** Sends the resolved message, with the first step at which all was well if that is known. */
  void resolve(IncidentLog log, Alert.Outcome outcome, @Nullable Instant until) {
    if (logged != null) {
      Report was = logged.report();
      if (outcome == Alert.Outcome.ACCEPTED && !settled) {
        // Whatever it seemed at first, it was no swap.
        log.update(logged, new Report(was.kind(), was.since(), was.score(), was.sensors()));
      }
      List<Alert.Affected> named = settled ? was.sensors().subList(0, 2) : was.sensors();
      log.resolve(logged, outcome, until, Explanation.end(named, sensors.size(), outcome));
    }
  }

  static TopologyIncident blank() {
    return new TopologyIncident(new Finding(Finding.Kind.DECOUPLING, List.of(), 0, 0), 0);
  }

  TopologyIncident store(Section state, MonitoredSensors all, IncidentLog log) {
    List<MonitoredSensor> found = all.references(state, "found", first.sensors());
    // Formats 1 and 2 have no kind, and tell a swap by its two sensors.
    Finding.Kind kind = state.isLoading() && found.size() == 2 ? Finding.Kind.SWAP : first.kind();
    first =
        new Finding(
            state.field("kind", kind),
            found,
            state.field("score", first.score()),
            state.field("onset", first.onset()));
    firedAt = state.field("firedAt", firedAt);
    wide = state.field("wide", wide);
    settled = state.field("settled", settled);
    exchanged = state.field("exchanged", exchanged);
    tangled = state.field("tangled", tangled);
    upsetAt = state.field("upsetAt", upsetAt);
    backSteps = state.field("backSteps", backSteps);
    sensors.addAll(all.references(state, "sensors", List.copyOf(sensors)));
    logged = log.reference(state, "incident", logged);
    return this;
  }
}
