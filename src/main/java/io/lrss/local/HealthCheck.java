package io.lrss.local;

import io.lrss.settings.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Judges the job by its progress, and notes each problem once as it starts and once as it ends. A
 * lack of progress counts as a problem of its own only while no known cause explains it.
 */
final class HealthCheck {
  /** Leaves room, within a minute, for the checks that find the facts. */
  static final Duration MAX_WAIT = Duration.ofSeconds(40);

  /**
   * How far the records have got at one moment.
   *
   * @param written the sum of the readings topic's end offsets
   * @param read the sum of the source's next offsets
   * @param forwarded records that have left the source
   * @param assembled records that have reached assembly
   * @param steps steps closed, which shows progress within one large record
   */
  record Progress(long written, long read, long forwarded, long assembled, long steps) {
    /** Whether it has moved on, or has already dealt with all that was waiting then. */
    boolean isBeyond(Progress then) {
      boolean drained = assembled >= then.forwarded;
      return assembled > then.assembled
          || steps > then.steps
          || (drained && (read > then.read || read >= then.written));
    }
  }

  /**
   * The facts at one moment.
   *
   * @param causes the problems that others have found, and that stop the whole job
   */
  record Sample(
      long nanos,
      boolean running,
      boolean brokerReachable,
      List<String> causes,
      List<String> networkProblems,
      Progress progress,
      Duration checkpointAge) {}

  private final Duration maxWait;
  private final Duration maxCheckpointAge;
  private final Consumer<String> notes;
  private Sample lastProgress;
  private long lastRunningOrExplained;
  private long lastStoppedOrExplained;
  private boolean notStarting;
  private boolean stalled;
  private boolean checkpointOverdue;
  private Set<String> noted = Set.of();

  HealthCheck(Sample first, Duration maxWait, Duration checkpointInterval, Consumer<String> notes) {
    this.maxWait = maxWait;
    this.notes = notes;
    maxCheckpointAge = checkpointInterval.plus(maxWait);
    lastProgress = first;
    lastRunningOrExplained = first.nanos();
    lastStoppedOrExplained = first.nanos();
  }

  /** The problems as of a new sample; none if the job is healthy. */
  List<String> update(Sample now) {
    boolean explained = !now.brokerReachable() || !now.causes().isEmpty();
    boolean excused = explained || !now.running();
    boolean moved = now.running() && now.progress().isBeyond(lastProgress.progress());
    lastProgress = moved || excused ? now : lastProgress;
    lastRunningOrExplained = explained || now.running() ? now.nanos() : lastRunningOrExplained;
    lastStoppedOrExplained = excused ? now.nanos() : lastStoppedOrExplained;

    // Once found, each lasts until what it misses has happened.
    notStarting = !now.running() && (notStarting || exceeds(now, lastRunningOrExplained, maxWait));
    stalled = !moved && (stalled || exceeds(now, lastProgress.nanos(), maxWait));
    checkpointOverdue =
        now.checkpointAge().compareTo(maxCheckpointAge) > 0
            && (checkpointOverdue
                || (!stalled && exceeds(now, lastStoppedOrExplained, maxCheckpointAge)));

    Set<String> found = new LinkedHashSet<>(now.causes());
    found.addAll(now.networkProblems());
    if (notStarting) {
      found.add("the job has not started within " + Durations.format(maxWait));
    }
    if (stalled) {
      found.add(
          "records are waiting, and none has been processed for " + Durations.format(maxWait));
    }
    if (checkpointOverdue) {
      found.add("no checkpoint has completed for " + Durations.format(maxCheckpointAge));
    }
    noted.stream()
        .filter(old -> !found.contains(old))
        .forEach(old -> notes.accept("resolved: " + old));
    found.stream()
        .filter(one -> !noted.contains(one))
        .forEach(one -> notes.accept("unhealthy: " + one));
    noted = found;

    // BrokerMonitor and Supervisor note these two, with more detail.
    List<String> problems = new ArrayList<>(found);
    if (!now.brokerReachable()) {
      problems.add(0, "Kafka does not answer");
    }
    if (!now.running() && !notStarting) {
      problems.add("the job is not running");
    }
    return problems;
  }

  private static boolean exceeds(Sample now, long since, Duration limit) {
    return now.nanos() - since > limit.toNanos();
  }
}
