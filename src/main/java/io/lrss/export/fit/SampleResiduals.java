package io.lrss.export.fit;

import io.lrss.linalg.Quantiles;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** A sample's readings less what the neighbours imply, without the steps that have no reading. */
final class SampleResiduals {
  /** The most steps by which a sensor is tried as late or early. */
  private static final int MAX_LAG = 200;

  /** An onset is sought this far before the stated one, or as far as that is before the firing. */
  private static final int SEARCH_STEPS = 150;

  final ReferenceModel model;
  final ResidualFilter filter;
  final long[] times;
  final double[] readings;
  final double[] partner;
  final double[] values;
  final long step;

  /** The typical change of a reading in the reference. */
  final double move;

  // The stated times as indices, and the first at which an onset is sought.
  final int since;
  final int fired;
  final int until;
  final int earliest;

  private SampleResiduals(FaultSample sample, ReferenceModel model, IntPredicate reference) {
    this.model = model;
    int[] kept = StepArrays.where(sample.times().length, t -> !Double.isNaN(sample.readings()[t]));
    int n = kept.length;
    times = Arrays.stream(kept).mapToLong(t -> sample.times()[t]).toArray();
    readings = StepArrays.pick(sample.readings(), kept);
    partner =
        sample.partner().length == 0 ? sample.partner() : StepArrays.pick(sample.partner(), kept);
    double[] implied =
        StepArrays.pick(model.predict(sample.others(), sample.times().length).values(), kept);
    values = StepArrays.series(n, t -> readings[t] - implied[t]);
    long[] spacing = new long[n - 1];
    Arrays.setAll(spacing, t -> times[t + 1] - times[t]);
    step = Quantiles.lowerMedian(spacing);
    since = Math.min(StepArrays.at(times, sample.since()), n - 1);
    until = Math.max(StepArrays.at(times, sample.until()), since + 1);
    fired = Math.max(Math.min(StepArrays.at(times, sample.fired()), until - 1), since);
    earliest =
        Math.max(
            since - Math.max(SEARCH_STEPS, fired - since), Math.min(since, ResidualFilter.MEMORY));
    IntPredicate good = t -> reference.test(kept[t]);
    move =
        StepArrays.mean(
            1,
            n,
            t ->
                good.test(t) && good.test(t - 1)
                    ? Math.abs(readings[t] - readings[t - 1])
                    : Double.NaN);
    double[][] candidates = model.candidates(sample.others());
    double[][] changes = new double[candidates.length + 2][];
    changes[0] = StepArrays.changes(implied);
    changes[1] = StepArrays.series(n, t -> changes[0][Math.max(t - 1, 0)]);
    for (int c = 0; c < candidates.length; c++) {
      changes[c + 2] = StepArrays.changes(StepArrays.pick(candidates[c], kept));
    }
    double[] gaps =
        StepArrays.series(n, t -> t == 0 ? 1 : Math.max(1, (double) spacing[t - 1] / step));
    filter = new ResidualFilter(values, changes, gaps, good, model.error() / 1000);
  }

  /** Against a model of the steps before one time and from another; empty if they are too few. */
  static Optional<SampleResiduals> of(FaultSample sample, long before, long from) {
    IntPredicate reference = t -> sample.times()[t] < before || sample.times()[t] >= from;
    return ReferenceModel.learn(sample.readings(), sample.others(), reference)
        .map(model -> new SampleResiduals(sample, model, reference));
  }

  int size() {
    return times.length;
  }

  /** The time of an index, which may be one past the last. */
  long time(int index) {
    return index < size() ? times[index] : Long.MAX_VALUE;
  }

  /** How far from the neighbours the readings that a correction covers are, in standard errors. */
  double departure(Correction correction) {
    return rms(correction, t -> values[t]);
  }

  /** The same, once they are corrected. */
  double misfit(Correction correction) {
    return rms(correction, t -> corrected(correction, t) - readings[t] + values[t]);
  }

  /** The typical change of those corrected readings, as a multiple of the usual one. */
  double liveliness(Correction correction) {
    return StepArrays.mean(
            StepArrays.at(times, correction.start()) + 1,
            StepArrays.at(times, correction.end()),
            t -> Math.abs(corrected(correction, t) - corrected(correction, t - 1)))
        / move;
  }

  private double corrected(Correction correction, int t) {
    return correction.value(times, readings, partner, t);
  }

  private double rms(Correction correction, IntToDoubleFunction residual) {
    int from = StepArrays.at(times, correction.start());
    return StepArrays.rms(from, StepArrays.at(times, correction.end()), residual) / model.error();
  }

  /** The steps by which the fault's readings seem late; 0 unless that fits clearly better. */
  int likeliestLag() {
    int most = Math.min(MAX_LAG, (until - since) / 3);
    int best = 0;
    double least = 0.7 * lagMisfit(0);
    for (int lag = -most; lag <= most; lag++) {
      double misfit = lagMisfit(lag);
      if (misfit < least) {
        best = lag;
        least = misfit;
      }
    }
    return best;
  }

  private double lagMisfit(int lag) {
    double sum = 0;
    for (int t = since + Math.max(0, -lag); t < until - Math.max(0, lag); t++) {
      sum += Math.abs(readings[t + lag] - readings[t] + values[t]);
    }
    return sum / (until - since - Math.abs(lag));
  }
}
