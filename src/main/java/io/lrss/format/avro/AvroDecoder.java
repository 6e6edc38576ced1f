package io.lrss.format.avro;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * Turns a message into trees: in Confluent's framing if there is a registry, else with the one
 * schema that was given. Each record is read with its writer's schema, so schemas may change.
 */
public final class AvroDecoder {
  private static final int MAX_CACHED_SCHEMAS = 1000;
  private static final int MAX_CACHED_CHARS = 4 * AvroSchemas.MAX_LENGTH;
  private static final int SINGLE_OBJECT_BYTES = 10;

  /** A schema may be registered just after a record named it, or be restored from a backup. */
  private static final Duration REJECTION_LIFETIME = Duration.ofSeconds(30);

  private final @Nullable Schema given;
  private final @Nullable SchemaRegistry registry;
  private final Function<byte[], List<JsonNode>> json;
  private final long fingerprint;

  /** The id in use longest ago comes first. */
  private final Map<SchemaId, Cached> cache = new LinkedHashMap<>(16, 0.75f, true);

  /** What an id stands for: an Avro schema, a reason to reject, or with neither a JSON schema. */
  private record Cached(
      @Nullable Schema schema, @Nullable BadMessageException rejection, long nanos, int chars) {}

  /** For a topic's records. {@code json} reads those that the registry says are JSON. */
  public AvroDecoder(
      @Nullable URI registry,
      String topic,
      @Nullable String schema,
      Function<byte[], List<JsonNode>> json) {
    this.registry = registry == null ? null : new SchemaRegistry(registry, topic);
    given = schema == null ? null : AvroSchemas.parse(List.of(schema));
    fingerprint = given == null ? 0 : SchemaNormalization.parsingFingerprint64(given);
    this.json = json;
  }

  /**
   * The records of a message.
   *
   * @throws RegistryUnavailableException if its schema cannot be had for now
   */
  public List<JsonNode> decode(byte[] message, Function<String, byte @Nullable []> headers) {
    try {
      if (AvroContainer.isOne(message)) {
        return AvroContainer.read(message);
      } else if (registry != null) {
        return framed(registry, SchemaId.of(message, headers), message);
      } else if (given == null) {
        throw BadMessageException.malformed(
            "the message has no schema of its own; set --schema-registry or --avro-schema");
      }
      return whole(given, message, isSingleObject(message) ? SINGLE_OBJECT_BYTES : 0);
    } catch (IOException | AvroRuntimeException | DateTimeException e) {
      String cause =
          e instanceof EOFException
              ? "it is cut off"
              : e instanceof CharacterCodingException
                  ? "a string is not UTF-8"
                  : Excerpt.plain(String.valueOf(e.getMessage()), 120);
      String hint =
          registry == null && (message[0] == 0 || SchemaId.isInAHeader(headers))
              ? "; for Confluent's framing, set --schema-registry"
              : "";
      throw BadMessageException.malformed(
          "the message does not fit its Avro schema: " + cause + hint);
    }
  }

  /** Avro's own framing: two marker bytes, and the schema's fingerprint. */
  private boolean isSingleObject(byte[] message) {
    if (message.length < SINGLE_OBJECT_BYTES || message[0] != (byte) 0xC3 || message[1] != 1) {
      return false;
    }
    return ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getLong(2) == fingerprint;
  }

  private List<JsonNode> framed(SchemaRegistry from, SchemaId id, byte[] message)
      throws IOException {
    Cached cached = lookUp(from, id);
    if (cached.rejection() != null) {
      throw cached.rejection();
    }
    return cached.schema() == null
        ? json.apply(Arrays.copyOfRange(message, id.prefixBytes(), message.length))
        : whole(cached.schema(), message, id.prefixBytes());
  }

  private static List<JsonNode> whole(Schema schema, byte[] message, int from) throws IOException {
    AvroValues in = new AvroValues(message, from);
    JsonNode record = in.read(schema);
    if (!in.atEnd()) {
      throw new IOException("bytes are left after the record");
    }
    return record.isArray() ? record.valueStream().toList() : List.of(record);
  }

  private synchronized Cached lookUp(SchemaRegistry from, SchemaId id) {
    Cached cached = cache.get(id);
    if (cached == null
        || (cached.rejection() != null
            && System.nanoTime() - cached.nanos() > REJECTION_LIFETIME.toNanos())) {
      cached = fetch(from, id);
      cache.put(id, cached);
      while (cache.size() > MAX_CACHED_SCHEMAS
          || cache.values().stream().mapToInt(Cached::chars).sum() > MAX_CACHED_CHARS) {
        cache.remove(cache.keySet().iterator().next());
      }
    }
    return cached;
  }

  private Cached fetch(SchemaRegistry from, SchemaId id) {
    try {
      SchemaRegistry.Registered found = from.fetch(id);
      if (found.type().equals("JSON")) {
        return new Cached(null, null, 0, 0);
      } else if (!found.type().equals("AVRO")) {
        throw BadMessageException.malformed(id + " is " + Excerpt.of(found.type()) + ", not Avro");
      }
      Schema schema = AvroSchemas.parse(found.texts(), id.toString());
      // A field that was renamed keeps the name that the given schema has for it.
      return new Cached(
          given == null ? schema : Schema.applyAliases(schema, given),
          null,
          0,
          found.texts().stream().mapToInt(String::length).sum());
    } catch (BadMessageException e) {
      return new Cached(null, e, System.nanoTime(), 0);
    } catch (AvroRuntimeException e) {
      return new Cached(
          null, BadMessageException.malformed(id + " " + e.getMessage()), System.nanoTime(), 0);
    }
  }
}
