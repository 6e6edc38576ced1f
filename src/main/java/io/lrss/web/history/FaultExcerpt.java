package io.lrss.web.history;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The readings of a faulty sensor and its neighbours around the firing. They are kept with the
 * incident, so that its evidence can be shown long after the network's steps have been let go.
 */
final class FaultExcerpt {
  private static final int STEPS_BEFORE_ONSET = 48;
  private static final int STEPS_AFTER_FIRING = 48;
  private static final int MAX_STEPS = 240;

  // A row holds these, and then the reading and the denoised value of each sensor.
  private static final int TIME = 0;
  private static final int EXPECTED = 1;
  private static final int ERROR = 2;
  private static final int READINGS = 3;

  private final List<String> sensors;
  private final double since;
  private final double fired;
  private final Deque<double[]> rows = new ArrayDeque<>();
  private int stepsAfterFiring;

  /** The faulty sensor comes first among the sensors. */
  FaultExcerpt(List<String> sensors, double since, double fired) {
    this.sensors = sensors;
    this.since = since;
    this.fired = fired;
  }

  /** Takes the steps in order of time. */
  void offer(StepFrame step) {
    if (stepsAfterFiring >= STEPS_AFTER_FIRING
        || (!rows.isEmpty() && step.time() <= rows.getLast()[TIME])) {
      return;
    }
    stepsAfterFiring += step.time() > fired ? 1 : 0;
    rows.add(row(step));
    if (rows.size() > (step.time() < since ? STEPS_BEFORE_ONSET : MAX_STEPS)) {
      rows.removeFirst();
    }
  }

  private double[] row(StepFrame step) {
    double[] row = new double[READINGS + 2 * sensors.size()];
    Arrays.fill(row, Double.NaN);
    row[TIME] = step.time();
    for (int i = 0; i < sensors.size(); i++) {
      int index = step.sensors().ids().indexOf(sensors.get(i));
      if (index >= 0) {
        row[READINGS + 2 * i] = step.raw()[index];
        row[READINGS + 2 * i + 1] = step.values()[index];
      }
    }
    for (StepFrame.Expected expected : step.expected()) {
      if (step.sensors().ids().get(expected.sensor()).equals(sensors.get(0))) {
        row[EXPECTED] = expected.value();
        row[ERROR] = expected.error();
      }
    }
    return row;
  }

  /** Whether it reaches back to the firing, which it does not if the steps had already gone. */
  boolean showsFiring() {
    return !rows.isEmpty() && rows.getFirst()[TIME] <= fired;
  }

  long bytes() {
    return 160 + rows.size() * (24 + 8L * (READINGS + 2L * sensors.size()));
  }

  StepFrame.Answer answer() {
    List<StepFrame.Series> series =
        sensors.stream().map(id -> new StepFrame.Series(id, rows.size())).toList();
    int t = 0;
    for (double[] row : rows) {
      for (int i = 0; i < sensors.size(); i++) {
        series.get(i).raw()[t] = PageJson.orNull(row[READINGS + 2 * i]);
        series.get(i).values()[t] = PageJson.orNull(row[READINGS + 2 * i + 1]);
      }
      if (!Double.isNaN(row[EXPECTED])) {
        series.get(0).expect(t, row[EXPECTED], (float) row[ERROR]);
      }
      t++;
    }
    return new StepFrame.Answer(rows.stream().map(row -> row[TIME]).toList(), series);
  }
}
