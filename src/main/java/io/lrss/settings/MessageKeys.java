package io.lrss.settings;

import io.lrss.format.avro.AvroSchemas;
import io.lrss.format.message.MessageFormat;
import io.lrss.format.message.MessagePath;
import io.lrss.format.message.MessagePaths;
import io.lrss.format.message.MessageSettings;
import io.lrss.network.Limits;
import java.net.URI;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The settings by which the records of the readings topic are decoded. */
final class MessageKeys {
  static final Declarations KEYS = new Declarations(Group.MESSAGES);

  private static final Setting<MessageFormat> FORMAT =
      KEYS.add(
          "format",
          "NAME",
          MessageSettings.DEFAULTS.format(),
          ValueParsers.oneOf(MessageFormat.class),
          "How messages are written: " + ValueParsers.choices(MessageFormat.class) + ".");
  private static final Setting<Optional<String>> NETWORK_NAME =
      name("network-name", "Put every message in this one network, and join several tables as it.");
  private static final Setting<Optional<String>> NETWORK_TAG =
      name("network-tag", "The tag, field or header that names a message's network.");
  private static final Setting<List<String>> SENSOR_TAGS =
      KEYS.add(
          "sensor-tag",
          "NAME,...",
          "",
          ValueParsers::words,
          "The tags, fields or headers that name a message's device.");
  private static final Setting<List<String>> FIELDS =
      KEYS.add(
          "fields",
          "NAME,...",
          "",
          ValueParsers::words,
          "Keep only these fields, not all numeric ones.");

  private static final Setting<Optional<MessagePath>> TIME_PATH =
      path(
          "time-path", "Where a message has its time, such as meta.ts; @arrival for the record's.");
  private static final Setting<List<MessagePath>> SENSOR_PATH =
      paths("sensor-path", "Where a message names its sensor, such as rows[].probe or @topic:2.");
  private static final Setting<List<MessagePath>> VALUE_PATH =
      paths("value-path", "Where a message has its values. An object gives its numeric members.");
  private static final Setting<Optional<MessagePath>> NETWORK_PATH =
      path("network-path", "Where a message names its network.");

  private static final Setting<Optional<URI>> SCHEMA_REGISTRY =
      KEYS.add(
          "schema-registry",
          "URL",
          "",
          ValueParsers.unless("", ValueParsers.url("http", "https")),
          "For Avro in Confluent's framing: the registry, with any USER:PASSWORD@ before its host.");
  private static final Setting<Optional<String>> AVRO_SCHEMA =
      KEYS.add(
          "avro-schema",
          "FILE",
          "",
          ValueParsers.unless("", AvroSchemas::check),
          TextFiles::inline,
          "For plain Avro: the schema (.avsc) that the records were written with.");

  private MessageKeys() {}

  private static Setting<Optional<MessagePath>> path(String name, String help) {
    return KEYS.add(name, "PATH", "", ValueParsers.unless("", MessagePath::parse), help);
  }

  private static Setting<List<MessagePath>> paths(String name, String help) {
    return KEYS.add(
        name,
        "PATH,...",
        "",
        text -> ValueParsers.words(text).stream().map(MessagePath::parse).toList(),
        help);
  }

  private static Setting<Optional<String>> name(String name, String help) {
    String rule = "must be one line of at most " + Limits.NAME_LENGTH + " characters";
    return KEYS.add(
        name,
        "NAME",
        "",
        ValueParsers.unless("", ValueParsers.matching(".{1," + Limits.NAME_LENGTH + "}", rule)),
        help);
  }

  static MessageSettings read(Lookup values) {
    return read(values, Map.of());
  }

  /** The same, with the values of the networks that have their own. */
  static MessageSettings read(Lookup values, Map<String, Lookup> networks) {
    Map<String, List<Double>> missing = new HashMap<>();
    networks.forEach((network, own) -> missing.put(network, own.get(ValueKeys.MISSING)));
    MessagePaths paths =
        new MessagePaths(
            values.get(TIME_PATH).orElse(null),
            values.get(SENSOR_PATH),
            values.get(VALUE_PATH),
            values.get(NETWORK_PATH).orElse(null));
    ValueParsers.require(
        paths.equals(MessagePaths.NONE) || values.get(FORMAT).takesPaths(),
        "paths are for --format json and avro. In other formats use --sensor-tag, --network-tag and --fields");
    ValueParsers.require(
        values.get(FORMAT) == MessageFormat.AVRO
            || (values.get(SCHEMA_REGISTRY).isEmpty() && values.get(AVRO_SCHEMA).isEmpty()),
        "--schema-registry and --avro-schema need --format avro");
    return new MessageSettings(
        values.get(FORMAT),
        values.get(NETWORK_NAME).orElse(null),
        values.get(NETWORK_TAG).orElse(null),
        values.get(SENSOR_TAGS),
        values.get(FIELDS),
        values.get(ValueKeys.MISSING),
        missing,
        values.get(ValueKeys.GOOD_FLAGS),
        values.get(ValueKeys.TIME_ZONE).orElse(ZoneOffset.UTC),
        values.get(ValueKeys.EPOCH_UNIT),
        paths,
        values.get(SCHEMA_REGISTRY).orElse(null),
        values.get(AVRO_SCHEMA).orElse(null),
        new KafkaSettings(values).topic(Topic.READINGS));
  }
}
