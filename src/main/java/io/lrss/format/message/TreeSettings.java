package io.lrss.format.message;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The paths, tags and fields of the settings, as one set of paths. */
record TreeSettings(
    @Nullable MessagePath time,
    List<MessagePath> sensor,
    List<MessagePath> values,
    @Nullable MessagePath network,
    List<String> fields,
    Set<String> namingMembers,
    boolean iterates) {

  static TreeSettings of(MessageSettings settings) {
    MessagePaths paths = settings.paths();
    List<MessagePath> sensor =
        paths.sensor().isEmpty()
            ? settings.sensorTags().stream().map(MessagePath::ofMember).toList()
            : paths.sensor();
    String tag = settings.networkTag();
    MessagePath network =
        paths.network() == null && tag != null ? MessagePath.ofMember(tag) : paths.network();
    List<MessagePath> naming =
        Stream.concat(sensor.stream(), Stream.of(paths.time(), network))
            .filter(Objects::nonNull)
            .toList();
    return new TreeSettings(
        paths.time(),
        sensor,
        paths.values(),
        network,
        settings.fields(),
        naming.stream().flatMap(MessagePath::lastMembers).collect(Collectors.toSet()),
        naming.stream().anyMatch(MessagePath::iterates));
  }

  /** Whether a path takes a time or a name from members of this name. */
  boolean namesSomething(String member) {
    return namingMembers.contains(member);
  }

  /** A nested field can be chosen by its whole name or by its last part. */
  boolean keeps(String field) {
    return fields.isEmpty()
        || fields.contains(field.isEmpty() ? "value" : field)
        || fields.contains(field.substring(field.lastIndexOf('/') + 1));
  }
}
