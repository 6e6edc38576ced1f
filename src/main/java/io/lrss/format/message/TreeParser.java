package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.EpochUnit;
import io.lrss.format.Excerpt;
import io.lrss.format.Stamp;
import io.lrss.network.Identity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a message of any shape, from JSON or Avro: names the values that a walk finds. */
final class TreeParser {
  private static final String ARRIVAL = "@arrival";

  private static final int MAX_ID_CHARS = 60;

  /** Three years of seconds, or a day of milliseconds. */
  private static final double SMALL_COUNT = 1e8;

  private final MessageSettings settings;
  private final TreeSettings paths;
  private final boolean hasNoDevice;

  TreeParser(MessageSettings settings) {
    this.settings = settings;
    paths = TreeSettings.of(settings);
    hasNoDevice = paths.sensor().stream().anyMatch(path -> path.text().equals(Naming.NONE));
  }

  void parse(JsonNode message, RecordMetadata metadata, ReadingCollector readings) {
    readings.listener().parsed(message);
    List<Envelopes.Layer> layers = Envelopes.open(message);
    TreeWalker walker =
        new TreeWalker(
            paths, readings, layers, object -> FlagMembers.of(object, settings, readings));
    List<TreeWalker.Value> values = walker.walk();
    walker.leftOut().forEach(readings::leftOut);
    // A null or an empty text is as likely an unused remark as a sensor that has no reading.
    boolean anyNumber = false;
    for (int i = 0; i < values.size() && !anyNumber; i++) {
      anyNumber = !Double.isNaN(values.get(i).number());
    }
    Source source = new Source(layers, metadata);
    Map<JsonNode, Stamp> times = new HashMap<>();
    Naming sampled = null;
    String former = paths.sensor().isEmpty() ? layers.get(layers.size() - 1).formerDevice() : null;
    readings.namesAreJoined(true);
    for (TreeWalker.Value value : values) {
      Scope scope = value.scope();
      if (anyNumber
          && Double.isNaN(value.number())
          && !scope.bad
          && !value.field().isEmpty()
          && paths.values().isEmpty()) {
        continue;
      }
      readings.network(network(scope, source));
      String device = device(scope, source, readings);
      if (readings.isSampling() && !scope.naming.equals(sampled)) {
        sampled = scope.naming;
        readings.namedBy(naming(scope, source));
      }
      Stamp time =
          times.computeIfAbsent(
              time(scope, source),
              node -> node.isMissingNode() ? metadata.arrival() : stamp(node, readings));
      if (former != null && scope.device == null) {
        String name =
            device == null && value.field().isEmpty() ? "value" : sensor(device, value.field());
        readings.add(
            time,
            sensor(former, value.field()),
            scope.unit,
            new Identity(name, "", "", false),
            value.number());
      } else {
        readings.add(
            time,
            sensor(device, value.field()),
            scope.unit,
            identity(value, device),
            value.number());
      }
    }
    if (values.isEmpty() && !paths.values().isEmpty()) {
      readings.explainNoValue(
          "none is at "
              + Excerpt.of(paths.values().stream().map(MessagePath::text).toList())
              + ", which --value-path names");
    }
  }

  /** A device without a clock often sends the time since its start under the name of a time. */
  private Stamp stamp(JsonNode node, ReadingCollector readings) {
    Stamp stamp = Json.time(node, settings.epochUnit(), EpochUnit.AUTO);
    if (settings.epochUnit() == EpochUnit.AUTO
        && Math.abs(Json.value(node).orElse(Double.NaN)) < SMALL_COUNT) {
      readings.note(
          "small time",
          () ->
              "the time %s is read as seconds since 1970. If it counts from the device's start, set --time-path %s"
                  .formatted(Json.show(node), ARRIVAL));
    }
    return stamp;
  }

  /** A message that is only a number. */
  void parseBare(double value, RecordMetadata metadata, ReadingCollector readings) {
    Scope scope = new Scope(MissingNode.getInstance(), "");
    Source source = new Source(List.of(), metadata);
    readings.network(network(scope, source));
    readings.add(metadata.arrival(), sensor(device(scope, source, readings), ""), value);
  }

  private String network(Scope scope, Source source) {
    if (settings.networkName() != null) {
      return settings.networkName();
    }
    MessagePath path = paths.network();
    return path != null
        ? source.name(
            path, scope, settings.paths().network() == null ? "--network-tag" : "--network-path")
        : Objects.requireNonNullElse(scope.network, "default");
  }

