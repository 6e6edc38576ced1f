package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.format.Mutations;
import io.lrss.network.Reading;
import io.lrss.network.assembly.NetworkNames;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageFuzzTest {
  private static final int RUNS = Integer.getInteger("lrss.fuzz", 4000);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          json | {"network":"n","time":"2026-03-01T10:00:00.5+01:00","values":{"a":7.2,"b":null,"c":"3"}}
          json | [{"time":1772359200.5,"sensor":"a","value":7},{"time":"1772359200","values":[1,2]}]
          json | {"end_device_ids":{"device_id":"a"},"received_at":"2026-03-01T10:00:00Z","uplink_message":{"decoded_payload":{"t":1}}}
          json | {"schema":{"fields":[{"field":"t","name":"org.apache.kafka.connect.data.Decimal","parameters":{"scale":"2"}}]},"payload":{"t":"B9E="}}
          json | {"op":"c","source":{"ts_ms":1772359200000},"after":{"id":1,"probe":"a","t":"7.2","t_qc":0}}
          json | {"ts":{"seconds":1772359200,"nanos":5},"rows":[{"id":"a","v":1,"unit":"C"},{"name":"b","data":[[1772359200,2]]}]}
          influx | air\\ x,id=a\\,b,z=1 t=7.2,n=3i,s="x \\" y",on=T 1772359200000000000
          telegraf | {"metrics":[{"fields":{"t":1},"name":"a","tags":{"h":"b"},"timestamp":1772359200}]}
          senml | [{"bn":"a:","bt":1.7723592e9,"bv":1,"bver":10,"n":"t","v":1},{"n":"u","t":-5,"s":2}]
          thingsboard | {"A":[{"ts":1772359200000,"values":{"t":1,"h":"5"}}],"B":[{"t":2}]}
          """)
  void damagedMessagesGiveReadingsOrARejection(String format, String good) throws IOException {
    ReadingDecoder decoder = new Feed(format).decoder();
    ReadingDecoder own = new Feed("json").decoder();
    MessageWriter writer = new MessageWriter();
    ObjectMapper mapper = new ObjectMapper();
    Random random = new Random(good.hashCode());
    int accepted = 0;
    for (int run = 0; run < RUNS; run++) {
      byte[] value = Mutations.of(good, random);
      Decoded decoded = decoder.decode(null, value, name -> null, 1_772_359_200_000L, Feed.ORIGIN);
      String shown = new String(value, UTF_8);
      assertThat(decoded.readings().isEmpty()).as(shown).isEqualTo(decoded.rejection() != null);
      if (decoded.rejection() != null) {
        assertThat(mapper.readTree(writer.rejection(decoded.rejection())).path("detail").asText())
            .isNotBlank();
        continue;
      }
      accepted++;
      // Whatever is accepted can be written, and reads back the same.
      Reading reading = new NetworkNames().resolve(decoded.readings().get(0));
      Reading back =
          own.decode(null, writer.reading(reading).get(0), Feed.ORIGIN).readings().get(0);
      assertThat(back.time()).as(shown).isEqualTo(reading.time());
      assertThat(back.sensors()).as(shown).isEqualTo(reading.sensors());
      assertThat(back.values()).as(shown).isEqualTo(reading.values());
    }
    assertThat(accepted).isBetween(RUNS / 200, RUNS / 2);
  }
}
