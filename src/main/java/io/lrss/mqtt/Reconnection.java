package io.lrss.mqtt;

import io.lrss.pipeline.ProblemGauge;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Names a run of failures, and spaces the tries. A failure that comes back on each new connection
 * is one problem, which lasts until a connection has been stable.
 */
final class Reconnection {
  /**
   * What is published at QoS 0 meanwhile is lost, so a broker that restarts is soon tried again.
   */
  private static final Duration MAX_WAIT_WHILE_AWAY = Duration.ofSeconds(4);

  private static final Duration MAX_WAIT = Duration.ofSeconds(30);

  private final BridgeLimits limits;
  private final ProblemGauge problem;
  private @Nullable MqttFailure last;
  private int failures;

  Reconnection(BridgeLimits limits, ProblemGauge problem) {
    this.limits = limits;
    this.problem = problem;
  }

  /** Takes a connection that works, and for how long it has. */
  void onWorking(Duration age) {
    if (age.compareTo(limits.stable()) >= 0) {
      last = null;
      failures = 0;
    }
    if (last == null || last.kind() != MqttFailure.Kind.BROKEN) {
      problem.clear();
    }
  }

  /**
   * Takes a failure, and says how long to wait.
   *
   * @param ifClosedAgain what it means if the broker closed the connection before this one too
   */
  Duration onFailure(MqttFailure failure, MqttFailure ifClosedAgain) {
    boolean again =
        failure.kind() == MqttFailure.Kind.CLOSED
            && last != null
            && (last.equals(failure) || last.equals(ifClosedAgain));
    last = again ? ifClosedAgain : failure;
    problem.raise(last.text());
    Duration doubled = limits.firstRetry().multipliedBy(1L << Math.min(failures++, Short.SIZE));
    Duration most =
        switch (last.kind()) {
          case AWAY, CLOSED -> MAX_WAIT_WHILE_AWAY;
          case REFUSED, BROKEN -> MAX_WAIT;
        };
    return doubled.compareTo(most) < 0 ? doubled : most;
  }
}
