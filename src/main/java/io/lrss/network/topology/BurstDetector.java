package io.lrss.network.topology;

import io.lrss.linalg.Quantiles;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Burst;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds a plant that has entered another mode of operation: several sensors at once make changes
 * that their closest neighbours do not share. The other tests cannot see that, since they scale the
 * size of a change away.
 *
 * <p>The statistic of a block of steps is the log of the third largest {@link PairResidual} over
 * the median one. It is compared with its own past, so a regular plant has a low bar and a river a
 * high one.
 */
final class BurstDetector {
  private record Pair(MonitoredSensor sensor, MonitoredSensor neighbour, double size) {
    boolean has(MonitoredSensor one) {
      return sensor == one || neighbour == one;
    }
  }

  private final MonitoredSensors monitored;
  private double mean;
  private double deviation;
  private int blocks;
  private int calmBlocks;

  /** Of the last block: the statistic in deviations from its mean, and who stood out. */
  private double score;

  private List<MonitoredSensor> suspects = List.of();

  BurstDetector(MonitoredSensors monitored) {
    this.monitored = monitored;
  }

  void observe(boolean hole, long now) {
    int place = (int) (now % Burst.BLOCK_STEPS);
    for (MonitoredSensor sensor : monitored.sensors()) {
      sensor.residual.add(place, sensor.sensor.comparableReading(), hole);
    }
    if (place == Burst.BLOCK_STEPS - 1) {
      endBlock();
      monitored.sensors().forEach(sensor -> sensor.residual.endBlock());
    }
  }

  private void endBlock() {
    List<Pair> pairs = new ArrayList<>();
    for (MonitoredSensor sensor : monitored.sensors()) {
      MonitoredSensor neighbour = monitored.closest(sensor);
      pairs.add(
          new Pair(
              sensor,
              neighbour,
              sensor.residual.against(
                  neighbour.residual, neighbour == sensor ? 0 : monitored.correlation(sensor))));
    }
    pairs.removeIf(
        pair ->
            pair.size == 0
                || pair.sensor.wasFaulty(Burst.BLOCK_STEPS)
                || pair.neighbour.wasFaulty(Burst.BLOCK_STEPS));
    score = 0;
    suspects = List.of();
    if (pairs.size() >= 2 * Burst.MIN_SENSORS) {
      pairs.sort(Comparator.comparingDouble(Pair::size).reversed());
      double usual =
          Math.max(1, Quantiles.median(pairs.stream().mapToDouble(Pair::size).toArray()));
      // One faulty sensor shows in every pair that it is part of.
      double size =
          Math.min(
              largestWithout(pairs, pairs.get(0).sensor),
              largestWithout(pairs, pairs.get(0).neighbour));
      double least = Math.min(size, pairs.get(Burst.MIN_SENSORS - 1).size);
      compare(StrictMath.log(Math.max(1, least / usual)));
      suspects =
          pairs.stream()
              .filter(pair -> pair.size >= Math.min(least, Burst.NAMED_SIZE * usual))
              .limit(Burst.MAX_SUSPECTS)
              .map(Pair::sensor)
              .toList();
    }
    calmBlocks = score < Burst.CALM_DEVIATIONS ? Math.min(Burst.CALM_BLOCKS, calmBlocks + 1) : 0;
  }

  private static double largestWithout(List<Pair> pairs, MonitoredSensor sensor) {
    return pairs.stream()
        .filter(pair -> !pair.has(sensor))
        .mapToDouble(Pair::size)
        .findFirst()
        .orElse(0);
  }

  private void compare(double statistic) {
    double unit = deviation + Burst.MIN_DEVIATION;
    boolean known = blocks >= Burst.MIN_BLOCKS;
    score = known ? (statistic - mean) / unit : 0;
    double step = known ? Math.min(statistic - mean, Burst.DEVIATIONS * unit) : statistic - mean;
    blocks = Math.min(blocks + 1, Burst.MEMORY_BLOCKS);
    mean += step / blocks;
    deviation += blocks > 1 ? (Math.abs(step) - deviation) / blocks : 0;
  }

  /**
   * A finding for each sensor that stood out, some steps after its block, so that a swap is found
   * first and as what it is.
   *
   * @param logOdds the score to give a burst that is just at the usual bar
   */
  List<Finding> find(long now, double logOdds) {
    if (now % Burst.BLOCK_STEPS != Burst.DELAY_STEPS) {
      return List.of();
    }
    long onset = now - Burst.DELAY_STEPS - Burst.BLOCK_STEPS;
    return suspects.stream()
        .map(sensor -> new Finding(List.of(sensor), logOdds * score / Burst.DEVIATIONS, onset))
        .toList();
  }

  /** Whether the latest blocks have been as usual. */
  boolean isCalm() {
    return calmBlocks == Burst.CALM_BLOCKS;
  }

  void store(Section state) {
    mean = state.field("mean", mean);
    deviation = state.field("deviation", deviation);
    blocks = state.field("blocks", blocks);
    calmBlocks = state.field("calmBlocks", calmBlocks);
    score = state.field("score", score);
    suspects = monitored.references(state, "suspects", suspects);
  }
}
