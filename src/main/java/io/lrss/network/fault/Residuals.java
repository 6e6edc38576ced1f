package io.lrss.network.fault;

import static io.lrss.network.fault.ReferenceFit.MAX_NEIGHBOURS;
import static io.lrss.network.fault.StandardisedBlocks.clamp;
import static io.lrss.network.fault.TrustedHistory.LENGTH;
import static io.lrss.network.fault.TrustedHistory.NEWEST;

import io.lrss.network.neighbours.Ridge;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One sensor's latest readings beside what its neighbours imply, with a row for each that has both.
 * A workspace, which each {@code compute} overwrites.
 *
 * <p>A sensor and its neighbours are taken as jointly Student's t, in their levels and in their
 * changes. So the scale of a residual grows with how unusual the neighbours are themselves: in a
 * flood, beyond the range of the fit, or when one of them jumps. That is why the neighbours of a
 * faulty sensor are not blamed for it.
 */
final class Residuals {
  /** Changes are measured over one step, and over this many. */
  static final int SPAN = 6;

  /** Smaller errors are not worth a visit, however unusual. In sds of the sensor. */
  private static final double MIN_LEVEL_SDS = 0.08;

  /** Of that least scale, the share for long blocks, whose means are steadier. */
  private static final double BLOCK_FLOOR_SHARE = 0.4;

  private static final double MIN_STEP_SDS = 0.012;
  private static final double MIN_SPAN_SDS = 0.025;

  /** Of a coarse sensor's resolution, the least scale of a change. */
  private static final double RESOLUTION_SHARE = 0.3;

  /** Of the neighbours' joint distribution. */
  private static final double DEGREES_OF_FREEDOM = 6;

  /** Of a neighbour's change, and of a prediction beyond the fitted range, what may be wrong. */
  private static final double LEAK_SHARE = 0.25;

  private static final double EXTRAPOLATION_SHARE = 0.15;

  /** A neighbour's gap of up to so many steps is bridged. */
  private static final int MAX_GAP = 3;

  /** So is a single reading that lies this far from those on both sides. */
  private static final double SPIKE_SDS = 8;

  private static final double CLOSE_SDS = 0.2;

  private static final int[] ALL = IntStream.rangeClosed(1, MAX_NEIGHBOURS).toArray();

  int size;

  /** Each row's position in the history. */
  final int[] at = new int[LENGTH];

  final double[] reading = new double[LENGTH];
  final double[] prediction = new double[LENGTH];
  final double[] residual = new double[LENGTH];

  /** The usual size of the residual, and of its change over one step and over a span. */
  final double[] scale = new double[LENGTH];

  final double[] stepScale = new double[LENGTH];
  final double[] spanScale = new double[LENGTH];

  /** The share of a step's scale that is usual, the rest being allowed for a neighbour's fault. */
  final double[] tightness = new double[LENGTH];

  /** What those scales follow, and the prediction's quick part. */
  final double[] inflation = new double[LENGTH];

  final double[] stepActivity = new double[LENGTH];
  final double[] spanActivity = new double[LENGTH];
  final double[] quick = new double[LENGTH];

  /** The prediction by position, also where there is no reading. */
  final double[] predictionAt = new double[LENGTH];

  Reference reference = Reference.BLANK;
  ErrorScales scales = new ErrorScales();

  /** Whether a row is a long block. Changes are then not tested. */
  boolean blocks;

  double sd;
  double levelScale;

  /** The share of the sensor's variance that the neighbours in use explain. */
  double explained;

  /** The value that stands for a reading of 0. */
  double zero;

  private final double[][] inputs = new double[MAX_NEIGHBOURS][LENGTH];
  private final double[] standardised = new double[LENGTH];
  private final double[] distances = new double[LENGTH];
  private final int[] indices = new int[MAX_NEIGHBOURS];
  private final List<CheckedSensor> used = new ArrayList<>();
  private double[] weights = {};

  /** How much larger the errors are for want of some neighbours. */
  double loss;

  private double ownScale;
  private double levelFloor;

  /** For the latest so many of these readings. */
  Residuals ofSteps(CheckedSensor sensor, Reference model, float[] readings, int latest) {
    return compute(sensor, model, readings, false, LENGTH - latest);
  }

  /** For the latest so many long blocks. */
  Residuals ofBlocks(CheckedSensor sensor, Reference model, int latest) {
    return compute(sensor, model, sensor.history.longBlocks, true, LENGTH - latest);
  }

