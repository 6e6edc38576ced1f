package io.lrss.format.message;

import io.lrss.format.avro.AvroDecoder;

/** Avro records, which are read as JSON of the same shape would be. */
final class AvroParser implements MessageParser {
  private final AvroDecoder decoder;
  private final ReadingParser json;

  AvroParser(MessageSettings settings) {
    decoder =
        new AvroDecoder(
            settings.schemaRegistry(), settings.topic(), settings.avroSchema(), Json::objects);
    json = new ReadingParser(settings);
  }

  @Override
  public void parse(byte[] value, RecordMetadata metadata, ReadingCollector readings) {
    decoder
        .decode(value, metadata::headerBytes)
        .forEach(record -> json.parseRecord(record, metadata, readings));
  }
}
