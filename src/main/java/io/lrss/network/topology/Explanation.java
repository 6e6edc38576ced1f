package io.lrss.network.topology;

import io.lrss.network.Alert;
import io.lrss.network.topology.DetectorConstants.Naming;
import io.lrss.network.topology.DetectorConstants.Regression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Puts findings in an operator's terms: the neighbours lost and gained, and one sentence. */
final class Explanation {
  private static final int MAX_NAMED_NEIGHBOURS = 5;
  private static final int MAX_SENTENCE_NAMES = 2;

  private Explanation() {}

  static List<Alert.Affected> affected(Finding finding, long now, MonitoredSensors all) {
    MonitoredSensor first = finding.sensors().get(0);
    if (!finding.isSwap()) {
      return List.of(decoupled(first, finding, now, all));
    }
    MonitoredSensor second = finding.sensors().get(1);
    return List.of(swapped(first, second, finding), swapped(second, first, finding));
  }

  /** The newest graph still mostly holds older steps, so the gains are the partner's neighbours. */
  private static Alert.Affected swapped(
      MonitoredSensor sensor, MonitoredSensor partner, Finding found) {
    Neighbours then = sensor.reference();
    Neighbours now = partner.reference();
    return new Alert.Affected(
        sensor.id(),
        found.score(),
        names(
            then,
            other ->
                other != partner
                    && Naming.MIN_SWAP_EDGE_RATIO * now.shareOf(other) < then.shareOf(other)),
        names(
            now,
            other ->
                other != sensor
                    && Naming.MIN_SWAP_EDGE_RATIO * then.shareOf(other) < now.shareOf(other)));
  }

  private static Alert.Affected decoupled(
      MonitoredSensor sensor, Finding found, long now, MonitoredSensors all) {
    long onset = found.onset();
    long start = now + 1 - Regression.HISTORY_STEPS;
    NeighbourRegression fit = sensor.regression();
    double usual = fit == null ? 0 : fit.correlation();
    List<String> lost =
        names(
            sensor.reference(),
            other ->
                correlation(sensor, other, onset, now)
                    < Naming.MAX_LOST_SHARE * correlation(sensor, other, start, onset - 1));
    List<String> gained =
        names(
            all.neighbours(sensor),
            other ->
                sensor.reference().shareOf(other) < Naming.MIN_EDGE_SHARE
                    && correlation(sensor, other, onset, now)
                        > Naming.MIN_GAINED_Z * Math.max(1, usual));
    return new Alert.Affected(
        sensor.id(),
        found.score(),
        lost.stream().filter(id -> !gained.contains(id)).toList(),
        gained);
  }

  /**
   * An entry, with the neighbours that the graph has given its sensor by the end of the incident.
   */
  static Alert.Affected settled(
      Alert.Affected named, MonitoredSensor sensor, MonitoredSensors all) {
    Neighbours then = sensor.reference();
    Neighbours now = all.neighbours(sensor);
    return new Alert.Affected(
        named.id(),
        named.score(),
        names(then, other -> now.shareOf(other) < Naming.MIN_EDGE_SHARE),
        names(now, other -> then.shareOf(other) < Naming.MIN_EDGE_SHARE));
  }

  private static double correlation(MonitoredSensor a, MonitoredSensor b, long from, long to) {
    FisherCorrelation correlation =
        FisherCorrelation.between(a.innovations, b.innovations, from, to);
    return correlation.steps() < Naming.MIN_STEPS ? Double.NaN : correlation.value();
  }

  private static List<String> names(Neighbours neighbours, Predicate<MonitoredSensor> wanted) {
    List<String> names = new ArrayList<>();
    for (int k = 0; k < neighbours.size() && names.size() < MAX_NAMED_NEIGHBOURS; k++) {
      MonitoredSensor other = neighbours.sensor(k);
      if (!other.hasLeft() && neighbours.share(k) >= Naming.MIN_EDGE_SHARE && wanted.test(other)) {
        names.add(other.id());
      }
    }
    return List.copyOf(names);
  }

  /**
   * The sentence of a firing alert. It names a {@code swap} as one only if that is {@code clear}.
   */
  static String change(List<Alert.Affected> sensors, boolean swap, boolean clear) {
    Alert.Affected first = sensors.get(0);
    String lost = first.lost().isEmpty() ? "its usual neighbours" : few(first.lost());
    String move =
        first.gained().isEmpty()
            ? first.id() + " no longer moves with " + lost
            : first.id() + " now moves with " + few(first.gained()) + ", no longer with " + lost;
    if (!swap) {
      return move;
    }
    if (!clear) {
      return move + "; check " + sensors.get(1).id() + " too";
    }
    String guess = " as if it had traded places with " + sensors.get(1).id();
    return first.gained().isEmpty() ? first.id() + " moves" + guess : move + "," + guess;
  }

  /** The sentence of a firing alert that is about several sensors, or the {@code whole} network. */
  static String several(List<Alert.Affected> sensors, boolean whole) {
    String what =
        whole ? "much of the network has changed" : "several sensors have changed at once";
    return what + ", most of all " + few(ids(sensors));
  }

  /** The sentence of a resolved alert. */
  static String end(List<Alert.Affected> sensors, int involved, Alert.Outcome outcome) {
    String who =
        involved <= MAX_SENTENCE_NAMES
            ? few(ids(sensors))
            : sensors.get(0).id() + " and " + (involved - 1) + " other sensors";
    return switch (outcome) {
      case RECOVERED -> "the former neighbours of " + who + " are back";
      case UNCERTAIN -> "whether " + who + " are still swapped can no longer be told";
      default -> "the new neighbours of " + who + " are now taken as normal";
    };
  }

  private static List<String> ids(List<Alert.Affected> sensors) {
    return sensors.stream().map(Alert.Affected::id).toList();
  }

  private static String few(List<String> names) {
    return String.join(" and ", names.subList(0, Math.min(MAX_SENTENCE_NAMES, names.size())));
  }
}
