package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.cli.options.SettingsOptions;
import io.lrss.format.InputException;
import io.lrss.kafka.BrokerMonitor;
import io.lrss.kafka.TopicReader;
import io.lrss.kafka.Topics;
import io.lrss.settings.Group;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints a topic. */
@Command(
    name = "tail",
    description = "Print an output topic as JSON lines, committed records only.",
    footer = "%nExample:%n  lrss tail alerts --from-start --until-idle 5s")
final class TailCommand implements Callable<Integer> {
  private static final String TOPICS =
      "graphs, denoised, alerts, faults, rejected, readings, annotations, status or history";

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TOPIC", description = TOPICS + ".")
  private String name;

  @Option(names = "--from-start", description = "Begin with the oldest record, not the next one.")
  private boolean fromStart;

  @Option(
      names = "--until-idle",
      paramLabel = "TIME",
      description = "Exit once nothing new has come for this long, such as 5s.")
  private @Nullable Duration untilIdle;

  @Mixin private final SettingsOptions settings = new SettingsOptions(Group.KAFKA);

  @Override
  public Integer call() {
    KafkaSettings kafka = settings.load().kafka();
    Topic topic =
        Stream.of(Topic.values())
            .filter(one -> name.equals(one.word()) || name.equals(kafka.topic(one)))
            .findFirst()
            .orElseThrow(() -> new InputException("the topic must be " + TOPICS + ", not " + name));
    Topics.require(kafka, List.of(topic));
    if (Topics.deniesReading(kafka, topic)) {
      throw new OperationException("this account may not read " + kafka.topic(topic));
    }
    PrintWriter out = spec.commandLine().getOut();
    try (TopicReader reader = new TopicReader(kafka, List.of(topic), fromStart);
        BrokerMonitor broker = new BrokerMonitor(kafka, new Terminal(spec)::note);
        Interruption stop = new Interruption()) {
      long lastRecord = System.nanoTime();
      // checkError flushes, and notices a pipe whose reader has gone.
      while (!stop.requested() && !out.checkError()) {
        broker.poll();
        if (reader.poll((from, value) -> out.println(new String(value, UTF_8))) > 0) {
          lastRecord = System.nanoTime();
        } else if (untilIdle != null
            && System.nanoTime() - lastRecord >= untilIdle.toNanos()
            && reader.caughtUp()) {
          break;
        }
      }
    }
    return 0;
  }
}
