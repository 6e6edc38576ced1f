package io.lrss.mqtt;

import java.time.Duration;

/**
 * The bridge's bounds on memory and time.
 *
 * @param queueBytes for the messages of each QoS that Kafka has not taken yet
 * @param firstRetry the wait after a failure, which doubles while failures repeat
 * @param stable how long a connection must last to end a run of failures. It exceeds the longest
 *     wait, because two clients with one id each stay connected for as long as the other waits.
 * @param quiet how long a first message may take before its absence is noted
 */
record BridgeLimits(long queueBytes, Duration firstRetry, Duration stable, Duration quiet) {
  static final BridgeLimits DEFAULTS =
      new BridgeLimits(
          Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8),
          Duration.ofSeconds(1),
          Duration.ofMinutes(1),
          Duration.ofMinutes(1));
}
