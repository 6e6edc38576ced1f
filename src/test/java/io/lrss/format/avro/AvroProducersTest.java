package io.lrss.format.avro;

import static io.lrss.format.avro.AvroRecords.file;
import static io.lrss.format.avro.AvroRecords.framed;
import static io.lrss.format.avro.AvroRecords.plain;
import static io.lrss.format.avro.AvroRecords.record;
import static io.lrss.format.avro.AvroRecords.schema;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.format.message.Decoded;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.network.Origin;
import io.lrss.network.Rejection;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The ways in which producers and registries name a record's schema, and write its numbers. */
class AvroProducersTest {
  private static final Schema RIGHT = schema("{'name':'t','type':'double'}");
  private static final Schema WRONG = schema("{'name':'price','type':'double'}");
  private static final String OUTER =
      "{\"type\":\"record\",\"name\":\"Outer\",\"fields\":[{\"name\":\"data\",\"type\":\"Row\"}]}";
  private static final List<?> REFERENCE =
      List.of(Map.of("name", "Row", "subject", "row", "version", 1));

  @AutoClose private final MockRegistry registry = new MockRegistry();
  private final Map<String, byte[]> headers = new HashMap<>();
  private final byte[] row = plain(record(RIGHT, 7.2));
  private Settings settings =
      Settings.DEFAULTS
          .with("format", "avro")
          .with("readings-topic", "site")
          .with("schema-registry", registry.url());

  AvroProducersTest() throws IOException {}

  private Decoded decode(byte[] message) {
    return new ReadingDecoder(settings.messages(), note -> {})
        .decode(
            new byte[] {'a'}, message, headers::get, 1_772_366_400_000L, new Origin("site", 0, 0));
  }

  private void assertReads(byte[] message) {
    Decoded decoded = decode(message);
    assertThat(decoded.rejection()).isNull();
    assertThat(decoded.readings().get(0).sensors()).singleElement().asString().endsWith("t");
    assertThat(decoded.readings().get(0).values()).containsExactly(7.2);
  }

  @Test
  void anIdThatTwoContextsHaveIsLookedUpUnderTheTopicsSubject() {
    registry.register(1, WRONG);
    registry.reply("schemas/ids/1?subject=site-value", Map.of("schema", RIGHT.toString()));
    assertReads(framed(1, row));
  }

  @Test
  void anIdThatIsRegisteredUnderAnotherSubjectIsStillFound() {
    registry.beStrict();
    registry.register(1, RIGHT);
    assertReads(framed(1, row));
  }

  @Test
  void aReferenceIsLookedUpInTheContextOfTheSchemaThatHasIt() {
    registry.reply("subjects/row/versions/1", Map.of("schema", WRONG.toString()));
    registry.reply("subjects/:.plant:row/versions/1", Map.of("schema", RIGHT.toString()));
    registry.reply(
        "schemas/ids/1",
        Map.of("subject", ":.plant:site-value", "schema", OUTER, "references", REFERENCE));
    assertReads(framed(1, row));
  }

  @Test
  void aReferenceThatWasSoftDeletedIsFollowed() {
    registry.reply("subjects/row/versions/1?deleted=true", Map.of("schema", RIGHT.toString()));
    registry.reply("schemas/ids/1", Map.of("schema", OUTER, "references", REFERENCE));
    assertReads(framed(1, row));
  }

  @Test
  void confluentsHeaderNamesTheSchemaByGuidOrById() {
    UUID guid = new UUID(7, -9);
    registry.reply("schemas/guids/" + guid, Map.of("schema", RIGHT.toString()));
    headers.put(
        "__value_schema_id", ByteBuffer.allocate(17).put((byte) 1).putLong(7).putLong(-9).array());
    assertReads(row);

    registry.register(5, RIGHT);
    headers.put("__value_schema_id", framed(5, new byte[0]));
    assertReads(row);

    headers.put("__value_schema_id", new byte[] {1, 2, 3});
    assertThat(decode(row).rejection().detail()).contains("__value_schema_id");
  }

  @Test
  void apicuriosOwnIdsAreNamedWithTheSettingsThatReplaceThem() {
    byte[] id = ByteBuffer.allocate(Long.BYTES).putLong(5).array();
    byte[] prefixed = ByteBuffer.allocate(9 + row.length).put((byte) 0).put(id).put(row).array();
    assertThat(decode(prefixed).rejection().detail())
        .contains("8 bytes", "apicurio.registry.as-confluent=true");

    headers.put("apicurio.value.globalId", id);
    assertThat(decode(row).rejection().detail())
        .contains("apicurio.value.globalId", "apicurio.registry.headers.enabled=false")
        .doesNotContain("--avro-schema");
  }

  @Test
  void aBigDecimalIsRead() throws IOException {
    Schema schema = schema("{'name':'t','type':{'type':'bytes','logicalType':'big-decimal'}}");
    ByteBuffer value =
        new Conversions.BigDecimalConversion()
            .toBytes(new BigDecimal("7.20"), schema, LogicalTypes.bigDecimal());
    registry.register(1, schema);
    assertReads(framed(1, plain(record(schema, value))));
  }

  /** The stand-in serves as a proxy, so that the host's name need not resolve. */
  @Test
  void aHostWithAnUnderscoreIsReachedWithItsLogin() {
    registry.register(1, RIGHT);
    settings =
        settings.with("schema-registry", registry.url().replace("127.0.0.1", "schema_registry"));
    ProxySelector usual = ProxySelector.getDefault();
    ProxySelector.setDefault(
        ProxySelector.of(new InetSocketAddress("127.0.0.1", URI.create(registry.url()).getPort())));
    try {
      assertReads(framed(1, row));
    } finally {
      ProxySelector.setDefault(usual);
    }
  }

  @Test
  void validAvroPastALimitIsRejectedForThatAlone() throws IOException {
    Schema own =
        schema(
            "{'name':'time','type':'long'},{'name':'values','type':{'type':'array','items':'null'}}");
    GenericRecord large = record(own, 1L, Collections.nCopies(AvroValues.MAX_VALUES, null));
    assertPastALimit(file(CodecFactory.nullCodec(), List.of(large)));

    registry.register(
        1, "{\"type\":\"array\",\"items\":".repeat(200) + "\"int\"" + "}".repeat(200));
    assertPastALimit(framed(1, new byte[1]));
  }

  private void assertPastALimit(byte[] message) {
    Rejection rejection = decode(message).rejection();
    assertThat(rejection.detail()).contains("past the limit").doesNotContain("--format");
    assertThat(rejection.reason()).isEqualTo(Rejection.Reason.LIMIT);
  }
}
