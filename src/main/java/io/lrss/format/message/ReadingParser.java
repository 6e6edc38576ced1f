package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.EpochUnit;
import io.lrss.format.Excerpt;
import io.lrss.format.Stamp;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * JSON. Our own shape is a whole vector, part of one, or one value, whose other members are
 * ignored. Any other shape goes to the {@link TreeParser}.
 */
final class ReadingParser implements MessageParser {
  private static final Set<String> OWN_MEMBERS =
      Set.of("network", "time", "sensor", "value", "values");

  private static final List<String> QUANTITY_MEMBERS =
      List.of("metric", "measurement", "quantity", "parameter", "variable");

  private static final NameCache<Boolean> MEANINGFUL = new NameCache<>(ReadingParser::isMeaningful);

  private final MessageSettings settings;
  private final SensorNaming naming;
  private final TreeParser tree;
  private final boolean hasPaths;
  private final boolean hasSensorTags;
  private final boolean hasFields;

  ReadingParser(MessageSettings settings) {
    naming = new SensorNaming(settings);
    this.settings = settings;
    tree = new TreeParser(settings);
    hasPaths = !settings.paths().equals(MessagePaths.NONE);
    hasSensorTags = !settings.sensorTags().isEmpty();
    hasFields = !settings.fields().isEmpty();
  }

  @Override
  public void parse(byte[] value, RecordMetadata metadata, ReadingCollector readings) {
    if (Json.isBareValue(value)) {
      parseBare(RecordMetadata.body(value).strip(), metadata, readings);
      return;
    }
    for (JsonNode message : Json.objects(value)) {
      if (!hasPaths && isOwnShape(message)) {
        parseOwn(message, metadata, readings);
      } else if (!hasPaths && isOtherFormat(message)) {
        throw BadMessageException.invalid("the message is not a reading in this format");
      } else {
        tree.parse(message, metadata, readings);
      }
    }
  }

  /** A record of another encoding, which has our own shape only if it has no further member. */
  void parseRecord(JsonNode record, RecordMetadata metadata, ReadingCollector readings) {
    if (!hasPaths
        && isOwnShape(record)
        && !hasMember(record, name -> !OWN_MEMBERS.contains(name))) {
      parseOwn(record, metadata.withoutBinaryKey(), readings);
    } else {
      tree.parse(record, metadata, readings);
    }
  }

  private void parseBare(String text, RecordMetadata metadata, ReadingCollector readings) {
    String unquoted =
        text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
            ? text.substring(1, text.length() - 1)
            : text;
    String sender = metadata.sender();
    if (Json.value(unquoted).isEmpty() || (sender == null && !hasPaths && !hasSensorTags)) {
      throw BadMessageException.malformed(
          "expected a JSON object, or a number that a topic or key names, not "
              + Excerpt.plain(text, 60));
    }
    String last = sender == null ? "" : sender.substring(sender.lastIndexOf('/') + 1);
    if (!hasPaths
        && !hasSensorTags
        && !naming.asksFor(last)
        && MemberRole.of(last) == MemberRole.DIAGNOSTIC) {
      readings.leftOut(last);
    } else if (naming.keeps(last) || naming.keeps("value")) {
      tree.parseBare(Json.value(unquoted).getAsDouble(), metadata, readings);
    }
  }

  private boolean isOwnShape(JsonNode message) {
    JsonNode values = message.path("values");
    boolean shaped =
        values.isContainerNode()
            ? values.isEmpty()
                || values.iterator().next().isValueNode()
                || (hasFields && values.isObject())
            : message.path("value").isValueNode()
                && (message.hasNonNull("sensor") || hasSensorTags);
    return shaped
        && !message.path("sensor").isContainerNode()
        && (message.hasNonNull("time")
            || new Members(message)
                    .find(MemberRole.TIME, MemberRole.POSSIBLE_TIME, MemberRole.DEVICE)
                == null);
  }

  /** Telegraf and SenML have rules of their own, which a walk would miss. */
  private static boolean isOtherFormat(JsonNode message) {
    JsonNode metric = message.path("metrics").has(0) ? message.get("metrics").get(0) : message;
    return (metric.path("fields").isObject() && metric.has("name") && metric.has("timestamp"))
        || message.has("bn")
        || (message.path("n").isTextual() && message.has("v"));
  }

  private static boolean hasMember(JsonNode reading, Predicate<String> name) {
    for (Map.Entry<String, JsonNode> member : reading.properties()) {
      if (name.test(member.getKey())) {
        return true;
      }
    }
    return false;
  }

  /** Whether a further member of our own shape may be a flag, a quantity or a device. */
  private static boolean isMeaningful(String name) {
    return !OWN_MEMBERS.contains(name)
        && (FlagMembers.mayBeOne(name)
            || QUANTITY_MEMBERS.contains(name)
            || Set.of(MemberRole.DEVICE, MemberRole.SENSOR, MemberRole.IDENTIFIER)
                .contains(MemberRole.of(name)));
  }

