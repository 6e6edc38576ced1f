package io.lrss.evaluation.methods;

import io.lrss.format.InputException;
import java.util.Locale;

/** A number that steers a method. Each method's comment says where it enters. */
public enum Parameter {
  /** The wanted mean number of neighbours. */
  DEGREE(Range.POSITIVE),
  /** The weight of smoothness on the graph. */
  ALPHA(Range.POSITIVE),
  /** The weight of |L|², which overrides the degree. */
  BETA(Range.POSITIVE),
  /** The weight of the nuclear norm. */
  GAMMA(Range.NOT_NEGATIVE),
  /** The weight of a term that makes something sparse. */
  LAMBDA(Range.POSITIVE),
  /** ADMM's penalty. */
  RHO(Range.POSITIVE),
  /** ADMM sweeps in each step of an iteration. */
  SWEEPS(Range.COUNT),
  /** The most iterations. */
  ITERATIONS(Range.COUNT),
  /** The k of a nearest-neighbour graph. */
  NEIGHBOURS(Range.COUNT),
  /** The number of principal components. */
  RANK(Range.COUNT),
  /** The graph's share of the objective. */
  MIX(Range.SHARE),
  /** The share of the step before that is taken from each step. */
  CARRY(Range.SHARE),
  /** The width of a lag window, in steps. */
  WIDTH(Range.POSITIVE);

  private enum Range {
    POSITIVE("a number above 0"),
    NOT_NEGATIVE("a number from 0 up"),
    COUNT("a whole number from 1 to 100000"),
    SHARE("a number from 0 to 1");

    private final String words;

    Range(String words) {
      this.words = words;
    }
  }

  private final Range range;

  Parameter(Range range) {
    this.range = range;
  }

  void check(double value) {
    boolean valid =
        switch (range) {
          case POSITIVE -> value > 0 && Double.isFinite(value);
          case NOT_NEGATIVE -> value >= 0 && Double.isFinite(value);
          case COUNT -> value >= 1 && value <= 100_000 && value == Math.rint(value);
          case SHARE -> value >= 0 && value <= 1;
        };
    if (!valid) {
      throw new InputException(this + " must be " + range.words + ", not " + value);
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
