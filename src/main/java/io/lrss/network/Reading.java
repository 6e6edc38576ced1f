package io.lrss.network;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Values of one network at one time, as they were sent: a whole vector, part of one, or one value.
 *
 * @param sensors distinct names
 * @param values one for each sensor, finite, or NaN where it sent "no reading"
 * @param laterTime null, unless the time had no offset and falls in the hour that repeats when
 *     clocks go back. {@code time} is then the earlier of its two meanings and this is the later:
 *     only the network's own history can choose between them.
 * @param quantities null, or what each value measures (an InfluxDB measurement, a unit), empty
 *     where that is unknown. Names may then repeat, until the assembler has told them apart.
 * @param identities null, or what else tells whose each value is
 */
public record Reading(
    String network,
    Instant time,
    List<String> sensors,
    double[] values,
    @Nullable Instant laterTime,
    @Nullable List<String> quantities,
    @Nullable List<Identity> identities) {

  /** A reading whose names and quantities tell its sensors apart. */
  public Reading(
      String network,
      Instant time,
      List<String> sensors,
      double[] values,
      @Nullable Instant laterTime,
      @Nullable List<String> quantities) {
    this(network, time, sensors, values, laterTime, quantities, null);
  }

  /** A reading whose names tell its sensors apart. */
  public Reading(
      String network,
      Instant time,
      List<String> sensors,
      double[] values,
      @Nullable Instant laterTime) {
    this(network, time, sensors, values, laterTime, null);
  }

  /** A reading whose time has one meaning. */
  public Reading(String network, Instant time, List<String> sensors, double[] values) {
    this(network, time, sensors, values, null);
  }
}
