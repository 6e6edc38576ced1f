package io.lrss.export.fit;

import io.lrss.export.fit.ReferenceModel.Estimates;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep.Flag;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * A fault as it looks in hindsight: how far it reaches, and how its readings are put right. Where
 * an offset, drift, gain, delay or swap explains them, they are corrected by it. Otherwise they are
 * replaced from the neighbours.
 */
public final class FaultFit {
  /** A residual of so many standard errors is a departure from the neighbours. */
  private static final double DEPARTURE = 3;

  private static final double GROSS_DEPARTURE = 8;

  /** Steps beside a fault that are not learned from, since its ends are not sure. */
  private static final int GUARD_STEPS = 16;

  /** So far from any departure, a fault that comes and goes has gone. */
  private static final int QUIET_STEPS = 24;

  /** Flags and estimates for a run of steps. The estimates hold where the flag is not good. */
  public record Verdicts(Flag[] flags, double[] values, double[] errors) {}

  private final ReferenceModel model;
  private final Alert.Kind kind;
  private final boolean intermittent;
  private final boolean repaired;
  private final CorrectionAverage average;
  private final long start;
  private final long end;
  private final double noise;

  private FaultFit(FaultSample sample, SampleResiduals data, CorrectionAverage tried) {
    model = data.model;
    kind = sample.kind();
    intermittent = sample.intermittent();
    repaired = sample.repaired();
    average = tried;
    int first = data.since;
    int last = data.until;
    if (average.explains()) {
      // What the correction leaves out of the stated stretch must agree with the neighbours.
      int from = StepArrays.at(data.times, average.start());
      int to = StepArrays.at(data.times, average.end());
      first = from < first || agrees(data, first, from) ? from : first;
      last = to > last || agrees(data, to, last) ? to : last;
      if (!average.isEvident()) {
        first = Math.max(first, data.since - GUARD_STEPS);
        last = Math.min(last, data.until);
      }
    } else {
      IntToDoubleFunction excess = excess(data);
      first -= furthest(first - data.earliest, k -> excess.applyAsDouble(data.since - 1 - k));
      last += furthest(data.size() - last, k -> excess.applyAsDouble(data.until + k));
    }
    start = first == data.since ? Math.min(sample.since(), data.time(first)) : data.time(first);
    // A departure that outlasts the sample has no end to move the stated one to.
    end = last == data.until || last == data.size() ? sample.until() : data.time(last);
    double rough =
        StepArrays.rms(data.since + 1, data.until, t -> data.values[t] - data.values[t - 1]);
    double usual = StepArrays.rms(1, data.since, t -> data.values[t] - data.values[t - 1]);
    noise = Math.max(rough * rough - usual * usual, usual * usual / 4) / 2;
  }

  /** Empty if the sample has too few sound steps to learn from. */
  public static Optional<FaultFit> of(FaultSample sample) {
    long after = sample.repaired() ? sample.until() : Long.MAX_VALUE;
    return fit(sample, sample.since(), after)
        .map(
            first -> {
              // The model may have been learned from steps that now turn out to be faulty.
              long[] times = sample.times();
              boolean moved =
                  StepArrays.at(times, sample.since()) - StepArrays.at(times, first.start)
                          > GUARD_STEPS
                      || Math.abs(StepArrays.at(times, first.end) - StepArrays.at(times, after))
                          > GUARD_STEPS;
              long end = sample.repaired() || first.end < sample.until() ? first.end : after;
              return moved ? fit(sample, first.start, end).orElse(first) : first;
            });
  }

  private static Optional<FaultFit> fit(FaultSample sample, long start, long end) {
    long[] times = sample.times();
    int before = StepArrays.at(times, start) - GUARD_STEPS;
    int after = StepArrays.at(times, end) + GUARD_STEPS;
    return before < 0
        ? Optional.empty()
        : SampleResiduals.of(
                sample, times[before], after < times.length ? times[after] : Long.MAX_VALUE)
            .map(data -> new FaultFit(sample, data, new CorrectionAverage(data, sample)));
  }

