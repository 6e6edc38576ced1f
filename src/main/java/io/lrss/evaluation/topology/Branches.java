package io.lrss.evaluation.topology;

import io.lrss.evaluation.report.ProgressListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Streams a recording through a detector. At the start of each change a copy of the detector
 * branches off to follow the changed readings, so no change meets another.
 */
public final class Branches {
  /** Nothing is scored before this step, by which every detector has warmed up. */
  public static final int WARM_UP_STEPS = 300;

  private final Map<Integer, List<Consumer<Detector>>> followers = new HashMap<>();

  /** Has {@code follower} given a detector that has seen every step before that one. */
  public void at(int step, Consumer<Detector> follower) {
    followers.computeIfAbsent(step, none -> new ArrayList<>()).add(follower);
  }

  /** The alarms on the untouched readings after the warm-up. Each step is one of the progress. */
  public List<Alarm> run(Recording recording, Detector detector, ProgressListener progress) {
    List<Alarm> alarms = new ArrayList<>();
    for (int t = 0; t < recording.steps(); t++) {
      followers.getOrDefault(t, List.of()).forEach(follower -> follower.accept(detector.copy()));
      List<Integer> named = detector.accept(recording.step(t), recording.holes().get(t));
      if (!named.isEmpty() && t >= WARM_UP_STEPS) {
        alarms.add(new Alarm(t, named));
      }
      progress.step();
    }
    return alarms;
  }
}
