package io.lrss.evaluation.faults;

import io.lrss.evaluation.topology.Branches;
import io.lrss.evaluation.topology.TrialIncident;
import io.lrss.network.Alert;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Whether incidents were open while sensors were wrong, and only then: on one recording as it is,
 * or on several pooled. A share is NaN where there is nothing to take it of.
 *
 * @param faults the labelled faults that are to be found
 * @param found those of them that have an open incident on their sensor at some step
 * @param early those that have one within their first steps
 * @param coverage the sum over them of the share of their steps that have one
 * @param sound the steps of each sensor that lie outside every label, summed
 * @param accused those of them that lie under an open fault
 * @param alarms the faults and topology alerts that fire outside every label
 * @param steps the steps that are scored
 * @param changes the labelled changes
 * @param changesFound those that a topology alert follows in time
 * @param blamed the faults of single sensors that fire in that time
 */
public record IncidentScores(
    int faults,
    int found,
    int early,
    double coverage,
    long sound,
    long accused,
    int alarms,
    int steps,
    int changes,
    int changesFound,
    int blamed) {
  /** Of no recording. */
  public static final IncidentScores NONE = new IncidentScores(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

  private static final int EARLY_STEPS = 24;

  /** People often note a start somewhat late, so a label reaches back by so much. */
  private static final int LEAD_STEPS = 20;

  private static final int FIRST_NAMED = 3;

  /** Scores the incidents of a recording of so many sensors and steps against its labels. */
  static IncidentScores measure(
      List<TrialIncident> incidents, List<LabelledEvent> events, int sensors, int steps) {
    // A stuck alert can find a fault. It is no alarm, since owners seldom label a mere freeze.
    List<TrialIncident> alarms =
        incidents.stream()
            .filter(one -> one.kind() != Alert.Kind.SENSOR_STUCK)
            .filter(one -> one.fired() >= Branches.WARM_UP_STEPS)
            .toList();
    IncidentScores scores = outsideLabels(incidents, alarms, events, sensors, steps);
    for (LabelledEvent event : events) {
      if (event.wantsIncident()) {
        scores = scores.plus(fault(event, incidents, steps));
      } else if (event.wantsTopologyAlert()) {
        scores = scores.plus(change(event, alarms));
      }
    }
    return scores;
  }

  private static IncidentScores fault(
      LabelledEvent event, List<TrialIncident> incidents, int steps) {
    int end = Math.min(event.end() + 1, steps);
    BitSet open = openSteps(incidents, event.sensors(), steps).get(event.start(), end);
    int found = open.isEmpty() ? 0 : 1;
    int early = open.get(0, EARLY_STEPS).isEmpty() ? 0 : 1;
    double covered = (double) open.cardinality() / (end - event.start());
    return new IncidentScores(1, found, early, covered, 0, 0, 0, 0, 0, 0, 0);
  }

  private static IncidentScores change(LabelledEvent event, List<TrialIncident> alarms) {
    List<Alert.Kind> soon =
        alarms.stream()
            .filter(one -> one.fired() >= event.start() - LEAD_STEPS)
            .filter(one -> one.fired() <= event.start() + LabelledEvent.MAX_DELAY_STEPS)
            .map(TrialIncident::kind)
            .toList();
    int found = soon.contains(Alert.Kind.TOPOLOGY_CHANGE) ? 1 : 0;
    int blamed = (int) soon.stream().filter(Alert.Kind::isFault).count();
    return new IncidentScores(0, 0, 0, 0, 0, 0, 0, 0, 1, found, blamed);
  }

  private static IncidentScores outsideLabels(
      List<TrialIncident> incidents,
      List<TrialIncident> alarms,
      List<LabelledEvent> events,
      int sensors,
      int steps) {
    List<BitSet> unlabelled =
        IntStream.range(0, sensors).mapToObj(sensor -> unlabelled(sensor, events, steps)).toList();
    List<TrialIncident> faults = faults(incidents);
    long sound = 0;
    long accused = 0;
    for (int sensor = 0; sensor < sensors; sensor++) {
      BitSet open = openSteps(faults, Set.of(sensor), steps);
      open.and(unlabelled.get(sensor));
      sound += unlabelled.get(sensor).cardinality();
      accused += open.cardinality();
    }
    long outside =
        alarms.stream()
            .filter(
                alarm ->
                    alarm.sensors().stream()
                        .limit(FIRST_NAMED)
                        .allMatch(sensor -> unlabelled.get(sensor).get(alarm.fired())))
            .count();
    return new IncidentScores(
        0, 0, 0, 0, sound, accused, (int) outside, steps - Branches.WARM_UP_STEPS, 0, 0, 0);
  }

  private static BitSet unlabelled(int sensor, List<LabelledEvent> events, int steps) {
    BitSet unlabelled = new BitSet();
    unlabelled.set(Branches.WARM_UP_STEPS, steps);
    for (LabelledEvent event : events) {
      if (event.sensors().isEmpty() || event.sensors().contains(sensor)) {
        unlabelled.clear(
            Math.max(0, event.start() - LEAD_STEPS), event.end() + LabelledEvent.GRACE_STEPS);
      }
    }
    return unlabelled;
  }

  /** Those incidents that are faults. */
  static List<TrialIncident> faults(List<TrialIncident> incidents) {
    return incidents.stream().filter(one -> one.kind().isFault()).toList();
  }

  /** The steps, up to so many, at which one of the incidents is open on one of the sensors. */
  static BitSet openSteps(List<TrialIncident> incidents, Set<Integer> sensors, int steps) {
    BitSet open = new BitSet();
    incidents.stream()
        .filter(one -> one.blames(sensors))
        .forEach(one -> open.set(one.fired(), Math.min(one.resolved(), steps)));
    return open;
  }

  /** The mean share of a labelled fault's steps that have an open incident. */
  public double coveredShare() {
    return coverage / faults;
  }

  /** The share of the readings outside every label that lie under an open fault. */
  public double accusedShare() {
    return (double) accused / sound;
  }

  /** The alarms outside every label, per 1,000 steps. */
  public double alarmRate() {
    return 1000.0 * alarms / steps;
  }

  /** The faults of single sensors that fire for each change. */
  public double blamedPerChange() {
    return (double) blamed / changes;
  }

  /** These and the other's, pooled. */
  public IncidentScores plus(IncidentScores other) {
    return new IncidentScores(
        faults + other.faults,
        found + other.found,
        early + other.early,
        coverage + other.coverage,
        sound + other.sound,
        accused + other.accused,
        alarms + other.alarms,
        steps + other.steps,
        changes + other.changes,
        changesFound + other.changesFound,
        blamed + other.blamed);
  }
}
