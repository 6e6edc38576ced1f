package io.lrss.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.ConnectTimes;
import io.lrss.format.Excerpt;
import io.lrss.format.Values;
import io.lrss.network.Limits;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Reads Avro's binary encoding into the tree that JSON gives. Avro's own reader trusts every length
 * in a record, and so would allocate or loop as much as a few damaged bytes ask for.
 */
final class AvroValues {
  /** Nulls take no bytes, so the size of a record does not bound their number. */
  static final int MAX_VALUES = 200_000;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final ByteArrayInputStream bytes;
  private final BinaryDecoder in;
  private int values;

  AvroValues(byte[] data, int from) {
    bytes = new ByteArrayInputStream(data, from, data.length - from);
    in = DecoderFactory.get().directBinaryDecoder(bytes, null);
  }

  boolean atEnd() {
    return bytes.available() == 0;
  }

  long readLong() throws IOException {
    return in.readLong();
  }

  byte[] readFixed(long length) throws IOException {
    if (length < 0 || length > bytes.available()) {
      throw new EOFException();
    }
    return bytes.readNBytes((int) length);
  }

  JsonNode read(Schema schema) throws IOException {
    return read(schema, 0);
  }

  private JsonNode read(Schema schema, int depth) throws IOException {
    if (depth > Limits.JSON_DEPTH) {
      throw BadMessageException.pastLimit("the record", "Avro depth", Limits.JSON_DEPTH);
    }
    if (++values > MAX_VALUES) {
      throw BadMessageException.pastLimit("the record", "Avro values", MAX_VALUES);
    }
    return switch (schema.getType()) {
      case NULL -> NODES.nullNode();
      case BOOLEAN -> NODES.booleanNode(in.readBoolean());
      case INT, LONG -> integer(schema, in.readLong());
      // By way of its text, so that 20.01 does not become 20.010000228881836.
      case FLOAT -> NODES.numberNode(Double.parseDouble(Float.toString(in.readFloat())));
      case DOUBLE -> NODES.numberNode(in.readDouble());
      case STRING -> NODES.textNode(string());
      case BYTES -> binary(schema, readFixed(in.readLong()));
      case FIXED -> binary(schema, readFixed(schema.getFixedSize()));
      case ENUM -> NODES.textNode(name(choose(schema.getEnumSymbols())));
      case UNION -> read(choose(schema.getTypes()), depth);
      case RECORD -> record(schema, depth + 1);
      case ARRAY -> array(schema.getElementType(), depth + 1);
      case MAP -> map(schema.getValueType(), depth + 1);
    };
  }

  private JsonNode record(Schema schema, int depth) throws IOException {
    ObjectNode record = NODES.objectNode();
    for (Schema.Field field : schema.getFields()) {
      record.set(name(field.name()), read(field.schema(), depth));
    }
    return schema.getName().equals("VariableScaleDecimal")
            && record.get("value") instanceof BinaryNode value
        ? decimal(value.binaryValue(), record.path("scale").asInt())
        : record;
  }

  /** A schema's names cost a record no bytes, however often it repeats them. */
  private static String name(String name) {
    if (name.length() > Limits.NAME_LENGTH) {
      throw BadMessageException.pastLimit(
          "the name " + Excerpt.of(name), "name length", Limits.NAME_LENGTH);
    }
    return name;
  }

  private JsonNode array(Schema element, int depth) throws IOException {
    ArrayNode array = NODES.arrayNode();
    for (long left = blockSize(); left > 0; left = left > 1 ? left - 1 : blockSize()) {
      array.add(read(element, depth));
    }
    return array;
  }

  private JsonNode map(Schema value, int depth) throws IOException {
    ObjectNode map = NODES.objectNode();
    for (long left = blockSize(); left > 0; left = left > 1 ? left - 1 : blockSize()) {
      map.set(string(), read(value, depth));
    }
    return map;
  }

  /** A negative count of items is followed by their size in bytes. */
  private long blockSize() throws IOException {
    long count = in.readLong();
    if (count < 0) {
      in.readLong();
    }
    return Math.abs(count);
  }

  private String string() throws IOException {
    return UTF_8.newDecoder().decode(ByteBuffer.wrap(readFixed(in.readLong()))).toString();
  }

  private <T> T choose(List<T> options) throws IOException {
    long index = in.readLong();
    if (index < 0 || index >= options.size()) {
      throw new IOException("a union or an enum has no option " + index);
    }
    return options.get((int) index);
  }

  /** A time becomes ISO-8601 text, which says its unit and whether it has a zone. */
  private static JsonNode integer(Schema schema, long count) {
    String type = Objects.requireNonNullElse(schema.getProp("logicalType"), "");
    ChronoUnit unit =
        type.endsWith("-nanos")
            ? ChronoUnit.NANOS
            : type.endsWith("-micros") ? ChronoUnit.MICROS : ChronoUnit.MILLIS;
    if (type.startsWith("timestamp-")) {
      return NODES.textNode(Instant.EPOCH.plus(count, unit).toString());
    } else if (type.startsWith("local-timestamp-")) {
      return NODES.textNode(LocalDate.EPOCH.atStartOfDay().plus(count, unit).toString());
    } else if (type.startsWith("time-")) {
      return NODES.textNode(LocalTime.MIDNIGHT.plus(count, unit).toString());
    } else if (type.equals("date")) {
      return NODES.textNode(LocalDate.ofEpochDay(count).toString());
    }
    String time =
        ConnectTimes.text(Objects.requireNonNullElse(schema.getProp("connect.name"), ""), count);
    return time == null ? NODES.numberNode(count) : NODES.textNode(time);
  }

  private static JsonNode binary(Schema schema, byte[] content) throws IOException {
    if ("big-decimal".equals(schema.getProp("logicalType"))) {
      // Its bytes are themselves Avro: the unscaled number, and then the scale.
      AvroValues parts = new AvroValues(content, 0);
      return decimal(parts.readFixed(parts.readLong()), parts.in.readInt());
    }
    return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
        ? decimal(content, decimal.getScale())
        : NODES.binaryNode(content);
  }

  private static JsonNode decimal(byte[] unscaled, int scale) {
    return NODES.numberNode(Values.decimal(unscaled, scale));
  }
}
