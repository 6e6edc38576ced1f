package io.lrss.flink;

import io.lrss.format.Excerpt;
import io.lrss.pipeline.NetworkProblems;
import io.lrss.pipeline.ProblemGauge;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Times a task's steps, names the networks that hold up the others, and says when those must let a
 * checkpoint's barrier pass. It decides only when a step is taken, so no result depends on it.
 *
 * <p>A step is slow by its CPU time, so that a pause or a slow broker is not blamed on a network.
 */
final class SlowNetworks implements NetworkProblems {
  /** The clocks, in nanoseconds. */
  interface Clock extends Serializable {
    long wall();

    long cpu(long thread);
  }

  /** This machine's clocks. */
  record SystemClock() implements Clock {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    @Override
    public long wall() {
      return System.nanoTime();
    }

    @Override
    public long cpu(long thread) {
      return THREADS.getThreadCpuTime(thread);
    }
  }

  /** Flink's buffers hold about a thousand small readings, which at this pace delay a barrier. */
  private static final long SLOW_STEP = Duration.ofMillis(100).toNanos();

  /** How long slow steps may keep a barrier waiting. */
  private static final Duration MAX_BARRIER_DELAY = Duration.ofSeconds(10);

  /** Slow networks are reported after a period of which their steps took over half. */
  private static final long PERIOD = Duration.ofSeconds(20).toNanos();

  private record Running(String network, long wall, long cpu) {}

  private final Clock clock;
  private final long thread = Thread.currentThread().getId();
  private final long allowance;

  /** The networks whose latest step was slow. */
  private final Set<String> slow = new HashSet<>();

  private final Map<String, Long> timeInPeriod = new HashMap<>();
  private final Map<String, ProblemGauge> reported = new ConcurrentHashMap<>();
  private volatile @Nullable Running running;
  private long periodStart;
  private long cpuSinceBarrier;

  /** Times the calling thread. The interval is null in a job without checkpoints. */
  SlowNetworks(Clock clock, @Nullable Duration checkpointInterval) {
    this.clock = clock;
    allowance =
        checkpointInterval == null
            ? Long.MAX_VALUE
            : checkpointInterval.plus(MAX_BARRIER_DELAY).toNanos();
    periodStart = clock.wall();
  }

  void beginStep(String network) {
    running = new Running(network, clock.wall(), clock.cpu(thread));
  }

  void endStep() {
    Running step = running;
    if (step == null) {
      return;
    }
    long wall = clock.wall() - step.wall;
    long cpu = wall < SLOW_STEP ? 0 : clock.cpu(thread) - step.cpu;
    if (cpu >= SLOW_STEP) {
      slow.add(step.network);
      timeInPeriod.merge(step.network, wall, Long::sum);
      cpuSinceBarrier += cpu;
    } else {
      slow.remove(step.network);
    }
    review();
    running = null;
  }

  /** Brings the reports up to date, if a period has passed. */
  void review() {
    long length = clock.wall() - periodStart;
    if (length < PERIOD) {
      return;
    }
    periodStart += length;
    long all = timeInPeriod.values().stream().mapToLong(Long::longValue).sum();
    long most = timeInPeriod.values().stream().reduce(0L, Math::max);
    // One that was slow only now and then is not the cause.
    timeInPeriod.values().removeIf(own -> 2 * all <= length || 4 * own < most);
    for (String network : timeInPeriod.keySet()) {
      reported.computeIfAbsent(network, name -> new ProblemGauge()).raise(cause(network));
    }
    reported.forEach(
        (network, problem) -> {
          if (!timeInPeriod.containsKey(network)) {
            problem.clear();
          }
        });
    reported.keySet().retainAll(timeInPeriod.keySet());
    timeInPeriod.clear();
  }

  /** Whether a network's steps should wait until the next barrier has passed. */
  boolean mustWait(String network) {
    return cpuSinceBarrier > allowance && slow.contains(network);
  }

  void onBarrier() {
    cpuSinceBarrier = 0;
  }

  /** Forgets a network that has ended. */
  void remove(String network) {
    slow.remove(network);
  }

  @Override
  public List<String> causes() {
    Running step = running;
    boolean stuck = step != null && clock.cpu(thread) - step.cpu > PERIOD;
    return Stream.concat(
            reported.keySet().stream(),
            step != null && stuck ? Stream.of(step.network) : Stream.of())
        .distinct()
        .map(SlowNetworks::cause)
        .toList();
  }

  private static String cause(String network) {
    return "network %s is slow, and holds up others. Raise its --slide, shorten its --window, or split it"
        .formatted(Excerpt.of(network));
  }
}
