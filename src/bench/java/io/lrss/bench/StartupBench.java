package io.lrss.bench;

import io.lrss.local.Scratch;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Commands as whole processes, started as a user starts them. Each time is the best of its runs.
 */
public final class StartupBench {
  /** The paper's problem as written, with weights that find the simulated rank. */
  private static final String PLAIN =
      "--plain --window 200 --tolerance 1e-4 --alpha 0.1 --beta 3 --gamma 10";

  private final PrintWriter out;
  private final boolean quick;
  private final @Nullable Build release;

  /** Benchmarks that print here. */
  public StartupBench(PrintWriter out, boolean quick, @Nullable Build release) {
    this.out = out;
    this.quick = quick;
    this.release = release;
  }

  /** Prints the short commands and two replays, against the release. */
  public void commands() throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            out,
            "Whole processes",
            "command",
            "seconds",
            "CPU-seconds",
            "release, seconds",
            "release / this",
            "in CPU time");
    try (Scratch scratch = Scratch.create()) {
      Path folder = scratch.path();
      String small = simulate(folder.resolve("small.csv"), Scenario.of(30, 1), 200);
      int sensors = quick ? 5 : 100;
      int steps = quick ? 25 : 3200;
      String large =
          simulate(
              folder.resolve("large.csv"), Scenario.of(sensors, 1).withRank(Workload.RANK), steps);
      compare(table, "--help", 7, "--help");
      compare(table, "inspect, 30 x 200", 7, "inspect", small);
      List<String> replay =
          List.of("replay", "--direct", large, "--out", folder.resolve("out").toString());
      for (String flags : List.of("", " " + PLAIN)) {
        compare(
            table,
            "replay --direct" + flags + ", simulated " + sensors + " x " + steps,
            2,
            Stream.concat(replay.stream(), Stream.of(flags.split(" ")))
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new));
      }
    }
  }

  private void compare(MarkdownTable table, String label, int runs, String... arguments)
      throws IOException, InterruptedException {
    Times ours = Times.NONE;
    Times theirs = Times.NONE;
    for (int run = 0; run < (quick ? 1 : runs); run++) {
      ours = ours.best(Times.of(Build.current(), arguments));
      theirs = release == null ? theirs : theirs.best(Times.of(release, arguments));
    }
    table.add(
        label,
        ours.seconds,
        figure(ours.cpuSeconds),
        figure(theirs.seconds),
        figure(theirs.seconds / ours.seconds),
        figure(theirs.cpuSeconds / ours.cpuSeconds));
  }

  private static Object figure(double value) {
    return Double.isFinite(value) ? value : "";
  }

  /**
   * Prints a replay of several networks on two cores against one, and fails unless their outputs
   * have the same bytes.
   *
   * @param files the networks; with fewer than two, four are simulated
   */
  public void cores(List<Path> files) throws IOException, InterruptedException {
    List<String> cpus = allowedCpus();
    MarkdownTable table =
        new MarkdownTable(
            out,
            "replay --direct on two cores",
            "networks",
            "held to its cores by",
            "one core, seconds",
            "two, seconds",
            "one / two");
    try (Scratch scratch = Scratch.create()) {
      List<String> tables = new ArrayList<>(files.stream().map(Path::toString).toList());
      for (int k = 0; files.size() < 2 && k < 4; k++) {
        Scenario scenario = Scenario.of(quick ? 5 : 50, k).withRank(40);
        tables.add(simulate(scratch.path().resolve(k + ".csv"), scenario, quick ? 25 : 2000));
      }
      double[] seconds = new double[2];
      for (int cores = 1; cores <= 2; cores++) {
        List<String> arguments =
            new ArrayList<>(
                List.of(
                    "replay",
                    "--direct",
                    "--parallelism",
                    "" + cores,
                    "--out",
                    scratch.path().resolve("on" + cores).toString()));
        arguments.addAll(tables);
        Build build =
            cpus.size() < 2
                ? Build.current()
                : Build.current().under("taskset", "-c", String.join(",", cpus.subList(0, cores)));
        seconds[cores - 1] = Times.of(build, arguments.toArray(String[]::new)).seconds;
      }
      for (Topic topic : Topic.OUTPUTS) {
        String name = topic.word() + ".jsonl";
        if (Files.mismatch(
                scratch.path().resolve("on1/" + name), scratch.path().resolve("on2/" + name))
            >= 0) {
          throw new OperationException(name + " differs between one core and two");
        }
      }
      table.add(
          tables.size(),
          cpus.size() < 2 ? "--parallelism alone" : "taskset",
          seconds[0],
          seconds[1],
          seconds[0] / seconds[1]);
    }
  }

  /** The processors that taskset could give a process; none where there is no taskset. */
  private static List<String> allowedCpus() throws IOException {
    List<String> cpus = new ArrayList<>();
    if (!Files.isExecutable(Path.of("/usr/bin/taskset"))) {
      return cpus;
    }
    String member = "Cpus_allowed_list:";
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith(member)) {
        for (String range : line.substring(member.length()).strip().split(",", -1)) {
          String[] ends = range.split("-", -1);
          for (int cpu = Integer.parseInt(ends[0]);
              cpu <= Integer.parseInt(ends[ends.length - 1]);
              cpu++) {
            cpus.add(Integer.toString(cpu));
          }
        }
      }
    }
    return cpus;
  }

  /** What a process took. Its CPU time is known only on Linux. */
  private record Times(double seconds, double cpuSeconds) {
    static final Times NONE = new Times(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    static Times of(Build build, String... arguments) throws IOException, InterruptedException {
      double cpu = childrensCpuSeconds();
      long start = System.nanoTime();
      build.execute(arguments);
      return new Times((System.nanoTime() - start) / 1e9, childrensCpuSeconds() - cpu);
    }

    Times best(Times other) {
      return new Times(Math.min(seconds, other.seconds), Math.min(cpuSeconds, other.cpuSeconds));
    }

    /** The fields cutime and cstime of proc(5), which count hundredths of a second. */
    private static double childrensCpuSeconds() throws IOException {
      Path stat = Path.of("/proc/self/stat");
      if (!Files.exists(stat)) {
        return Double.NaN;
      }
      String line = Files.readString(stat);
      String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
      return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / 100.0;
    }
  }

  /** Writes a table of a simulated network, and returns its path. */
  public static String simulate(Path file, Scenario scenario, int steps) throws IOException {
    SimulatedNetwork network = new SimulatedNetwork(scenario);
    try (Writer csv = Files.newBufferedWriter(file)) {
      csv.write("time," + String.join(",", network.sensors()) + "\n");
      for (int row = 0; row < steps; row++) {
        csv.write(Instant.ofEpochSecond(1_600_000_020L + 60L * row).toString());
        for (double value : network.next()) {
          csv.write("," + (float) value);
        }
        csv.write('\n');
      }
    }
    return file.toString();
  }
}
