package io.lrss.cli.evaluate;

import io.lrss.cli.options.FileOptions;
import io.lrss.cli.options.SettingsOptions;
import io.lrss.evaluation.denoising.DenoisingScores;
import io.lrss.evaluation.export.ExportTrial;
import io.lrss.evaluation.faults.FaultTrial;
import io.lrss.evaluation.faults.LabelledEvent;
import io.lrss.evaluation.faults.Peer;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.AlertTrial;
import io.lrss.evaluation.topology.ChangeKind;
import io.lrss.evaluation.topology.JobSteps;
import io.lrss.evaluation.topology.Recording;
import io.lrss.evaluation.topology.TrackerDetector;
import io.lrss.format.InputException;
import io.lrss.network.window.WindowSettings;
import io.lrss.settings.Group;
import io.lrss.settings.Settings;
import io.lrss.table.TableReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures the denoising and the alerts on the user's own files. */
@Command(
    name = "evaluate",
    description = {
      "Measure the denoising, the alerts and the faults on your own files, beside simpler methods.",
      "Adds noise, hides readings, changes the topology, and plants faults of twelve kinds. Then it prints what was recovered and found, and how the incidents of the untouched file match its labelled events. Denoising needs 2 sensors and the window plus 20 steps; alerts need 4 sensors and 550 steps, faults up to 660, and a lasting one 1,750."
    },
    customSynopsis = {"lrss evaluate [OPTIONS] FILE...", "       lrss evaluate COMMAND"},
    footer =
        "%nExamples:%n  lrss evaluate coast.csv%n"
            + "  lrss evaluate coast.csv --sensitivity 0.2 --trials 40 --no-forest",
    subcommands = {
      EvaluateRewiringCommand.class,
      EvaluatePaperCommand.class,
      EvaluateClustersCommand.class,
      EvaluateStepsCommand.class
    })
