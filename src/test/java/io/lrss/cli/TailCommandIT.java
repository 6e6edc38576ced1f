package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.flink.broker.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.settings.Settings;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TailCommandIT {
  @Test
  void anEmptyTopicPrintsNothing(@TempDir Path folder) {
    try (EmbeddedKafka broker = EmbeddedKafka.start(folder, 0)) {
      String servers = broker.bootstrapServers();
      Topics.ensure(Settings.DEFAULTS.with("bootstrap-servers", servers).kafka());
      assertThat(Cli.run("tail", "alerts", "--bootstrap-servers", servers, "--until-idle", "0s"))
          .isEqualTo(new Cli(0, "", ""));
    }
  }
}
