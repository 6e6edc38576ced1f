package io.lrss.evaluation.topology;

import io.lrss.evaluation.paper.Family;
import io.lrss.evaluation.paper.Instance;
import io.lrss.evaluation.paper.SyntheticDataSpec;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.network.window.WindowSettings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How the alerts do on the paper's synthetic data when the whole graph is drawn anew.
 *
 * @param early the alerts that fired before the rewirings
 */
public record Rewiring(Detections found, int early) {
  /** The step at which the graph is replaced. */
  public static final int START = 600;

  private static final int PATIENCE = 100;

  /** Rewires that many networks, each of which is a step of the progress. */
  public static Rewiring measure(
      Family family, int count, WindowSettings settings, ProgressListener progress) {
    SyntheticDataSpec paper = SyntheticDataSpec.of(family);
    SyntheticDataSpec recipe =
        new SyntheticDataSpec(
            family, paper.sensors(), START + PATIENCE, paper.rank(), paper.transition());
    Detections found = Detections.NONE;
    int early = 0;
    for (int network = 0; network < count; network++) {
      Instance before = recipe.draw(2L * network);
      Recording recording = new Recording(before.noisy(), new BitSet(), before.points());
      Detector detector = new TrackerDetector(recording.sensors(), settings);
      for (int t = 0; t < START; t++) {
        early += detector.accept(recording.step(t), false).isEmpty() ? 0 : 1;
      }
      Change change = change(before, recipe.draw(2L * network + 1));
      found = found.plus(AlertTrial.follow(detector, recording, change));
      progress.step();
    }
    return new Rewiring(found, early);
  }

  /** The signal goes on from where it was, with the changes of another network's. */
  private static Change change(Instance before, Instance after) {
    int sensors = before.clean().numRows;
    return new Change(
        START,
        PATIENCE,
        IntStream.range(0, sensors).boxed().collect(Collectors.toSet()),
        t -> {
          double[] step = new double[sensors];
          Arrays.setAll(
              step,
              i ->
                  after.noisy().get(i, t)
                      + before.clean().get(i, START - 1)
                      - after.clean().get(i, START - 1));
          return step;
        });
  }
}
