package io.lrss.cli;

import io.lrss.cli.options.SettingsOptions;
import io.lrss.export.FileExport;
import io.lrss.export.OutputReceiver;
import io.lrss.export.postgres.DatabaseAddress;
import io.lrss.export.postgres.PostgresExport;
import io.lrss.format.InputException;
import io.lrss.format.output.ForeignMessageException;
import io.lrss.kafka.TopicReader;
import io.lrss.kafka.Topics;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.settings.Group;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes the quality-controlled data set. */
@Command(
    name = "export",
    description = {
      "Write every reading with a quality flag and a best estimate, to CSV or PostgreSQL.",
      "A fault is flagged and corrected from its onset to its end. The flags are 1 good, 2 not"
          + " evaluated, 3 suspect, 4 bad and 9 missing."
    },
    footer =
        "%nExamples:%n  lrss export out --csv flagged.csv%n"
            + "  lrss export --postgres postgresql://lrss@localhost/sensors")
final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FOLDER",
      arity = "0..1",
      description = "The results of a replay. Default: the topics.")
  private @Nullable Path folder;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write this file, then exit.")
  private @Nullable Path csv;

  @Option(
      names = "--postgres",
      paramLabel = "URL",
      description =
          "Write to postgresql://USER@HOST/DATABASE, with the password in PGPASSWORD or the URL."
              + " The topics are followed until it is stopped.")
  private @Nullable String postgres;

  @Option(names = "--once", description = "Write what the topics hold now, then exit.")
  private boolean once;

  @Option(
      names = "--edges-every",
      paramLabel = "TIME",
      defaultValue = "1d",
      description = "PostgreSQL keeps one graph of each network in this time. Default: 1d.")
  private Duration edgesEvery;

  @Mixin private final SettingsOptions settings = new SettingsOptions(Group.KAFKA);

  @Override
  public Integer call() throws IOException, InterruptedException {
    if ((csv == null) == (postgres == null)) {
      throw new InputException("give either --csv FILE or --postgres URL");
    }
    if (edgesEvery.toSeconds() < 1 || edgesEvery.toDays() > 366) {
      throw new InputException("--edges-every must be from 1s to 366d");
    }
    if (folder != null && !Files.isRegularFile(OutputReceiver.file(folder, Topic.DENOISED))) {
      // A URL in the wrong place may hold a password.
      throw new InputException(
          (folder.toString().contains(":/") ? "FOLDER" : folder)
              + " has no denoised.jsonl. Give the folder that lrss replay --out wrote");
    }
    try (Terminal terminal = new Terminal(spec)) {
      if (csv != null) {
        toFile(csv, terminal);
      } else if (postgres != null) {
        toDatabase(new DatabaseAddress(postgres, System.getenv()), terminal);
      }
    }
    return 0;
  }

  private void toFile(Path file, Terminal terminal) throws IOException {
    if (file.toString().contains(":/") || file.toString().endsWith(".jsonl")) {
      throw new InputException("--csv must name a CSV file, not a URL or a file of messages");
    }
    if (!Files.isDirectory(file.toAbsolutePath().resolveSibling(".")) || Files.isDirectory(file)) {
      throw new InputException("--csv " + file + " must be a file in a folder that exists");
    }
    Map<Flag, Long> counts;
    try (FileExport export = new FileExport()) {
      if (folder == null) {
        drain(export, terminal);
      } else {
        export.read(folder);
      }
      counts = export.write(file);
    }
    terminal.result(
        "wrote %d rows to %s%s"
            .formatted(
                counts.values().stream().mapToLong(Long::longValue).sum(),
                file,
                counts.entrySet().stream()
                    .map(count -> count.getValue() + " " + word(count.getKey()))
                    .collect(Collectors.joining(", ", counts.isEmpty() ? "" : ": ", ""))));
  }

  private static String word(Flag flag) {
    return flag.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private void drain(FileExport export, Terminal terminal) {
    long[] foreign = {0};
    KafkaSettings kafka = kafka();
    List<Topic> topics = OutputReceiver.readable(kafka, export.topics(), terminal::note);
    try (TopicReader reader = new TopicReader(kafka, topics, true)) {
      reader.drain(
          (topic, message) -> {
            try {
              export.accept(topic, message);
            } catch (ForeignMessageException e) {
              foreign[0]++;
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
    if (foreign[0] > 0) {
      terminal.note("skipped " + foreign[0] + " records that lrss did not write");
    }
  }

  private void toDatabase(DatabaseAddress address, Terminal terminal)
      throws IOException, InterruptedException {
    PostgresExport export = new PostgresExport(address, edgesEvery, terminal::note);
    if (folder != null) {
      terminal.result("wrote %d rows to %s".formatted(export.load(folder), address));
      return;
    }
    KafkaSettings kafka = kafka();
    try (Interruption stop = new Interruption()) {
      export.follow(kafka, once, stop::await);
    }
  }

  private KafkaSettings kafka() {
    KafkaSettings kafka = settings.load().kafka();
    Topics.require(kafka, List.of(Topic.DENOISED, Topic.ALERTS));
    return kafka;
  }
}