  private Residuals compute(
      CheckedSensor sensor, Reference model, float[] own, boolean inBlocks, int from) {
    reference = model;
    scales = sensor.scales;
    blocks = inBlocks;
    zero = -sensor.history.origin;
    gather(own, from);
    Ridge.Regression regression = model.regression(indices, used.size());
    int all = model.neighbours().size();
    weights = regression.weights();
    explained = clamp(1 - regression.unexplained() / model.gram()[0], 0, 1);
    loss =
        used.size() == all
            ? 1
            : Math.sqrt(
                Math.max(1, regression.unexplained() / model.regression(ALL, all).unexplained()));
    sd = Math.max(model.sd(), (blocks ? 1 : 0.7) * scales.sd);
    double fitted = model.fit().scale() * (1 + 12.0 / model.fit().blocks());
    double seen =
        blocks ? fitted : (scales.count * scales.level + 64 * fitted) / (scales.count + 64);
    ownScale = loss * Math.max(seen, 0.9 * fitted);
    levelFloor = (blocks ? BLOCK_FLOOR_SHARE : 1) * MIN_LEVEL_SDS * sd;
    levelScale = Math.hypot(ownScale, levelFloor);
    regression.predict(inputs, from, LENGTH, standardised, distances);
    levels(own, from);
    if (!blocks) {
      changes();
    }
    return this;
  }

  /** Takes the neighbours that have most of the sensor's steps, and its newest. */
  private void gather(float[] own, int from) {
    used.clear();
    for (int j = 1; j <= reference.neighbours().size(); j++) {
      CheckedSensor neighbour = reference.neighbours().get(j - 1);
      float[] values = blocks ? neighbour.history.longBlocks : neighbour.history.steps;
      double[] input = inputs[used.size()];
      double mean = reference.means()[j];
      double perSd = 1.0 / reference.sds()[j];
      int balance = 0;
      int gap = 0;
      for (int t = from; t < LENGTH; t++) {
        boolean known = !Float.isNaN(values[t]) && !isSpike(values, t, perSd);
        input[t] = known ? (values[t] - mean) * perSd : Double.NaN;
        balance += Float.isNaN(own[t]) ? 0 : known ? 2 : -3;
        for (int back = 1; known && back <= gap && gap <= MAX_GAP && t - gap > from; back++) {
          input[t - back] = input[t] + (input[t - gap - 1] - input[t]) * back / (gap + 1);
        }
        gap = known ? 0 : gap + 1;
      }
      if (neighbour.isWitness() && balance >= 0 && (gap <= MAX_GAP || Float.isNaN(own[NEWEST]))) {
        indices[used.size()] = j;
        used.add(neighbour);
      }
    }
  }

  private static boolean isSpike(float[] values, int t, double perSd) {
    double up = t == 0 ? 0 : (values[t] - values[t - 1]) * perSd;
    return Math.abs(up) > SPIKE_SDS && t < NEWEST && (values[t] - values[t + 1]) * perSd / up > 0.7;
  }

  private void levels(float[] own, int from) {
    Reference.Fit fit = reference.fit();
    double lag = blocks ? 0 : scales.lag();
    double perLeverage = 1 / (fit.leverage() * (DEGREES_OF_FREEDOM + used.size()));
    double base = DEGREES_OF_FREEDOM / (DEGREES_OF_FREEDOM + used.size());
    double smooth = Double.NaN;
    size = 0;
    for (int t = 0; t < from; t++) {
      predictionAt[t] = Double.NaN;
    }
    for (int t = from; t < LENGTH; t++) {
      double value = standardised[t];
      smooth = Double.isNaN(smooth) ? value : smooth + 0.35 * (value - smooth);
      double predicted = reference.mean() + reference.sd() * (value - lag * (value - smooth));
      predictionAt[t] = predicted;
      if (Double.isNaN(own[t] - predicted)) {
        continue;
      }
      at[size] = t;
      reading[size] = own[t];
      prediction[size] = predicted;
      residual[size] = own[t] - predicted;
      quick[size] = reference.sd() * (value - smooth);
      inflation[size] =
          Math.sqrt(base + distances[t] * perLeverage) * clamp(1 + fit.slope() * value, 0.5, 3);
      double beyond = Math.abs(predicted - clamp(predicted, fit.low(), fit.high()));
      double inflated = ownScale * inflation[size];
      scale[size] =
          Math.sqrt(inflated * inflated + levelFloor * levelFloor) + EXTRAPOLATION_SHARE * beyond;
      size++;
    }
  }

