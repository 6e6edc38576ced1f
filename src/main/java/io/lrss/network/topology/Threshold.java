package io.lrss.network.topology;

import io.lrss.network.incident.FalseAlarmBudget;
import io.lrss.network.state.Section;
import io.lrss.network.topology.DetectorConstants.Alarm;

/**
 * The score at which an alert fires. Scores are log odds, so it grows with the logarithm of the
 * number of sensors. Where the weather keeps the score high, it stays a margin above that level,
 * and it rises for as long as a network has had more incidents than the sensitivity allows for.
 */
final class Threshold {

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
    double factor =
        isEnabled() ? StrictMath.pow(1000 * budget.rate(), -1 / Alarm.TAIL_EXPONENT) : 1;
    return factor * (1 + Alarm.RAISE_SHARE * budget.surplus()) * usual(sensors);
  }

  /** The threshold at the default sensitivity, on a network that is within its allowance. */
  double usual(int sensors) {
    double floor = Alarm.BASE_LOG_ODDS + StrictMath.log(Math.max(1, sensors));
    return Math.max(floor, Alarm.MARGIN_LOG_ODDS + Alarm.MEAN_SCORE_FACTOR * meanScore);
  }

  /** Takes in a step's score, apart from that of open incidents. */
  void observe(double score) {
    steps = Math.min(steps + 1, Alarm.MEAN_SCORE_MEMORY_STEPS);
    meanScore += (score - meanScore) / steps;
    budget.onStep();
  }

  void store(Section state) {
    meanScore = state.field("meanScore", meanScore);
    steps = state.field("steps", steps);
  }
}
