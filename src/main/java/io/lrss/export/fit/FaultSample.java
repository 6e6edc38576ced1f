package io.lrss.export.fit;

import io.lrss.network.Alert;

/**
 * The steps in and around a fault, and what its messages say. Times are in microseconds.
 *
 * @param readings the faulty sensor's, NaN where there is none to judge
 * @param others the trusted readings of each sensor that may be its neighbour
 * @param partner the readings of the sensor that it swapped with; empty if there is none
 * @param until the stated end, or {@link Long#MAX_VALUE} while the fault is open
 * @param repaired whether the sensor is said to be right again from then on
 * @param intermittent whether it is said to be right for stretches in between
 */
public record FaultSample(
    long[] times,
    double[] readings,
    double[][] others,
    double[] partner,
    Alert.Kind kind,
    long since,
    long fired,
    long until,
    boolean repaired,
    boolean intermittent) {}
