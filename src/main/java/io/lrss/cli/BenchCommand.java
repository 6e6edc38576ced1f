package io.lrss.cli;

import io.lrss.bench.AccuracyBench;
import io.lrss.bench.Build;
import io.lrss.bench.ExportBench;
import io.lrss.bench.KernelBench;
import io.lrss.bench.MessageLog;
import io.lrss.bench.SolverBench;
import io.lrss.bench.StartupBench;
import io.lrss.bench.StateBench;
import io.lrss.bench.StepBench;
import io.lrss.bench.Workload;
import io.lrss.bench.pipeline.LargestNetwork;
import io.lrss.bench.pipeline.PipelineBench;
import io.lrss.format.InputException;
import io.lrss.network.window.WindowSettings;
import io.lrss.table.Table;
import io.lrss.table.layout.TableSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reproduces the speed figures. */
@Command(
    name = "bench",
    description =
        "Measure speed on this machine, and print Markdown tables. Each part takes up to a few minutes, and needs the machine to itself.",
    footer =
        "%nExamples:%n  lrss bench step --file temperatures.csv --release ../lrss-0.1.0%n  lrss bench kernels scaling")
final class BenchCommand implements Callable<Integer> {
  /** What can be measured. */
  enum Part {
    STEP,
    SOLVER,
    ACCURACY,
    SCALING,
    LIMIT,
    KERNELS,
    STARTUP,
    CORES,
    THROUGHPUT,
    LATENCY,
    NETWORKS,
    STATE,
    BYTES,
    REPLAY,
    EXPORT
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "PART",
      description = {
        "All, unless some are named:",
        "step: from a JSON reading to its outputs",
        "solver: a warm window against the baselines",
        "accuracy: the default tolerance against 1e-5",
        "scaling: growth with sensors and steps",
        "limit: the largest legal network in a 512 MB heap",
        "kernels: GFLOP/s against the core's peak",
        "startup: --help, inspect and replay as processes",
        "cores: replay --direct on two cores against one",
        "throughput: Kafka and Flink against --direct",
        "latency: from a reading to its graph",
        "networks: 10,000 networks on RocksDB in a 2 GB heap",
        "state: the stored bytes of a sensor",
        "bytes: the bytes written to RocksDB and Kafka",
        "replay: growth with the length of a file",
        "export: rows a second into --postgres, against COPY"
      })
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description =
          "A real network of 400 steps or more, for step, solver, accuracy, cores, throughput and state.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--release",
      paramLabel = "DIR",
      description =
          "Another lrss, a package or a checkout, for step, scaling, startup and state to compare with.")
  private @Nullable Path release;

  @Option(
      names = "--postgres",
      paramLabel = "URL",
      description = "A database for export, in which it makes a schema and drops it again.")
  private @Nullable String postgres;

  @Option(names = "--quick", description = "Only check that it runs: the figures mean nothing.")
  private boolean quick;

  @Override
  public Integer call() throws Exception {
    PrintWriter out = spec.commandLine().getOut();
    List<Table> tables = new ArrayList<>();
    List<MessageLog> logs = new ArrayList<>();
    List<Workload> workloads = new ArrayList<>();
    for (Path file : files) {
      Table table = Table.read(file, TableSettings.DEFAULTS);
      tables.add(table);
      try {
        workloads.add(
            new Workload(table.network(), table.values(), WindowSettings.DEFAULTS.window()));
        logs.add(MessageLog.of(table, quick ? 50 : 1000));
      } catch (IllegalArgumentException e) {
        throw new InputException(file + ": " + e.getMessage());
      }
    }
    Build other = release == null ? null : Build.at(release);
    StepBench steps = new StepBench(out, quick, other);
    StartupBench startup = new StartupBench(out, quick, other);
    PipelineBench pipeline = new PipelineBench(out, quick);
    out.printf(
        "Java %s on %s, %d cores%n",
        Runtime.version(),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
    for (Part part : parts.isEmpty() ? List.of(Part.values()) : parts) {
      switch (part) {
        case STEP -> steps.wholeStep(logs);
        case SOLVER -> {
          if (workloads.isEmpty()) {
            new SolverBench(out, quick).baselines();
          } else {
            new SolverBench(out, quick).againstPlain(workloads);
          }
        }
        case ACCURACY -> AccuracyBench.print(out, quick, logs, workloads);
        case SCALING -> steps.scaling();
        case LIMIT -> LargestNetwork.print(out, quick);
        case KERNELS -> KernelBench.print(out, quick);
        case STARTUP -> startup.commands();
        case CORES -> startup.cores(files);
        case THROUGHPUT -> pipeline.throughput(tables);
        case LATENCY -> pipeline.latency();
        case NETWORKS -> pipeline.networks();
        case STATE -> StateBench.print(out, quick, tables, other);
        case BYTES -> pipeline.bytes();
        case REPLAY -> pipeline.replay();
        case EXPORT -> {
          if (postgres != null) {
            new ExportBench(postgres, quick).print(out);
          } else if (!parts.isEmpty()) {
            throw new InputException("export needs --postgres URL");
          }
        }
      }
    }
    return 0;
  }
}
