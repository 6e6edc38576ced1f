package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.ConnectTimes;
import io.lrss.format.Values;
import java.time.LocalDate;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns a database row's dates and decimals, as Kafka Connect encodes them, into plain JSON. */
final class RowTypes {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final String SCALED_DECIMAL = "io.debezium.data.VariableScaleDecimal";

  /** As days since 1970, the years 1997 to 2161. As seconds, they would lie in its first day. */
  private static final int MIN_DAYS = 10_000;

  private static final int MAX_DAYS = 70_000;
  private static final int MAX_DECIMAL_CHARS = 16;
  private static final Pattern BYTES = Pattern.compile("(?i)raw|payload|bytes|64|key|token");
  private static final Pattern PADDED = Pattern.compile("([\\w+/]{4})*[\\w+/]{2}[\\w+/=]=");

  /** Three bytes need no padding, so they are told from a word only by their mix of characters. */
  private static final Pattern UNPADDED =
      Pattern.compile("(?![A-Z]?[a-z]*\\d*$|[A-Z\\d]*$)[A-Za-z\\d+/]{4}");

  private RowTypes() {}

  /** A value with the types that its schema gives. */
  static JsonNode bySchema(JsonNode schema, JsonNode value) {
    String type = schema.path("name").asText();
    if (type.equals(DECIMAL) && value.isTextual()) {
      return decimal(value, schema.path("parameters").path("scale").asInt());
    }
    if (type.equals(SCALED_DECIMAL) && value.isObject()) {
      return decimal(value.path("value"), value.path("scale").asInt());
    }
    String time = value.isIntegralNumber() ? ConnectTimes.text(type, value.longValue()) : null;
    if (time != null) {
      return TextNode.valueOf(time);
    }
    if (value instanceof ObjectNode struct) {
      Map<String, JsonNode> fields = new HashMap<>();
      schema.path("fields").forEach(field -> fields.put(field.path("field").asText(), field));
      fields.keySet().removeIf(name -> !struct.has(name));
      fields.forEach((name, field) -> struct.set(name, bySchema(field, struct.get(name))));
      useOnlyDate(struct, fields);
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, bySchema(schema.path("items"), array.get(i)));
      }
    }
    return value;
  }

  /** A row's only date is its time, whatever its column is called, unless it has a better one. */
  private static void useOnlyDate(ObjectNode row, Map<String, JsonNode> fields) {
    List<String> dates =
        fields.entrySet().stream()
            .filter(
                field ->
                    field.getValue().path("name").asText().endsWith(".Date")
                        && row.get(field.getKey()).isTextual())
            .map(Map.Entry::getKey)
            .toList();
    if (dates.size() == 1
        && new Members(row).find(MemberRole.TIME, MemberRole.POSSIBLE_TIME) == null) {
      row.put(dates.get(0), row.get(dates.get(0)).textValue() + "T00:00");
    }
  }

  /** A row with the types that are plain without a schema. */
  static JsonNode byContent(JsonNode row) {
    for (Map.Entry<String, JsonNode> column : row.properties()) {
      JsonNode value = column.getValue();
      if (value.size() == 2 && value.path("scale").isInt() && value.path("value").isTextual()) {
        column.setValue(decimal(value.get("value"), value.get("scale").asInt()));
      } else if (value.isInt()
          && value.intValue() > MIN_DAYS
          && value.intValue() < MAX_DAYS
          && column.getKey().equalsIgnoreCase("date")) {
        column.setValue(TextNode.valueOf(LocalDate.ofEpochDay(value.intValue()).toString()));
      }
    }
    return row;
  }

  /** Whether a text may be a decimal whose scale is in a schema that was not sent. */
  static boolean mayBeDecimal(String column, String text, boolean inRow) {
    boolean encoded =
        text.endsWith("=")
            ? text.length() <= MAX_DECIMAL_CHARS && PADDED.matcher(text).matches()
            : inRow && text.length() == 4 && UNPADDED.matcher(text).matches();
    return encoded && !BYTES.matcher(column).find();
  }

  /** Connect writes a decimal as the Base64 of its unscaled value. */
  private static JsonNode decimal(JsonNode base64, int scale) {
    try {
      return DoubleNode.valueOf(Values.decimal(Base64.getDecoder().decode(base64.asText()), scale));
    } catch (IllegalArgumentException e) {
      throw BadMessageException.invalid("the decimal " + Json.show(base64) + " is not Base64");
    }
  }
}
