package io.lrss.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.avro.Schema;

/** A message that is a whole Avro file, with its own schema, as some Python producers send. */
final class AvroContainer {
  static final int MAX_UNPACKED_BYTES = 4 << 20;

  private static final byte[] MAGIC = {'O', 'b', 'j', 1};
  private static final int SYNC_BYTES = 16;
  private static final Schema HEADER = Schema.createMap(Schema.create(Schema.Type.BYTES));

  private AvroContainer() {}

  static boolean isOne(byte[] message) {
    return message.length > MAGIC.length
        && Arrays.equals(message, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  static List<JsonNode> read(byte[] message) throws IOException {
    AvroValues in = new AvroValues(message, MAGIC.length);
    JsonNode header = in.read(HEADER);
    String codec = text(header, "avro.codec", "null");
    byte[] sync = in.readFixed(SYNC_BYTES);
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    long count = 0;
    while (!in.atEnd()) {
      count += in.readLong();
      data.write(unpack(in.readFixed(in.readLong()), codec, MAX_UNPACKED_BYTES + 1 - data.size()));
      if (data.size() > MAX_UNPACKED_BYTES) {
        throw BadMessageException.pastLimit("the message", "unpacked bytes", MAX_UNPACKED_BYTES);
      } else if (!Arrays.equals(in.readFixed(SYNC_BYTES), sync)) {
        throw new IOException("a block does not end with the file's marker");
      }
    }
    Schema schema =
        AvroSchemas.parse(List.of(text(header, "avro.schema", "")), "the message's header");
    AvroValues blocks = new AvroValues(data.toByteArray(), 0);
    List<JsonNode> records = new ArrayList<>();
    while (records.size() < count) {
      records.add(blocks.read(schema));
    }
    return records;
  }

  private static String text(JsonNode header, String key, String fallback) throws IOException {
    return header.has(key) ? new String(header.get(key).binaryValue(), UTF_8) : fallback;
  }

  private static byte[] unpack(byte[] block, String codec, int maxBytes) throws IOException {
    if (codec.equals("null")) {
      return block;
    } else if (!codec.equals("deflate")) {
      throw BadMessageException.malformed(
          "the Avro codec "
              + Excerpt.of(codec)
              + " is not read; use deflate, or Kafka's own compression");
    }
    Inflater inflater = new Inflater(true);
    try {
      return new InflaterInputStream(new ByteArrayInputStream(block), inflater)
          .readNBytes(maxBytes);
    } finally {
      inflater.end();
    }
  }
}
