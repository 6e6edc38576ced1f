package io.lrss.cli;

import io.lrss.cli.files.InputFiles;
import io.lrss.cli.options.FileOptions;
import io.lrss.cli.options.SettingsOptions;
import io.lrss.format.InputException;
import io.lrss.kafka.HistoryTopic;
import io.lrss.local.Service;
import io.lrss.mqtt.MqttBridge;
import io.lrss.settings.Group;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.MqttSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Settings;
import io.lrss.table.SensorFile;
import io.lrss.table.SensorInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The service. */
@Command(
    name = "run",
    description = {
      "Run the service: readings in, graphs, denoised steps and alerts out.",
      "It starts its own Kafka unless given --bootstrap-servers, resumes from --data-dir, serves the"
          + " page, /metrics and /health, and prints a line starting 'ready' once the job runs."
          + " Ctrl-C or SIGTERM stops it with a savepoint."
    },
    footer =
        "%nExamples:%n  lrss run --bootstrap-servers kafka:9092 --readings-topic telemetry%n"
            + "  lrss run --mqtt mqtt://localhost --mqtt-topic 'sensors/#'")
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--from-savepoint",
      paramLabel = "DIR",
      description = "Start from this savepoint, not from the data folder's state. Give it once.")
  private Optional<Path> fromSavepoint = Optional.empty();

  @Option(
      names = "--savepoint-dir",
      paramLabel = "DIR",
      description = "On stopping, keep a copy of the savepoint in this folder.")
  private Optional<Path> savepointDir = Optional.empty();

  @Option(
      names = "--history",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Tables to learn from before the live feed, at the first start only. Each is the network"
              + " that it is named after, or all are that of --network-name.")
  private List<Path> history = new ArrayList<>();

  @Mixin private final FileOptions fileOptions = new FileOptions();

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions(
          Group.SERVICE,
          Group.KAFKA,
          Group.MQTT,
          Group.JOB,
          Group.PAGE,
          Group.MESSAGES,
          Group.VALUES,
          Group.STEPS,
          Group.WINDOW,
          Group.SOLVER);

  @Override
  public Integer call() throws IOException, InterruptedException {
    Settings settings = options.load();
    List<SensorInfo> sensors = settings.page().sensors().map(SensorFile::read).orElse(List.of());
    if (!history.isEmpty() && settings.job().readers() > 1) {
      throw new InputException("--history needs --readers 1. Raise that at a later start");
    }
    if (savepointDir.isPresent()) {
      Files.createDirectories(savepointDir.get());
    }
    try (Terminal terminal = new Terminal(spec);
        Interruption stop = new Interruption()) {
      terminal.progress("starting", 0, 1);
      // The job has no use for the MQTT password, and Flink would write it to disk.
      try (Service service =
              Service.open(settings.without(Group.MQTT), fromSavepoint, terminal::note);
          Serving serving = new Serving(service, network -> sensors, terminal)) {
        serve(service, serving, settings.mqtt(), stop, terminal);
        terminal.progress("stopping (Ctrl-C again to stop at once)", 0, 1);
        stopped(service.stop(savepointDir), terminal);
      }
    }
    return 0;
  }

  /** Returns on a signal, once the bridge has stopped. */
  private void serve(
      Service service,
      Serving serving,
      Optional<MqttSettings> mqtt,
      Interruption stop,
      Terminal terminal)
      throws IOException, InterruptedException {
    KafkaSettings kafka = service.settings().kafka();
    try (MqttBridge bridge =
        mqtt.map(from -> MqttBridge.start(from, kafka, service::newProblem, terminal::note))
            .orElse(null)) {
      if (bridge != null) {
        service.showMetrics(bridge::metrics);
      }
      // An MQTT broker that is away is no reason to withhold the page, which says so.
      BooleanSupplier bridgeHasTried =
          () -> bridge == null || bridge.poll() != MqttBridge.Phase.STARTING;
      // The bridge runs already, so that live readings wait in their topic meanwhile.
      HistoryLoad load = loadHistory(service, stop, terminal);
      if (serving.awaitReady(
          stop, () -> bridgeHasTried.getAsBoolean() && load.isOver(service.status()))) {
        while (!stop.await(Serving.TICK)) {
          service.poll();
          if (bridge != null) {
            bridge.poll();
          }
        }
      }
    }
  }

  /** Sends the files if the job has no state yet. */
  private HistoryLoad loadHistory(Service service, Interruption stop, Terminal terminal)
      throws IOException {
    Settings settings = service.settings();
    if (history.isEmpty()) {
      return new HistoryLoad(0, true, terminal);
    }
    if (service.hasState()) {
      terminal.note(
          "--history is read only at the first start. To learn from other files, use a new --data-dir");
      Optional<HistoryTopic.Range> sent = HistoryTopic.find(settings.kafka());
      return new HistoryLoad(
          sent.map(range -> range.to() - range.from()).orElse(0L), true, terminal);
    }
    try (InputFiles files = new InputFiles()) {
      files.add(history, fileOptions.tableSettings(settings), terminal::note);
      long records = HistoryLoad.send(files, settings.kafka(), terminal, stop);
      terminal.note("history: learning from %d records before the live feed".formatted(records));
      return new HistoryLoad(records, false, terminal);
    }
  }

  private void stopped(Optional<Path> savepoint, Terminal terminal) {
    String without = "stopped without a savepoint; the next start resumes from the last checkpoint";
    if (savepoint.isPresent()) {
      terminal.result("stopped: savepoint " + savepoint.get());
    } else if (savepointDir.isPresent()) {
      throw new OperationException(without);
    } else {
      terminal.note(without);
    }
  }
}
