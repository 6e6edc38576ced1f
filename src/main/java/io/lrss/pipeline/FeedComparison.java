package io.lrss.pipeline;

import io.lrss.format.Excerpt;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.assembly.Spacing;
import io.lrss.network.assembly.StepSettings;
import io.lrss.settings.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Compares the first live readings with the history before them. Where their networks, ids or steps
 * differ, what was learned is of no use, and nothing else would show that.
 */
public final class FeedComparison {
  /** The rounds of readings after which a live network has shown its sensors and its step. */
  private static final int ROUNDS = 5;

  private static final int MAX_GAPS = 1001;
  private static final double MAX_STEP_RATIO = 1.4;
  private static final int MAX_WARNINGS = 10;
  private static final int NAMES_SHOWN = 3;

  /** A network's sensors, and the latest gaps between one sensor's times. */
  private static final class Sample {
    private final Map<String, Instant> latest = new TreeMap<>();
    private final Deque<Duration> gaps = new ArrayDeque<>();
    private long gapCount;
    private boolean hasNewSensor;

    void add(Reading reading) {
      Duration gap = Duration.ZERO;
      for (String sensor : reading.sensors()) {
        if (latest.size() < Limits.SENSORS || latest.containsKey(sensor)) {
          Instant before = latest.put(sensor, reading.time());
          if (before != null && before.isBefore(reading.time())) {
            gap = Duration.between(before, reading.time());
            gapCount++;
          }
        }
      }
      if (!gap.isZero() && gaps.add(gap) && gaps.size() > MAX_GAPS) {
        gaps.remove();
      }
    }

    boolean isComplete() {
      return gapCount > 0 && gapCount >= (long) ROUNDS * latest.size();
    }

    Duration step() {
      return gaps.stream().sorted().skip(gaps.size() / 2).findFirst().orElse(Duration.ZERO);
    }
  }

  private final Function<String, StepSettings> settings;
  private final Consumer<String> warnings;
  private final Map<String, Sample> history = new HashMap<>();
  private final Map<String, Sample> live = new HashMap<>();
  private final Set<String> compared = new HashSet<>();
  private int warned;

  /** Takes each network's settings. */
  public FeedComparison(Function<String, StepSettings> settings, Consumer<String> warnings) {
    this.settings = settings;
    this.warnings = warnings;
  }

  /** Takes a reading of the history. */
  public void onHistory(Reading reading) {
    history.computeIfAbsent(reading.network(), name -> new Sample()).add(reading);
  }

  /** Whether further live readings could lead to no warning. */
  public boolean isDone() {
    return history.isEmpty() || warned >= MAX_WARNINGS;
  }

  /** Takes a live reading. */
  public void onLive(Reading reading) {
    String network = reading.network();
    if (isDone() || compared.contains(network)) {
      return;
    }
    Sample past = history.get(network);
    if (past == null) {
      compared.add(network);
      warn(
          "the feed's network %s has no history; the history is of %s. Name the file after the network, or give --network-name"
              .formatted(Excerpt.of(network), some(history.keySet())));
      return;
    }
    Sample now = live.computeIfAbsent(network, name -> new Sample());
    now.add(reading);
    List<String> unknown = without(reading.sensors(), past.latest.keySet());
    if (!unknown.isEmpty() && !now.hasNewSensor) {
      now.hasNewSensor = true;
      warn(
          "network %s: the feed has ids that the history lacks, such as %s; the history has %s. Name its columns as the feed names its sensors"
              .formatted(Excerpt.of(network), some(unknown), some(past.latest.keySet())));
    }
    if (now.isComplete()) {
      compare(network, past, now);
      compared.add(network);
      history.remove(network);
      live.remove(network);
    }
  }

  private void compare(String network, Sample past, Sample now) {
    List<String> absent = without(past.latest.keySet(), now.latest.keySet());
    if (!absent.isEmpty()) {
      warn(
          "network %s: the history has ids that the feed has not sent, such as %s"
              .formatted(Excerpt.of(network), some(absent)));
    }
    double ratio = seconds(now.step()) / seconds(past.step());
    boolean differs = Math.max(ratio, 1 / ratio) > MAX_STEP_RATIO && !past.step().isZero();
    if (differs && settings.apply(network).step() instanceof Spacing.Auto) {
      warn(
          "network %s: the history has a step of %s and the feed one of %s. Give the longer as --step"
              .formatted(
                  Excerpt.of(network),
                  Durations.format(past.step()),
                  Durations.format(now.step())));
    }
  }

  private static double seconds(Duration duration) {
    return duration.getSeconds() + duration.getNano() / 1e9;
  }

  private static List<String> without(Collection<String> ids, Set<String> others) {
    return ids.stream().filter(id -> !others.contains(id)).toList();
  }

  private static String some(Collection<String> names) {
    return names.stream()
            .sorted()
            .limit(NAMES_SHOWN)
            .map(Excerpt::of)
            .collect(Collectors.joining(", "))
        + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
  }

  private void warn(String text) {
    warned++;
    warnings.accept(text);
  }
}
