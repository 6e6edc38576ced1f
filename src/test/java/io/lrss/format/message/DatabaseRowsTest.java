package io.lrss.format.message;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.network.Reading;
import io.lrss.network.assembly.NetworkNames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The types of a database's columns, as Kafka Connect and Debezium write them. */
class DatabaseRowsTest {
  private final Feed feed = new Feed("json").with("time-zone", "Europe/Paris");

  private static String event(String row) {
    return "{'op':'c','source':{'ts_ms':1700000000000},'after':{'id':7,'station':'a'," + row + "}}";
  }

  /** Each type is a column's name, a colon and the name of its schema. */
  private static String typed(String row, String types) {
    String fields = types.replaceAll("(\\w+):([\\w.]+)", "{'field':'$1','name':'$2'}");
    return "{'schema':{'fields':[{'field':'after','fields':["
        + fields
        + "]}]},'payload':"
        + event(row)
        + "}";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2026-02-28T23:00:00Z | 'date':20513 | date:io.debezium.time.Date
          2026-02-28T23:00:00Z | 'day':20513 | day:org.apache.kafka.connect.data.Date
          2026-03-01T10:00:00Z | 'ts':1772362800000000 | ts:io.debezium.time.MicroTimestamp
          2026-03-01T10:00:00Z | 'logged':1772362800000 | logged:io.debezium.time.Timestamp
          2026-03-01T10:00:00Z | 'ts':1772359200000,'made':19000 | ts:org.apache.kafka.connect.data.Timestamp,made:org.apache.kafka.connect.data.Date
          2026-03-01T10:00:00Z | 'date':20513,'time':39600000000 | date:io.debezium.time.Date,time:io.debezium.time.MicroTime
          2023-11-14T22:13:20Z | 'installed':19000 | installed:io.debezium.time.Date
          """)
  void aTimeIsReadByItsType(String time, String row, String types) {
    assertThat(feed.values(typed(row + ",'t':1.5", types)))
        .containsExactly("default " + time + " a/t=1.5");
  }

  @Test
  void anIdThatAnEarlierReleaseTookForADeviceGoesOnNamingIt() {
    Reading row = feed.decode("{'id':7,'ts':1772359200,'t':1.5,'__op':'c'}").readings().get(0);
    assertThat(new NetworkNames().resolve(row).sensors()).containsExactly("t");
    assertThat(new NetworkNames().resolve(row, "7/t"::equals, note -> {}).sensors())
        .containsExactly("7/t");
  }

  @Test
  void withoutASchemaWhatIsPlainIsStillRead() {
    assertThat(feed.values(event("'date':20513,'t':{'scale':2,'value':'B9o='}")))
        .containsExactly("default 2026-02-28T23:00:00Z a/t=20.1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"B9o=", "AYag", "Cg=="})
  void aDecimalWithoutItsScaleNamesTheConnectorsSetting(String decimal) {
    assertThat(feed.named(event("'mode':'Auto','temp':'" + decimal + "','battery':90")))
        .containsExactly("a/battery=90.0");
    assertThat(feed.notes).singleElement().asString().contains("\"temp\"", "decimal.handling.mode");
    assertThat(feed.rejection(event("'temp':'" + decimal + "'"))).contains("decimal.handling.mode");
  }
}