  private void changes() {
    double widening = Math.sqrt(loss);
    double stepBase = widening * scales.step.base();
    double stepSlope = widening * scales.step.slope();
    double spanBase = widening * scales.span.base();
    double spanSlope = widening * scales.span.slope();
    double stepFloor = stepFloor(scales, sd);
    double spanFloor = Math.max(stepFloor, MIN_SPAN_SDS * sd);
    double recentStep = 0;
    double recentSpan = 0;
    int held = 0;
    for (int i = 0; i < size; i++) {
      int previous = Math.max(0, i - 1);
      int spanStart = at[Math.max(0, i - SPAN)];
      double step = activity(at[i], at[previous]);
      double span = activity(at[i], spanStart);
      recentStep += 0.2 * (step - recentStep);
      recentSpan += 0.15 * (span - recentSpan);
      stepActivity[i] = larger(step, recentStep);
      spanActivity[i] = larger(span, recentSpan);
      double one = larger(stepBase + stepSlope * stepActivity[i], LEAK_SHARE * step) + stepFloor;
      double six = larger(spanBase + spanSlope * spanActivity[i], LEAK_SHARE * span) + spanFloor;
      tightness[i] = (stepBase + stepSlope * stepActivity[i] + stepFloor) / one;
      // A value that was held is no news: the change that ends the run spans all of it.
      boolean moved = reading[i] != reading[previous];
      int gap = at[i] - at[previous] + (moved && held >= 5 ? held : 0);
      stepScale[i] = gap <= 1 ? one : across(one, larger(one, six) * Math.sqrt(gap / 3.0), i);
      if (moved && held >= 3) {
        stepScale[i] =
            larger(stepScale[i], 0.7 * Math.abs(prediction[i] - prediction[previous - held]));
      }
      int steps = at[i] - spanStart;
      spanScale[i] = steps <= SPAN ? six : across(six, six * Math.sqrt((double) steps / SPAN), i);
      held = moved || i == 0 ? 0 : held + 1;
    }
  }

  static double stepFloor(ErrorScales scales, double sd) {
    return MIN_STEP_SDS * sd + RESOLUTION_SHARE * scales.resolution();
  }

  /** Over a gap the residual wanders, but no further than two unrelated ones lie apart. */
  private double across(double least, double wandered, int row) {
    return larger(least, Math.min(wandered, 1.4 * scale[row]));
  }

  private static double larger(double a, double b) {
    return a > b ? a : b;
  }

  private double activity(int t, int earlier) {
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += Math.abs(weights[j] * (inputs[j][t] - inputs[j][earlier]));
    }
    return sum * reference.sd();
  }

  double change(int row) {
    return residual[row] - residual[row - 1];
  }

  /** Whether the last row is that of one of the latest so many positions. */
  boolean reaches(int latest) {
    return size > 0 && at[size - 1] >= LENGTH - latest;
  }

  /**
   * Whether its neighbours have foreseen its changes with this skill, or else its level closely.
   */
  boolean isWitnessed(double skill) {
    return !reference.neighbours().isEmpty()
        && (scales.skill() > skill || scales.level < CLOSE_SDS * sd);
  }

  /** Whether it has neighbours, and none can be used just now. */
  boolean isDeserted() {
    return used.isEmpty() && !reference.neighbours().isEmpty();
  }

  /** The neighbours in use. */
  List<CheckedSensor> neighbours() {
    return used;
  }

  /** The share of the weights on sensors of the sensor's own variable. */
  double ownVariableShare(CheckedSensor sensor) {
    double all = 1e-9;
    double own = 0;
    for (int j = 0; j < weights.length; j++) {
      all += Math.abs(weights[j]);
      own += sensor.kinship(used.get(j)) == 1 ? Math.abs(weights[j]) : 0;
    }
    return own / all;
  }

  /** The ids of those that carry weight: the sensor's own variable first, and then by weight. */
  List<String> witnesses(CheckedSensor sensor) {
    double total = IntStream.range(0, weights.length).mapToDouble(j -> Math.abs(weights[j])).sum();
    return IntStream.range(0, weights.length)
        .boxed()
        .filter(j -> Math.abs(weights[j]) > total * (sensor.kinship(used.get(j)) == 1 ? 0.12 : 0.3))
        .sorted(
            Comparator.comparingDouble(
                j -> -Math.abs(weights[j]) - (sensor.kinship(used.get(j)) == 1 ? total : 0)))
        .map(j -> used.get(j).sensor.id())
        .toList();
  }

  /** Takes rows out, as if those readings were missing. */
  void remove(boolean[] unwanted) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (!unwanted[i]) {
        at[kept] = at[i];
        reading[kept] = reading[i];
        prediction[kept] = prediction[i];
        residual[kept] = residual[i];
        scale[kept] = scale[i];
        tightness[kept] = tightness[i];
        spanScale[kept] = spanScale[i];
        stepScale[kept] =
            i > 0 && unwanted[i - 1] ? Math.hypot(stepScale[i], stepScale[i - 1]) : stepScale[i];
        kept++;
      }
    }
    size = kept;
  }
}
