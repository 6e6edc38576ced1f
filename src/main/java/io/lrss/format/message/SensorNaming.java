package io.lrss.format.message;

import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The settings' say in what a message's network and sensors are called, for every format. */
final class SensorNaming {
  private final MessageSettings settings;

  SensorNaming(MessageSettings settings) {
    this.settings = settings;
  }

  /** The network that the settings choose, else the format's usual one, else "default". */
  String network(
      Function<String, @Nullable String> tags,
      RecordMetadata metadata,
      Supplier<@Nullable String> usual) {
    if (settings.networkName() != null) {
      return settings.networkName();
    }
    if (settings.networkTag() != null) {
      return lookUp(settings.networkTag(), tags, metadata, "--network-tag");
    }
    String name = usual.get();
    return name == null ? "default" : name;
  }

  /** The device that the settings choose, else the format's usual one, which may be none. */
  @Nullable String device(
      Function<String, @Nullable String> tags,
      RecordMetadata metadata,
      Supplier<@Nullable String> usual) {
    if (settings.sensorTags().isEmpty()) {
      return usual.get();
    }
    if (settings.sensorTags().get(0).equals(Naming.NONE)) {
      return null;
    }
    StringJoiner name = new StringJoiner("/");
    for (String tag : settings.sensorTags()) {
      name.add(lookUp(tag, tags, metadata, "--sensor-tag"));
    }
    return name.toString();
  }

  /** Whether the settings overrule the format's own way to name the network. */
  boolean choosesNetwork() {
    return settings.networkName() != null || settings.networkTag() != null;
  }

  boolean namesNetwork(String tag) {
    return tag.equals(settings.networkTag());
  }

  /** Whether a field names the network or the device, and so is no reading even if numeric. */
  boolean isName(String field) {
    return namesNetwork(field) || settings.sensorTags().contains(field);
  }

  /** Whether {@code --fields} names it. */
  boolean asksFor(String field) {
    return settings.fields().contains(field);
  }

  boolean keeps(String field) {
    return settings.fields().isEmpty() || settings.fields().contains(field);
  }

  /** It does not depend on the message's other fields, since those may come and go. */
  String sensor(@Nullable String device, String field) {
    if (device == null) {
      return field;
    }
    return field.equals("value") || settings.fields().size() == 1 ? device : device + "/" + field;
  }

  private static String lookUp(
      String tag,
      Function<String, @Nullable String> tags,
      RecordMetadata metadata,
      String setting) {
    String value = tag.equals("@key") ? null : tags.apply(tag);
    return value == null ? metadata.require(tag, setting) : value;
  }
}
