package io.lrss.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.kafka.TopicReader;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A service that runs while a test waits for something. */
final class ServiceRun implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final List<String> notes = new CopyOnWriteArrayList<>();
  private final Service service;

  ServiceRun(Settings settings, Duration maxWait) throws Exception {
    service = Service.open(settings, Optional.empty(), maxWait, notes::add);
  }

  ServiceRun(Settings settings) throws Exception {
    this(settings, HealthCheck.MAX_WAIT);
  }

  void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.call()) {
      assertThat(System.nanoTime() - deadline).as("%s %s", notes, status()).isNegative();
      service.poll();
      Thread.sleep(50);
    }
    service.poll();
  }

  void awaitHealthy() throws Exception {
    await(() -> status().healthy());
  }

  void awaitProblem(String text) throws Exception {
    await(() -> status().json().contains(text));
    assertThat(status().healthy()).isFalse();
  }

  void awaitCheckpoints(int count) throws Exception {
    for (int i = 0; i < count; i++) {
      long start = System.nanoTime();
      await(() -> status().checkpointAge().toNanos() < System.nanoTime() - start);
    }
  }

  /** Waits until a topic holds at least so many committed messages. */
  void awaitOutputs(Topic topic, int count) throws Exception {
    AtomicInteger seen = new AtomicInteger();
    try (TopicReader reader = new TopicReader(service.settings().kafka(), List.of(topic), true)) {
      await(() -> seen.addAndGet(reader.poll((from, json) -> {})) >= count);
    }
  }

  ServiceStatus status() {
    return service.status();
  }

  long metric(String family) {
    return JobMetrics.sum(status().metrics(), family);
  }

  List<String> notes() {
    return notes;
  }

  /** Steps may be counted while another task still starts, and no savepoint can be made then. */
  void stop() throws Exception {
    await(() -> status().running());
    assertThat(service.stop(Optional.empty())).as("the savepoint; %s", notes).isPresent();
  }

  @Override
  public void close() throws IOException {
    service.close();
  }
}
