package io.lrss.network.assembly;

import static io.lrss.linalg.Quantiles.lowerMedian;
import static io.lrss.network.assembly.Micros.DAY;
import static io.lrss.network.assembly.Micros.HOUR;
import static io.lrss.network.assembly.Micros.MINUTE;
import static io.lrss.network.assembly.Micros.MONTH;
import static io.lrss.network.assembly.Micros.SECOND;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds the grid that a feed's first times lie on. The step comes from the gaps of each sensor by
 * itself, so that devices that send at different moments of a step do not shorten it.
 */
final class GridFit {
  /** The periods that people set. */
  private static final long[] ROUND =
      LongStream.concat(
              LongStream.concat(
                  scaled(1, 1, 10, 100, 200, 500),
                  scaled(1000, 1, 2, 4, 5, 10, 20, 25, 40, 50, 100, 200, 250, 500)),
              LongStream.concat(
                  LongStream.of(SECOND, MINUTE)
                      .flatMap(unit -> scaled(unit, 1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30)),
                  scaled(HOUR, 1, 2, 3, 4, 6, 8, 12, 24, 48, 72, 168, 336)))
          .toArray();

  /** A share that leaves room for a few wrong stamps. */
  private static final double MOST = 0.9;

  private final long[] gaps;
  private final long[] times;
  private final List<long[]> sensors;
  private final boolean sharedTimes;

  /** Takes each sensor's distinct times, ascending. */
  GridFit(List<long[]> sensors) {
    this.sensors = sensors;
    gaps =
        sensors.stream()
            .flatMapToLong(t -> IntStream.range(1, t.length).mapToLong(i -> t[i] - t[i - 1]))
            .sorted()
            .toArray();
    times = sensors.stream().flatMapToLong(Arrays::stream).distinct().sorted().toArray();
    sharedTimes = 2L * (gaps.length + sensors.size()) > (long) times.length * sensors.size();
  }

  private static LongStream scaled(long unit, long... counts) {
    return LongStream.of(counts).map(count -> count * unit);
  }

  boolean hasGaps() {
    return gaps.length > 0;
  }

  /** Whether all gaps are the same, so that more evidence would change nothing. */
  boolean isRegular() {
    return hasGaps() && gaps[0] == gaps[gaps.length - 1];
  }

  /** The lower quartile of the gaps, which is one step even where most span a hole. */
  long shortGap() {
    return gaps[gaps.length / 4];
  }

  Grid grid(Spacing spacing) {
    if (spacing instanceof Spacing.Every every) {
      long step = Micros.of(every.length());
      return Grid.fixed(step, isFinerThan(step) ? 0 : phase(step));
    }
    if (spacing instanceof Spacing.Months months) {
      int count = months.count();
      return isFinerThan(count * MONTH) ? Grid.monthly(count, 0, 0) : monthly(count);
    }
    if (!hasGaps()) {
      return Grid.free(HOUR);
    }
    return spacing instanceof Spacing.None ? Grid.free(lowerMedian(gaps)) : inferred();
  }

  private boolean isFinerThan(long step) {
    return times.length == 0 || (hasGaps() && lowerMedian(gaps) < step * 0.75);
  }

  private Grid inferred() {
    long base = shortGap();
    int months = (int) Math.min(Math.round((double) base / MONTH), 1200);
    if (months > 0
        && Math.abs(base - months * MONTH) < 3.5 * DAY
        && !(isRegular() && times.length > 4)) {
      return monthly(months);
    }
    long step = share(gaps, gap -> gap % base == 0) > 0.6 ? base : throughJitter(base);
    boolean fits = share(gaps, gap -> gap > step / 2 && offset(gap, step) <= step / 4) >= 0.7;
    return fits || !sharedTimes ? agreeingWithTimes(step) : Grid.free(lowerMedian(gaps));
  }

