package io.lrss.network;

import java.time.Instant;
import java.util.List;

/**
 * One closed step of a network. A network's steps come in rising order of time.
 *
 * @param skipped how many grid times since the previous step had no record at all: a hole
 * @param sensors those named in this step's readings, ascending, so arrival order leaves no trace
 * @param values one for each sensor, finite, or NaN where it sent "no reading"
 */
public record Step(
    String network, Instant time, long skipped, List<String> sensors, double[] values) {}
