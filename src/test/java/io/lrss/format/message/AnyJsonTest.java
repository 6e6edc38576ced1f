package io.lrss.format.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.format.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON that is not in the shape of lrss itself. */
class AnyJsonTest {
  private static final String AT = " 2026-03-01T10:00:00Z ";
  private static final String ARRIVAL = " 2026-03-01T12:00:00Z ";

  private final Feed feed = new Feed("json");

  /** ISO, SEC and MS stand for the same time. */
  private static String timed(String message) {
    return message
        .replace("ISO", "'2026-03-01T10:00:00Z'")
        .replace("SEC", "1772359200")
        .replace("MS", "1772359200000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          farm | a/t=7.2 a/soil/vwc=31.0 | {'end_device_ids':{'device_id':'a','application_ids':{'application_id':'farm'}},'received_at':ISO,'uplink_message':{'f_cnt':9,'decoded_payload':{'t':7.2,'rssi':-80,'soil':{'vwc':31}},'rx_metadata':[{'rssi':-90}]}}
          default | a/t=7.2 | {'result':{'end_device_ids':{'device_id':'a'},'received_at':ISO,'uplink_message':{'decoded_payload':{'t':7.2,'id':4}}}}
          farm | a/t=7.2 | {'time':ISO,'deviceInfo':{'applicationName':'farm','deviceName':'a'},'dr':5,'fCnt':1,'object':{'t':7.2}}
          farm | a/t=7.2 | {'applicationName':'farm','deviceName':'a','devEUI':'01','rxInfo':[{'time':ISO,'rssi':-3}],'objectJSON':'{\\'t\\':7.2}'}
          default | sensor.a=7.2 | {'entity_id':'sensor.a','state':'7.2','attributes':{'battery':80},'last_changed':'2026-03-01T09:00:00Z','last_updated':ISO}
          default | sensor.a=NaN | {'entity_id':'sensor.a','state':'unavailable','attributes':{'unit_of_measurement':'C'},'last_updated':ISO}
          n | a=7.2 | {'schema':{'type':'struct'},'payload':{'network':'n','time':MS,'sensor':'a','value':7.2}}
          default | a/t=20.01 | {'schema':{'fields':[{'field':'t','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':{'ts':MS,'probe':'a','t':'B9E='}}
          default | a=7.2 | {'before':null,'after':{'id':81,'time':MS000,'sensor':'a','value':7.2},'op':'c','ts_ms':5}
          default | 4/t=7.2 | {'schema':{},'payload':{'after':{'id':81,'station_id':4,'t':7.2},'source':{'ts_ms':MS},'op':'u'}}
          default | a=7.2 | {'timestamp':MS,'sensor_id':'a','value':'7.2'}
          default | a/t=7.2 a/rh=55.0 | {'time':ISO,'device':'a','t':7.2,'rh':55,'seq':4,'wifi_rssi':-60,'lat':48.1,'zip':'01234','on':true}
          default | a=1.0 b=2.0 | {'time':ISO,'values':[{'id':'a','v':1},{'id':'b','v':2}]}
          default | a=1.0 b=2.0 | {'timestamp':MS,'values':[{'id':'a','v':1,'q':true,'t':MS},{'id':'b','v':2,'q':true,'t':MS}]}
          default | a/t=7.2 | {'meta':{'deviceId':'a','ts':SEC},'data':{'t':7.2}}
          default | a/t=7.2 a/rh=55.0 | {'device':{'id':'a'},'ts':SEC,'readings':[{'type':'t','value':7.2,'unit':'C'},{'type':'rh','value':55}]}
          default | a/t=1.0 b/t=2.0 | {'ts':SEC,'sensors':{'a':{'t':1},'b':{'t':2}}}
          default | a/t=7.2 | {'station':'a','date':'2026-03-01','time':'10:00:00','t':7.2}
          default | a/t=7.2 | {'_id':{'$oid':'65f'},'station':'a','time':{'$date':MS},'t':7.2}
          default | a=7.2 | {'time':ISO,'sensor':{'id':'a'},'value':7.2}
          default | ENERGY/Total=7.2 | {'Time':ISO,'ENERGY':{'TotalStartTime':'2025-01-01T00:00:00','Total':7.2}}
          default | a/count=7.0 | {'ts':SEC,'node':'a','count':7,'msg_no':3,'frameNumber':4,'fCntDown':1,'signal_dbm':-70,'messageCount':2}
          default | a=7.2 | {'sensor':'a','points':[[SEC,7.2]]}
          default | a/t=7.2 | {'specversion':'1.0','id':'e-81','time':ISO,'data':{'device':'a','t':7.2}}
          """)
  void commonShapesNeedNoSetting(String network, String values, String message) {
    assertThat(feed.values(timed(message))).allMatch(value -> value.startsWith(network + AT));
    assertThat(feed.named(timed(message))).containsExactly(values.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          home/hall=7.2 | 7.2
          home/hall=-3.0 | ` '-3' `
          home/hall/temperature=7.2 | {'temperature':7.2,'linkquality':120,'update':{'state':'idle'}}
          home/hall/BME280/Temperature=7.2 | {'BME280':{'Temperature':7.2},'TempUnit':'C'}
          home/hall/0/tC=7.2 | {'id':0,'tC':7.2}
          home/hall/t=7.2 | {'t':7.2,'boot_time':1772000000,'installed':'2025-01-01T00:00:00Z'}
          home/hall=7.2 | {'value':7.2,'unit':'C'}
          home/hall/t=7.2 | {'values':{'t':7.2}}
          a/t=7.2 | {'id':'a','t':7.2}
          """)
  void aMessageWithoutNameOrTimeTakesItsTopicAndArrival(String value, String message) {
    assertThat(feed.topic("home/hall").values(message))
        .containsExactly("default" + ARRIVAL + value);
  }

  @Test
  void aTopicGoesOnNamingItsDeviceUntilASecondSourceSharesIt() {
    String message = "{'src':'%s','dst':'hall/events','params':{'switch:0':{'id':0,'w':5}}}";
    feed.topic("hall/rpc");
    assertThat(feed.named(message.formatted("a"))).containsExactly("hall/rpc/0/switch:0/w=5.0");
    assertThat(feed.named(message.formatted("b"))).containsExactly("b/hall/rpc/0/switch:0/w=5.0");
  }

  @Test
  void aBirthNamesTheAliasesOfItsOwnNode() {
    feed.topic("spBv1.0/g/NBIRTH/a").named("{'metrics':[{'name':'flow','alias':1,'value':1}]}");
    String data = "{'metrics':[{'alias':1,'value':2}]}";
    assertThat(feed.topic("spBv1.0/g/NDATA/a").named(data))
        .containsExactly("spBv1.0/g/NDATA/a/flow=2.0");
    assertThat(feed.topic("spBv1.0/g/NDATA/b").named(data))
        .containsExactly("spBv1.0/g/NDATA/b/alias1=2.0");
  }

  @Test
  void theLevelsOfATopicCanNameNetworkAndSensor() {
    feed.topic("plant/north/p7/temp")
        .with("network-path", "@topic:2")
        .with("sensor-tag", "@topic:3");
    assertThat(feed.values("7.2")).containsExactly("north" + ARRIVAL + "p7=7.2");
    assertThat(feed.with("sensor-tag", "@topic:9").rejection("7.2"))
        .contains("@topic:9", "--sensor-tag");
  }

  @Test
  void pathsGoThroughArraysAndTakeWhatLiesAroundThem() {
    feed.with("time-path", "head.taken")
        .with("network-path", "head.plant")
        .with("sensor-path", "data.rows[].probe")
        .with("value-path", "data.rows[].x");
    assertThat(
            feed.values(
                timed(
                    "{'time':5,'head':{'taken':SEC,'plant':'n'},'data':{'rows':[{'probe':'a','x':'1.5','y':9},{'probe':7,'x':{'t':2,'rh':3}},{'probe':'c','x':null}]}}")))
        .containsExactly(
            "n" + AT + "a=1.5", "n" + AT + "7/t=2.0", "n" + AT + "7/rh=3.0", "n" + AT + "c=NaN");
  }

  @Test
  void pathsFollowNestedAndParallelArrays() {
    Feed nested =
        new Feed("json")
            .with("sensor-path", "d[].who")
            .with("time-path", "d[].s[].when")
            .with("value-path", "d[].s[].x");
    assertThat(
            nested.values(
                timed(
                    "{'d':[{'who':'a','s':[{'when':SEC,'x':1},{'when':1772366400,'x':2}]},{'who':'b','s':[{'when':SEC,'x':3}]}]}")))
        .containsExactly(
            "default" + AT + "a=1.0", "default" + AT + "b=3.0", "default" + ARRIVAL + "a=2.0");
    feed.with("sensor-path", "names[]").with("value-path", "x[]");
    assertThat(feed.named("{'names':['a','b'],'x':[1,2]}")).containsExactly("a=1.0", "b=2.0");
  }

  @Test
  void aPathThatFindsNothingIsNamed() {
    assertThat(feed.with("value-path", "data.x").rejection("{'data':{'y':1}}"))
        .contains("data.x", "--value-path");
    assertThat(feed.with("time-path", "head.t").rejection("{'data':{'x':1}}"))
        .contains("head.t", "--time-path");
    assertThatThrownBy(() -> feed.with("time-path", "a[.b"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("must be a path");
    assertThatThrownBy(() -> new Feed("influx").with("value-path", "x").decoder())
        .hasMessageContaining("--sensor-tag");
  }

  @Test
  void aCounterOrASignalStrengthIsReadOnlyWhenAskedFor() {
    String message = "{'device':'a','t':1,'rssi':-80,'fCnt':3}";
    assertThat(feed.named(message)).containsExactly("a/t=1.0");
    assertThat(feed.notes).singleElement().asString().contains("\"rssi\" is no sensor");
    assertThat(feed.rejection("{'device':'a','rssi':-80}"))
        .contains("\"rssi\" is left out unless --fields");
    assertThat(feed.with("fields", "t,rssi").named(message))
        .containsExactly("a/t=1.0", "a/rssi=-80.0");
    assertThat(new Feed("json").with("value-path", "rssi").named(message))
        .containsExactly("a=-80.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'end_device_ids':{'device_id':'a'},'uplink_message':{'frm_payload':'AA=='}} | invalid | payload formatter
          {'end_device_ids':{'device_id':'a'},'join_accept':{'session_key_id':'1'}}    | empty   | no uplink
          {'entity_id':'light.a','state':'unavailable','attributes':{'brightness':3}}  | empty   | not a number
          {'before':{'sensor':'a','value':1},'after':null,'op':'d'}                    | empty   | removes
          {'device':'a','timestamp':'yesterday','t':1}                                 | invalid | yesterday
          {'rows':[{'id':'a','v':1},{'id':'a','v':2}]}                                 | invalid | --sensor-path
          """)
  void aMessageWithoutAReadingSaysWhy(String message, String reason, String cause) {
    assertThat(feed.rejection(message)).startsWith(reason).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a=0.0 | a=NaN | {'time':1,'sensor':'a','value':0,'quality':'bad'}
          a=5.0 | a=5.0 | {'time':1,'sensor':'a','value':5,'quality':'Good'}
          a/t=0.0 a/rh=5.0 | a/t=NaN a/rh=5.0 | {'device':'a','t':0,'t_qc':4,'rh':5,'rh_qc':1}
          a=0.0 b=5.0 | a=NaN b=5.0 | {'values':[{'id':'a','v':0,'q':0},{'id':'b','v':5,'q':1}]}
          """)
  void aFlagIsNoSensorAndCountsOnceTheGoodOnesAreNamed(String unset, String set, String message) {
    assertThat(feed.named(message)).containsExactly(unset.split(" "));
    assertThat(feed.notes).singleElement().asString().contains("--good-flags");
    assertThat(feed.with("good-flags", "good,1").named(message)).containsExactly(set.split(" "));
  }

  @Test
  void theOwnShapeKeepsItsNamesAndSaysWhatElseCouldNameADevice() {
    assertThat(feed.named("{'time':1,'device':'d','values':{'rssi':1}}"))
        .containsExactly("rssi=1.0");
    assertThat(feed.named("{'time':1,'device':'d','sensor':'t','value':1}"))
        .containsExactly("t=1.0");
    assertThat(feed.notes)
        .satisfiesExactly(
            note -> assertThat(note).endsWith("--sensor-path device"),
            note -> assertThat(note).endsWith("--sensor-path device,sensor"));
  }

  @Test
  void inTheOwnShapeDevicesWithTheSameFieldsStayApart() {
    assertThat(feed.named("{'time':1,'device':'a','values':{'t':1}}")).containsExactly("t=1.0");
    assertThat(feed.named("{'time':1,'device':'b','values':{'t':2,'x':3}}"))
        .containsExactly("t/b=2.0", "x=3.0");
  }

  @Test
  void theQuantitiesOfOneSensorStayApart() {
    assertThat(feed.named("{'time':1,'sensor':'a','metric':'t','value':1}"))
        .containsExactly("a=1.0");
    assertThat(feed.named("{'time':1,'sensor':'a','metric':'rh','value':2}"))
        .containsExactly("a/rh=2.0");
    assertThat(
            feed.named(
                "[{'meter':'m','value':1,'unit':'m3'},{'meter':'m','value':2,'unit':'kWh'}]"))
        .containsExactly("m=1.0", "m/kWh=2.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"19,82", "50 %", "21.5°C", "3.3V", "412 ppm", "-0,5 m/s"})
  void anAmountThatIsWrittenForAPersonIsNotDroppedInSilence(String amount) {
    Feed feed = new Feed("json");
    assertThat(feed.named("{'device':'a','level':'%s','co2':400}".formatted(amount)))
        .containsExactly("a/co2=400.0");
    assertThat(feed.notes).singleElement().asString().contains("\"level\" is not read", amount);
  }

  @ParameterizedTest
  @ValueSource(strings = {"4G", "1.2.3", "12 Quay Street", "3f2a", "10.0.0.1"})
  void otherTextWithDigitsDrawsNoNote(String text) {
    Feed feed = new Feed("json");
    feed.named("{'device':'a','about':'%s','co2':400}".formatted(text));
    assertThat(feed.notes).isEmpty();
  }

  @Test
  void aTimeThatMayCountFromTheDevicesStartIsNotedWithItsCure() {
    String message = "{'device':'a','ts':605000,'temp':20}";
    Feed feed = new Feed("json");
    feed.named(message);
    assertThat(feed.notes).singleElement().asString().contains("605000", "--time-path @arrival");
    assertThat(new Feed("json").with("time-path", "@arrival").values(message))
        .containsExactly("default 2026-03-01T12:00:00Z a/temp=20.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"20260313080500", "'20260313080500'"})
  void aDateAndTimeInFourteenDigitsIsReadAsInATable(String time) {
    assertThat(new Feed("json").values("{'device':'a','time':" + time + ",'temp':20}"))
        .containsExactly("default 2026-03-13T08:05:00Z a/temp=20.0");
  }

  @Test
  void readingsUnderANameForMetadataAreRejectedWithTheWayToThem() {
    String message = "{'tags':{'F4':{'temp':20}}}";
    assertThat(new Feed("json").rejection(message)).contains("\"tags\"", "--value-path");
    assertThat(new Feed("json").with("value-path", "tags").named(message))
        .containsExactly("F4/temp=20.0");
  }
}
