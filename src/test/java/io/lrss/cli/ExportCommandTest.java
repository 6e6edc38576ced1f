package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.export.ScriptedJob;
import io.lrss.table.DenoisedCsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportCommandTest {
  /** A step in two parts that is then sent again, another network, and a sensor that has died. */
  private static final String STEPS =
      """
      {"id":"1","network":"n","time":"2026-03-01T00:00:00Z","part":1,"parts":2,"values":{"=a,b":1.5},"raw":{"=a,b":0.30000000000000004}}
      {"id":"2","network":"n","time":"2026-03-01T00:00:00Z","part":2,"parts":2,"values":{"é":2.0},"raw":{"é":1.0E-7},"flags":{"é":2},"reasons":{"é":"warm-up"}}
      {"id":"1","network":"n","time":"2026-03-01T00:00:00Z","part":1,"parts":2,"values":{"=a,b":1.5},"raw":{"=a,b":0.30000000000000004}}
      {"id":"3","network":"m","time":"2026-03-01T00:00:00.250Z","values":{"z":4.0},"error":{"z":0.5},"raw":{"z":null}}
      {"id":"4","network":"n","time":"2026-03-01T00:01:00Z","values":{"=a,b":7999.0,"é":7999.0},"expected":{"é":2.5},"expectedError":{"é":0.1},"raw":{"=a,b":7999.0,"é":7999.0},"flags":{"=a,b":4,"é":3},"reasons":{"=a,b":"gain","é":"offset"},"incidents":{"=a,b":"f1","é":"f2"}}
      {"id":"5","network":"n","time":"2026-03-01T00:02:00Z","values":{"=a,b":3.0},"error":{"=a,b":1.0},"raw":{"=a,b":90.0},"flags":{"=a,b":4,"é":9},"reasons":{"=a,b":"spike","é":"missing"}}
      """;

  @TempDir Path folder;

  private void save(String steps) throws IOException {
    Files.writeString(folder.resolve("denoised.jsonl"), steps);
    Files.writeString(folder.resolve("alerts.jsonl"), "");
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "'\uFEFF', '\r'"})
  void theFileHasARowForEachSensorAndStep(String mark, String carriageReturn) throws IOException {
    save(mark + (STEPS + "\n").replace("\n", carriageReturn + "\n"));
    Path csv = folder.resolve("data.csv");

    Cli result = Cli.run("export", folder, "--csv", csv);

    assertThat(result.out())
        .as(result.err())
        .contains("7 rows", "1 good, 1 not evaluated, 1 suspect, 2 bad, 2 missing");
    assertThat(Files.readString(csv))
        .isEqualTo(
            """
            time,network,sensor,raw,flag,reason,incident,value,error
            2026-03-01T00:00:00.250Z,m,z,,9,missing,,4,0.5
            2026-03-01T00:00:00Z,n,"'=a,b",0.30000000000000004,1,,,1.5,
            2026-03-01T00:00:00Z,n,é,1.0E-7,2,warm-up,,2,
            2026-03-01T00:01:00Z,n,"'=a,b",7999,4,gain,f1,,
            2026-03-01T00:01:00Z,n,é,7999,3,offset,f2,2.5,0.1
            2026-03-01T00:02:00Z,n,"'=a,b",90,4,spike,,3,1
            2026-03-01T00:02:00Z,n,é,,9,missing,,,
            """);
  }

  @Test
  void aReplaysTableHoldsNoBadReadingAndHasItsFlagsBesideIt() throws IOException {
    save(STEPS);

    DenoisedCsv.write(folder.resolve("denoised.jsonl"), folder);

    String header = "time,\"'=a,b\",é";
    assertThat(Files.readAllLines(folder.resolve("n.denoised.csv")))
        .containsExactly(
            header,
            "2026-03-01T00:00:00Z,1.5,2",
            "2026-03-01T00:01:00Z,,2.5",
            "2026-03-01T00:02:00Z,3,");
    assertThat(Files.readAllLines(folder.resolve("n.flags.csv")))
        .containsExactly(
            header,
            "2026-03-01T00:00:00Z,1,2",
            "2026-03-01T00:01:00Z,4,3",
            "2026-03-01T00:02:00Z,4,9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ~                                                | either --csv FILE or --postgres URL
          ~ --csv ~a.csv --postgres postgres://u:secret@h  | either --csv FILE or --postgres URL
          ~absent --csv ~a.csv                             | absent has no denoised.jsonl
          postgres://u:secret@h/d --csv ~a.csv             | FOLDER has no denoised.jsonl
          ~ --csv postgres://u:secret@h/d                  | must name a CSV file
          ~ --csv ~denoised.jsonl                          | must name a CSV file
          ~ --csv ~absent/a.csv                            | in a folder that exists
          ~ --csv ~                                        | in a folder that exists
          ~ --csv ~a.csv                                   | denoised.jsonl, line 7 is not as lrss wrote it
          ~ --postgres mysql://u:secret@h/d                | must be like postgresql://
          ~ --postgres postgres://u:secret%zz@h/d          | each % as %25
          ~ --postgres postgres://u:secret?x=1@h/d         | each ? as %3F
          ~ --postgres postgres://h/d --edges-every 0s     | --edges-every must be
          """)
  void badUsageIsNamedWithoutThePassword(String line, String words) throws IOException {
    save(STEPS + "{\"id\":\"6\",\"network\":\"n\",\"ti");

    Cli result =
        Cli.run(
            Arrays.stream(("export " + line).split(" "))
                .map(w -> w.replace("~", folder + "/"))
                .toArray());

    assertThat(result.err()).contains(words).doesNotContain("secret").hasLineCount(1);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(folder.resolve("a.csv")).doesNotExist();
  }

  @Test
  void aLongRecordWithALongFaultFitsASmallHeap() throws Exception {
    int steps = 100_000;
    ScriptedJob job = new ScriptedJob(steps);
    job.spoil(0, 1000, steps, t -> job.truth[0][t] + 2);
    job.fires("offset", 1000, 1020, 0);
    job.write(folder);
    Path temporary = Files.createDirectory(folder.resolve("temporary"));
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx24m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + temporary,
            "-cp",
            System.getProperty("java.class.path"),
            Lrss.class.getName(),
            "export",
            ".",
            "--csv",
            "data.csv");

    try (LrssProcess export = new LrssProcess(folder, new ProcessBuilder(command))) {
      assertThat(export.awaitExit()).as(export.err()).isZero();
    }

    try (Stream<String> lines = Files.lines(folder.resolve("data.csv"))) {
      assertThat(lines.filter(line -> line.contains(",offset,")).count()).isEqualTo(steps - 1000);
    }
    assertThat(temporary).isEmptyDirectory();
  }
}
