package io.lrss.evaluation.topology;

import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * A change of topology, or a fault, that is put into a recording.
 *
 * @param start its first step
 * @param waitSteps the steps from the start within which an alert must fire
 * @param sensors those of which the alert must name one
 * @param readings the changed readings of a step from the start on
 */
public record Change(
    int start, int waitSteps, Set<Integer> sensors, IntFunction<double[]> readings) {

  /** Asks of each step of the wait in turn whether the change is found at it, until it is. */
  public Detections follow(IntPredicate isFoundAt) {
    for (int delay = 0; delay < waitSteps; delay++) {
      if (isFoundAt.test(start + delay)) {
        return new Detections(1, List.of(delay));
      }
    }
    return new Detections(1, List.of());
  }

  /** Takes a detector that has seen every step before the change through it, until it is found. */
  public Detections follow(Detector detector, Recording recording, Predicate<Alarm> finds) {
    return follow(
        t ->
            finds.test(new Alarm(t, detector.accept(readings.apply(t), recording.holes().get(t)))));
  }

  /** Whether an alarm names one of its sensors among the first. */
  public boolean isNamedBy(Alarm alarm) {
    return alarm.names(sensors);
  }
}