  /**
   * Lost readings and mixed rates pass for jitter: gaps of 10 and 15 minutes have a mean of 12. If
   * the times do not keep to that step but are multiples of a unit, the step is a multiple of it
   * too.
   */
  private Grid agreeingWithTimes(long step) {
    long unit = commonUnit(step);
    if (step % unit == 0 || keepsTo(step) || 2 * misfit(unit) > misfit(step)) {
      return Grid.fixed(step, phase(step));
    }
    long multiple = Math.max(1, (step + unit / 2) / unit) * unit;
    long phase = phase(multiple);
    long[] residues = Arrays.stream(times).map(t -> Math.floorMod(t - phase, unit)).toArray();
    long shift = lowerMedian(residues);
    boolean shared = share(residues, residue -> residue == shift) >= MOST;
    return Grid.fixed(multiple, shared ? (phase + shift) % multiple : phase);
  }

  /**
   * The longest period that most gaps are multiples of, to a tenth; at most a little over a step.
   */
  private long commonUnit(long step) {
    long exact =
        Arrays.stream(gaps)
            .reduce(0, (a, b) -> BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValue());
    return Arrays.stream(ROUND)
        .filter(
            unit ->
                unit <= step + step / 2
                    && share(gaps, gap -> gap > unit / 2 && offset(gap, unit) <= unit / 10) >= MOST)
        .reduce(exact, Math::max);
  }

  /** Whether each sensor stays in phase with a step, as one does whose stamps are only rounded. */
  private boolean keepsTo(long step) {
    long[] elapsed =
        sensors.stream()
            .flatMapToLong(own -> Arrays.stream(own).skip(1).map(t -> t - own[0]))
            .toArray();
    return share(elapsed, time -> offset(time, step) <= step / 4) >= MOST;
  }

  private double misfit(long step) {
    return Arrays.stream(gaps).mapToDouble(gap -> (double) offset(gap, step)).sum();
  }

  /** The mean of the gaps of about one step, as a round period if one is within its error. */
  private long throughJitter(long base) {
    long[] single = Arrays.stream(gaps).filter(g -> g >= base * 0.6 && g <= base * 1.7).toArray();
    double mean = Arrays.stream(single).average().orElseThrow();
    double spread = (double) (single[single.length - 1] - single[0]);
    // Jitter cancels along a run of gaps, so the error falls as 1 / n, up to the usual run.
    double error = Math.max(2 * spread / Math.min(single.length, 8), mean / 200);
    long nearest = ROUND[0];
    for (long round : ROUND) {
      if (Math.abs(round - mean) < Math.abs(nearest - mean)) {
        nearest = round;
      }
    }
    if (Math.abs(nearest - mean) <= error) {
      return nearest;
    }
    long unit = roundBelow((long) error);
    return Math.max(1, Math.round(mean / unit)) * unit;
  }

  private long phase(long step) {
    long[] residues = Arrays.stream(times).map(t -> Math.floorMod(t, step)).sorted().toArray();
    // A value that half of them share is at one of the two middle places, or is the first.
    for (int place : new int[] {0, (residues.length - 1) / 2, residues.length / 2}) {
      long candidate = residues[place];
      double share = share(residues, r -> r == candidate);
      if (share >= 0.5 && share * residues.length > 1.5) {
        return candidate;
      }
    }
    double turn = 2 * Math.PI / step;
    double x = Arrays.stream(residues).mapToDouble(r -> StrictMath.cos(r * turn)).sum();
    double y = Arrays.stream(residues).mapToDouble(r -> StrictMath.sin(r * turn)).sum();
    boolean scattered = StrictMath.hypot(x, y) < 0.3 * residues.length;
    if (scattered || share(residues, r -> offset(r, step) <= step / 4) >= 0.9) {
      return 0;
    }
    long unit = roundBelow(step / 10);
    return Math.floorMod(Math.round(StrictMath.atan2(y, x) / turn / unit) * unit, step);
  }

  /** Stamps near the end of a month keep their distance to the next month's start. */
  private Grid monthly(int months) {
    long phase =
        lowerMedian(
            Arrays.stream(times).map(t -> t - Grid.startOf(Grid.monthOf(t + 5 * DAY))).toArray());
    return Grid.monthly(months, Grid.monthOf(lowerMedian(times) - phase + MONTH / 2), phase);
  }

  private static long roundBelow(long length) {
    return Arrays.stream(ROUND).filter(round -> round <= length).max().orElse(1);
  }

  private static long offset(long value, long step) {
    return Math.min(value % step, step - value % step);
  }

  private static double share(long[] values, LongPredicate test) {
    return (double) Arrays.stream(values).filter(test).count() / values.length;
  }
}
