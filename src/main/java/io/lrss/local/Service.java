package io.lrss.local;

import io.lrss.kafka.BrokerMonitor;
import io.lrss.kafka.TopicMonitor;
import io.lrss.kafka.Topics;
import io.lrss.local.checkpoint.DataFolder;
import io.lrss.local.checkpoint.Folders;
import io.lrss.local.checkpoint.ResumeRules;
import io.lrss.local.checkpoint.Snapshot;
import io.lrss.local.checkpoint.Snapshots;
import io.lrss.pipeline.ProblemGauge;
import io.lrss.settings.Durations;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The job as a lasting service on a data folder. Its owner calls {@link #poll} often. */
public final class Service implements AutoCloseable {
  /** A checkpoint counts on the records before it, so they must survive a loss of power too. */
  private static final Map<String, String> DURABLE = Map.of("log.flush.interval.messages", "1");

  private final DataFolder folder;
  private final LocalStack stack;
  private final Supervisor supervisor;
  private final Consumer<String> notes;
  private final BrokerMonitor broker;
  private final TopicMonitor topics;
  private final HealthCheck health;
  private final List<ProblemGauge> problems = new CopyOnWriteArrayList<>();
  private volatile Supplier<Map<String, Map<String, Double>>> otherMetrics = Map::of;
  private long expiredRecords;

  private Service(
      DataFolder folder,
      LocalStack stack,
      Supervisor supervisor,
      Duration maxWait,
      Consumer<String> notes) {
    this.folder = folder;
    this.stack = stack;
    this.supervisor = supervisor;
    this.notes = notes;
    Duration interval = stack.settings().job().checkpointInterval();
    Map<String, Map<String, Double>> metrics = stack.cluster().metrics();
    broker = new BrokerMonitor(stack.settings().kafka(), notes);
    topics = new TopicMonitor(stack.settings().kafka(), notes);
    health = new HealthCheck(sample(metrics), maxWait, interval, notes);
  }

  /**
   * Takes the folder and starts the broker and the cluster. The first {@link #poll} starts the job.
   *
   * @param savepoint where to start, in place of the folder's own state
   * @param notes takes what the operator should know
   */
  public static Service open(Settings settings, Optional<Path> savepoint, Consumer<String> notes)
      throws IOException {
    return open(settings, savepoint, HealthCheck.MAX_WAIT, notes);
  }

  static Service open(
      Settings settings, Optional<Path> savepoint, Duration maxWait, Consumer<String> notes)
      throws IOException {
    DataFolder folder =
        DataFolder.open(
            settings.service().dataDir(), kafka -> TopicCap.of(kafka).enforce(kafka, notes));
    LocalStack stack = null;
    try {
      Snapshots snapshots = folder.snapshots();
      if (savepoint.isPresent()) {
        snapshots.importSavepoint(savepoint.get());
      }
      Optional<Snapshot> from = snapshots.resumePoint();
      EmbeddedKafka.explainHalts(folder.kafka(), notes);
      Map<String, String> broker = new HashMap<>(DURABLE);
      broker.putAll(TopicCap.of(folder.kafka()).brokerOptions());
      stack = new LocalStack(settings, folder.kafka(), broker, folder.temporary());
      KafkaSettings kafka = stack.settings().kafka();
      ResumeRules rules = new ResumeRules(folder, stack.settings(), Topics.readingsId(kafka));
      if (savepoint.isEmpty()) {
        from.ifPresent(rules::check);
      } else {
        rules.warnOfAnotherTopic(!settings.kafka().namesBroker(), notes);
      }
      from.ifPresent(s -> notes.accept("resuming from " + savepoint.orElse(s.folder())));
      kafka.overriddenProperty().ifPresent(warning -> notes.accept("warning: " + warning));
      if (kafka.exactlyOnce()) {
        notes.accept(
            ("exactly-once: after a crash, start again within %s (--transaction-timeout), or the"
                    + " last outputs may be lost")
                .formatted(Durations.format(kafka.transactionTimeout())));
      }
      return new Service(
          folder, stack, new Supervisor(stack, snapshots, rules, notes), maxWait, notes);
    } catch (IOException | RuntimeException e) {
      try (folder;
          LocalStack started = stack) {
        throw e;
      }
    }
  }

  /** The user's settings, completed with the embedded broker's. */
  public Settings settings() {
    return stack.settings();
  }

  /** Whether the job resumes from a checkpoint or a savepoint, and does not start afresh. */
  public boolean hasState() throws IOException {
    return folder.snapshots().resumePoint().isPresent();
  }

  /** Starts or restarts the job and keeps the folder in order. It throws what cannot be mended. */
  public void poll() throws IOException {
    folder.requireSpace();
    broker.poll();
    topics.requireSameReadings();
    supervisor.poll(broker.isReachable() && topics.problems().isEmpty());
    long expired = JobMetrics.sum(status().metrics(), "lrss_expired_records_total");
    if (expired > expiredRecords) {
      notes.accept(
          "warning: %d record(s) expired from %s before they were read; going on with the earliest kept"
              .formatted(expired - expiredRecords, settings().kafka().topic(Topic.READINGS)));
    }
    expiredRecords = expired;
  }

  /** A way for something that runs beside the job to make the service unhealthy. */
  public ProblemGauge newProblem() {
    ProblemGauge problem = new ProblemGauge();
    problems.add(problem);
    return problem;
  }

  /** Takes the metrics of something that runs beside the job, by family and then by labels. */
  public void showMetrics(Supplier<Map<String, Map<String, Double>>> metrics) {
    otherMetrics = metrics;
  }

  /** How it is doing. Any thread may ask. */
  public synchronized ServiceStatus status() {
    Map<String, Map<String, Double>> metrics = stack.cluster().metrics();
    metrics.putAll(otherMetrics.get());
    HealthCheck.Sample now = sample(metrics);
    if (now.running()) {
      // The source's own figure stands still when the source does.
      long unread = now.progress().written() - now.progress().read();
      metrics.put(
          "lrss_lag", Map.of("", (double) Math.max(unread, JobMetrics.sum(metrics, "lrss_lag"))));
    }
    return new ServiceStatus(
        now.running(),
        now.brokerReachable(),
        health.update(now),
        supervisor.restarts(),
        now.checkpointAge(),
        metrics);
  }

  private HealthCheck.Sample sample(Map<String, Map<String, Double>> metrics) {
    List<String> causes = new ArrayList<>(topics.problems());
    causes.addAll(stack.cluster().problems());
    problems.forEach(problem -> problem.cause().ifPresent(causes::add));
    return new HealthCheck.Sample(
        System.nanoTime(),
        supervisor.isRunning(),
        broker.isReachable(),
        causes,
        stack.cluster().networkProblems(),
        new HealthCheck.Progress(
            topics.endOffsets(),
            JobMetrics.sum(metrics, "lrss_read_offsets"),
            JobMetrics.sum(metrics, "lrss_forwarded_records_total"),
            JobMetrics.sum(metrics, "lrss_records_total"),
            JobMetrics.sum(metrics, "lrss_steps_total")),
        supervisor.checkpointAge());
  }

  /**
   * Stops the job with a savepoint, from which the folder's next start resumes.
   *
   * @param copyTo a folder that gets a lasting copy
   * @return the savepoint or its copy; nothing if none could be made
   */
  public Optional<Path> stop(Optional<Path> copyTo) throws IOException {
    Optional<Path> savepoint = broker.isReachable() ? supervisor.stop() : Optional.empty();
    if (savepoint.isEmpty() || copyTo.isEmpty()) {
      return savepoint;
    }
    Path copy = copyTo.get().resolve(savepoint.get().getFileName());
    Folders.copy(savepoint.get(), copy);
    return Optional.of(copy);
  }

  @Override
  public void close() throws IOException {
    try (folder;
        stack) {
      topics.close();
      broker.close();
    }
  }
}