  private @Nullable String device(Scope scope, Source source, ReadingCollector readings) {
    if (hasNoDevice) {
      return null;
    }
    String device = null;
    for (MessagePath path : paths.sensor()) {
      device =
          Scope.join(
              device,
              source.name(
                  path,
                  scope,
                  settings.paths().sensor().isEmpty() ? "--sensor-tag" : "--sensor-path"));
    }
    if (device == null) {
      device = usualDevice(scope, source.metadata());
    }
    if (device == null && scope.prefix.indexOf('/') < 0) {
      readings.note(
          "device",
          () ->
              "the messages name no device, so each field is one sensor. If several devices send them, set --sensor-path");
    }
    return device;
  }

  private static @Nullable String usualDevice(Scope scope, RecordMetadata metadata) {
    if (scope.device != null && !scope.numbered) {
      return scope.device;
    }
    String sender = scope.numbered ? metadata.mqttTopic() : metadata.sender();
    if (sender == null && scope.sourceIsDevice()) {
      return scope.source;
    }
    return scope.device == null ? sender : Scope.join(sender, scope.device);
  }

  /** What the user's own paths name is taken as it is. */
  private @Nullable Identity identity(TreeWalker.Value value, @Nullable String device) {
    Scope scope = value.scope();
    Alias alias = scope.alias;
    // Devices can be set to one topic, and then only their source differs.
    String exact = scope.sourceIsDevice() ? String.valueOf(scope.source) : scope.exactId;
    if (!paths.sensor().isEmpty() || exact.equals(device)) {
      exact = "";
    }
    return alias == null && exact.isEmpty()
        ? null
        : new Identity(
            "",
            Excerpt.plain(exact, MAX_ID_CHARS),
            alias == null ? "" : alias.key(device, value.field()),
            alias != null && alias.defines());
  }

  private Naming naming(Scope scope, Source source) {
    RecordMetadata metadata = source.metadata();
    Naming naming = scope.naming.withSender(metadata);
    if (!paths.sensor().isEmpty()) {
      naming = new Naming(Naming.BY_PATH, Map.of(), naming.labels());
      for (MessagePath path : hasNoDevice ? List.<MessagePath>of() : paths.sensor()) {
        naming = naming.withPart(path.text(), source.name(path, scope, Naming.BY_PATH));
      }
    } else if (scope.settled || scope.sourceIsDevice()) {
      return Naming.UNKNOWN;
    } else if (scope.numbered
        ? metadata.mqttTopic() != null
        : scope.device == null && metadata.sender() != null) {
      naming = naming.withPart(metadata.senderPath(), String.valueOf(metadata.sender()));
    }
    return naming;
  }

  private String sensor(@Nullable String device, String field) {
    if (device != null) {
      return field.isEmpty() || paths.fields().size() == 1 ? device : Scope.join(device, field);
    }
    if (field.isEmpty() && paths.values().isEmpty()) {
      throw BadMessageException.invalid(
          "the value has no \"sensor\", topic or key to name it; set --sensor-path");
    }
    return field.isEmpty() ? paths.values().get(0).lastMember() : field;
  }

  /** The time as it is written, or a missing node for the record's. */
  private JsonNode time(Scope scope, Source source) {
    MessagePath path = paths.time();
    if (path == null || path.text().equals(ARRIVAL)) {
      return path != null || scope.time == null ? MissingNode.getInstance() : scope.time;
    }
    return source.require(path, scope, "--time-path");
  }

  /**
   * Where a path is looked up: the message, its wrappers' content, the value's object, the record.
   */
  private record Source(List<Envelopes.Layer> layers, RecordMetadata metadata) {
    JsonNode require(MessagePath path, Scope scope, String flag) {
      for (int i = 0; i <= layers.size(); i++) {
        JsonNode node =
            Json.plainTime(
                path.resolve(
                    i < layers.size() ? layers.get(i).content() : scope.object, scope.indices));
        if (node.isValueNode() && !node.isNull()) {
          return node;
        }
      }
      return TextNode.valueOf(metadata.require(path.text(), flag));
    }

    String name(MessagePath path, Scope scope, String flag) {
      return require(path, scope, flag).asText();
    }
  }
}
