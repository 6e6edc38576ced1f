package io.lrss.format;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that Kafka Connect and Debezium write for dates and times. Only a schema tells them
 * from readings.
 */
public final class ConnectTimes {
  private static final String DEBEZIUM = "io.debezium.time.";
  private static final String CONNECT = "org.apache.kafka.connect.data.";

  private ConnectTimes() {}

  /**
   * The time as ISO-8601 text, or null if the schema's name is not that of a time. Debezium's
   * timestamps are those of columns without a zone, and get none here.
   */
  public static @Nullable String text(String type, long count) {
    ChronoUnit unit =
        type.contains(".Nano")
            ? ChronoUnit.NANOS
            : type.contains(".Micro") ? ChronoUnit.MICROS : ChronoUnit.MILLIS;
    try {
      return switch (type) {
        case DEBEZIUM + "Date", CONNECT + "Date" -> LocalDate.ofEpochDay(count).toString();
        case DEBEZIUM + "Timestamp", DEBEZIUM + "MicroTimestamp", DEBEZIUM + "NanoTimestamp" ->
            LocalDate.EPOCH.atStartOfDay().plus(count, unit).toString();
        case CONNECT + "Timestamp" -> Instant.ofEpochMilli(count).toString();
        case DEBEZIUM + "Time", DEBEZIUM + "MicroTime", DEBEZIUM + "NanoTime", CONNECT + "Time" ->
            LocalTime.MIDNIGHT.plus(count, unit).toString();
        default -> null;
      };
    } catch (DateTimeException e) {
      return "day " + count; // Refused later, if it is the time of a reading.
    }
  }
}
