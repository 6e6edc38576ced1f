package io.lrss.network;

import java.time.Instant;
import java.util.List;

/**
 * Values of one network at one time, as they were sent: a whole vector, part of one, or one value.
 *
 * @param sensors distinct names
 * @param values one for each sensor, finite, or NaN where it sent "no reading"
 */
public record Reading(String network, Instant time, List<String> sensors, double[] values) {}
