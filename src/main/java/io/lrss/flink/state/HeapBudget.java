package io.lrss.flink.state;

import io.lrss.pipeline.Admission;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableFuture;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.jspecify.annotations.Nullable;

/**
 * Shares one subtask's heap between its live networks, the solver's workspace and, where the
 * backend keeps it there, its stored state. Only the live networks can shrink, so they give way.
 * {@link Admission} keeps out a network for which that would not be enough.
 */
public final class HeapBudget {
  /** The share for old values that only a running checkpoint still holds. */
  private static final double MAX_SUPERSEDED_SHARE = 0.05;

  private final long heap;
  private final double cacheShare;
  private long workspace;
  private long stored;
  private long superseded;
  private @Nullable RunnableFuture<?> snapshot;

  /** Takes the subtask's bytes of heap, and the largest share of them for live networks. */
  public HeapBudget(long heap, double cacheShare) {
    this.heap = heap;
    this.cacheShare = cacheShare;
  }

  /** Whether a backend keeps its state on the heap. */
  public static boolean holdsState(KeyedStateBackend<?> backend) {
    return backend.getBackendTypeIdentifier().equals("hashmap");
  }

  /** Notes what a step is about to take. The solver keeps the largest workspace that it has had. */
  public void useWorkspace(long bytes) {
    workspace = Math.max(workspace, bytes);
  }

  /** Notes that a stored value of so many bytes gave way to another. Either may be of none. */
  void replace(long before, long after) {
    stored += after - before;
    superseded += before;
  }

  /** The bytes that the live networks may take. */
  public long cacheBudget() {
    double most = heap * cacheShare;
    return (long)
        Math.max(most / 10, Math.min(most, heap * Admission.HEAP_SHARE - stored - workspace));
  }

  /** Notes the writing of a checkpoint, which holds the state as it is now until it is done. */
  public void checkpointBegan(RunnableFuture<?> writing) {
    snapshot = writing;
    superseded = 0;
  }

  /** Waits for the checkpoint if it holds too much, as a backlog could double the state. */
  public void awaitRoom() throws InterruptedException {
    RunnableFuture<?> writing = snapshot;
    if (writing == null || (!writing.isDone() && superseded <= heap * MAX_SUPERSEDED_SHARE)) {
      return;
    }
    snapshot = null;
    // This does nothing once it has started. Until then, its thread may be waiting for this one.
    writing.run();
    try {
      writing.get();
    } catch (ExecutionException | CancellationException expected) {
      // The checkpoint's own thread reports that.
    }
  }
}
