package io.lrss.bench;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times tasks with JMH, each on one thread in a new JVM with a 1 GB heap.
 *
 * @param quick whether only to see that a task runs: briefly, and in this JVM
 */
record Stopwatch(boolean quick) {
  /**
   * The mean time of an operation in milliseconds, in the best of three seconds after three of
   * warm-up: whatever else a machine does can only add to it.
   */
  double millis(Task task) {
    return measure(task, true, 1000);
  }

  /** The same in a quarter of the time, for a task with little code and one kind of operation. */
  double millisOfKernel(Task task) {
    return measure(task, true, 250);
  }

  /** The same as {@link #millis}, in a JVM without the Vector API. */
  double millisOnFallback(Task task) {
    return measure(task, false, 1000);
  }

  private double measure(Task task, boolean vectors, int roundMillis) {
    List<String> flags =
        new ArrayList<>(List.of("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"));
    if (vectors) {
      flags.add("--add-modules=jdk.incubator.vector");
    }
    TimeValue length = TimeValue.milliseconds(quick ? 10 : roundMillis);
    try {
      Path file = Files.createTempFile("lrss-bench", null);
      // Even a silent JMH passes on what the JVM says, such as its warning about the module.
      Path log = Files.createTempFile("lrss-bench", null);
      try {
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
          out.writeObject(task);
        }
        OptionsBuilder options = new OptionsBuilder();
        options
            .include(TaskBenchmark.class.getName())
            .param("file", file.toString())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(quick ? 0 : 1)
            .jvmArgs(flags.toArray(String[]::new))
            .warmupIterations(quick ? 0 : 3)
            .warmupTime(length)
            .measurementIterations(quick ? 1 : 3)
            .measurementTime(length)
            .shouldFailOnError(true)
            .output(log.toString())
            .verbosity(VerboseMode.SILENT);
        return new Runner(options).runSingle().getPrimaryResult().getStatistics().getMin();
      } finally {
        Files.delete(file);
        Files.delete(log);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (RunnerException e) {
      throw new IllegalStateException("the benchmark did not run: " + e.getMessage(), e);
    }
  }
}
