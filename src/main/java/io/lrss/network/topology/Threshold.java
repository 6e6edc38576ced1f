package io.lrss.network.topology;

import io.lrss.network.incident.FalseAlarmBudget;
import io.lrss.network.state.Section;

/**
 * The score at which an alert fires. Scores are log odds, so it grows with the logarithm of the
 * number of sensors. Where the weather keeps the score high, it stays a margin above that level,
 * and it rises for as long as a network has had more incidents than the sensitivity allows for.
 */
final class Threshold {
  /** The lowest threshold is this plus the logarithm of the number of sensors. */
  private static final double BASE_LOG_ODDS = 11;

  private static final double MARGIN_LOG_ODDS = 8;
  private static final double MEAN_SCORE_FACTOR = 1.4;
  private static final int MEAN_SCORE_MEMORY_STEPS = 1000;

  /** False alarms fall about as this power of the threshold. */
  private static final double TAIL_EXPONENT = 8;

  /** For each incident over the allowance. By that tail, it halves the rate. */
  private static final double RAISE_SHARE = 0.1;

  private final FalseAlarmBudget budget;
  private double meanScore;
  private int steps;

  Threshold(FalseAlarmBudget budget) {
    this.budget = budget;
  }

  /** Whether alerts may fire at all. */
  boolean isEnabled() {
    return budget.rate() > 0;
  }

  double value(int sensors) {
    double factor = isEnabled() ? StrictMath.pow(1000 * budget.rate(), -1 / TAIL_EXPONENT) : 1;
    return factor * (1 + RAISE_SHARE * budget.surplus()) * usual(sensors);
  }

  /** The threshold at the default sensitivity, on a network that is within its allowance. */
  double usual(int sensors) {
    double floor = BASE_LOG_ODDS + StrictMath.log(Math.max(1, sensors));
    return Math.max(floor, MARGIN_LOG_ODDS + MEAN_SCORE_FACTOR * meanScore);
  }

  /** Takes in a step's score, apart from that of open incidents. */
  void observe(double score) {
    steps = Math.min(steps + 1, MEAN_SCORE_MEMORY_STEPS);
    meanScore += (score - meanScore) / steps;
    budget.onStep();
  }

  void store(Section state) {
    meanScore = state.field("meanScore", meanScore);
    steps = state.field("steps", steps);
  }
}
