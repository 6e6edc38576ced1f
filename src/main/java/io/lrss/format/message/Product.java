package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.BadMessageException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The products whose messages are known. Each list of paths is tried in its order. */
@SuppressWarnings("ImmutableEnumChecker") // The lists and the paths cannot be changed.
enum Product {
  THE_THINGS_STACK(
      "The Things Stack",
      "end_device_ids.application_ids.application_id",
      "end_device_ids.device_id end_device_ids.dev_eui",
      "received_at uplink_message.received_at",
      "uplink_message.decoded_payload uplink_message.normalized_payload"),
  /** Version 4, and then version 3. */
  CHIRPSTACK(
      "ChirpStack",
      "deviceInfo.applicationName applicationName",
      "deviceInfo.deviceName deviceInfo.devEui deviceName devEUI",
      "time publishedAt rxInfo[].nsTime rxInfo[].time",
      "object objectJSON"),
  HOME_ASSISTANT("Home Assistant", "network", "entity_id", "last_updated last_changed", "state");

  /** Home Assistant's entities whose number is set by a person, or counts people or events. */
  private static final Pattern NOT_MEASURED =
      Pattern.compile("(zone|input_\\w+|number|counter|select|text|update|timer)\\.");

  final String title;
  final List<MessagePath> network;
  final List<MessagePath> sensor;
  final List<MessagePath> time;
  final List<MessagePath> values;

  Product(String title, String network, String sensor, String time, String values) {
    this.title = title;
    this.network = paths(network);
    this.sensor = paths(sensor);
    this.time = paths(time);
    this.values = paths(values);
  }

  private static List<MessagePath> paths(String texts) {
    return Stream.of(texts.split(" ")).map(MessagePath::parse).toList();
  }

  /** The product that wrote a message, or null. */
  static @Nullable Product of(JsonNode message) {
    if (message.has("end_device_ids")) {
      return THE_THINGS_STACK;
    }
    JsonNode device = message.has("deviceInfo") ? message.get("deviceInfo") : message;
    if (device.has("applicationName") && (message.has("deviceInfo") || device.has("devEUI"))) {
      return CHIRPSTACK;
    }
    if (device.has("devEui") && message.has("deviceInfo")) {
      return CHIRPSTACK;
    }
    return message.has("entity_id") && message.has("state") ? HOME_ASSISTANT : null;
  }

  /** The id of a device whose name need not be unique; else empty. */
  String exactId(JsonNode message) {
    JsonNode id =
        message.has("deviceInfo")
            ? message.get("deviceInfo").path("devEui")
            : message.path("devEUI");
    return this == CHIRPSTACK ? id.asText("").toLowerCase(Locale.ROOT) : "";
  }

  /** Rejects an event that is not meant to hold a reading, and an uplink that nobody decoded. */
  void requireReading(JsonNode message, JsonNode payload) {
    if (this == HOME_ASSISTANT) {
      if (NOT_MEASURED.matcher(message.path("entity_id").asText()).lookingAt()) {
        throw BadMessageException.empty(
            "the Home Assistant entity is a setting or a count, and measures nothing");
      }
      JsonNode attributes = message.path("attributes");
      // A light or a switch can be "unavailable" too, and must not become a sensor by that.
      boolean measures = attributes.has("unit_of_measurement") || attributes.has("state_class");
      double state = Json.value(payload).orElse(Double.NaN);
      if (Double.isNaN(state) && !(measures && Json.value(payload).isPresent())) {
        throw BadMessageException.empty("the Home Assistant state is not a number");
      }
      if (attributes.path("device_class").asText().equals("signal_strength")) {
        throw BadMessageException.empty("the Home Assistant state is a signal strength");
      }
    } else if (!payload.isContainerNode()) {
      throw message.path("uplink_message").has("frm_payload")
              || !message.path("data").asText("").isEmpty()
          ? BadMessageException.invalid(
              "the uplink is not decoded; give the device a payload formatter or codec in " + title)
          : BadMessageException.empty("the event of " + title + " is no uplink with a payload");
    }
  }
}
