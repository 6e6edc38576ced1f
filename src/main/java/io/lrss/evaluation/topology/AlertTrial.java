package io.lrss.evaluation.topology;

import io.lrss.evaluation.report.ProgressListener;
import io.lrss.network.window.WindowSettings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;

/** Puts changes of topology into a recording, and counts those that a detector finds. */
public final class AlertTrial {
  /** The steps from the start of a recording that are used unless the user asks for others. */
  public static final int STEPS = 2500;

  private final Recording recording;
  private final long seed;
  private final Map<ChangeKind, List<Change>> changes = new EnumMap<>(ChangeKind.class);

  /** A trial with that many changes of each of these kinds, as far as the recording has room. */
  public AlertTrial(Recording recording, List<ChangeKind> kinds, int count, long seed) {
    this.recording = recording;
    this.seed = seed;
    for (ChangeKind kind : kinds) {
      // Random's algorithm is fixed across Java releases, but close seeds start it alike.
      Random random = new Random(new SplittableRandom(seed).nextLong());
      changes.put(kind, kind.draw(recording, count, random));
    }
  }

  /** Why a recording has no room for a swap, if that is so; in words for the user. */
  public static Optional<String> obstacle(Recording recording) {
    int steps = ChangeKind.SWAP.fewestSteps();
    if (recording.steps() >= steps && recording.sensors() >= ChangeKind.FEWEST_SENSORS) {
      return Optional.empty();
    }
    return Optional.of(
        "alerts are not measured: that needs %d sensors and %d steps, and there are %d and %d"
            .formatted(ChangeKind.FEWEST_SENSORS, steps, recording.sensors(), recording.steps()));
  }

  /** The topology alerts of the stream. Each step of the recording is one of the progress. */
  public AlertScores stream(WindowSettings settings, ProgressListener progress) {
    return run(new TrackerDetector(recording.sensors(), settings), progress);
  }

  /** The same with the sensors' ids, ascending, by which settings such as groups pick them. */
  public AlertScores stream(List<String> ids, WindowSettings settings, ProgressListener progress) {
    return run(new TrackerDetector(ids, settings), progress);
  }

  /** Those of Random Cut Forest, for the same changes. */
  public AlertScores forest(ProgressListener progress) {
    return run(new ForestDetector(recording.sensors(), seed), progress);
  }

  AlertScores run(Detector detector, ProgressListener progress) {
    Map<ChangeKind, Detections> found = new EnumMap<>(ChangeKind.class);
    Branches branches = new Branches();
    for (Map.Entry<ChangeKind, List<Change>> kind : changes.entrySet()) {
      for (Change change : kind.getValue()) {
        branches.at(
            change.start(),
            copy -> found.merge(kind.getKey(), follow(copy, recording, change), Detections::plus));
      }
    }
    int falseAlarms = branches.run(recording, detector, progress).size();
    return new AlertScores(found, falseAlarms, recording.steps() - Branches.WARM_UP_STEPS);
  }

  /** Takes a detector that has seen every step before the change through it. */
  static Detections follow(Detector detector, Recording recording, Change change) {
    return change.follow(detector, recording, change::isNamedBy);
  }
}
