package io.lrss.evaluation.faults;

import io.lrss.evaluation.methods.GapInterpolation;
import io.lrss.evaluation.topology.Change;
import io.lrss.evaluation.topology.Recording;
import io.lrss.linalg.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A fault that is put into a recording.
 *
 * @param end the first step after its repair
 * @param size in the sensor's unit, or the factor of a gain or a scale, the steps of a delay, or
 *     the level of a flip or a clip
 * @param readings the changed readings of each sensor that it touches, from {@code start} on
 */
public record PlantedFault(
    PlantedKind kind, int start, int end, double size, Map<Integer, double[]> readings) {
  /** The steps after which one is usually repaired, and within which it must be found. */
  public static final int STEPS = 150;

  /** The steps before it that set its size, and say whether its sensor is well explained. */
  static final int PAST_STEPS = 400;

  private static final double MIN_EXPLAINED_SHARE = 0.7;
  private static final double MIN_PRESENT_SHARE = 0.7;
  private static final int MIN_SENSORS = 4;
  private static final int LATE_STEPS = 12;
  private static final double SPIKE_SHARE = 0.06;

  /** One step of the recording, with this fault if it is there at that step. */
  public double[] apply(double[] step, int number) {
    if (number >= start && number < end) {
      readings.forEach((sensor, values) -> step[sensor] = values[number - start]);
    }
    return step;
  }

  /** The first step at which the detector is no longer watched. */
  int watchedUntil() {
    return end + kind.stepsAfter();
  }

  /** What a detector is taken through. */
  Change in(Recording recording) {
    return new Change(
        start, watchedUntil() - start, readings.keySet(), t -> apply(recording.step(t), t));
  }

  /** A fault on a lively sensor that its three best matches explain; empty if there is none. */
  public static Optional<PlantedFault> draw(
      DMatrixRMaj values, PlantedKind kind, int start, int steps, Random random) {
    List<Candidate> live = new ArrayList<>();
    for (int sensor = 0; sensor < values.numRows; sensor++) {
      DMatrixRMaj raw =
          CommonOps_DDRM.extract(values, sensor, sensor + 1, start - PAST_STEPS, start + steps);
      if (isLively(raw.data)) {
        live.add(new Candidate(sensor, raw.data, GapInterpolation.filled(raw).data));
      }
    }
    Collections.shuffle(live, random);
    return live.stream()
        .filter(one -> live.size() >= MIN_SENSORS && explained(one, live) >= MIN_EXPLAINED_SHARE)
        .findFirst()
        .map(
            one ->
                kind == PlantedKind.SWAP
                    ? swap(one, live, start, random)
                    : single(kind, one, start, random));
  }

  /** A sensor's readings before and during the fault, as they are and with their gaps filled. */
  private record Candidate(int sensor, double[] raw, double[] filled) {
    double[] during(double shift) {
      return Arrays.stream(raw).skip(PAST_STEPS).map(value -> value + shift).toArray();
    }
  }

  private static PlantedFault single(PlantedKind kind, Candidate one, int start, Random random) {
    double sd = Math.sqrt(StatUtils.populationVariance(one.filled));
    double pastSd = Math.sqrt(StatUtils.populationVariance(one.filled, 0, PAST_STEPS));
    double level = StatUtils.mean(one.filled, 0, PAST_STEPS);
    boolean up = random.nextBoolean();
    double[] sound = one.during(0);
    double size =
        switch (kind) {
          case GAIN -> up ? 2 : 0.3;
          case NOISE -> 0.3 * sd;
          case SHORT, LASTING -> up ? 2 * pastSd : -2 * pastSd;
          case SCALE -> up ? 1.5 : 0.6;
          case LATE -> LATE_STEPS;
          case FLIP -> one.filled[PAST_STEPS - 1];
          case CLIP -> Quantiles.median(Arrays.stream(sound).filter(Double::isFinite).toArray());
          case SPIKES -> 5 * pastSd;
          default -> up ? sd : -sd;
        };
    IntToDoubleFunction sent =
        switch (kind) {
          case DRIFT -> t -> sound[t] + 2 * size * t / sound.length;
          case GAIN -> t -> level + size * (sound[t] - level);
          case NOISE -> t -> sound[t] + size * random.nextGaussian();
          case SCALE -> t -> size * sound[t];
          case LATE -> t -> one.raw[PAST_STEPS + t - LATE_STEPS];
          case FLIP -> t -> 2 * size - sound[t];
          case CLIP -> t -> Math.min(sound[t], size);
          case SPIKES -> t -> sound[t] + (random.nextDouble() < SPIKE_SHARE ? size : 0);
          default -> t -> sound[t] + size;
        };
    double[] changed = IntStream.range(0, sound.length).mapToDouble(sent).toArray();
    return new PlantedFault(kind, start, start + changed.length, size, Map.of(one.sensor, changed));
  }

  private static PlantedFault swap(Candidate a, List<Candidate> live, int start, Random random) {
    double[] own = changes(a.filled);
    List<Candidate> others = sorted(live, a, other -> correlation(own, changes(other.filled)));
    Candidate b = others.get(random.nextInt(others.size() / 3));
    double jump = a.filled[PAST_STEPS - 1] - b.filled[PAST_STEPS - 1];
    return new PlantedFault(
        PlantedKind.SWAP,
        start,
        start + a.raw.length - PAST_STEPS,
        Double.NaN,
        Map.of(a.sensor, b.during(jump), b.sensor, a.during(-jump)));
  }

  private static boolean isLively(double[] raw) {
    int steps = raw.length - PAST_STEPS;
    int before = 0;
    int during = 0;
    int earlierMoves = 0;
    int moves = 0;
    for (int t = 1; t < raw.length; t++) {
      int present = Double.isNaN(raw[t]) ? 0 : 1;
      int moved = Math.abs(raw[t] - raw[t - 1]) > 0 ? 1 : 0;
      if (t < PAST_STEPS) {
        before += present;
        earlierMoves += moved;
      } else {
        during += present;
        moves += moved;
      }
    }
    return before >= MIN_PRESENT_SHARE * PAST_STEPS
        && during >= MIN_PRESENT_SHARE * steps
        && earlierMoves > 0
        && 5 * moves > steps;
  }

  private static double explained(Candidate one, List<Candidate> live) {
    List<Candidate> best =
        sorted(live, one, other -> -Math.abs(correlation(one.filled, other.filled)));
    double[][] predictors = new double[one.filled.length][];
    Arrays.setAll(
        predictors,
        t -> new double[] {best.get(0).filled[t], best.get(1).filled[t], best.get(2).filled[t]});
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.newSampleData(one.filled, predictors);
    try {
      return regression.calculateRSquared();
    } catch (SingularMatrixException sameMatches) {
      return 0;
    }
  }

  private static List<Candidate> sorted(
      List<Candidate> live, Candidate except, ToDoubleFunction<Candidate> key) {
    return live.stream()
        .filter(other -> other.sensor != except.sensor)
        .map(other -> Map.entry(other, key.applyAsDouble(other)))
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  private static double correlation(double[] a, double[] b) {
    return new PearsonsCorrelation().correlation(a, b);
  }

  private static double[] changes(double[] series) {
    return IntStream.range(1, series.length).mapToDouble(t -> series[t] - series[t - 1]).toArray();
  }
}
