package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.Excerpt;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How some values of a message got their device's name, and what else could have named it.
 *
 * @param flag the flag that takes these paths
 * @param parts the text at each path that the name is made of, in order
 * @param labels the text or whole number at each path around the values
 */
record Naming(String flag, Map<String, String> parts, Map<String, String> labels) {
  static final String BY_PATH = "--sensor-path";
  static final String BY_TAG = "--sensor-tag";
  static final String BY_NETWORK = "--network-name";

  /** As a path to a sensor's name: the messages have no device. */
  static final String NONE = "@none";

  static final Naming UNKNOWN = new Naming(BY_PATH, Map.of(), Map.of());

  private static final int MAX_LABELS = 24;
  private static final int MAX_CHARS = 100;

  Naming withPart(String path, String text) {
    Map<String, String> more = new LinkedHashMap<>(parts);
    more.put(path, Excerpt.plain(text, MAX_CHARS));
    return new Naming(flag, more, labels);
  }

  /** With the labels of an object, and those of the objects in it that describe it. */
  Naming withLabels(JsonNode object, String path) {
    Map<String, String> more = new LinkedHashMap<>(labels);
    addLabels(object, path, more);
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      if (member.getValue().isObject()
          && MemberRole.of(member.getKey()) != MemberRole.CONTAINER
          && member.getValue().valueStream().noneMatch(JsonNode::isFloatingPointNumber)
          && member.getKey().length() < MAX_CHARS) {
        addLabels(member.getValue(), MessagePath.append(path, member.getKey()), more);
      }
    }
    return new Naming(flag, parts, more);
  }

  /** With the topic or the key as a label. */
  Naming withSender(RecordMetadata metadata) {
    String sender = metadata.sender();
    if (sender == null) {
      return this;
    }
    Map<String, String> more = new LinkedHashMap<>(labels);
    more.put(metadata.senderPath(), Excerpt.plain(sender, MAX_CHARS));
    return new Naming(flag, parts, more);
  }

  private static void addLabels(JsonNode object, String path, Map<String, String> labels) {
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      JsonNode value = member.getValue();
      if (labels.size() < MAX_LABELS
          && (value.isTextual() || value.isIntegralNumber())
          && path.length() + member.getKey().length() + value.asText().length() < 2 * MAX_CHARS
          && mayName(member.getKey())
          && !Json.isWrittenAmount(value)) {
        labels.put(MessagePath.append(path, member.getKey()), value.asText());
      }
    }
  }

  private static boolean mayName(String member) {
    return switch (MemberRole.of(member)) {
      case TIME, NETWORK, VALUE, UNIT, DIAGNOSTIC -> false;
      default -> !FlagMembers.mayBeOne(member);
    };
  }

  static String lastMember(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  /** The flag that gives the same name. */
  String flagWithParts() {
    return flagWith(parts.keySet());
  }

  /** The flag with these paths, as a shell takes it. */
  String flagWith(Collection<String> paths) {
    return flag + " " + Excerpt.forShell(paths.isEmpty() ? NONE : String.join(",", paths));
  }
}
