package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.lrss.format.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens the wrappers that Kafka Connect, Debezium and others put around a message. */
final class Envelopes {
  private static final int MAX_LAYERS = 4;
  private static final Set<String> INSERTS = Set.of("c", "r");

  /** Where the storage API of The Things Stack and Home Assistant's events have their content. */
  private static final Map<MessagePath, String> CONTENT_MARKS =
      Map.of(
          MessagePath.parse("result"), "end_device_ids",
          MessagePath.parse("data"), "end_device_ids",
          MessagePath.parse("event_data.new_state"), "entity_id",
          MessagePath.parse("event.data.new_state"), "entity_id");

  /**
   * A message, or what a wrapper holds.
   *
   * @param isRow whether it is a row of a database, whose {@code id} names no device
   * @param time when the wrapper says that the row changed; a missing node if it does not
   */
  record Layer(JsonNode content, String path, boolean isRow, JsonNode time) {
    /**
     * The id of a row that release 0.2.0 took for its device, or null. Where it was right, as in a
     * table whose key is a device and a time, the network has sensors of that name, and keeps them.
     */
    @Nullable String formerDevice() {
      JsonNode id = isRow ? content.path("id") : MissingNode.getInstance();
      return (id.isIntegralNumber() && path.isEmpty()) || Members.isUuid(id.asText())
          ? id.asText()
          : null;
    }

    private Layer inner(String member, JsonNode content, boolean row, JsonNode changed) {
      return new Layer(
          embedded(content), path.isEmpty() ? member : path + "." + member, row, changed);
    }
  }

  private Envelopes() {}

  /** The message itself, and then the content of each wrapper in turn. */
  static List<Layer> open(JsonNode message) {
    List<Layer> layers = new ArrayList<>();
    // Debezium's mark on a flattened row. The id of a row that is updated may well be its device's.
    boolean isNewRow = INSERTS.contains(message.path("__op").asText());
    for (Layer layer =
            new Layer(
                isNewRow ? RowTypes.byContent(message) : message,
                "",
                isNewRow,
                MissingNode.getInstance());
        layer != null && layers.size() < MAX_LAYERS;
        layer = content(layer)) {
      layers.add(layer);
    }
    return layers;
  }

  private static @Nullable Layer content(Layer layer) {
    JsonNode node = layer.content();
    if (node.size() == 2 && node.has("schema") && node.has("payload")) {
      if (node.get("payload").isNull()) {
        throw BadMessageException.empty("the Kafka Connect record is a tombstone");
      }
      return layer.inner(
          "payload",
          RowTypes.bySchema(node.get("schema"), node.get("payload")),
          true,
          layer.time());
    }
    if (node.path("op").isTextual() && (node.has("after") || node.has("before"))) {
      if (!node.hasNonNull("after")) {
        throw BadMessageException.empty("the Debezium event removes rows, and holds no reading");
      }
      JsonNode changed = node.path("source").has("ts_ms") ? node.get("source") : node;
      return layer.inner(
          "after", RowTypes.byContent(embedded(node.get("after"))), true, changed.path("ts_ms"));
    }
    if (node.path("__deleted").asBoolean()) {
      throw BadMessageException.empty("the Debezium event removes a row, and holds no reading");
    }
    for (Map.Entry<MessagePath, String> mark : CONTENT_MARKS.entrySet()) {
      JsonNode content = mark.getKey().resolve(node, List.of());
      if (content.has(mark.getValue())) {
        return layer.inner(mark.getKey().text(), content, false, layer.time());
      }
    }
    return null;
  }

  /** An object that was sent as text is read as an object. */
  static JsonNode embedded(JsonNode node) {
    return node.isTextual() && node.textValue().startsWith("{")
        ? Json.objects(node.textValue().getBytes(UTF_8)).get(0)
        : node;
  }
}
