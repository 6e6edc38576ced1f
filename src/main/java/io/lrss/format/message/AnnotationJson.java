package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.EpochUnit;
import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.network.Annotation;
import io.lrss.network.Limits;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An annotation as a record of its topic: one object, with the columns of the file as members. */
public final class AnnotationJson {
  /** The members, in the order of a file's columns. */
  public static final List<String> MEMBERS =
      List.of("time", "end", "network", "sensor", "action", "to", "note");

  /** Room for the longest names and note, even if every character is escaped. */
  private static final int MAX_BYTES = 1 << 15;

  private AnnotationJson() {}

  /** The record's value. */
  public static byte[] write(Annotation annotation) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    put(json, "time", annotation.time());
    put(json, "end", annotation.end());
    put(json, "network", annotation.network());
    put(json, "sensor", annotation.sensor());
    put(json, "action", annotation.action().code());
    put(json, "to", annotation.to());
    put(json, "note", annotation.note());
    return json.toString().getBytes(UTF_8);
  }

  /** The same of members as text, unchecked. Those that are null or blank are left out. */
  public static byte[] ofText(Function<String, @Nullable String> members) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (String member : MEMBERS) {
      String text = members.apply(member);
      put(json, member, text == null || text.isBlank() ? null : text);
    }
    return json.toString().getBytes(UTF_8);
  }

  private static void put(ObjectNode json, String member, @Nullable Object value) {
    if (value != null) {
      json.put(member, value.toString());
    }
  }

  /**
   * Reads a record's value. A time without an offset is in UTC.
   *
   * @throws BadMessageException with the cause, if it is no annotation
   */
  public static Annotation read(byte @Nullable [] value) {
    if (value == null || value.length == 0) {
      throw BadMessageException.empty("the annotation has no value");
    }
    if (value.length > MAX_BYTES) {
      throw BadMessageException.pastLimit(
          "an annotation of " + value.length + " bytes", "annotation bytes", MAX_BYTES);
    }
    List<JsonNode> objects = Json.objects(value);
    if (objects.size() != 1) {
      throw BadMessageException.malformed("a record must hold one annotation, as a JSON object");
    }
    JsonNode json = objects.get(0);
    for (Map.Entry<String, JsonNode> member : json.properties()) {
      // A misspelled "network" must not turn it into an annotation of every network.
      if (!MEMBERS.contains(member.getKey())) {
        throw BadMessageException.invalid(
            "an annotation has no member %s, only %s"
                .formatted(Excerpt.of(member.getKey()), String.join(", ", MEMBERS)));
      }
    }
    try {
      return of(
          member -> Json.name(json, member),
          text -> Json.time(text, EpochUnit.AUTO, EpochUnit.AUTO).instant(ZoneOffset.UTC));
    } catch (InputException e) {
      throw BadMessageException.invalid(String.valueOf(e.getMessage()));
    }
  }

  /**
   * Makes one of what a person has typed.
   *
   * @param members the text of each of {@link #MEMBERS}; null or blank where there is none
   * @param times reads a time, or throws
   * @throws InputException with the cause, if it cannot be carried out
   */
  public static Annotation of(
      Function<String, @Nullable String> members, Function<String, Instant> times) {
    Function<String, Optional<String>> text =
        name -> Optional.ofNullable(members.apply(name)).filter(given -> !given.isBlank());
    String network = text.apply("network").orElse(null);
    if (network != null && network.length() > Limits.NAME_LENGTH) {
      throw new InputException("the network is longer than " + Limits.NAME_LENGTH + " characters");
    }
    Annotation.Action action = action(text.apply("action").orElse("").strip());
    Instant time = text.apply("time").map(String::strip).map(times).orElse(null);
    Instant end = text.apply("end").map(String::strip).map(times).orElse(null);
    try {
      return new Annotation(
          network,
          text.apply("sensor").orElse(""),
          action,
          time,
          end,
          text.apply("to").orElse(null),
          text.apply("note").orElse(null));
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Annotation.Action action(String text) {
    for (Annotation.Action action : Annotation.Action.values()) {
      if (action.code().equalsIgnoreCase(text)) {
        return action;
      }
    }
    throw new InputException(
        "the action must be accept, dismiss, maintenance, rename or remove, not "
            + Excerpt.of(text));
  }
}
