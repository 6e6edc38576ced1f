package io.lrss.local;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.AbstractCheckpointStats;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.client.JobExecutionException;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;

/** A job on the local cluster. */
public final class LocalJob {
  private final MiniCluster cluster;
  private final JobID id;
  private final CompletableFuture<JobResult> result;

  LocalJob(MiniCluster cluster, JobID id) {
    this.cluster = cluster;
    this.id = id;
    result = cluster.requestJobResult(id);
  }

  /** Whether every task has restored its state and takes records. */
  public boolean isRunning() {
    var tasks = cluster.getExecutionGraph(id).join().getAllExecutionVertices();
    return tasks.iterator().hasNext()
        && StreamSupport.stream(tasks.spliterator(), false)
            .allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING);
  }

  /** The last few checkpoints that were completed, the newest first. */
  public List<AbstractCheckpointStats> checkpoints() {
    CheckpointStatsSnapshot all = cluster.getExecutionGraph(id).join().getCheckpointStatsSnapshot();
    return all == null
        ? List.of()
        : all.getHistory().getCheckpoints().stream()
            .filter(one -> one.getStatus().isCompleted())
            .toList();
  }

  /** Whether it has finished, failed or been stopped. */
  public boolean hasEnded() {
    return result.isDone();
  }

  /** Why a job that has ended failed, if it did. */
  Optional<JobFailure> failure() {
    return result.join().getSerializedThrowable().map(JobFailure::of);
  }

  /** The result of a job that has finished without a failure. */
  public JobExecutionResult result() throws IOException {
    try {
      return result.join().toJobExecutionResult(getClass().getClassLoader());
    } catch (JobExecutionException | ClassNotFoundException e) {
      throw new IllegalStateException("the job did not finish", e);
    }
  }

  /**
   * Stops without closing any open step, in the format that every state backend reads.
   *
   * @throws java.util.concurrent.CompletionException if no savepoint was made in time
   */
  public Path stopWithSavepoint(Path folder, Duration timeout) {
    return stopWithSavepoint(folder, timeout, SavepointFormatType.CANONICAL);
  }

  /** The same, in any format. */
  public Path stopWithSavepoint(Path folder, Duration timeout, SavepointFormatType format) {
    String location =
        cluster
            .stopWithSavepoint(id, uri(folder), false, format)
            .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
            .join();
    return folder.resolve(location.substring(location.lastIndexOf('/') + 1));
  }

  /** Ends it without a savepoint. */
  public void cancel() {
    cluster.cancelJob(id).join();
    result.join();
  }

  /** Flink takes what follows the scheme as it is, so a space must not be escaped. */
  public static String uri(Path path) {
    return "file://" + path.toAbsolutePath();
  }
}
