package io.lrss.format.message;

import io.lrss.format.Excerpt;
import io.lrss.format.Values;
import io.lrss.format.message.NamingWatch.Doubt;
import io.lrss.format.message.NamingWatch.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a sensor that is several devices. Some label of its messages then takes turns between a few
 * values, and each value's own readings are evenly spaced, or vary less than all of them together.
 */
final class SharedNames {
  private static final int MAX_SENSORS = 16;
  private static final int MIN_READINGS = 8;

  /** For each value of the label. An id of the message has one. */
  private static final int MIN_READINGS_EACH = 3;

  /** The share of readings at which the label changes. A state, such as a mode, changes seldom. */
  private static final double MIN_TURNS = 0.4;

  private static final double MIN_EVEN_GAPS = 0.8;
  private static final double MAX_ROUGHNESS = 0.6;

  /** Words can be smooth by chance in fewer readings. */
  private static final int MIN_UNEVEN_READINGS = 24;

  private record Split(String path, int devices, boolean isId) {}

  private SharedNames() {}

  static Optional<Doubt> among(List<List<Sample>> records) {
    Map<List<String>, List<Sample>> sensors = new LinkedHashMap<>();
    records.stream()
        .flatMap(List::stream)
        .filter(sample -> !Double.isNaN(sample.value()) && !sample.naming().labels().isEmpty())
        .forEach(
            sample ->
                sensors
                    .computeIfAbsent(
                        List.of(sample.network(), sample.sensor()), key -> new ArrayList<>())
                    .add(sample));
    return sensors.values().stream()
        .filter(series -> series.size() >= MIN_READINGS)
        .limit(MAX_SENSORS)
        .flatMap(series -> judge(series).stream())
        .findFirst();
  }

  private static Optional<Doubt> judge(List<Sample> series) {
    series.sort(Comparator.comparingDouble(Sample::time));
    Sample first = series.get(0);
    return first.naming().labels().keySet().stream()
        .flatMap(path -> split(series, path).stream())
        .max(Comparator.comparing(Split::isId).thenComparingInt(Split::devices))
        .map(
            split ->
                new Doubt(
                    "the sensor %s seems to be %d devices, which %s tells apart. If so"
                        .formatted(
                            Excerpt.of(first.sensor().split("\n", -1)[0]),
                            split.devices(),
                            Excerpt.of(split.path())),
                    first
                        .naming()
                        .flagWith(
                            Stream.concat(
                                    Stream.of(split.path()),
                                    first.naming().parts().keySet().stream())
                                .distinct()
                                .toList())));
  }

  private static Optional<Split> split(List<Sample> series, String path) {
    List<String> labels =
        series.stream().map(s -> s.naming().labels().getOrDefault(path, "")).toList();
    Map<String, List<Sample>> groups = new HashMap<>();
    int turns = 0;
    for (int i = 0; i < series.size(); i++) {
      groups.computeIfAbsent(labels.get(i), label -> new ArrayList<>()).add(series.get(i));
      turns += i > 0 && !labels.get(i).equals(labels.get(i - 1)) ? 1 : 0;
    }
    if (turns < MIN_TURNS * series.size()
        || groups.containsKey("")
        || MIN_READINGS_EACH * groups.size() > series.size()) {
      return Optional.empty();
    }
    boolean even = evenShare(groups.values()) >= MIN_EVEN_GAPS;
    boolean smooth = roughness(groups.values()) < MAX_ROUGHNESS * roughness(List.of(series));
    boolean isText = labels.stream().anyMatch(label -> Json.value(label).isEmpty());
    // A number may be a counter that wraps, which is even, or a reading, which is smooth.
    boolean isId = isText || MemberRole.namesSender(Naming.lastMember(path));
    boolean isOwnValue =
        series.stream()
            .allMatch(s -> Values.parse(s.naming().labels().getOrDefault(path, "")) == s.value());
    boolean tellsApart =
        isId
            ? even || (smooth && series.size() >= MIN_UNEVEN_READINGS)
            : even && smooth && !isOwnValue;
    return tellsApart ? Optional.of(new Split(path, groups.size(), isId)) : Optional.empty();
  }

  /** The share of gaps that are near the usual one of their group. */
  private static double evenShare(Collection<List<Sample>> groups) {
    long all = 0;
    long even = 0;
    for (List<Sample> group : groups) {
      double[] gaps = changes(group, Sample::time).sorted().toArray();
      double usual = gaps.length == 0 ? 0 : gaps[gaps.length / 2];
      all += gaps.length;
      even += Arrays.stream(gaps).filter(gap -> Math.abs(gap - usual) < usual / 4).count();
    }
    return (double) even / all;
  }

  /** The mean change from one reading of a group to its next. */
  private static double roughness(Collection<List<Sample>> groups) {
    return groups.stream()
        .flatMapToDouble(group -> changes(group, Sample::value))
        .average()
        .orElse(0);
  }

  private static DoubleStream changes(List<Sample> group, ToDoubleFunction<Sample> of) {
    return IntStream.range(1, group.size())
        .mapToDouble(
            i -> Math.abs(of.applyAsDouble(group.get(i)) - of.applyAsDouble(group.get(i - 1))));
  }
}
