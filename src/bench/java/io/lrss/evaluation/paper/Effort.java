package io.lrss.evaluation.paper;

import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/**
 * How much of each experiment is run.
 *
 * @param scored the instances that are scored
 * @param tuning the other instances that the grid search sees
 * @param candidates the points of each method's grid search
 * @param stride a sweep takes every so many of its values
 */
public record Effort(int scored, int tuning, int candidates, int stride) {
  /** The figures in the docs. */
  public static final Effort FULL = new Effort(20, 10, 64, 1);

  /** Every experiment on a few instances, with a coarse search: a check that all of it runs. */
  public static final Effort QUICK = new Effort(2, 1, 8, 3);

  private static final int FIRST_TUNING_SEED = 1001;

  List<Instance> scored(SyntheticDataSpec data) {
    return draw(data, 1, scored);
  }

  List<Instance> tuning(SyntheticDataSpec data) {
    return draw(data, FIRST_TUNING_SEED, tuning);
  }

  String describe() {
    return String.format(
        Locale.ROOT,
        "Mean ± standard deviation over %d instances. Tuned: the best of a grid of about %d"
            + " settings on %d other instances. Untuned: the defaults, with only the usual degree.",
        scored,
        candidates,
        tuning);
  }

  private static List<Instance> draw(SyntheticDataSpec data, int firstSeed, int count) {
    return LongStream.range(firstSeed, firstSeed + count).mapToObj(data::draw).toList();
  }
}
