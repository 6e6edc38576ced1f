package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files of other products' messages, through {@code replay} and {@code inspect}. */
class MessageFilesTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final int STEPS = 25;

  @TempDir Path folder;

  /** Three sensors' messages, with NAME, VALUE, FLAG, and the time as ISO or MS. */
  private Path file(String shape) throws IOException {
    List<String> lines = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      Instant time = START.plusSeconds(300L * step);
      for (int sensor = 0; sensor < 3; sensor++) {
        boolean bad = shape.contains("FLAG") && sensor == 1 && step >= 22;
        lines.add(
            shape
                .replace('\'', '"')
                .replace("NAME", "s" + sensor)
                .replace("FLAG", bad ? "bad" : "good")
                .replace("VALUE", Double.toString(bad ? 0 : 20 + sensor + step / 8.0))
                .replace("ISO", time.toString())
                .replace("MS", Long.toString(time.toEpochMilli())));
      }
    }
    return Files.write(folder.resolve("feed.jsonl"), lines);
  }

  private List<JsonNode> replay(Path file, String... flags) throws IOException {
    List<Object> command =
        new ArrayList<>(List.of("replay", file, "--direct", "--no-report", "--out", folder));
    command.addAll(List.of(flags));
    Cli result = Cli.run(command.toArray());
    assertThat(result.exit()).as(result.err()).isZero();
    assertThat(folder.resolve("rejected.jsonl")).isEmptyFile();
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(Files.readString(folder.resolve("denoised.jsonl")))
        .readAll();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          s0/t | {'end_device_ids':{'device_id':'NAME'},'received_at':'ISO','uplink_message':{'f_cnt':1,'decoded_payload':{'t':VALUE}}}
          s0/t | {'time':'ISO','deviceInfo':{'applicationName':'farm','deviceName':'NAME'},'fCnt':1,'object':{'t':VALUE}}
          sensor.s0 | {'entity_id':'sensor.NAME','state':'VALUE','last_updated':'ISO'}
          s0 | {'schema':{'type':'struct'},'payload':{'time':MS,'sensor':'NAME','value':VALUE}}
          s0 | {'before':null,'after':{'time':MS000,'sensor':'NAME','value':VALUE},'op':'c','ts_ms':MS}
          s0 | {'time':'ISO','values':[{'id':'NAME','v':VALUE}]}
          s0/t | {'time':'ISO','device':'NAME','t':VALUE}
          s0 | {'timestamp':MS,'sensor_id':'NAME','value':VALUE}
          """)
  void aReplayNeedsNoFlags(String sensor, String shape) throws IOException {
    List<JsonNode> steps = replay(file(shape));
    assertThat(steps).hasSize(STEPS).allMatch(step -> step.get("values").size() == 3);
    assertThat(steps.get(0).get("time").asText()).isEqualTo(START.toString());
    assertThat(steps.get(0).get("values").get(sensor).asDouble()).isBetween(19.8, 20.2);
  }

  @Test
  void readingsThatAreFlaggedAsBadAreFilled() throws IOException {
    Path file = file("{'time':'ISO','sensor':'NAME','value':VALUE,'quality':'FLAG'}");
    JsonNode last = replay(file, "--good-flags", "good").get(STEPS - 1);
    assertThat(last.get("imputed")).hasToString("[\"s1\"]");
    assertThat(last.get("values").get("s1").asDouble()).isBetween(23.0, 25.0);
  }

  @Test
  void inspectShowsWhatIsReadAndThePathsThatSaySo() throws IOException {
    Path file = file("{'meta':{'ts':MS,'probe':'NAME'},'rssi':-80,'data':{'t':VALUE}}");
    String paths = "--time-path meta.ts --sensor-path meta.probe --value-path data";
    assertThat(Cli.run("inspect", file).out())
        .contains("75 read, 0 rejected", paths + "\n", "left out \"rssi\"", "typically 5m apart")
        .containsPattern("s1/t +25 +0 +21 +21 +24")
        .containsPattern("meta.probe +\"s0\"");
    assertThat(Cli.run((Object[]) ("inspect --csv " + paths + " " + file).split(" ")).out())
        .startsWith("time,s0/t,s1/t,s2/t\n2026-03-01T00:00:00Z,20");
  }

  @Test
  void inspectSuggestsWhatMayNameTheDevices() throws IOException {
    Cli result = Cli.run("inspect", file("{'ts':MS,'who':'NAME','t':VALUE}"));
    assertThat(result.out()).contains("clashes  50", "try      --sensor-path who");
    assertThat(result.err()).contains("name no device");
  }

  @Test
  void inspectFailsWithTheFirstCauseIfNothingIsRead() throws IOException {
    Cli result = Cli.run("inspect", file("{'ts':'soon','device':'NAME','t':VALUE}"));
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("feed.jsonl, line 1", "\"soon\"");
    assertThat(Cli.run("inspect", file("{\n't': VALUE\n}")).err())
        .contains("one message on each line");
  }
}
