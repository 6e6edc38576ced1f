package io.lrss.bench;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Runs a {@link Task} under JMH, which needs this class to be public. */
@State(Scope.Thread)
public class TaskBenchmark {
  /** The file that {@link Stopwatch} wrote the task to. */
  @Param("")
  public String file;

  private Supplier<Task.Operation> operations;
  private Task.Operation next;

  /** Reads the task. */
  @Setup(Level.Trial)
  public void load() throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(Path.of(file)))) {
      operations = ((Task) in.readObject()).start();
    }
  }

  /** Operations take microseconds or more, so stopping the clock between them costs nothing. */
  @Setup(Level.Invocation)
  public void prepare() {
    next = operations.get();
  }

  /** The timed part. */
  @Benchmark
  public Object run() {
    return next.run();
  }
}
