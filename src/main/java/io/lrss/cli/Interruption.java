package io.lrss.cli;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * While open, Ctrl-C or SIGTERM asks the command to finish in order; a second one ends the process.
 * A shutdown hook would not do: Flink's own hooks would take the cluster apart at the same time.
 */
final class Interruption implements AutoCloseable {
  private final CountDownLatch requested = new CountDownLatch(1);
  private final Map<String, Object> formerHandlers = new HashMap<>();

  Interruption() {
    for (String signal : List.of("INT", "TERM")) {
      formerHandlers.put(signal, handle(signal, null));
    }
  }

  boolean requested() {
    return requested.getCount() == 0;
  }

  /** Waits for a signal, and says whether one came. */
  boolean await(Duration most) throws InterruptedException {
    return requested.await(most.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void signalled() {
    if (requested()) {
      Runtime.getRuntime().halt(1);
    }
    requested.countDown();
  }

  /**
   * Installs a handler, or else ours, and returns the former one. By reflection, because the
   * compiler's warning about sun.misc.Signal cannot be suppressed.
   */
  private Object handle(String name, @Nullable Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> type = Class.forName("sun.misc.SignalHandler");
      Object ours =
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {type},
              (proxy, method, arguments) -> {
                signalled();
                return null;
              });
      return signal
          .getMethod("handle", signal, type)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              handler == null ? ours : handler);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java cannot handle signals", e);
    }
  }

  @Override
  public void close() {
    formerHandlers.forEach(this::handle);
  }
}
