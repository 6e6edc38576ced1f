package io.lrss.network.topology;

import io.lrss.network.Alert;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Puts findings in an operator's terms: the neighbours lost and gained, and one sentence. */
final class Explanation {
  private static final int MAX_NAMED_NEIGHBOURS = 5;
  private static final int MAX_SENTENCE_NAMES = 2;

  /** Of its correlation with a sensor, what a lost neighbour has kept, and a gained one had. */
  private static final double MAX_WEAKER_SHARE = 0.7;

  /** In Fisher's z. Weaker correlations over a short stretch are chance. */
  private static final double MIN_LOST_Z = 0.2;

  private static final double MIN_GAINED_Z = 0.6;
  private static final double MIN_STRANGER_Z = 0.9;
  private static final int MIN_STEPS = 8;

  private Explanation() {}

  /** A sensor's part in a finding, from its correlations before the onset and since. */
  static Alert.Affected affected(
      MonitoredSensor sensor, Finding found, long now, MonitoredSensors all) {
    long start = now + 1 - QuantizedHistory.STEPS;
    long onset = found.onset();
    long surelyChanged = onset + (found.kind() == Finding.Kind.DECOUPLING ? (now - onset) / 3 : 0);
    // A swap is found within a few steps, so its partner's long past says more than those do.
    MonitoredSensor partner =
        !found.isSwap() ? null : sensor == found.first() ? found.second() : found.first();
    ToDoubleFunction<MonitoredSensor> before =
        other -> correlation(sensor, other, start, onset - 1);
    ToDoubleFunction<MonitoredSensor> since =
        other ->
            partner == null
                ? correlation(sensor, other, surelyChanged, now)
                : correlation(partner, other, start, onset - 1);
    return new Alert.Affected(
        sensor.id(),
        found.score(),
        closer(sensor.regression.inputs(), before, since, MIN_LOST_Z),
        partner == null
            ? closer(candidates(sensor, found, since, all), since, before, MIN_GAINED_Z)
            : closer(partner.regression.inputs(), since, before, MIN_LOST_Z));
  }

  /** The graph has not seen a faulty sensor, so one that has decoupled is compared with all. */
  private static List<MonitoredSensor> candidates(
      MonitoredSensor sensor,
      Finding found,
      ToDoubleFunction<MonitoredSensor> since,
      MonitoredSensors all) {
    if (found.kind() == Finding.Kind.REGIME) {
      return all.neighbours(sensor);
    }
    return all.sensors().stream()
        .filter(other -> other != sensor && other.variable().equals(sensor.variable()))
        .filter(other -> all.graph.mayCompare(sensor.sensor, other.sensor))
        .map(other -> Map.entry(other, since.applyAsDouble(other)))
        .filter(other -> other.getValue() > MIN_STRANGER_Z)
        .sorted(Map.Entry.<MonitoredSensor, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Those whose one correlation is above the least, and clearly above their other. */
  private static List<String> closer(
      List<MonitoredSensor> neighbours,
      ToDoubleFunction<MonitoredSensor> one,
      ToDoubleFunction<MonitoredSensor> other,
      double least) {
    return neighbours.stream()
        .filter(near -> one.applyAsDouble(near) > least)
        .filter(near -> other.applyAsDouble(near) < MAX_WEAKER_SHARE * one.applyAsDouble(near))
        .limit(MAX_NAMED_NEIGHBOURS)
        .map(MonitoredSensor::id)
        .toList();
  }

  private static double correlation(MonitoredSensor a, MonitoredSensor b, long from, long to) {
    FisherCorrelation correlation =
        FisherCorrelation.between(a.innovations, b.innovations, from, to);
    return correlation.steps() < MIN_STEPS ? Double.NaN : correlation.value();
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
