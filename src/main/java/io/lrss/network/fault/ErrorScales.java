package io.lrss.network.fault;

import static io.lrss.network.fault.StandardisedBlocks.clamp;

import io.lrss.network.state.Section;

/**
 * How large a healthy sensor's residuals and their changes are. They are learned from steps that
 * its reference had not seen, and from each only once it is too old to be part of a new fault.
 */
final class ErrorScales {
  /** A larger residual counts as this large, since the tails are the distribution's job. */
  static final double MAX_LEVEL_SCALES = 2.5;

  private static final double MAX_CHANGE_SCALES = 5;
  private static final double MEMORY_STEPS = 1500;
  private static final int MIN_STEPS = 24;

  /** The size of a change of the residual, as a line over how much the neighbours move. */
  static final class ChangeScale {
    private static final int COUNT = 0;
    private static final int ACTIVITY = 1;
    private static final int SQUARES = 2;
    private static final int SIZE = 3;
    private static final int PRODUCTS = 4;

    private final double[] sums = new double[5];

    private void add(double activity, double change, double scale, double sd) {
      double x = Math.min(activity, 3 * sd);
      double y = Math.min(Math.abs(change), sums[COUNT] < 8 ? 2 * sd : MAX_CHANGE_SCALES * scale);
      sums[COUNT]++;
      sums[ACTIVITY] += x;
      sums[SQUARES] += x * x;
      sums[SIZE] += y;
      sums[PRODUCTS] += x * y;
    }

    private void fade(double keep) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] *= keep;
      }
    }

    double mean() {
      return sums[COUNT] > 0 ? sums[SIZE] / sums[COUNT] : 0;
    }

    /** Neither the constant nor the activity may account for all of the mean. */
    double slope() {
      if (!(sums[ACTIVITY] > 0)) {
        return 0;
      }
      double activity = sums[ACTIVITY] / sums[COUNT];
      double variance = Math.max(1e-300, sums[SQUARES] - activity * sums[ACTIVITY]);
      double whole = mean() / activity;
      return clamp((sums[PRODUCTS] - activity * sums[SIZE]) / variance, 0.15 * whole, 0.85 * whole);
    }

    double base() {
      return sums[COUNT] > 0 ? mean() - slope() * sums[ACTIVITY] / sums[COUNT] : 0;
    }
  }

  final ChangeScale step = new ChangeScale();
  final ChangeScale span = new ChangeScale();

  /** The steps behind the means below. Old ones fade. */
  double count;

  double level;

  /** The share of readings that repeat the one before, other than at rest. */
  double ties;

  /** The sensor's own sd over several references, so that a calm week does not shrink it. */
  double sd;

  /** The mean size of its own changes. */
  private double moves;

  /** The sums of squares and products of its own and its prediction's changes over a span. */
  private final float[] spans = new float[3];

  private double lagProducts;
  private double lagSquares;

  boolean isKnown() {
    return count >= MIN_STEPS;
  }

  /** The share of its neighbours' quick changes that the sensor does not follow at once. */
  double lag() {
    return lagSquares > 0 ? clamp(lagProducts / lagSquares, -0.5, 1) : 0;
  }

  /**
   * The correlation of its changes with those that its neighbours implied. A fit can be good by the
   * chance of two trends, but this is measured on steps that the fit had not seen.
   */
  double skill() {
    return spans[2] > 0 ? spans[2] / Math.sqrt(spans[0] * spans[1]) : 0;
  }

  /** About the resolution of a coarse sensor, and 0 for a fine one. */
  double resolution() {
    return ties * moves / (1.01 - ties);
  }

  /** How much a change tells beside the one before. On a smooth residual, that is little. */
  double independence() {
    return span.mean() > 0 ? Math.min(1, Math.pow(2 * step.mean() / span.mean(), 2)) : 1;
  }

  void onReference(Reference reference) {
    sd += (reference.sd() - sd) / clamp(count / 64, 1, 16);
  }

  /** Learns the changes alone from all rows, for a start. An error in the level spoils none. */
  void learnChanges(Residuals rows) {
    learn(rows, 0, TrustedHistory.LENGTH);
    level = rows.reference.fit().scale();
  }

  /** Learns from the rows at these positions of the history. */
  void learn(Residuals rows, int from, int to) {
    double lag = lag();
    int added = 0;
    for (int i = 1; i < rows.size; i++) {
      if (rows.at[i] < from || rows.at[i] >= to) {
        continue;
      }
      added++;
      count++;
      double size = Math.abs(rows.residual[i]) / rows.inflation[i];
      double move = Math.abs(rows.reading[i] - rows.reading[i - 1]);
      level += (Math.min(size, MAX_LEVEL_SCALES * rows.levelScale) - level) / count;
      ties += ((move == 0 && rows.reading[i] != rows.reference.fit().low() ? 1 : 0) - ties) / count;
      moves += (Math.min(move, rows.sd) - moves) / count;
      if (rows.at[i] - rows.at[i - 1] == 1) {
        double change = rows.change(i);
        double quick = rows.quick[i] - rows.quick[i - 1];
        double limit = MAX_CHANGE_SCALES * rows.stepScale[i];
        double weight = 1 / (1 + (change * change + quick * quick) / (limit * limit));
        step.add(rows.stepActivity[i], change, rows.stepScale[i], rows.sd);
        lagProducts += weight * quick * (lag * quick - change);
        lagSquares += weight * quick * quick;
      }
      int j = i - Residuals.SPAN;
      if (j >= 0 && rows.at[i] - rows.at[j] == Residuals.SPAN) {
        span.add(
            rows.spanActivity[i], rows.residual[i] - rows.residual[j], rows.spanScale[i], rows.sd);
        float own = (float) clamp((rows.reading[i] - rows.reading[j]) / rows.sd, -3, 3);
        float implied = (float) clamp((rows.prediction[i] - rows.prediction[j]) / rows.sd, -3, 3);
        spans[0] += own * own;
        spans[1] += implied * implied;
        spans[2] += own * implied;
      }
    }
    // The first steps fade fastest, since the first references were poor.
    double keep = 1 - added / Math.min(MEMORY_STEPS, 64 + 2 * count);
    step.fade(keep);
    span.fade(keep);
    count *= keep;
    for (int k = 0; k < spans.length; k++) {
      spans[k] *= (float) keep;
    }
    lagProducts *= keep;
    lagSquares *= keep;
  }

  void store(Section state) {
    state.fill("step", step.sums);
    state.fill("span", span.sums);
    state.fill("spans", spans);
    count = state.field("count", count);
    level = state.field("level", level);
    ties = state.field("ties", ties);
    sd = state.field("sd", sd);
    moves = state.field("moves", moves);
    lagProducts = state.field("lagProducts", lagProducts);
    lagSquares = state.field("lagSquares", lagSquares);
  }
}
