package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lrss.format.Stamp;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A point of InfluxDB's data model, which line protocol and Telegraf's JSON both spell. */
record Point(String measurement, SortedMap<String, String> tags, JsonNode fields, Stamp time) {
  private static final int MAX_SAMPLED_TAGS = 16;

  /** By default the measurement is the network, and the tags' values name the device. */
  void addTo(ReadingCollector readings, MessageSettings settings, RecordMetadata metadata) {
    SensorNaming naming = new SensorNaming(settings);
    readings.network(naming.network(this::tag, metadata, () -> measurement));
    String quantity = naming.choosesNetwork() ? measurement : null;
    String device = naming.device(this::tag, metadata, () -> allTags(naming, settings));
    if (readings.isSampling() && settings.sensorTags().isEmpty()) {
      Naming named = new Naming(Naming.BY_TAG, Map.of(), Map.of());
      for (String tag :
          tags.keySet().stream()
              .filter(tag -> namesDevice(tag, naming, settings))
              .limit(MAX_SAMPLED_TAGS)
              .toList()) {
        named = named.withPart(tag, String.valueOf(tags.get(tag)));
      }
      readings.namedBy(named);
    }
    FlagMembers flags = FlagMembers.of(fields, settings, readings);
    boolean badTag = hasBadFlag(settings, readings);
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      String name = field.getKey();
      // The model has types, so "004711" is text unless the user asks for the field.
      if (naming.keeps(name)
          && !flags.isFlag(name)
          && (!field.getValue().isTextual() || naming.asksFor(name))) {
        Json.value(field.getValue())
            .ifPresent(
                value ->
                    readings.add(
                        time,
                        naming.sensor(device, name),
                        quantity,
                        badTag || flags.isBad(name) ? Double.NaN : value));
      }
    }
  }

  private boolean hasBadFlag(MessageSettings settings, ReadingCollector readings) {
    for (Map.Entry<String, String> tag : tags.entrySet()) {
      if (FlagMembers.isFlagName(tag.getKey())
          && FlagMembers.isBad(
              tag.getKey(), TextNode.valueOf(tag.getValue()), settings, readings)) {
        return true;
      }
    }
    return false;
  }

  private static boolean namesDevice(String tag, SensorNaming naming, MessageSettings settings) {
    return !naming.namesNetwork(tag) && !(settings.flags().isSet() && FlagMembers.isFlagName(tag));
  }

  private @Nullable String tag(String name) {
    return name.equals("@measurement") ? measurement : tags.get(name);
  }

  private @Nullable String allTags(SensorNaming naming, MessageSettings settings) {
    StringJoiner name = new StringJoiner("/");
    tags.forEach(
        (tag, value) -> {
          if (namesDevice(tag, naming, settings)) {
            name.add(value);
          }
        });
    return name.length() == 0 ? null : name.toString();
  }
}