public final class EvaluateCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "0..*", description = "Tables, each of one network.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Changes and faults of each kind on each network. Default: ${DEFAULT-VALUE}.")
  private int trials = 10;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Use only so many steps from the start. Default: ${DEFAULT-VALUE}.")
  private int steps = AlertTrial.STEPS;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks the noise, the hidden readings and the changes. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--sensors",
      paramLabel = "FILE",
      description =
          "A table of id and lat,lon or x,y, which says who is far from whom. Default:"
              + " NAME.sensors.csv beside the file, or else by how alike the readings are.")
  private @Nullable Path places;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description =
          "A table of known events: start,end,sensors,kind (fault, change or minor). Default: NAME.events.csv beside the file.")
  private @Nullable Path events;

  @Option(names = "--faults-only", description = "Leave out the denoising and the topology trials.")
  private boolean faultsOnly;

  @Option(names = "--interpolate", description = "Bridge the file's gaps for the alert trials.")
  private boolean interpolate;

  @Option(names = "--no-forest", description = "Leave out Random Cut Forest, which is slow.")
  private boolean noForest;

  @Mixin private final FileOptions fileOptions = new FileOptions();

  @Mixin
  private final SettingsOptions options =
      new SettingsOptions(Group.WINDOW, Group.SOLVER, Group.VALUES).and(Group.STEPS, "step");

  private record Network(
      String name,
      Recording recording,
      JobSteps steps,
      Duration step,
      List<LabelledEvent> events,
      WindowSettings settings) {}

  @Override
  public void run() {
    if (files.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "Missing a FILE or a COMMAND");
    }
    atLeastOne("--trials", trials);
    atLeastOne("--steps", steps);
    if (events != null && files.size() > 1) {
      throw new InputException(
          "--events is for one file. Put NAME.events.csv beside each of several");
    }
    Settings settings = options.load();
    // Every file is checked before the first is measured, which can take minutes.
    List<Network> networks = files.stream().map(file -> read(file, settings)).toList();
    EvaluateReport report = new EvaluateReport();
    ProgressListener bar = new ProgressBar(spec.commandLine().getErr());
    FaultReport faults = new FaultReport();
    IncidentReport incidents = new IncidentReport();
    ExportReport export = new ExportReport();
    for (Network network : networks) {
      if (!faultsOnly) {
        measure(network, report, bar);
      }
      if (AlertTrial.obstacle(network.recording()).isEmpty()) {
        measureFaults(network, faults, incidents, bar);
        measureExport(network, export, bar);
      }
    }
    spec.commandLine()
        .getOut()
        .print(
            (faultsOnly ? "" : report.finish())
                + faults.finish()
                + incidents.finish()
                + export.finish());
  }

  private static void atLeastOne(String flag, int value) {
    if (value < 1) {
      throw new InputException(flag + " must be at least 1, not " + value);
    }
  }

  private Network read(Path file, Settings all) {
    String name = TableReader.networkOf(file);
    WindowSettings settings = all.window(name);
    // The trials leave sensors out, and a list would no longer say which entry is whose.
    if (!settings.solver().correlation().fits(Integer.MAX_VALUE)) {
      throw new InputException("evaluate takes --correlation only as one number, or auto");
    }
    Path beside = file.resolveSibling(name + ".sensors.csv");
    EvaluateInput input = EvaluateInput.read(file, fileOptions, all, steps, this::note);
    Recording recording = input.recording(places == null && Files.exists(beside) ? beside : places);
    try {
      DenoisingScores.check(recording.values(), settings);
    } catch (IllegalArgumentException e) {
      throw new InputException(file + ": " + e.getMessage());
    }
    AlertTrial.obstacle(recording).ifPresent(why -> note(file.getFileName() + ": " + why));
    Path labels = events == null ? file.resolveSibling(name + ".events.csv") : events;
    ZoneId zone =
        Objects.requireNonNullElse(fileOptions.tableSettings(all).timeZone(), ZoneOffset.UTC);
    return new Network(
        name,
        recording,
        input.jobSteps(),
        input.stepLength(),
        events != null || Files.exists(labels) ? input.events(labels, zone, this::note) : List.of(),
        settings);
  }

  private void measure(Network network, EvaluateReport report, ProgressListener bar) {
    String name = network.name();
    Recording recording = network.recording();
    bar.begin(name + ": denoising", 1);
    report.denoising(name, DenoisingScores.measure(recording.values(), network.settings(), seed));
    bar.step();
    if (AlertTrial.obstacle(recording).isPresent()) {
      return;
    }
    AlertTrial trial =
        new AlertTrial(
            interpolate ? recording.interpolated() : recording,
            List.of(ChangeKind.values()),
            trials,
            seed);
    bar.begin(name + ": alerts", recording.steps());
    report.stream(name, trial.stream(network.steps().sensors(), network.settings(), bar));
    if (!noForest) {
      bar.begin(name + ": forest", recording.steps());
      report.forest(name, trial.forest(bar));
    }
  }

  private void measureFaults(
      Network network, FaultReport report, IncidentReport incidents, ProgressListener bar) {
    FaultTrial trial = new FaultTrial(network.recording(), network.events(), trials, seed);
    bar.begin(network.name() + ": faults", network.recording().steps());
    FaultTrial.Result own =
        trial.stream(new TrackerDetector(network.steps(), network.settings()), bar);
    report.add(network.name(), "lrss", own.faults());
    incidents.add(network.name(), own);
    for (Peer peer : Peer.values()) {
      if (peer != Peer.FOREST || !noForest) {
        bar.begin(network.name() + ": " + peer.title(), network.recording().steps());
        report.add(network.name(), peer.title(), trial.peer(peer, own.faults().falseAlarms(), bar));
      }
    }
  }

  private void measureExport(Network network, ExportReport report, ProgressListener bar) {
    ExportTrial trial =
        new ExportTrial(
            network.recording(),
            fault -> network.events().stream().noneMatch(event -> event.overlaps(fault)),
            trials,
            seed);
    if (trial.steps() > 0) {
      bar.begin(network.name() + ": export", trial.steps());
      report.add(network.name(), trial.run(network.settings(), network.step(), bar));
    }
  }

  private void note(String text) {
    spec.commandLine().getErr().println(text);
  }
}
