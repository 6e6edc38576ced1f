package io.lrss.evaluation.topology;

import com.amazon.randomcutforest.parkservices.AnomalyDescriptor;
import com.amazon.randomcutforest.parkservices.ThresholdedRandomCutForest;
import com.amazon.randomcutforest.parkservices.state.ThresholdedRandomCutForestMapper;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The peer: Random Cut Forest with its default threshold, on each step's changes. Every step that
 * it grades as anomalous is an alert, and names the sensors in the order of their attribution.
 */
final class ForestDetector implements Detector {
  private final ThresholdedRandomCutForest forest;
  private final double[] last;
  private final long seed;
  private long steps;

  ForestDetector(int sensors, long seed) {
    this(
        ThresholdedRandomCutForest.builder()
            .dimensions(sensors)
            .shingleSize(1)
            .randomSeed(seed)
            .build(),
        new double[sensors],
        seed);
    Arrays.fill(last, Double.NaN);
  }

  private ForestDetector(ThresholdedRandomCutForest forest, double[] last, long seed) {
    this.forest = forest;
    this.last = last;
    this.seed = seed;
  }

  @Override
  public List<Integer> accept(double[] readings, boolean hole) {
    double[] changes = new double[last.length];
    for (int i = 0; i < changes.length; i++) {
      // The forest needs a whole vector, in single precision; an unknown change counts as none.
      double change = readings[i] - last[i];
      changes[i] = hole || !Float.isFinite((float) change) ? 0 : change;
      last[i] = readings[i];
    }
    AnomalyDescriptor verdict = forest.process(changes, steps++);
    double[] attribution = verdict.getRelevantAttribution();
    if (verdict.getAnomalyGrade() == 0 || attribution == null) {
      return List.of();
    }
    return IntStream.range(0, last.length)
        .boxed()
        .sorted(Comparator.comparingDouble(sensor -> -attribution[sensor]))
        .toList();
  }

  @Override
  public Detector copy() {
    ThresholdedRandomCutForestMapper mapper = new ThresholdedRandomCutForestMapper();
    ForestDetector copy =
        new ForestDetector(mapper.toModel(mapper.toState(forest), seed), last.clone(), seed);
    copy.steps = steps;
    return copy;
  }
}
