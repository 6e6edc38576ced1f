package io.lrss.cli.inspect;

import io.lrss.cli.files.MessageFile;
import io.lrss.cli.options.FileOptions;
import io.lrss.cli.options.SettingsOptions;
import io.lrss.format.InputException;
import io.lrss.settings.Group;
import io.lrss.settings.MqttSettings;
import io.lrss.settings.Settings;
import io.lrss.table.CleanCsv;
import io.lrss.table.TableReader;
import io.lrss.table.TableSummary;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how a file or a live feed is read. */
@Command(
    name = "inspect",
    description = {
      "Say how a file or a live feed is read: its layout, times and sensors. The other commands read it the same way.",
      "For messages it also lists their members, and the paths that were found. Without a FILE it reads the newest records of the readings topic, or listens to --mqtt. It changes nothing."
    },
    footer =
        "%nExamples:%n  lrss inspect export.csv%n"
            + "  lrss inspect export.csv --missing -200 --time-zone Europe/Rome --csv > clean.csv%n"
            + "  lrss inspect uplinks.jsonl --sensor-path meta.probe%n"
            + "  lrss inspect --bootstrap-servers kafka:9092 --readings-topic telemetry")
public final class InspectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "A table of readings, or a .jsonl, .ndjson or .lp file of messages.")
  private Optional<Path> file = Optional.empty();

  @Option(
      names = "--csv",
      description = "Print it as a clean table: the time in UTC, then a column for each sensor.")
  private boolean csv;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "How many messages of a live feed to read. Default: 1000.")
  private int count = 1000;

  @Option(
      names = "--listen",
      paramLabel = "SECONDS",
      description = "How long to listen to MQTT at most. Default: 10.")
  private int listenSeconds = 10;

  @Mixin private final FileOptions files = new FileOptions();

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions(Group.VALUES, Group.MESSAGES, Group.KAFKA, Group.MQTT);

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (count < 1 || listenSeconds < 1) {
      throw new InputException("--count and --listen must be at least 1");
    }
    Settings settings = options.load();
    if (file.isPresent() && !MessageFile.isOne(file.get())) {
      inspectTable(file.get(), settings);
    } else {
      inspectMessages(settings);
    }
    return 0;
  }

  private void inspectTable(Path path, Settings settings) {
    PrintWriter out = spec.commandLine().getOut();
    try (TableReader table = TableReader.open(path, files.tableSettings(settings))) {
      if (csv) {
        out.print(CleanCsv.header(table.sensors()));
        table.forEachTime((time, values) -> out.print(CleanCsv.row(time, values)));
      } else {
        out.print(TableSummary.of(table));
      }
      out.flush();
      table.notes().forEach(spec.commandLine().getErr()::println);
    }
  }

  private void inspectMessages(Settings settings) throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    MessageSample sample = new MessageSample(settings.messages(), err::println);
    Optional<MqttSettings> mqtt = settings.mqtt();
    if (file.isPresent()) {
      MessageSources.readFile(file.get(), sample);
    } else if (mqtt.isPresent()) {
      MessageSources.listen(mqtt.get(), count, Duration.ofSeconds(listenSeconds), sample);
    } else {
      MessageSources.readTopic(settings.kafka(), count, sample);
    }
    sample.finish();
    if (!csv) {
      sample.describe(out);
    } else {
      sample.omissions().forEach(err::println);
      if (sample.hasReadings()) {
        sample.writeCsv(out);
      }
    }
    out.flush();
    if (!sample.hasReadings()) {
      String cause = sample.omissions().get(0);
      String hint =
          file.isPresent() && cause.endsWith("cut off")
              ? ". A file must have one message on each line, as jq -c writes it"
              : "";
      throw new InputException("no message gives a reading; " + cause + hint);
    }
  }
}
