package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InspectCommandTest {
  @TempDir Path folder;

  private Path table() throws IOException {
    return Files.writeString(
        folder.resolve("coast.csv"),
        "Date;Time;brest;rennes\n13/03/2024;10:00;7,2;100\n13/03/2024;10:15;-7,25;\n");
  }

  @Test
  void saysHowTheFileIsRead() throws IOException {
    Cli result = Cli.run("inspect", table());
    assertThat(result.out())
        .isEqualTo(
            """
            network  coast
            text     UTF-8, separated by semicolons, decimal comma
            header   line 1
            layout   wide: a column for each sensor
            time     "Date", "Time": dates, day first, in UTC
            rows     2
            steps    2, from 2024-03-13T10:00:00Z to 2024-03-13T10:15:00Z, typically 15m apart
            sensors  2

            sensor    values   missing        first          min          max
            brest          2         0          7.2        -7.25          7.2
            rennes         1         1          100          100          100
            """);
    assertThat(result.err()).startsWith("coast.csv: ").contains("--time-zone").hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--separator", "--decimal", "--encoding", "--time-column", "--sensor-column"})
  void aWrongOptionIsRefusedByName(String flag) throws IOException {
    Cli result = Cli.run("inspect", table(), flag, "wrong");
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(flag, "\"wrong\"");
  }
}
