package io.lrss.format.output;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.format.Stamp;
import io.lrss.network.Limits;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An output message, or an object inside one. Anyone may write to a topic, so no member is trusted:
 * a method that cannot give what it promises throws {@link ForeignMessageException}.
 */
public final class OutputMessage {
  /** A browser has no date further from 1970. */
  private static final long MAX_EPOCH_SECONDS = 8_640_000_000_000L;

  private static final JsonMapper MAPPER =
      JsonMapper.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();

  private final JsonNode json;

  private OutputMessage(JsonNode json) {
    this.json = json;
  }

  /** Reads a whole record. */
  public static OutputMessage parse(byte[] record) {
    require(record.length <= Limits.MESSAGE_BYTES, "too large");
    try {
      JsonNode json = MAPPER.readTree(record);
      require(json.path("id").isTextual(), "no id");
      return new OutputMessage(json);
    } catch (IOException e) {
      throw new ForeignMessageException("not JSON");
    }
  }

  /** Reads only the members before the first array or object, which skips a graph's bulk. */
  public static OutputMessage parseHeader(byte[] record) {
    ObjectNode header = MAPPER.createObjectNode();
    try (JsonParser parser = MAPPER.createParser(record)) {
      parser.nextToken();
      while (parser.nextFieldName() != null && parser.nextToken().isScalarValue()) {
        header.set(parser.currentName(), parser.readValueAsTree());
      }
    } catch (IOException e) {
      throw new ForeignMessageException("not JSON");
    }
    return new OutputMessage(header);
  }

  /** Refuses the message unless the condition holds. */
  public static void require(boolean condition, String problem) {
    if (!condition) {
      throw new ForeignMessageException(problem);
    }
  }

  public boolean has(String member) {
    return json.has(member);
  }

  /** Whether a member is present and true. */
  public boolean isTrue(String member) {
    return json.path(member).booleanValue();
  }

  /** A member as text, empty where it is absent. */
  public String text(String member) {
    return json.path(member).asText("");
  }

  /** The same, cut to a length. */
  public String text(String member, int maxLength) {
    String text = text(member);
    return text.length() <= maxLength ? text : text.substring(0, maxLength) + "…";
  }

  /** The name of a network, a sensor or a kind, which must be present. */
  public String name(String member) {
    return checkedName(json.path(member).textValue());
  }

  /** The names in an array. */
  public List<String> names(String member) {
    return json.path(member).valueStream().map(name -> checkedName(name.textValue())).toList();
  }

  /** A time, which must be present. */
  public Instant time(String member) {
    try {
      Stamp usual = text(member).endsWith("Z") ? Stamp.parseIso(text(member)) : null;
      Instant time = usual == null ? Instant.parse(text(member)) : usual.instant(ZoneOffset.UTC);
      require(Math.abs(time.getEpochSecond()) <= MAX_EPOCH_SECONDS, "too far a time");
      return time;
    } catch (DateTimeParseException e) {
      throw new ForeignMessageException("not a time");
    }
  }

  /** A finite number, or else the fallback. */
  public double number(String member, double fallback) {
    JsonNode node = json.path(member);
    return node.isNumber() && Double.isFinite(node.doubleValue()) ? node.doubleValue() : fallback;
  }

  /** A nested object, which has no members where it is absent. */
  public OutputMessage object(String member) {
    return new OutputMessage(json.path(member));
  }

  /** The objects in an array. */
  public List<OutputMessage> objects(String member) {
    return json.path(member).valueStream().map(OutputMessage::new).toList();
  }

  /** The names of the members, in order: in a step's {@code values} they are its sensors. */
  public List<String> members() {
    return json.propertyStream().map(member -> checkedName(member.getKey())).toList();
  }

  /** Which part of a split message this is, from 1. A whole message is its own first part. */
  public int part() {
    return json.path("part").asInt(1);
  }

  /** Adds the share of the nodes, edges or sensors that a later part holds. */
  public void append(OutputMessage part) {
    for (Map.Entry<String, JsonNode> member : json.properties()) {
      JsonNode more = part.json.get(member.getKey());
      if (member.getValue() instanceof ArrayNode all && more instanceof ArrayNode items) {
        all.addAll(items);
      } else if (member.getValue() instanceof ObjectNode all && more instanceof ObjectNode items) {
        all.setAll(items);
      }
    }
  }

  private static String checkedName(@Nullable String name) {
    if (name == null || name.codePointCount(0, name.length()) > Limits.NAME_LENGTH) {
      throw new ForeignMessageException("not a name");
    }
    return name;
  }
}
