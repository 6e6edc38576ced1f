package io.lrss.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Repeated passes over the same steps. Each step does the same work every time, so its shortest
 * time is kept: the JIT compiler, the collector and other programs can only add to it.
 */
final class Passes {
  private static final int MAX_PASSES = 10;

  /** What the passes between the first and the last may take. They keep the compiler going. */
  private static final double BUDGET_NANOS = 4e9;

  private final Supplier<long[]> pass;
  private final int leadIn;
  private long[] shortest = new long[0];
  private long spentNanos;

  /** Passes that give the nanoseconds of each step, of which the first do not count. */
  Passes(int leadIn, Supplier<long[]> pass) {
    this.leadIn = leadIn;
    this.pass = pass;
  }

  /** Passes over a task that repeats itself after so many operations. */
  static Passes of(Task task, int period) {
    Supplier<Task.Operation> operations = task.start();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return new Passes(
        0,
        () -> {
          long[] nanos = new long[period];
          for (int k = 0; k < period; k++) {
            Task.Operation operation = operations.get();
            long start = threads.getCurrentThreadCpuTime();
            operation.run();
            nanos[k] = threads.getCurrentThreadCpuTime() - start;
          }
          return nanos;
        });
  }

  /** Runs all in turn, and each once more at the end, when its code has been compiled. */
  static void run(List<Passes> all, boolean quick) {
    for (int round = 0; round < (quick ? 1 : MAX_PASSES); round++) {
      for (Passes passes : all) {
        if (round == 0 || round == MAX_PASSES - 1 || passes.hasTimeLeft()) {
          passes.once();
        }
      }
    }
  }

  private boolean hasTimeLeft() {
    return spentNanos + Arrays.stream(shortest).sum() < BUDGET_NANOS;
  }

  private void once() {
    long[] nanos = pass.get();
    spentNanos += shortest.length == 0 ? 0 : Arrays.stream(nanos).sum();
    for (int k = 0; k < shortest.length; k++) {
      nanos[k] = Math.min(nanos[k], shortest[k]);
    }
    shortest = nanos;
  }

  /** The mean over the steps. */
  double millis() {
    return Arrays.stream(shortest).skip(leadIn).average().orElseThrow() / 1e6;
  }
}
