package io.lrss.export;

import io.lrss.network.DenoisedStep.Flag;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * One sensor at one step. An absent text is empty, and an absent number is NaN.
 *
 * @param time microseconds since 1970, as are all times in this package
 * @param raw what was sent
 * @param value the best estimate
 * @param error its standard error, where it is filled or corrected
 */
public record ExportRow(
    long time, double raw, Flag flag, String reason, String incident, double value, double error) {
  static final String SPIKE = "spike";

  private static final long MICROS = 1_000_000;
  private static final Flag[] FLAGS = Flag.values();

  /** A time as rows hold it. */
  public static long micros(Instant time) {
    return time.getEpochSecond() * MICROS + time.getNano() / 1000;
  }

  /** The reverse of {@link #micros}. */
  public static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  /** The flag with QARTOD's number; one that is not known counts as not evaluated. */
  public static Flag flagOf(int code) {
    for (Flag flag : FLAGS) {
      if (flag.code() == code) {
        return flag;
      }
    }
    return Flag.NOT_EVALUATED;
  }

  /** Whether there is a reading, and nothing is known against it. */
  boolean isTrusted() {
    return flag.code() <= RowStore.TRUSTED_CODE && !Double.isNaN(raw);
  }

  ExportRow flagged(Flag grade, String why, String by) {
    return new ExportRow(time, raw, grade, why, by, value, error);
  }

  /** With a value that is filled or corrected; with none if a fit has overflowed. */
  ExportRow estimated(double estimate, double standardError) {
    return Double.isFinite(estimate + standardError)
        ? new ExportRow(time, raw, flag, reason, incident, estimate, standardError)
        : new ExportRow(time, raw, flag, reason, incident, Double.NaN, Double.NaN);
  }

  /** Whether a person has said that the sensor was being worked on, which no finding overrules. */
  boolean isMaintenance() {
    return reason.equals("maintenance");
  }

  boolean isSpike() {
    return reason.equals(SPIKE);
  }

  /** Whether screening doubted the reading, before or without any incident. */
  boolean isOutlier() {
    return flag == Flag.SUSPECT && incident.isEmpty() && !isMaintenance();
  }

  ExportRow withoutIncident() {
    return flagged(flag, reason, "");
  }

  /** The row with its reading, if it has one, taken as right. */
  ExportRow cleared() {
    return Double.isNaN(raw)
        ? withoutIncident()
        : new ExportRow(time, raw, Flag.GOOD, "", "", raw, Double.NaN);
  }
}
