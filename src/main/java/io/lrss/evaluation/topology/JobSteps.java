package io.lrss.evaluation.topology;

import io.lrss.network.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A recording's steps as the job gets them. Their ids and times matter to the detectors: an id says
 * what a sensor measures, and which settings are its own.
 *
 * @param sensors the ids of the recording's rows, ascending
 */
public record JobSteps(List<String> sensors, List<Step> steps) {
  /** One of the steps, with other readings. */
  Step with(int number, double[] readings) {
    Step step = steps.get(number);
    SortedSet<String> named = new TreeSet<>(step.sensors());
    for (int i = 0; i < readings.length; i++) {
      if (!Double.isNaN(readings[i])) {
        named.add(sensors.get(i));
      }
    }
    List<String> ids = new ArrayList<>(named);
    double[] values = new double[ids.size()];
    Arrays.setAll(
        values,
        k -> {
          int row = Collections.binarySearch(sensors, ids.get(k));
          return row < 0 ? Double.NaN : readings[row];
        });
    return new Step(step.network(), step.time(), step.skipped(), ids, values, step.refused());
  }
}
