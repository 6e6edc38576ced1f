package io.lrss.cli;

import static io.lrss.network.Alert.Kind.GAIN;
import static io.lrss.network.Alert.Kind.OFFSET;
import static io.lrss.network.Alert.Kind.SENSOR_SILENT;
import static io.lrss.network.Alert.Status.FIRING;
import static io.lrss.network.Alert.Status.RESOLVED;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.pipeline.Counts;
import io.lrss.settings.Topic;
import io.lrss.web.Outputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How a replay tells of faults: in its summary and in incidents.csv. */
class ReplayFaultsTest {
  @TempDir Path folder;

  private static void send(BiConsumer<Topic, byte[]> receiver) {
    new Outputs("coast", List.of("a", "=1+1", "c", "d", "e"), receiver)
        .incident(OFFSET, FIRING, 1, 2, 30, 0)
        .incident(SENSOR_SILENT, FIRING, 1, 3, 10, 2, 3)
        .incident(GAIN, FIRING, 2, 4, 7.5, 1)
        .incident(OFFSET, RESOLVED, 1, 5, 30, 0);
  }

  @Test
  void theSummaryNamesFaultsThatStillFireFirst() {
    Summary summary = new Summary();
    send(summary::add);

    assertThat(summary.lines(Counts.NONE))
        .endsWith(
            "alerts    1 fired (1 sensor-silent)",
            "faults    2 fired (1 gain, 1 offset), 1 still firing",
            "          2026-03-01T00:04:00Z coast: =1+1 is off",
            "          2026-03-01T00:02:00Z coast: a is off (resolved)");
  }

  @Test
  void refusesToWriteTheTableOverAnInput() throws IOException {
    Path input = Files.writeString(folder.resolve("incidents.csv"), "time,a\n2026-03-01,1\n");

    Cli replay = Cli.run("replay", input, "--direct", "--out", folder);

    assertThat(replay.err()).contains("would be overwritten");
    assertThat(input).content().startsWith("time,a");
  }
}