  private void parseOwn(JsonNode reading, RecordMetadata metadata, ReadingCollector readings) {
    readings.network(
        naming.network(tag -> Json.name(reading, tag), metadata, () -> own(reading, metadata)));
    Stamp time =
        reading.hasNonNull("time")
            ? Json.time(reading.get("time"), settings.epochUnit(), EpochUnit.AUTO)
            : metadata.arrival();
    String device =
        naming.device(tag -> Json.name(reading, tag), metadata, () -> device(reading, metadata));
    FlagMembers flags = FlagMembers.NONE;
    String quantity = null;
    String sender = null;
    if (hasMember(reading, MEANINGFUL::get)) {
      flags = FlagMembers.of(reading, settings, readings);
      quantity = quantity(reading);
      if (!hasSensorTags) {
        sender = otherDevice(reading, readings);
      }
    }
    readings.namesAreJoined(device != null);
    if (readings.isSampling()) {
      readings.namedBy(naming(reading, metadata));
    }
    JsonNode values = reading.path("values");
    if (reading.hasNonNull("values") && reading.hasNonNull("value")) {
      throw BadMessageException.invalid("the reading has both \"values\" and \"value\"");
    }
    if (values.isObject()) {
      // Here every name is a sensor's, unless the user says that the feed has flags.
      FlagMembers inner =
          settings.flags().isSet() ? FlagMembers.of(values, settings, readings) : FlagMembers.NONE;
      readings.expectDistinct(hasFields || inner != FlagMembers.NONE ? 1 : values.size());
      for (Map.Entry<String, JsonNode> field : values.properties()) {
        String name = field.getKey();
        if (naming.keeps(name) && !inner.isFlag(name)) {
          readings.add(
              time,
              naming.sensor(device, name),
              sender,
              flags.isBad(name) || inner.isBad(name) ? Double.NaN : number(name, field.getValue()));
        }
      }
    } else if (values.isArray()) {
      for (int i = 0; i < values.size(); i++) {
        String name = Integer.toString(i);
        if (naming.keeps(name)) {
          readings.add(
              time,
              naming.sensor(device, name),
              sender,
              flags.isBad(name) ? Double.NaN : number(name, values.get(i)));
        }
      }
    } else if (device != null && reading.has("value")) {
      readings.add(
          time,
          device,
          quantity,
          flags.isBad("value") ? Double.NaN : number(device, reading.get("value")));
    } else {
      throw BadMessageException.invalid(
          "the reading needs \"values\" (an object or an array), or \"sensor\" and \"value\"");
    }
  }

  private Naming naming(JsonNode reading, RecordMetadata metadata) {
    if (!naming.choosesNetwork() && !reading.hasNonNull("network") && metadata.key() != null) {
      return new Naming(Naming.BY_NETWORK, Map.of(), Map.of())
          .withPart("@key", String.valueOf(metadata.key()));
    }
    Naming named = hasSensorTags ? Naming.UNKNOWN : Naming.UNKNOWN.withLabels(reading, "");
    return reading.hasNonNull("sensor")
        ? named.withPart("sensor", reading.get("sensor").asText())
        : named;
  }

  private static @Nullable String device(JsonNode reading, RecordMetadata metadata) {
    String name = Json.name(reading, "sensor");
    return name != null || reading.has("network") ? name : metadata.mqttTopic();
  }

  /** What a single value measures, since one sensor may send several quantities. */
  private static @Nullable String quantity(JsonNode reading) {
    return QUANTITY_MEMBERS.stream()
        .map(reading::path)
        .filter(JsonNode::isTextual)
        .map(JsonNode::textValue)
        .findFirst()
        .orElse(null);
  }

  /**
   * The device of a vector, if another member than "sensor" names it. Such a member has never been
   * part of the names, so it only keeps apart the devices that have the same fields.
   */
  private static @Nullable String otherDevice(JsonNode reading, ReadingCollector readings) {
    String device = null;
    boolean named = reading.hasNonNull("sensor");
    for (Map.Entry<String, JsonNode> member : reading.properties()) {
      MemberRole role = MemberRole.of(member.getKey());
      boolean namesDevice =
          role == MemberRole.DEVICE
              || (!named && (role == MemberRole.SENSOR || role == MemberRole.IDENTIFIER));
      if (namesDevice && member.getValue().isValueNode() && !member.getValue().isNull()) {
        String name = Excerpt.plain(member.getKey(), 60);
        if (device == null && !named && role != MemberRole.IDENTIFIER) {
          device = member.getValue().asText();
        }
        readings.note(
            "device",
            () ->
                "in this shape only \"sensor\" names a device. To name sensors after %s, set --sensor-path %s"
                    .formatted(name, named ? name + ",sensor" : name));
      }
    }
    return device;
  }

  private static @Nullable String own(JsonNode reading, RecordMetadata metadata) {
    String name = Json.name(reading, "network");
    return name == null ? metadata.key() : name;
  }

  private static double number(String sensor, JsonNode node) {
    if (node.isNumber()) {
      return node.doubleValue();
    }
    OptionalDouble value = Json.value(node);
    if (value.isEmpty()) {
      throw BadMessageException.invalid(
          "the value of " + Excerpt.of(sensor) + " is not a number: " + Json.show(node));
    }
    return value.getAsDouble();
  }
}
