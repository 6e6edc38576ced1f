package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.network.Limits;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What holds at one place in a message, as the objects around that place say. Each object changes a
 * copy of its parent's scope.
 */
final class Scope {
  /** The innermost object. */
  JsonNode object;

  /** The way here, as a flag would take it. */
  String path;

  /** The element of each array on the way. */
  List<Integer> indices = List.of();

  /** What the names of fields start with, or empty. */
  String prefix = "";

  @Nullable String network;
  @Nullable String device;
  @Nullable JsonNode time;
  @Nullable String unit;

  /** Whether the device is known only by a number, such as "id": 0, that its sender gave it. */
  boolean numbered;

  /** Whether that number is only a channel's, which its member names too, as "switch:0" does. */
  boolean slot;

  /** The sender that the message states as "src", and whether it is addressed to a "dst" too. */
  @Nullable String source;

  boolean addressed;

  /** An exact id of the device, whose name may be another's too; or empty. */
  String exactId = "";

  /** What stands for the start of the prefix while that changes from message to message. */
  @Nullable Alias alias;

  /** How the device was named, in the records that are sampled. */
  Naming naming = Naming.UNKNOWN;

  /** Whether a product has named the device and the time, which its payload must not overrule. */
  boolean settled;

  /** The quality flags of the innermost object. */
  FlagMembers flags = FlagMembers.NONE;

  /** Those of the object around it, which may flag its fields by name. */
  FlagMembers outerFlags = FlagMembers.NONE;

  /** Whether a quality flag has marked the values here as bad. */
  boolean bad;

  Scope(JsonNode object, String path) {
    this.object = object;
    this.path = path;
  }

  Scope copy() {
    Scope copy = new Scope(object, path);
    copy.indices = indices;
    copy.prefix = prefix;
    copy.network = network;
    copy.device = device;
    copy.time = time;
    copy.unit = unit;
    copy.numbered = numbered;
    copy.slot = slot;
    copy.source = source;
    copy.addressed = addressed;
    copy.exactId = exactId;
    copy.alias = alias;
    copy.naming = naming;
    copy.settled = settled;
    copy.flags = flags;
    copy.outerFlags = outerFlags;
    copy.bad = bad;
    return copy;
  }

  /** Whether the stated sender is the device, and not a gateway or a protocol. */
  boolean sourceIsDevice() {
    return source != null && (device == null ? addressed : numbered && slot);
  }

  Scope member(String name) {
    Scope inner = copy();
    inner.path = MessagePath.append(path, join(null, name));
    inner.bad |= flags.isBad(name) || outerFlags.isBad(name);
    return inner;
  }

  Scope element(int index) {
    Scope inner = copy();
    inner.path = path + "[]";
    inner.indices = Stream.concat(indices.stream(), Stream.of(index)).toList();
    inner.settled = false;
    return inner;
  }

  /** Two parts of a name. A long one is refused here, before each of its fields copies it. */
  static String join(@Nullable String start, String end) {
    String name = start == null || start.isEmpty() ? end : start + "/" + end;
    if (name.length() > Limits.NAME_LENGTH) {
      throw BadMessageException.pastLimit(
          "the name " + Excerpt.of(name), "name length", Limits.NAME_LENGTH);
    }
    return name;
  }
}
