package io.lrss.network.assembly;

import io.lrss.network.Reading;
import io.lrss.network.Step;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The last value of each sensor, for feeds that report only on change. */
final class HeldValues {
  /** A reading, and the grid time of its step. "No reading" is kept too, as it ends a hold. */
  record Held(long at, long time, double value) {}

  private final long hold;
  private final Map<String, Held> latest = new TreeMap<>();

  HeldValues(Duration hold) {
    this.hold = Micros.of(hold);
  }

  boolean isOn() {
    return hold > 0;
  }

  /** An empty cell beside values only says that its sensor did not change. */
  Reading withoutUnchanged(Reading reading) {
    if (!isOn()) {
      return reading;
    }
    double[] values = reading.values();
    int[] sent = IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    return sent.length == 0 || sent.length == values.length
        ? reading
        : new Reading(
            reading.network(),
            reading.time(),
            Arrays.stream(sent).mapToObj(reading.sensors()::get).toList(),
            Arrays.stream(sent).mapToDouble(i -> values[i]).toArray());
  }

  /** Takes a reading of a step that has closed. */
  void update(String sensor, Held reading) {
    latest.merge(sensor, reading, (held, sent) -> sent.time() > held.time() ? sent : held);
  }

  /** Forgets what has expired by a grid time, and says whether any value still stands. */
  boolean anyStandsAt(long at) {
    latest.values().removeIf(held -> at - held.at() > hold);
    return latest.values().stream().anyMatch(held -> !Double.isNaN(held.value()));
  }

  /** The step, with the standing values of the sensors that it lacks. */
  Step fill(Step step, long at) {
    if (!anyStandsAt(at)) {
      return step;
    }
    Map<String, Double> values = new TreeMap<>();
    latest.forEach((sensor, held) -> values.put(sensor, held.value()));
    for (int i = 0; i < step.values().length; i++) {
      values.put(step.sensors().get(i), step.values()[i]);
    }
    return new Step(
        step.network(),
        step.time(),
        step.skipped(),
        List.copyOf(values.keySet()),
        values.values().stream().mapToDouble(value -> value).toArray(),
        step.refused());
  }

  boolean has(String sensor) {
    return latest.containsKey(sensor);
  }

  Map<String, Held> state() {
    return latest;
  }

  void restore(Map<String, Held> state) {
    if (isOn()) {
      latest.putAll(state);
    }
  }
}
