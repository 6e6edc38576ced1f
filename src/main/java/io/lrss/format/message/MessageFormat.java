package io.lrss.format.message;

/** How the records of the readings topic are written. */
public enum MessageFormat {
  /** The JSON of lrss itself. */
  JSON,
  /** InfluxDB line protocol. */
  INFLUX,
  /** The output of Telegraf's JSON serializer. */
  TELEGRAF,
  /** SenML in JSON, RFC 8428. */
  SENML,
  /** ThingsBoard telemetry, of a device or a gateway. */
  THINGSBOARD
}
