package io.lrss.format.avro;

import io.lrss.format.BadMessageException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a record's schema is called in the registry. Confluent's serializers write a zero byte and a
 * number of 4 bytes before the record; since version 8, they can write that or a 1 and a GUID into
 * a header instead.
 *
 * @param text the number or the GUID
 * @param prefixBytes how much of the message it takes
 */
record SchemaId(String text, boolean isGuid, int prefixBytes) {
  private static final String HEADER = "__value_schema_id";
  private static final int NUMBER_BYTES = 1 + Integer.BYTES;
  private static final int GUID_BYTES = 1 + 2 * Long.BYTES;
  private static final List<String> APICURIO_HEADERS =
      List.of("apicurio.value.globalId", "apicurio.value.contentId");

  /**
   * Apicurio counts its own ids apart from those of Confluent's API, so they cannot be asked for.
   */
  private static final String APICURIO_ADVICE =
      "Give the producer apicurio.registry.as-confluent=true, apicurio.registry.use-id=contentId and apicurio.registry.headers.enabled=false";

  /** Finds it, or says what the message has in its place. */
  static SchemaId of(byte[] message, Function<String, byte @Nullable []> headers) {
    byte[] header = headers.apply(HEADER);
    if (header != null) {
      return ofHeader(header);
    }
    for (String name : APICURIO_HEADERS) {
      if (headers.apply(name) != null) {
        throw BadMessageException.malformed(
            "the schema is named by Apicurio's header " + name + ". " + APICURIO_ADVICE);
      }
    }
    if (!isNumber(message)) {
      throw BadMessageException.malformed(
          "the message does not start with a zero byte and a schema id, as Confluent's framing does; for plain Avro, set only --avro-schema");
    }
    return number(message, NUMBER_BYTES);
  }

  static boolean isInAHeader(Function<String, byte @Nullable []> headers) {
    return headers.apply(HEADER) != null;
  }

  private static SchemaId ofHeader(byte[] header) {
    if (isNumber(header)) {
      return number(header, 0);
    } else if (header.length < GUID_BYTES || header[0] != 1) {
      throw BadMessageException.malformed("the header " + HEADER + " holds no schema id or GUID");
    }
    ByteBuffer guid = ByteBuffer.wrap(header).position(1);
    return new SchemaId(new UUID(guid.getLong(), guid.getLong()).toString(), true, 0);
  }

  private static boolean isNumber(byte[] bytes) {
    return bytes.length >= NUMBER_BYTES && bytes[0] == 0;
  }

  private static SchemaId number(byte[] bytes, int prefixBytes) {
    int id = ByteBuffer.wrap(bytes).getInt(1);
    if (id < 0) {
      throw BadMessageException.malformed("the schema id " + id + " is negative");
    }
    return new SchemaId(Integer.toString(id), false, prefixBytes);
  }

  /** Why a record is rejected if the registry does not know this id. */
  String unknown() {
    String fact = "the schema registry does not know " + this;
    // Registries count from 1, and an id of 8 bytes starts with four zeros.
    return text.equals("0") && prefixBytes > 0
        ? fact
            + ". It is probably the start of an id of 8 bytes, as Apicurio 2 writes. "
            + APICURIO_ADVICE
        : fact;
  }

  @Override
  public String toString() {
    return (isGuid ? "the schema GUID " : "the schema id ") + text;
  }
}
