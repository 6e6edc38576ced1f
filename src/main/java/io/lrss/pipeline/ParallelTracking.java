package io.lrss.pipeline;

import io.lrss.network.window.NetworkTracker;
import io.lrss.settings.Settings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;

/**
 * Tracks networks on an executor's threads, each network one step at a time. Messages are handed on
 * by the calling thread in the order of the calls, so they do not depend on the number of threads.
 */
final class ParallelTracking {
  /** The backlog's limit, in readings. It bounds the heap that waiting messages take. */
  private static final int MAX_BACKLOG = 20_000;

  /** What a step or a message counts for beside its readings. */
  private static final int OVERHEAD = 30;

  /** The share of the heap for the workspaces of all threads together. */
  private static final double WORKSPACES_SHARE = 0.15;

  private record Pending(CompletableFuture<List<OutputRecord>> messages, int size) {}

  private record Network(NetworkTracker tracker, CompletableFuture<?> lastStep, int mostSensors) {}

  private final Settings settings;
  private final long maxThreadBytes;
  private final Executor executor;
  private final Consumer<OutputRecord> out;
  private final Map<String, Network> networks = new HashMap<>();
  private final Deque<Pending> pending = new ArrayDeque<>();

  @SuppressWarnings("ThreadLocalUsage") // A solver's workspaces should go with the pipeline.
  private final ThreadLocal<Worker> workers = ThreadLocal.withInitial(Worker::new);

  /**
   * Large networks take turns on this one, since a workspace of their size on every thread would
   * make it depend on the number of threads whether they fit the heap.
   */
  private final Worker forLarge = new Worker();

  private int backlog;

  ParallelTracking(Settings settings, Executor executor, Consumer<OutputRecord> out) {
    this.settings = settings;
    maxThreadBytes =
        (long) (Runtime.getRuntime().maxMemory() * WORKSPACES_SHARE) / settings.job().threads();
    this.executor = executor;
    this.out = out;
  }

  /** Moves a network on, after its earlier events. */
  void accept(StepEvent event) {
    String name = event.network();
    Network known = networks.remove(name);
    Network network =
        known != null
            ? known
            : new Network(
                new NetworkTracker(name, settings.window(name)),
                CompletableFuture.completedFuture(null),
                0);
    int values = event instanceof StepEvent.Closed closed ? closed.step().values().length : 0;
    int sensors = Math.max(network.mostSensors, values);
    boolean large = Admission.workspaceBytes(sensors, settings.windowSteps(name)) > maxThreadBytes;
    CompletableFuture<List<OutputRecord>> messages =
        network.lastStep.thenApplyAsync(
            unused -> (large ? forLarge : workers.get()).track(event, network.tracker), executor);
    if (!(event instanceof StepEvent.Ended)) {
      // Only the completion is kept, or every idle network would hold its last messages.
      networks.put(name, new Network(network.tracker, messages.thenRun(() -> {}), sensors));
    }
    add(new Pending(messages, OVERHEAD + values));
  }

  /** Puts a message behind those of the events so far. */
  void write(OutputRecord message) {
    add(new Pending(CompletableFuture.completedFuture(List.of(message)), OVERHEAD));
  }

  /** Waits for every event so far, and hands on its messages. */
  void flush() {
    while (!pending.isEmpty()) {
      handOnOldest();
    }
  }

  private void add(Pending next) {
    pending.add(next);
    backlog += next.size;
    while (!pending.isEmpty() && (backlog > MAX_BACKLOG || pending.element().messages.isDone())) {
      handOnOldest();
    }
  }

  private void handOnOldest() {
    Pending oldest = pending.remove();
    backlog -= oldest.size;
    try {
      oldest.messages.join().forEach(out);
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** One thread's solver and writer. */
  private static final class Worker {
    private final List<OutputRecord> messages = new ArrayList<>();
    private final Tracking tracking = new Tracking(new UnregisteredMetricsGroup(), messages::add);

    synchronized List<OutputRecord> track(StepEvent event, NetworkTracker tracker) {
      tracking.accept(event, tracker);
      List<OutputRecord> all = List.copyOf(messages);
      messages.clear();
      return all;
    }
  }
}
