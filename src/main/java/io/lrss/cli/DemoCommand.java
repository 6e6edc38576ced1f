package io.lrss.cli;

import io.lrss.cli.options.SettingsOptions;
import io.lrss.format.InputException;
import io.lrss.format.output.OutputMessage;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.TopicReader;
import io.lrss.kafka.Topics;
import io.lrss.local.Scratch;
import io.lrss.local.Service;
import io.lrss.settings.Group;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The service on simulated networks. */
@Command(
    name = "demo",
    description = {
      "Start everything, feed simulated networks, break some sensors, repair one, and print the alerts.",
      "Open the page whose address it prints. The others stay listed until you act on them there. It keeps nothing when it ends."
    },
    footer = "%nExample:%n  lrss demo --for 60s")
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--for",
      paramLabel = "TIME",
      description = "End this long after 'ready', such as 60s. Default: at Ctrl-C.")
  private Optional<Duration> duration = Optional.empty();

  @Option(
      names = "--feed-only",
      description = "Start nothing: feed the job that already runs at --bootstrap-servers.")
  private boolean feedOnly;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The port of the demo's broker, on loopback. Default: a free one.")
  private String kafkaPort = "0";

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions()
          .and(Group.PAGE, "http-port", "http-host", "http-allow-host")
          .and(Group.KAFKA, "bootstrap-servers", "kafka-properties", "topic-prefix");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Settings given = options.load();
    if (!feedOnly && spec.commandLine().getParseResult().hasMatchedOption("--bootstrap-servers")) {
      throw new InputException(
          "the demo starts its own broker. To feed a job that runs elsewhere, add --feed-only");
    }
    DemoFeed feed = new DemoFeed();
    try (Terminal terminal = new Terminal(spec);
        Interruption stop = new Interruption()) {
      if (feedOnly) {
        Topics.ensure(given.kafka(), List.of(Topic.READINGS, Topic.ALERTS, Topic.FAULTS));
        feed(feed, given.kafka(), Optional.empty(), terminal, stop);
        return 0;
      }
      terminal.progress("starting Kafka and Flink", 0, 1);
      try (Scratch scratch = Scratch.create();
          Service service = Service.open(own(given, scratch), Optional.empty(), terminal::note);
          Serving serving = new Serving(service, feed::sensors, terminal)) {
        if (serving.awaitReady(stop)) {
          feed(feed, service.settings().kafka(), Optional.of(service), terminal, stop);
        }
        terminal.progress("stopping", 0, 1);
      }
    }
    return 0;
  }

  /** Variables that were set for a real service must not lead the demo to its broker or folder. */
  private Settings own(Settings given, Scratch scratch) {
    return given
        .without(Group.KAFKA)
        .without(Group.MESSAGES)
        .without(Group.STEPS)
        .without(Group.JOB)
        // At four steps a second, the silent sensor would be forgotten within minutes.
        .with("retire-after", "2000000")
        .with("data-dir", scratch.path().toString())
        .with("kafka-port", kafkaPort);
  }

  private void feed(
      DemoFeed feed,
      KafkaSettings kafka,
      Optional<Service> service,
      Terminal terminal,
      Interruption stop)
      throws IOException {
    Instant end = duration.map(Instant.now()::plus).orElse(Instant.MAX);
    terminal.result(feed.plan());
    try (ReadingSender sender = new ReadingSender(kafka);
        TopicReader alerts = new TopicReader(kafka, List.of(Topic.ALERTS, Topic.FAULTS), false)) {
      while (!stop.requested() && Instant.now().isBefore(end)) {
        feed.advance(Instant.now(), sender::send, terminal::result);
        alerts.poll((topic, json) -> terminal.result(describe(OutputMessage.parse(json))));
        if (service.isPresent()) {
          service.get().poll();
        }
      }
    }
  }

  private static String describe(OutputMessage alert) {
    return "alert %s %s %s in %s: %s"
        .formatted(
            Stream.of("time", "kind", "status", "network", "summary").map(alert::text).toArray());
  }
}
