package io.lrss.cli;

import io.lrss.cli.files.InputFiles;
import io.lrss.cli.options.FileOptions;
import io.lrss.cli.options.SettingsOptions;
import io.lrss.format.InputException;
import io.lrss.kafka.JobStatusReader;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.RejectionWatch;
import io.lrss.kafka.Topics;
import io.lrss.settings.Group;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends files to the readings topic. */
@Command(
    name = "publish",
    description = {
      "Send files to the readings topic.",
      "Each table is a network, named after its file; a folder or --network-name joins several. A .jsonl, .ndjson or .lp file holds one"
          + " message on each line, and is sent as it is.",
      "It says how many messages a running job rejects, and fails if the job cannot read most of them."
    },
    footer = "%nExample:%n  lrss publish coast.csv --rate 10")
final class PublishCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Tables or files of messages.")
  private List<Path> files;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Messages per second. Default: as fast as the broker takes them.")
  private double rate = Double.POSITIVE_INFINITY;

  @Option(
      names = "--history",
      description =
          "Send them as the history that the next job without state learns from, before its live"
              + " feed. For a cluster; 'lrss run' has --history of its own.")
  private boolean history;

  @Mixin private final FileOptions fileOptions = new FileOptions();

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions(Group.VALUES, Group.KAFKA).and(Group.MESSAGES, "network-name");

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(rate > 0)) {
      throw new InputException("--rate must be a number above 0");
    }
    Settings settings = options.load();
    KafkaSettings kafka = settings.kafka();
    try (Terminal terminal = new Terminal(spec);
        InputFiles feed = new InputFiles()) {
      feed.add(files, fileOptions.tableSettings(settings), terminal::note);
      try (Interruption stop = new Interruption()) {
        if (history) {
          publishHistory(feed, kafka, terminal, stop);
        } else {
          publish(feed, kafka, terminal, stop);
        }
      }
    }
    return 0;
  }

  private static void publishHistory(
      InputFiles feed, KafkaSettings kafka, Terminal terminal, Interruption stop) {
    long sent = HistoryLoad.send(feed, kafka, terminal, stop);
    terminal.result("sent %d messages to %s".formatted(sent, kafka.topic(Topic.HISTORY)));
    try (JobStatusReader status = JobStatusReader.open(kafka).orElse(null)) {
      if (status != null && status.checkpointInterval().isPresent()) {
        terminal.note(
            "warning: a job has just run on these topics. Only one that starts without state reads history");
      }
    }
  }

  private void publish(InputFiles feed, KafkaSettings kafka, Terminal terminal, Interruption stop)
      throws InterruptedException {
    Topics.ensure(kafka, List.of(Topic.READINGS));
    try (ReadingSender sender = new ReadingSender(kafka);
        RejectionWatch watch = RejectionWatch.open(kafka).orElse(null)) {
      send(feed, sender, terminal, stop);
      long sent = sender.flush();
      terminal.progress("waiting for the job", 0, 1);
      if (watch != null && sent > 0) {
        watch.await(sender, stop::requested).ifPresent(verdict -> judge(verdict, sent, terminal));
      }
      terminal.result("sent %d messages to %s".formatted(sent, kafka.topic(Topic.READINGS)));
      if (feed.hasNext()) {
        throw new OperationException("interrupted before the end of the input");
      }
      Optional<String> leftOut = sender.leftOut();
      if (leftOut.isPresent()) {
        throw new InputException(leftOut.get());
      }
    }
  }

  /** A few bad lines are usual in real files, and are no reason for a script to stop. */
  private static void judge(RejectionWatch.Verdict verdict, long sent, Terminal terminal) {
    if (2 * verdict.unreadable() > sent) {
      throw new OperationException(
          ("the job cannot read %d of the %d messages: %s. It expects the format and paths of its own"
                  + " feed; to have it learn from files, start it with --history")
              .formatted(verdict.unreadable(), sent, verdict.cause()));
    } else if (verdict.rejected() > 0) {
      terminal.note(
          "warning: the job rejected %d of the %d messages (see 'lrss tail rejected'), such as: %s"
              .formatted(verdict.rejected(), sent, verdict.cause()));
    } else if (!verdict.reached()) {
      terminal.note(
          "no job is known to have read them yet; 'lrss tail rejected' shows any that it refuses");
    }
  }

  private void send(InputFiles feed, ReadingSender sender, Terminal terminal, Interruption stop)
      throws InterruptedException {
    long start = System.nanoTime();
    for (long sent = 0; feed.hasNext(); sent++) {
      long due = (long) (sent * 1e9 / rate);
      if (stop.await(Duration.ofNanos(due - (System.nanoTime() - start)))) {
        return;
      }
      sender.send(feed.next());
      terminal.progress("sending", sent + 1, feed.size());
    }
  }
}
