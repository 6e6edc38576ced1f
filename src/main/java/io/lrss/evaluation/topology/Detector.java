package io.lrss.evaluation.topology;

import java.util.List;

/** Something that follows a network step by step, and may raise an alert. */
public interface Detector {
  /** Takes the next step; gives the sensors that an alert names, most affected first, or none. */
  List<Integer> accept(double[] readings, boolean hole);

  /** The incidents so far, in the order of their firing. A detector that only alarms has none. */
  default List<TrialIncident> incidents() {
    return List.of();
  }

  /** One that goes on from the same state, and leaves this one as it is. */
  Detector copy();
}
