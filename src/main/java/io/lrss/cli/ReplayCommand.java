package io.lrss.cli;

import io.lrss.cli.files.InputFiles;
import io.lrss.cli.files.MessageFile;
import io.lrss.cli.files.OutputFiles;
import io.lrss.cli.options.FileOptions;
import io.lrss.cli.options.SettingsOptions;
import io.lrss.export.FileExport;
import io.lrss.format.InputException;
import io.lrss.format.message.MessageFormat;
import io.lrss.format.message.MessagePaths;
import io.lrss.linalg.Kernels;
import io.lrss.local.Replay;
import io.lrss.pipeline.Counts;
import io.lrss.settings.Group;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.solver.Correlation;
import io.lrss.table.DenoisedCsv;
import io.lrss.table.SensorFile;
import io.lrss.table.TableReader;
import io.lrss.web.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs files through the job and writes its outputs to a folder. */
@Command(
    name = "replay",
    description = {
      "Run files through Kafka and the Flink job, and write the results to a folder.",
      "Each table is a network, named after its file; a folder or --network-name joins several. A .jsonl, .ndjson or .lp file holds one"
          + " message on each line, in the order of arrival. The folder gets graphs.jsonl,"
          + " denoised.jsonl, alerts.jsonl, faults.jsonl, rejected.jsonl, incidents.csv, each"
          + " network's denoised CSV and flags, flagged.csv and report.html. The broker and the cluster are its own, and end with it."
    },
    footer = "%nExample:%n  lrss replay coast.csv --out results")
final class ReplayCommand implements Callable<Integer> {
  private static final long HEAP_FOR_TWO_WRITERS = 400 << 20;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Tables or files of messages.")
  private List<Path> files;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results, which replace earlier ones. Default: out.")
  private Path out = Path.of("out");

  @Option(names = "--direct", description = "The same results sooner, without Kafka and Flink.")
  private boolean direct;

  @Option(names = "--no-report", description = "Do not write report.html and flagged.csv.")
  private boolean noReport;

  @Option(
      names = "--annotations",
      paramLabel = "FILE",
      description = "A table of repairs, planned work and the like, as for 'lrss annotate --file'.")
  private Optional<Path> annotationFile = Optional.empty();

  @Mixin private final FileOptions fileOptions = new FileOptions();

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions(Group.WINDOW, Group.SOLVER, Group.STEPS, Group.VALUES, Group.MESSAGES)
          .and(Group.JOB, "parallelism")
          .and(Group.PAGE, "sensors");

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    Settings settings = options.load();
    settings.page().sensors().ifPresent(SensorFile::read);
    try (Terminal terminal = new Terminal(spec);
        InputFiles feed = new InputFiles()) {
      List<String> notes = new ArrayList<>();
      Consumer<String> reported = notes::add;
      feed.add(files, fileOptions.tableSettings(settings), reported.andThen(terminal::note));
      feed.tables().forEach(table -> checkCorrelation(settings, table));
      ReplayAnnotations annotations =
          new ReplayAnnotations(annotationFile, settings, terminal::note);
      Summary summary = new Summary();
      Counts counts = replay(forTables(settings), feed, annotations.records(), summary, terminal);
      annotations.finish(out, summary::hasNetwork);
      settings.networkNames().stream()
          .filter(name -> !summary.hasNetwork(name))
          .sorted()
          .forEach(name -> terminal.note("warning: " + Settings.unusedNetwork(name)));
      terminal.progress("writing", 0, 1);
      Path toOpen = writeTablesAndReport(settings, notes);
      counts.notes().forEach(terminal::note);
      summary.lines(counts).forEach(terminal::result);
      terminal.result(
          "took      %.1f s, %s, on %s"
              .formatted(
                  (System.nanoTime() - start) / 1e9,
                  direct ? "direct" : "through Kafka and Flink",
                  Kernels.best().name()));
      terminal.result("see       " + toOpen);
    }
    return 0;
  }

  /** Makes the other files from the messages, and says what to open. */
  private Path writeTablesAndReport(Settings settings, List<String> notes) throws IOException {
    Optional<Path> sensors = settings.page().sensors();
    Path flagged = out.resolve(FileExport.FILE_NAME);
    FutureTask<Path> report =
        new FutureTask<>(() -> noReport ? out : Report.write(out, sensors, notes));
    if (!noReport) {
      // The report links to this file if it is there.
      Files.createFile(flagged);
    }
    // The report takes as long as the tables together.
    if (settings.job().threads() > 1 && Runtime.getRuntime().maxMemory() >= HEAP_FOR_TWO_WRITERS) {
      new Thread(report, "report").start();
    }
    DenoisedCsv.write(OutputFiles.path(out, Topic.DENOISED), out);
    Report.writeIncidents(out, sensors);
    if (!noReport) {
      FileExport.write(out, flagged);
    }
    // This does nothing if the thread has begun.
    report.run();
    try {
      return report.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OperationException("interrupted; " + out + " has the results so far", e);
    }
  }

  /** Tables travel as our own JSON, under their own names, whatever messages look like. */
  private Settings forTables(Settings settings) {
    if (files.stream().noneMatch(MessageFile::isOne)) {
      return settings.without(Group.MESSAGES);
    }
    if (!files.stream().allMatch(MessageFile::isOne)
        && (settings.messages().format() != MessageFormat.JSON
            || !settings.messages().paths().equals(MessagePaths.NONE))) {
      throw new InputException(
          "tables can be replayed with message files only in --format json, without paths");
    }
    return settings;
  }

  private static void checkCorrelation(Settings settings, TableReader table) {
    Correlation correlation = settings.solver(table.network()).correlation();
    if (!correlation.fits(table.sensors().size())) {
      throw new InputException(
          "--correlation is %s, but %s has %d sensors"
              .formatted(correlation, table.network(), table.sensors().size()));
    }
  }

  private Counts replay(
      Settings settings,
      InputFiles feed,
      List<byte[]> annotations,
      Summary summary,
      Terminal terminal)
      throws IOException {
    try (OutputFiles outputs =
            new OutputFiles(out, Stream.concat(files.stream(), annotationFile.stream()).toList());
        Interruption stop = new Interruption()) {
      Replay.Observer observer =
          new Replay.Observer() {
            @Override
            public void output(Topic topic, byte[] json) {
              outputs.write(topic, json);
              summary.add(topic, json);
            }

            @Override
            public void progress(String phase, long records) {
              if (stop.requested()) {
                throw new OperationException("interrupted; " + out + " has the results so far");
              }
              terminal.progress(phase, records, feed.size());
            }
          };
      Replay replay = new Replay(settings, feed, annotations, observer);
      return direct ? replay.direct() : replay.throughKafka();
    }
  }
}
