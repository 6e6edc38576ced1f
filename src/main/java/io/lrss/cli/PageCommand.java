package io.lrss.cli;

import io.lrss.cli.options.SettingsOptions;
import io.lrss.kafka.Topics;
import io.lrss.settings.Group;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.table.SensorFile;
import io.lrss.table.SensorInfo;
import io.lrss.web.PageServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Serves the page beside a job that runs elsewhere. */
@Command(
    name = "page",
    description = "Serve the live page for a job that runs elsewhere.",
    footer = "%nExample:%n  lrss page --bootstrap-servers kafka:9092 --sensors stations.csv")
final class PageCommand implements Callable<Integer> {
  private static final Duration FOR_EVER = Duration.ofNanos(Long.MAX_VALUE);

  @Spec private CommandSpec spec;

  @Mixin private final SettingsOptions options = new SettingsOptions(Group.KAFKA, Group.PAGE);

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = options.load();
    List<SensorInfo> sensors = settings.page().sensors().map(SensorFile::read).orElse(List.of());
    Terminal terminal = new Terminal(spec);
    List<String> missing = Topics.missing(settings.kafka(), Topic.REQUIRED_OUTPUTS);
    if (!missing.isEmpty()) {
      terminal.note(
          "waiting for the job to create %s. If it is running, check --topic-prefix"
              .formatted(String.join(", ", missing)));
    }
    try (Interruption stop = new Interruption();
        PageServer page =
            PageServer.start(
                settings.page(), settings.kafka(), network -> sensors, Map.of(), terminal::note)) {
      terminal.result("ready: page " + page.address());
      stop.await(FOR_EVER);
    }
    return 0;
  }
}
