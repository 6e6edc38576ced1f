package io.lrss.network;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * One closed step of a network. A network's steps come in rising order of time.
 *
 * @param skipped how many grid times since the previous step had no record at all: a hole
 * @param sensors those named in this step's readings, ascending, so arrival order leaves no trace
 * @param values one for each sensor, finite, or NaN where it sent "no reading"
 * @param refused those of the absent sensors that still send, but whose readings are rejected
 */
public record Step(
    String network,
    Instant time,
    long skipped,
    List<String> sensors,
    double[] values,
    Map<String, Refusal> refused) {

  /** A step of a network whose readings are all used. */
  public Step(String network, Instant time, long skipped, List<String> sensors, double[] values) {
    this(network, time, skipped, sensors, values, Map.of());
  }
}
