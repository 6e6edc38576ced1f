package io.lrss.export;

import io.lrss.export.fit.FaultSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The steps that an incident is fitted on: some before it, some after it, and its own. Of a long
 * one they hold only the two ends, which bounds the heap and the time.
 *
 * @param candidates the sensors of the sample's {@code others}
 */
record IncidentSample(List<String> candidates, FaultSample sample) {
  static final int STEPS_AFTER = 300;
  private static final int STEPS_BEFORE = 750;
  private static final int STEPS_AT_EACH_END = 1000;
  private static final int MAX_CANDIDATES = 128;

  static IncidentSample read(RowStore store, IncidentRow incident) {
    String sensor = incident.sensor();
    long until = incident.until();
    List<ExportRow> first = new ArrayList<>(store.before(sensor, incident.since(), STEPS_BEFORE));
    store.from(sensor, incident.since(), STEPS_AT_EACH_END).stream()
        .filter(row -> row.time() < until)
        .forEach(first::add);
    long seen = first.isEmpty() ? Long.MIN_VALUE : first.get(first.size() - 1).time();
    List<ExportRow> last = new ArrayList<>(store.before(sensor, until, STEPS_AT_EACH_END));
    // What follows an acceptance is right by decree, and no guide to what was before.
    if (until != IncidentRow.OPEN && !incident.outcome().equals("accepted")) {
      last.addAll(store.from(sensor, until, STEPS_AFTER));
    }
    last.removeIf(row -> row.time() <= seen);
    SensorStretch head = new SensorStretch(store, incident, first);
    SensorStretch tail = new SensorStretch(store, incident, last);
    List<String> candidates = candidates(store.sensors(), incident);
    double[][] early = head.readings(candidates);
    double[][] late = tail.readings(candidates);
    Arrays.setAll(early, c -> joined(early[c], late[c]));
    long[] times = Arrays.copyOf(head.times, first.size() + last.size());
    System.arraycopy(tail.times, 0, times, first.size(), last.size());
    return new IncidentSample(
        candidates,
        new FaultSample(
            times,
            joined(head.readings(), tail.readings()),
            early,
            joined(head.partner(), tail.partner()),
            incident.knownKind(),
            incident.since(),
            incident.fired(),
            until,
            incident.isRepaired(),
            incident.intermittent()));
  }

  /** In a large network: those that the incident names, and those with the nearest ids. */
  private static List<String> candidates(List<String> sensors, IncidentRow incident) {
    List<String> sorted = sensors.stream().sorted().toList();
    int own = sorted.indexOf(incident.sensor());
    Function<Integer, Integer> distance =
        k -> incident.neighbours().contains(sorted.get(k)) ? 0 : Math.abs(k - own);
    return IntStream.range(0, sorted.size())
        .filter(k -> k != own && !sorted.get(k).equals(incident.partner()))
        .boxed()
        .sorted(Comparator.comparing(distance))
        .limit(MAX_CANDIDATES)
        .map(sorted::get)
        .toList();
  }

  private static double[] joined(double[] a, double[] b) {
    double[] both = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, both, a.length, b.length);
    return both;
  }
}
