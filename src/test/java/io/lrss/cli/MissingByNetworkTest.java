package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One network's code for "no reading" can be another's reading. */
class MissingByNetworkTest {
  @TempDir Path folder;

  private String inspect(String file, String text) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("lrss.yaml"),
            "missing: 85\nnetworks:\n  air: {missing: -200}\n  sea: {window: 80}");
    Cli result =
        Cli.run(
            "inspect", Files.writeString(folder.resolve(file), text), "--csv", "--config", config);
    assertThat(result.exit()).as(result.err()).isZero();
    return result.out().lines().toList().get(1).replaceFirst(".*Z", "");
  }

  @Test
  void inMessages() throws IOException {
    String message = "{\"network\":\"%s\",\"time\":1772359200,\"values\":{\"a\":-200,\"b\":85}}\n";
    assertThat(inspect("feed.jsonl", message.formatted("air") + message.formatted("sea")))
        .isEqualTo(",,85,-200,");
  }

  @Test
  void inTables() throws IOException {
    String table = "time,a,b\n2026-03-01T10:00:00Z,-200,85\n";
    assertThat(inspect("air.csv", table)).isEqualTo(",,85");
    assertThat(inspect("sea.csv", table)).isEqualTo(",-200,");
  }
}
