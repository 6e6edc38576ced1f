package io.lrss.local;

import io.lrss.kafka.OutputTopics;
import io.lrss.local.checkpoint.ResumeRules;
import io.lrss.local.checkpoint.Snapshot;
import io.lrss.local.checkpoint.Snapshots;
import io.lrss.settings.Durations;
import io.lrss.settings.OperationException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the job running. After a failure it resumes exactly as a new process would, so there is one
 * way to recover, and a failure that will not pass ends the command instead of looping unseen.
 */
final class Supervisor {
  /** One start of the job. */
  private record Run(LocalJob job, Path folder, Optional<Snapshot> from) {}

  private static final int MAX_UNEXPLAINED_FAILURES = 3;
  private static final Duration MAX_RESTART_DELAY = Duration.ofSeconds(30);
  private static final Duration RETRY_DELAY = Duration.ofSeconds(5);
  private static final Duration SAVEPOINT_TIMEOUT = Duration.ofMinutes(2);

  private final LocalStack stack;
  private final Snapshots snapshots;
  private final ResumeRules rules;
  private final Consumer<String> notes;

  private @Nullable Run run;
  private Instant nextStart = Instant.MIN;
  private int failuresSinceCheckpoint;
  private volatile boolean running;
  private final AtomicLong restarts = new AtomicLong();
  private volatile Instant lastCheckpoint = Instant.now();

  Supervisor(LocalStack stack, Snapshots snapshots, ResumeRules rules, Consumer<String> notes) {
    this.stack = stack;
    this.snapshots = snapshots;
    this.rules = rules;
    this.notes = notes;
  }

  /** Does what is due. It starts no job while the broker or a topic is known to be unusable. */
  void poll(boolean kafkaUsable) throws IOException {
    if (run == null) {
      if (kafkaUsable && Instant.now().isAfter(nextStart)) {
        tryToStart();
      }
    } else if (run.job().hasEnded()) {
      Run ended = run;
      run = null;
      running = false;
      recover(ended);
    } else {
      // Until the source has its offsets, --start-from latest would skip a reading sent now.
      if (!running
          && run.job().isRunning()
          && (metric("lrss_partitions") > 0 || metric("lrss_history_lag") > 0)) {
        running = true;
        if (restarts.get() > 0) {
          notes.accept("the job is running again");
        }
      }
      if (snapshots.seal(run.folder())) {
        failuresSinceCheckpoint = 0;
        lastCheckpoint = Instant.now();
      }
    }
  }

  private long metric(String family) {
    return JobMetrics.sum(stack.cluster().metrics(), family);
  }

  private void tryToStart() throws IOException {
    OutputTopics topics;
    try {
      topics = OutputTopics.prepare(stack.settings().kafka());
    } catch (OperationException e) {
      postpone(e);
      return;
    }
    topics.warnings().values().forEach(warning -> notes.accept("warning: " + warning));
    start(topics);
  }

  private void postpone(OperationException cause) {
    notes.accept("cannot start the job yet: " + cause.getMessage());
    nextStart = Instant.now().plus(RETRY_DELAY);
  }

  private void start(OutputTopics topics) throws IOException {
    Optional<Snapshot> from = snapshots.resumePoint();
    if (from.isPresent()) {
      rules.warnOfDowntime(from.get(), Instant.now(), notes);
    }
    rules.recordThisRun();
    Path folder = snapshots.newRun();
    boolean rocksDb = stack.settings().service().rocksDb();
    Configuration options =
        new Configuration()
            .set(StateBackendOptions.STATE_BACKEND, rocksDb ? "rocksdb" : "hashmap")
            .set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, rocksDb)
            .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, LocalJob.uri(folder))
            .set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, false)
            .set(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, 2)
            .set(
                CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    from.ifPresent(s -> options.set(StateRecoveryOptions.SAVEPOINT_PATH, LocalJob.uri(s.folder())));
    try {
      run = new Run(stack.cluster().submit(stack.settings(), options, false, topics), folder, from);
    } catch (OperationException e) {
      // Building the job asks the broker for history.
      postpone(e);
    }
  }

  private void recover(Run ended) throws IOException {
    JobFailure failure =
        ended.job().failure().orElseThrow(() -> new OperationException("the job was cancelled"));
    failure.throwIfFatal();
    failuresSinceCheckpoint++;
    if (!failure.isTransient()) {
      if (failure.isUnreadableState() && ended.from().isPresent()) {
        throw snapshots.damaged(ended.from().get(), failure.reason());
      }
      if (failuresSinceCheckpoint >= MAX_UNEXPLAINED_FAILURES) {
        throw failure.asException();
      }
    }
    long seconds = 1L << Math.min(failuresSinceCheckpoint - 1, Byte.SIZE);
    Duration pause = Duration.ofSeconds(Math.min(seconds, MAX_RESTART_DELAY.toSeconds()));
    notes.accept(
        "the job failed: " + failure.reason() + "; resuming in " + Durations.format(pause));
    nextStart = Instant.now().plus(pause);
    restarts.incrementAndGet();
  }

  /** Stops the job with a savepoint, if it is in a state to make one. */
  Optional<Path> stop() throws IOException {
    boolean wasRunning = running;
    running = false;
    if (run == null || !wasRunning) {
      return Optional.empty();
    }
    try {
      Path savepoint = run.job().stopWithSavepoint(run.folder(), SAVEPOINT_TIMEOUT);
      snapshots.seal(run.folder());
      return Optional.of(savepoint);
    } catch (CompletionException e) {
      notes.accept("no savepoint could be made: " + OperationException.rootMessage(e));
      return Optional.empty();
    }
  }

  boolean isRunning() {
    return running;
  }

  long restarts() {
    return restarts.get();
  }

  /** The time since the last checkpoint, or since the start if there has been none. */
  Duration checkpointAge() {
    return Duration.between(lastCheckpoint, Instant.now());
  }
}
