package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.flink.Traffic;
import io.lrss.network.Reading;
import io.lrss.table.CleanCsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Annotations as people type them, in flags and in files. */
class AnnotationInputTest {
  @TempDir Path folder;

  private Path table() throws IOException {
    List<Reading> rows = Traffic.rows("coast", 4, 40);
    return Files.writeString(
        folder.resolve("coast.csv"),
        rows.stream()
            .map(row -> CleanCsv.row(row.time(), row.values()))
            .collect(Collectors.joining("", CleanCsv.header(rows.get(0).sensors()), "")));
  }

  @Test
  void aReplayTakesTheGoodRowsAndRejectsTheOthersByLine() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("visits.csv"),
            """
            \uFEFFSensor;Action;Time;Network;To;Visited by\r
            s1;Rename;2014-01-02 07:00;;roof;team 2\r
            s2;mend;2014-01-02 07:00;;\r
            s2;accept;2014-01-02 07:00;cost;\r
            """);
    Path config = Files.writeString(folder.resolve("lrss.yaml"), "networks: {caost: {window: 30}}");
    Path out = folder.resolve("out");

    Cli replay =
        Cli.run(
            "replay",
            table(),
            "--direct",
            "--no-report",
            "--out",
            out,
            "--annotations",
            file,
            "--config",
            config,
            "--time-zone",
            "+01:00");

    assertThat(replay.exit()).as(replay.err()).isZero();
    assertThat(replay.err())
        .contains(
            "visits.csv: line 3 is rejected: the action must be",
            "line 4: there is no network \"cost\"",
            "\"caost\" has settings under 'networks'");
    assertThat(out.resolve("rejected.jsonl"))
        .content()
        .hasLineCount(1)
        .contains("lrss.annotations", "mend");
    assertThat(out.resolve("annotations.jsonl")).content().hasLineCount(2);
    assertThat(Files.readAllLines(out.resolve("denoised.jsonl")))
        .filteredOn(step -> step.contains("\"roof\""))
        .hasSize(10)
        .first()
        .asString()
        .contains("2014-01-02T06:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "accept s1 | give ACTION SENSOR --network NAME",
        "mend s1 --network n | the action must be",
        "maintenance s1 --network n | maintenance needs an end",
        "rename s1 --network n | rename needs the new id",
        "accept s1 --network n --time 03/04/2026 | the time \"03/04/2026\"",
        "maintenance s1 --network n --time 2026-03-02 --end 2026-03-01 | the end must be after",
        "accept --file visits.csv | each row gives its own action"
      })
  void badFlagsAreRefusedBeforeAnyBrokerIsAsked(String arguments, String cause) {
    Cli annotate = Cli.run((Object[]) ("annotate " + arguments).split(" "));

    assertThat(annotate.err()).hasLineCount(1).contains(cause);
    assertThat(annotate.exit()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sensor,action;s1,accept;s2,maintenance | line 3: maintenance needs an end",
        "sensor,action,netwrok;s1,remove,coast | line 1: the column \"netwrok\" is none of",
        "sensor,action;s1,accept,moved | line 2: 3 cells for 2 columns",
        "time,s1;2026-03-01,4.2 | expected a header such as time,end,network"
      })
  void aFileWithABadRowIsNotSentAtAll(String lines, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("visits.csv"), lines.replace(';', '\n'));

    Cli annotate = Cli.run("annotate", "--file", file);

    assertThat(annotate.err()).hasLineCount(1).contains("visits.csv", cause);
    assertThat(annotate.exit()).isEqualTo(2);
  }
}
