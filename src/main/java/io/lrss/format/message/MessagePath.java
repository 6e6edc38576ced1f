package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a message has something: members joined by {@code .}, with {@code []} for every element of
 * an array and {@code [0]} for one.
 */
public record MessagePath(String text, List<Segment> segments) {
  private static final Pattern SEGMENT =
      Pattern.compile("\\[(\\d{0,6})]|(?:^|\\.)((?:\\\\.|[^.\\[\\]\\\\])++)");
  private static final int MAX_LENGTH = 1000;

  /** A member, or else an index into an array: negative for every element. */
  record Segment(@Nullable String member, int index) {}

  /** Reads a path, or throws an {@link IllegalArgumentException} that says what it must be. */
  public static MessagePath parse(String text) {
    // The elements of a message that is an array are read as messages of their own.
    String relative = text.replaceFirst("^\\$(?=[.\\[])\\.?", "").replaceFirst("^\\[]\\.", "");
    List<Segment> segments = new ArrayList<>();
    Matcher next = SEGMENT.matcher(relative);
    int end = 0;
    while (end < MAX_LENGTH && next.find() && next.start() == end) {
      end = next.end();
      String index = next.group(1);
      segments.add(
          index == null
              ? new Segment(next.group(2).replaceAll("\\\\(.)", "$1"), 0)
              : new Segment(null, index.isEmpty() ? -1 : Integer.parseInt(index)));
    }
    if (segments.isEmpty() || end < relative.length()) {
      throw new IllegalArgumentException("must be a path such as data.rows[].probe");
    }
    return new MessagePath(text, List.copyOf(segments));
  }

  /** The path of one member, whatever its name holds. */
  static MessagePath ofMember(String name) {
    return new MessagePath(name, List.of(new Segment(name, 0)));
  }

  /** The text of a path that goes on to a member. */
  public static String append(String path, String member) {
    String escaped = member;
    if (needsEscapes(member)) {
      escaped =
          member.replace("\\", "\\\\").replace(".", "\\.").replace("[", "\\[").replace("]", "\\]");
    }
    return path.isEmpty() ? escaped : path + "." + escaped;
  }

  /**
   * What lies at the path, or a missing node.
   *
   * @param indices the element to take at each {@code []}; the first where they run out
   */
  JsonNode resolve(JsonNode root, List<Integer> indices) {
    JsonNode node = root;
    int arrays = 0;
    for (int i = 0; i < segments.size(); i++) {
      Segment segment = segments.get(i);
      if (segment.member() != null && node.has(segment.member())) {
        node = node.get(segment.member());
      } else if (segment.member() != null && !hasDottedName(node)) {
        return root.path(text);
      } else if (segment.member() != null) {
        List<Segment> rest = segments.subList(i, segments.size());
        int parts = partsOfMember(node, rest);
        node = node.path(member(rest, parts));
        i += parts - 1;
      } else if (segment.index() >= 0) {
        node = node.path(segment.index());
      } else {
        node = node.path(arrays < indices.size() ? indices.get(arrays++) : 0);
      }
    }
    return node.isMissingNode() ? root.path(text) : node;
  }

  private static boolean needsEscapes(String member) {
    for (int i = 0; i < member.length(); i++) {
      char c = member.charAt(i);
      if (c == '.' || (c >= '[' && c <= ']')) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasDottedName(JsonNode object) {
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      if (member.getKey().indexOf('.') >= 0) {
        return true;
      }
    }
    return false;
  }

  /** How many segments name an object's member. A name such as "@iot.id" takes more than one. */
  static int partsOfMember(JsonNode object, List<Segment> rest) {
    for (int parts = 1; parts <= rest.size() && rest.get(parts - 1).member() != null; parts++) {
      if (object.has(member(rest, parts))) {
        return parts;
      }
    }
    return 1;
  }

  /** The name that the first so many segments spell. */
  static String member(List<Segment> rest, int parts) {
    return parts == 1
        ? String.valueOf(rest.get(0).member())
        : rest.stream().limit(parts).map(Segment::member).collect(Collectors.joining("."));
  }

  /** The names that its last member may have, since a name may hold dots. */
  Stream<String> lastMembers() {
    List<Segment> members = segments.stream().filter(segment -> segment.member() != null).toList();
    return IntStream.range(0, members.size())
        .mapToObj(from -> member(members.subList(from, members.size()), members.size() - from));
  }

  /** Whether it goes through every element of some array. */
  boolean iterates() {
    return segments.stream().anyMatch(segment -> segment.index() < 0);
  }

  String lastMember() {
    return segments.stream().map(Segment::member).filter(Objects::nonNull).reduce("", (a, b) -> b);
  }
}
