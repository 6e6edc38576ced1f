package io.lrss.cli;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command finish in order after Ctrl-C or SIGTERM. While one is open, the JVM waits for the
 * command's own exit code.
 */
final class Interruption implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();

  private final CountDownLatch requested = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdShutdown, "lrss-stop");

  Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Ends the process, whether or not a signal has already begun to. */
  static void exit(int code) {
    EXIT_CODE.complete(code);
    System.exit(code);
  }

  boolean requested() {
    return requested.getCount() == 0;
  }

  /** Waits for a signal, and says whether one came. */
  boolean await(Duration most) throws InterruptedException {
    return requested.await(most.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void holdShutdown() {
    requested.countDown();
    Runtime.getRuntime()
        .halt(EXIT_CODE.completeOnTimeout(1, PATIENCE.toSeconds(), TimeUnit.SECONDS).join());
  }

  @Override
  public void close() {
    if (!requested()) {
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }
}
