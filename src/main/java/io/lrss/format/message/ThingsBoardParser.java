package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.EpochUnit;
import io.lrss.format.Stamp;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** ThingsBoard telemetry: bare values, {@code ts} with {@code values}, or a gateway's devices. */
final class ThingsBoardParser implements Parser {
  /** What the Kafka rule node puts before the name of each item of metadata that it sends. */
  private static final String METADATA = "tb_msg_md_";

  private final Naming naming;
  private final EpochUnit epochUnit;

  ThingsBoardParser(MessageSettings settings) {
    naming = new Naming(settings);
    epochUnit = settings.epochUnit();
  }

  @Override
  public void parse(byte[] value, Envelope envelope, Batch batch) {
    for (JsonNode root : Json.objects(value)) {
      if (isFromGateway(root)) {
        for (Map.Entry<String, JsonNode> device : root.properties()) {
          device.getValue().forEach(entry -> add(entry, device.getKey(), envelope, batch));
        }
      } else {
        add(root, null, envelope, batch);
      }
    }
  }

  private static boolean isFromGateway(JsonNode root) {
    return root.valueStream()
        .allMatch(
            entries -> entries.isArray() && entries.valueStream().allMatch(JsonNode::isObject));
  }

  private void add(JsonNode entry, @Nullable String named, Envelope envelope, Batch batch) {
    JsonNode values = entry.path("values").isObject() ? entry.get("values") : entry;
    Function<String, @Nullable String> tags =
        tag -> {
          String text = Json.name(values.has(tag) ? values : entry, tag);
          return text == null ? envelope.header(METADATA + tag) : text;
        };
    batch.network(naming.network(tags, envelope, () -> null));
    String device = named != null ? named : naming.device(tags, envelope, () -> sender(envelope));
    Stamp time = time(entry, envelope);
    for (Map.Entry<String, JsonNode> field : values.properties()) {
      String name = field.getKey();
      if (!name.equals("ts") && naming.keeps(name) && !naming.isName(name)) {
        Json.value(field.getValue())
            .ifPresent(number -> batch.add(time, naming.sensor(device, name), number));
      }
    }
  }

  private static @Nullable String sender(Envelope envelope) {
    String name = envelope.header(METADATA + "deviceName");
    if (name == null) {
      name = envelope.header("deviceName");
    }
    return name == null ? envelope.key() : name;
  }

  private Stamp time(JsonNode entry, Envelope envelope) {
    if (entry.hasNonNull("ts")) {
      return Json.time(entry.get("ts"), epochUnit, EpochUnit.MS);
    }
    String header = envelope.header(METADATA + "ts");
    return header == null ? envelope.arrival() : Json.time(header, epochUnit, EpochUnit.MS);
  }
}
