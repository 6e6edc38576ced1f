package io.lrss.web.history;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * The readings of a faulty sensor and its neighbours around the firing. They are kept with the
 * incident, so that its evidence can be shown long after the network's steps have been let go.
 */
final class FaultExcerpt {
  private static final int STEPS_BEFORE_ONSET = 48;
  private static final int STEPS_AFTER_FIRING = 48;
  private static final int MAX_STEPS = 240;

  private final SensorList sensors;
  private final double since;
  private final double fired;
  private final Deque<StepFrame> steps = new ArrayDeque<>();
  private int stepsAfterFiring;
  private long bytes;

  /** The faulty sensor comes first among the sensors. */
  FaultExcerpt(List<String> sensors, double since, double fired) {
    this.sensors = SensorList.of(sensors.stream().distinct().toList());
    this.since = since;
    this.fired = fired;
  }

  /** Takes the steps in order of time. */
  void offer(StepFrame step) {
    if (stepsAfterFiring >= STEPS_AFTER_FIRING
        || (!steps.isEmpty() && step.time() <= steps.getLast().time())) {
      return;
    }
    stepsAfterFiring += step.time() > fired ? 1 : 0;
    steps.add(step.only(sensors));
    bytes += steps.getLast().bytes();
    if (steps.size() > (step.time() < since ? STEPS_BEFORE_ONSET : MAX_STEPS)) {
      bytes -= steps.removeFirst().bytes();
    }
  }

  /** Whether it reaches back to the firing, which it does not if the steps had already gone. */
  boolean showsFiring() {
    return !steps.isEmpty() && steps.getFirst().time() <= fired;
  }

  long bytes() {
    return 160 + bytes;
  }

  StepFrame.Answer answer() {
    return StepFrame.answer(List.copyOf(steps), Set.of());
  }
}
