package io.lrss.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feeds whose sensors are easy to misname, as {@code lrss inspect} shows them. */
class FeedIdentityTest {
  private static final long START = 1_772_359_200;
  private static final Pattern FLAG = Pattern.compile("(--[a-z-]+) '?([^ ']+)'?");

  @TempDir Path folder;

  /**
   * Each message is a minute after the last. TIME stands for its time, SERIAL and UUID for new ids,
   * TURN for 0, 1 and 2 in turn, and VALUE for a value that is typical of that turn.
   */
  private Path feed(int count, IntFunction<String> message) throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      lines.add(
          message
              .apply(i)
              .replace('\'', '"')
              .replace("TIME", Long.toString(START + 60L * i))
              .replace("SERIAL", Integer.toString(100 + i))
              .replace("UUID", new UUID(random.nextLong(), random.nextLong()).toString())
              .replace("TURN", Integer.toString(i % 3))
              .replace("VALUE", Double.toString(20 + 3 * (i % 3) + random.nextInt(10) / 10.0)));
    }
    return Files.write(folder.resolve("feed.jsonl"), lines);
  }

  private static Cli inspect(Path file, String flags) {
    List<Object> arguments = new ArrayList<>(List.of("inspect", file));
    FLAG.matcher(flags).results().forEach(m -> arguments.addAll(List.of(m.group(1), m.group(2))));
    arguments.addAll(flags.endsWith("--csv") ? List.of("--csv") : List.of());
    Cli result = Cli.run(arguments.toArray());
    assertThat(result.exit()).as(result.err()).isZero();
    return result;
  }

  private static String table(Path file, String flags) {
    return inspect(file, flags + " --csv").out();
  }

  private static String sensors(Path file, String flags) {
    return table(file, flags).lines().findFirst().orElseThrow().substring("time,".length());
  }

  private static String fact(Cli result, String topic) {
    return result.out().lines().filter(line -> line.startsWith(topic + " ")).findFirst().orElse("");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          p0/switch:0/w,p1/switch:0/w,p2/switch:0/w | {'src':'pTURN','dst':'hub','params':{'ts':TIME,'switch:0':{'id':0,'w':VALUE}}}
          p0/em:1/w,p1/em:1/w,p2/em:1/w | {'src':'pTURN','params':{'ts':TIME,'em:1':{'id':1,'w':VALUE}}}
          p0/sys/t,p1/sys/t,p2/sys/t    | {'src':'pTURN','dst':'hub','params':{'ts':TIME,'sys':{'t':VALUE}}}
          0/t,1/t,2/t                   | {'src':'modbus','id':TURN,'ts':TIME,'t':VALUE}
          t                             | {'id':SERIAL,'ts':TIME,'t':VALUE,'__op':'c'}
          0/t,1/t,2/t                   | {'id':TURN,'ts':TIME,'t':VALUE,'__op':'u'}
          t                             | {'op':'c','after':{'id':'UUID','ts':TIME,'t':VALUE}}
          e1/Probe/t,e2/Probe/t,Probe/t | {'time':TIME,'deviceInfo':{'deviceName':'Probe','devEui':'eTURN'},'object':{'t':VALUE}}
          a/t                           | {'device':'a','ts':TIME,'t':VALUE,'result':'ok'}
          a/t                           | {'end_device_ids':{'device_id':'a'},'received_at':1,'uplink_message':{'decoded_payload':{'readings':[{'time':TIME,'t':VALUE}]}}}
          a/t                           | {'end_device_ids':{'device_id':'a'},'received_at':TIME,'uplink_message':{'decoded_payload':{'t':VALUE}}}
          """)
  void oneMessageIsEnoughToNameThem(String expected, String message) throws IOException {
    Path file = feed(30, i -> message);
    Cli shown = inspect(file, "");

    assertThat(sensors(file, "").split(",")).containsExactlyInAnyOrder(expected.split(","));
    assertThat(fact(shown, "try")).isEmpty();
    assertThat(fact(shown, "paths")).isNotEmpty();
    assertThat(table(file, fact(shown, "paths"))).isEqualTo(table(file, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          5  | not repeated | t                 | {'id':SERIAL,'ts':TIME,'t':VALUE}
          40 | not repeated | m0/t,m1/t,m2/t    | {'id':'UUID','mac':'mTURN','ts':TIME,'t':VALUE}
          40 | not repeated | d0/t,d1/t,d2/t    | {'device':'dTURN','rows':[{'id':SERIAL,'ts':TIME,'t':VALUE}]}
          40 | not repeated | t                 | {'rows':[{'id':SERIAL0,'ts':TIME,'t':VALUE},{'id':SERIAL1,'ts':TIME.5,'t':1}]}
          40 | not repeated | 0/t,1/t,2/t       | {'id':SERIAL,'unit_id':TURN,'ts':TIME,'t':VALUE}
          12 | 3 devices    | w0/t,w1/t,w2/t    | {'who':'wTURN','ts':TIME,'t':VALUE}
          30 | 3 devices    | 0/t,1/t,2/t       | {'box':TURN,'ts':TIME,'t':VALUE}
          30 | 3 devices    | r0/x/t,r1/x/t,r2/x/t | {'device':'x','tags':{'rack':'rTURN'},'ts':TIME,'t':VALUE}
          30 | 3 devices    | w0/t,w1/t,w2/t    | {'time':TIME,'who':'wTURN','values':{'t':VALUE}}
          """)
  void aNoteNamesTheFlagThatCuresIt(int count, String note, String cured, String message)
      throws IOException {
    Path file = feed(count, i -> message);
    Cli shown = inspect(file, "");
    String cure = fact(shown, "try").substring("try".length()).strip();

    assertThat(shown.err()).contains(note, cure);
    assertThat(sensors(file, cure)).isEqualTo(cured);
    assertThat(fact(inspect(file, cure), "try")).isEmpty();
  }

  @Test
  void aTagThatNeverRepeatsIsNoted() throws IOException {
    Path file = feed(40, i -> "air,room=rTURN,request=SERIAL t=VALUE TIME000000000");
    assertThat(fact(inspect(file, "--format influx"), "try")).endsWith("--sensor-tag room");
  }

  @Test
  void whatOnlyVariesNamesNoDevice() throws IOException {
    Random random = new Random(2);
    Path file =
        feed(
            3000,
            i ->
                "{'device':'a','ts':TIME,'t':%s,'whole':%d,'lap':%d,'mode':'%s','via':'g%d'}"
                    .formatted(
                        20 + Math.sin(i / 30.0) + random.nextDouble(),
                        20 + random.nextInt(3),
                        i % 16,
                        i / 100 % 2 == 0 ? "heat" : "idle",
                        random.nextInt(3)));
    assertThat(inspect(file, "").err()).isEmpty();
    assertThat(
            inspect(feed(900, i -> "{'id':" + i % 300 + ",'ts':" + (START + i) + ",'t':VALUE}"), "")
                .err())
        .isEmpty();
  }

  @Test
  void theFirstRoundOfALargeNetworkDrawsNoNote() throws IOException {
    Path file =
        feed(
            2400, i -> "{'sensor':%d,'time':%d,'value':VALUE}".formatted(i % 1200, START + i / 10));
    assertThat(inspect(file, "--csv").err()).isEmpty();
  }

  @Test
  void probesKeepTheirNamesWhenTheyMoveUpASlot() throws IOException {
    List<String> messages =
        List.of(
            "{'Time':TIME,'DS-1':{'Id':'A','T':1},'DS-2':{'Id':'B','T':2},'DS-3':{'Id':'C','T':3}}",
            "{'Time':TIME,'DS-1':{'Id':'B','T':2},'DS-2':{'Id':'C','T':3}}",
            "{'Time':TIME,'DS':{'Id':'C','T':3}}");
    assertThat(table(feed(3, messages::get), "").replaceAll("2026.*?Z", ""))
        .isEqualTo("time,A/DS-1/T,B/DS-2/T,C/DS-3/T\n,1,2,3\n,,2,3\n,,,3\n");
  }

  @Test
  void theChannelsOfOneDeviceAreNoProbesThatMove() throws IOException {
    assertThat(
            sensors(
                feed(4, i -> "{'ts':TIME,'ch_1':{'id':'A','T':1},'ch_2':{'id':'A','T':2}}"), ""))
        .isEqualTo("A/ch_1/T,A/ch_2/T");
    assertThat(sensors(feed(2, i -> "{'ts':TIME,'ch_TURN':{'id':'A','T':1}}"), ""))
        .isEqualTo("A/ch_0/T,A/ch_1/T");
  }

  @Test
  void elementsThatAreNamedByPositionDrawANote() throws IOException {
    Path file =
        feed(3, i -> "{'device':'a','ts':TIME,'data':[{'rom':'x','t':1},{'rom':'y','t':2}]}");
    String note = inspect(file, "").err();
    assertThat(note).contains("by position");
    assertThat(sensors(file, note.strip())).isEqualTo("a/x/t,a/y/t");
  }

  @Test
  void anAliasStandsForTheNameThatItWasLastGiven() throws IOException {
    List<String> metrics =
        List.of(
            "{'name':'a','alias':1,'type':'Float','value':1},{'name':'b','alias':2,'type':'Float','value':2}",
            "{'alias':2,'type':'Float','value':3},{'alias':1,'type':'Float','value':4}",
            "{'name':'b','alias':1,'datatype':9,'value':5}",
            "{'alias':'1','datatype':9,'value':6},{'alias':7,'value':7}");
    Path file = feed(4, i -> "{'timestamp':TIME,'seq':SERIAL,'metrics':[" + metrics.get(i) + "]}");

    assertThat(table(file, "").replaceAll("2026.*?Z", ""))
        .isEqualTo("time,a,alias7,b\n,1,,2\n,4,,3\n,,,5\n,,7,6\n");
    assertThat(sensors(file, "--sensor-path metrics[].alias")).isEqualTo("1,2,7");
    assertThat(table(file, fact(inspect(file, ""), "paths"))).isEqualTo(table(file, ""));
  }

  @Test
  void blanksAndAccentsMergeAndCapitalsDrawANote() throws IOException {
    List<String> names = List.of("Caf\u00e9 ", "Caf\u00e9", " Cafe\u0301", "CAF\u00c9", "A / B");
    Path file = feed(5, i -> "{'ts':TIME,'device':'" + names.get(i) + "','t':VALUE}");

    assertThat(sensors(file, "")).isEqualTo("A / B/t,CAF\u00c9/t,Caf\u00e9/t");
    assertThat(inspect(file, "").err()).contains("spelled nearly alike");
  }

  @Test
  void whatIsSetOrCountedInHomeAssistantIsNoSensor() throws IOException {
    List<String> entities = List.of("sensor.t", "zone.home", "input_number.target", "number.delay");
    Path file =
        feed(4, i -> "{'entity_id':'" + entities.get(i) + "','state':'2','last_updated':TIME}");

    assertThat(sensors(file, "")).isEqualTo("sensor.t");
    assertThat(table(file, fact(inspect(file, ""), "paths"))).isEqualTo(table(file, ""));
  }

  @Test
  void aPathFindsAMemberThatHasADot() throws IOException {
    Path file =
        feed(3, i -> "{'Datastream':{'@iot.id':'sTURN'},'ts':TIME,'pm':{'2.5':VALUE,'10':1}}");
    assertThat(sensors(file, "--sensor-path Datastream.@iot.id --value-path pm.2.5"))
        .isEqualTo("s0,s1,s2");
  }
}
