package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.assembly.NetworkNames;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Valid JSON of random shape, made of the names that mean something to the reader. */
class JsonPropertiesTest {
  private static final int RUNS = Integer.getInteger("lrss.fuzz", 4000);
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final List<String> NAMES =
      List.of(
          ("time,ts,t,date,seconds,nanos,$date,$numberLong,network,device,sensor,id,name,metric,unit,value,values,v,"
                  + "data,rows,x,x,x_qc,quality,q,rssi,meta,tags,schema,payload,fields,op,after,source,ts_ms,"
                  + "end_device_ids,uplink_message,decoded_payload,deviceInfo,devEui,object,entity_id,state,a.b,")
              .split(",", -1));
  private static final List<String> TEXTS =
      List.of(
          "",
          " ",
          "a",
          "7.2",
          "NaN",
          "2026-03-01T10:00:00Z",
          "10:00",
          "{",
          "{\"x\":1}",
          "\n",
          "é".repeat(250));
  private static final double[] NUMBERS = {0, -1, 7.2, 1772359200, 1e19, 1e308, Double.NaN};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "format=json",
        "format=thingsboard",
        "good-flags=0",
        "fields=x,rssi",
        "value-path=data[].x,x",
        "sensor-path=rows[].id",
        "time-path=ts",
        "network-path=data[0]",
        "sensor-tag=@topic:2"
      })
  void anyTreeGivesWellNamedReadingsOrARejection(String setting) {
    ReadingDecoder decoder =
        new Feed("json").with(setting.split("=")[0], setting.split("=")[1]).decoder();
    NetworkNames quantities = new NetworkNames();
    Random random = new Random(setting.hashCode());
    int accepted = 0;
    for (int run = 0; run < RUNS; run++) {
      ObjectNode tree = object(random, 0);
      if (random.nextBoolean()) {
        tree.put("ts", 1772359200).putArray("data").add("n").add(object(random, 1));
        tree.putArray("rows").addObject().put("id", "a");
      }
      String message = tree.toString();
      Decoded decoded =
          decoder.decode(
              null,
              message.getBytes(UTF_8),
              name -> name.equals(RecordMetadata.MQTT_TOPIC) ? "a/b".getBytes(UTF_8) : null,
              1_772_359_200_000L,
              Feed.ORIGIN);
      assertThat(decoded.readings().isEmpty()).as(message).isEqualTo(decoded.rejection() != null);
      for (Reading sent : decoded.readings()) {
        Reading reading = quantities.resolve(sent);
        assertThat(reading.sensors())
            .as(message)
            .hasSize(reading.values().length)
            .doesNotHaveDuplicates()
            .allMatch(
                name ->
                    !name.isBlank() && name.length() <= Limits.NAME_LENGTH && !name.contains("\n"));
      }
      accepted += decoded.rejection() == null ? 1 : 0;
    }
    assertThat(accepted).isBetween(RUNS / 50, RUNS - RUNS / 50);
  }

  private static ObjectNode object(Random random, int depth) {
    ObjectNode object = NODES.objectNode();
    for (int members = random.nextInt(7); members > 0; members--) {
      object.set(NAMES.get(random.nextInt(NAMES.size())), node(random, depth + 1));
    }
    return object;
  }

  private static JsonNode node(Random random, int depth) {
    return switch (random.nextInt(depth < 4 ? 8 : 5)) {
      case 0 -> random.nextBoolean() ? NODES.nullNode() : NODES.booleanNode(true);
      case 1 -> NODES.numberNode(random.nextInt(3));
      case 2 -> NODES.numberNode(NUMBERS[random.nextInt(NUMBERS.length)]);
      case 3, 4 -> NODES.textNode(TEXTS.get(random.nextInt(TEXTS.size())));
      case 5 -> array(random, depth);
      default -> object(random, depth);
    };
  }

  private static ArrayNode array(Random random, int depth) {
    ArrayNode array = NODES.arrayNode();
    for (int elements = random.nextInt(4); elements > 0; elements--) {
      array.add(node(random, depth + 1));
    }
    return array;
  }
}