  private static boolean agrees(SampleResiduals data, int from, int to) {
    return StepArrays.rms(from, to, t -> data.values[t]) < DEPARTURE * data.model.error();
  }

  /** How far each step is beyond the normal, negative within it, and no single step decisive. */
  private IntToDoubleFunction excess(SampleResiduals data) {
    boolean rough = kind == Alert.Kind.NOISE;
    double[] series = rough ? data.filter.errors() : data.values;
    double limit = rough ? 1.5 * data.filter.usualError() : DEPARTURE * model.error();
    return t -> Math.min(Math.abs(series[t]) / limit, 2) - 1;
  }

  /** The number of further steps whose sum is largest. */
  private static int furthest(int steps, IntToDoubleFunction excess) {
    int best = 0;
    double sum = 0;
    double most = 0;
    for (int k = 0; k < steps; k++) {
      sum += excess.applyAsDouble(k);
      if (sum > most) {
        most = sum;
        best = k + 1;
      }
    }
    return best;
  }

  /** The time of its first step. */
  public long start() {
    return start;
  }

  /** The first time after it; {@link Long#MAX_VALUE} if it has not ended. */
  public long end() {
    return end;
  }

  /** Which of the sample's others {@link #judge} reads. */
  public int[] neighbours() {
    return model.neighbours();
  }

  /** Judges any run of the sensor's steps, given as in a {@link FaultSample}. */
  public Verdicts judge(long[] times, double[] readings, double[][] others, double[] partner) {
    int n = times.length;
    Estimates implied = model.predict(others, n);
    double[] departure =
        StepArrays.series(
            n, t -> Math.abs(readings[t] - implied.values()[t]) / implied.errors()[t]);
    int[] calm = StepArrays.distances(n, t -> departure[t] > DEPARTURE);
    Estimates corrected = average.correct(times, readings, partner, implied);
    double[] despiked = StepArrays.despiked(readings);
    for (int t = 0; t < n; t++) {
      if (Double.isNaN(despiked[t])
          && Math.abs(corrected.values()[t] - implied.values()[t])
              > GROSS_DEPARTURE * implied.errors()[t]) {
        corrected.values()[t] = Double.NaN; // A spike on top of the fault.
      }
    }
    Flag[] flags = new Flag[n];
    Arrays.fill(flags, Flag.GOOD);
    // A fill runs into the readings beside it, unless those are accepted or gross errors.
    double[] known =
        StepArrays.series(
            n,
            t -> {
              boolean beside = times[t] < start || times[t] >= end;
              boolean unfit = departure[t] > GROSS_DEPARTURE || (times[t] >= end && !repaired);
              return beside && unfit ? Double.NaN : readings[t];
            });
    double[] added = new double[n];
    boolean sporadic = intermittent || kind == Alert.Kind.SPIKES || kind == Alert.Kind.CLIPPING;
    for (int t = StepArrays.at(times, start); t < StepArrays.at(times, end); t++) {
      if (!Double.isNaN(corrected.values()[t])) {
        flags[t] = average.isSure(times[t]) ? Flag.BAD : Flag.SUSPECT;
        known[t] = corrected.values()[t];
        added[t] = Math.pow(corrected.errors()[t], 2);
      } else if (!intermittent || calm[t] <= QUIET_STEPS) {
        flags[t] = calm[t] == 0 ? Flag.BAD : Flag.SUSPECT;
        if (kind == Alert.Kind.NOISE) {
          added[t] = noise;
        } else if (sporadic && calm[t] > 0) {
          added[t] = Math.pow(implied.errors()[t], 2);
        } else {
          known[t] = Double.NaN;
        }
      }
    }
    Estimates best = model.smooth(known, t -> added[t], implied);
    for (int t = 0; t < n; t++) {
      if (!Double.isNaN(corrected.values()[t])) {
        best.values()[t] = model.bounded(corrected.values()[t]);
        best.errors()[t] = corrected.errors()[t];
      }
    }
    return new Verdicts(flags, best.values(), best.errors());
  }
}
