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
  private static final int WARM_UP_SECONDS = 3;

  /** With all that a step does, the JIT compiler is busy for about ten seconds. */
  private static final int LONG_WARM_UP_SECONDS = 14;

  /**
   * The mean time of an operation in milliseconds, in the best of five seconds: whatever else a
   * machine does can only add to it.
   */
  double millis(Task task) {
    return measure(task, true, WARM_UP_SECONDS);
  }

  /** The same, for a task with much code to compile. */
  double millisAfterLongWarmUp(Task task) {
    return measure(task, true, LONG_WARM_UP_SECONDS);
  }

  /** The same, in a JVM without the Vector API. */
  double millisOnFallback(Task task) {
    return measure(task, false, WARM_UP_SECONDS);
  }

  private double measure(Task task, boolean vectors, int warmUpSeconds) {
    List<String> flags =
        new ArrayList<>(List.of("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"));
    if (vectors) {
      flags.add("--add-modules=jdk.incubator.vector");
    }
    TimeValue length = TimeValue.milliseconds(quick ? 10 : 1000);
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
            .warmupIterations(quick ? 0 : warmUpSeconds)
            .warmupTime(length)
            .measurementIterations(quick ? 1 : 5)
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
