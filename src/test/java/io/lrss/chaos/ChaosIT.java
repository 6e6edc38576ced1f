package io.lrss.chaos;

import static org.assertj.core.api.Assertions.fail;

import io.lrss.cli.FlinkHome;
import io.lrss.cli.LrssProcess;
import io.lrss.kafka.Topics;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two jobs read one dirty feed, with annotations: {@code lrss run}, and the job jar on a Flink
 * cluster. Meanwhile the service, the JobManager, the TaskManager and the broker are killed and
 * paused, in turns that hold each of those eight faults once.
 *
 * <p>{@code -Dchaos.faults} sets their number. {@code -Dchaos.seed} fixes the feed and the faults,
 * though not how the processes interleave. With an odd seed the cluster delivers exactly once and
 * the service at least once, and with an even seed it is the other way round.
 */
@Tag("slow")
class ChaosIT {
  private record Fault(SupervisedProcess target, boolean kill) {}

  private static final long SEED = Long.getLong("chaos.seed", 1);
  private static final int FAULTS = Integer.getInteger("chaos.faults", 8);
  private static final Duration RECOVERY_TIMEOUT = Duration.ofMinutes(8);
  private static final String READINGS = "feed";

  private final Random random = new Random(SEED);
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final List<SupervisedProcess> processes = new ArrayList<>();
  private final List<JobOutputs> jobs = new ArrayList<>();
  private final String servers = "127.0.0.1:" + LrssProcess.unusedPort();
  private final long began = System.nanoTime();
  private DirtyFeed feed;

  /** How long the last recovery took, so that a start-up is hit on a machine of any speed. */
  private long recoveryMillis = 8000;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @AfterEach
  void closeEverything() throws Exception {
    IOUtils.closeAll(opened);
  }

  @Test
  void nothingIsLostOrChangedAndTheJobsAlwaysMoveAgain() throws Exception {
    startEverything();
    Deque<Fault> turn = new ArrayDeque<>();
    for (int number = 1; number <= FAULTS; number++) {
      if (turn.isEmpty()) {
        turn.addAll(shuffledFaults());
      }
      double moment = random.nextDouble();
      if (number == 1 || random.nextBoolean()) {
        // Strike during the start-up or recovery, unless that is over first.
        readUntil(bothMove(), Duration.ofMillis((long) (moment * recoveryMillis)));
      } else {
        awaitProgress();
        readFor((long) (moment * 2000));
      }
      inject(number, turn.remove());
    }
    awaitProgress();

    List<DirtyFeed.Sent> sent = feed.finish(RECOVERY_TIMEOUT);
    for (JobOutputs job : jobs) {
      readUntil(() -> job.isComplete(sent), RECOVERY_TIMEOUT);
      job.assertComplete(sent);
      log(job.toString());
    }
    log("%d faults with seed %d, %d records sent".formatted(FAULTS, SEED, sent.size()));
  }

  private void startEverything() throws Exception {
    FlinkHome flink = new FlinkHome(folder.resolve("flink"));
    String port = servers.substring(servers.indexOf(':') + 1);
    SupervisedProcess broker =
        supervise(
            "the broker",
            () -> LrssProcess.java(folder, BrokerMain.class, folder.resolve("kafka"), port));
    supervise("the TaskManager", flink::startTaskManager);
    broker.process().awaitLine("ready");
    KafkaSettings service = settings("service", SEED % 2 == 0);
    KafkaSettings cluster = settings("cluster", SEED % 2 != 0);
    try (Admin admin = Admin.create(service.clientProperties())) {
      admin.createTopics(List.of(new NewTopic(READINGS, 2, (short) 1))).all().get();
    }
    for (KafkaSettings kafka : List.of(service, cluster)) {
      Topics.ensure(kafka);
      jobs.add(closeLater(new JobOutputs(kafka.groupId(), kafka)));
    }
    feed = closeLater(new DirtyFeed(List.of(service, cluster), SEED));
    supervise("the service", () -> LrssProcess.run(folder, flags(service)));
    supervise("the JobManager", () -> flink.startApplication(flags(cluster)));
  }

  private KafkaSettings settings(String prefix, boolean exactlyOnce) {
    return Settings.DEFAULTS
        .with("bootstrap-servers", servers)
        .with("readings-topic", READINGS)
        .with("topic-prefix", prefix)
        .with("delivery", delivery(exactlyOnce))
        .kafka();
  }

  /** Checkpoints are far enough apart that a crash has steps and lulls to repeat. */
  private String flags(KafkaSettings kafka) {
    return ("%s --checkpoint-interval 2s --parallelism 2 --bootstrap-servers %s --readings-topic %s"
            + " --topic-prefix %s --delivery %s")
        .formatted(
            DirtyFeed.FLAGS, servers, READINGS, kafka.groupId(), delivery(kafka.exactlyOnce()));
  }

  private static String delivery(boolean exactlyOnce) {
    return exactlyOnce ? "exactly-once" : "at-least-once";
  }

  private List<Fault> shuffledFaults() {
    List<Fault> faults = new ArrayList<>();
    for (SupervisedProcess process : processes) {
      faults.addAll(List.of(new Fault(process, true), new Fault(process, false)));
    }
    Collections.shuffle(faults, random);
    return faults;
  }

  /** One fault in eight outlasts the clients' and the cluster's shorter time-outs. */
  private void inject(int number, Fault fault) throws Exception {
    long millis = random.nextInt(8) == 0 ? 10_000 + random.nextInt(15_000) : random.nextInt(3000);
    String verb = fault.kill() ? "kill" : "pause";
    log("fault %d: %s %s for %d ms".formatted(number, verb, fault.target(), millis));
    if (fault.kill()) {
      fault.target().close();
      readFor(millis);
      fault.target().start();
    } else {
      fault.target().process().signal("STOP");
      readFor(millis);
      fault.target().process().signal("CONT");
    }
  }

  /** True once both jobs have output a step that is sent from now on. */
  private Callable<Boolean> bothMove() {
    Instant next = feed.now().plus(Duration.ofMinutes(1));
    return () -> jobs.stream().allMatch(job -> job.hasReached(next));
  }

  private void awaitProgress() throws Exception {
    long start = System.nanoTime();
    if (!readUntil(bothMove(), RECOVERY_TIMEOUT)) {
      fail("a job has not moved again: %s. The logs are in %s", jobs, folder);
    }
    recoveryMillis = (System.nanoTime() - start) / 1_000_000;
    log("both jobs move");
  }

  private boolean readUntil(Callable<Boolean> condition, Duration timeout) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      if (System.nanoTime() - start > timeout.toNanos()) {
        return false;
      }
      for (SupervisedProcess process : processes) {
        if (process.restartIfEnded()) {
          log(process + " found no broker as it started, and is started again");
        }
      }
      readFor(200);
    }
    return true;
  }

  private void readFor(long millis) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < millis * 1_000_000) {
      jobs.forEach(JobOutputs::poll);
    }
  }

  private SupervisedProcess supervise(String name, Callable<LrssProcess> launcher)
      throws Exception {
    SupervisedProcess process = closeLater(new SupervisedProcess(name, launcher));
    processes.add(process);
    return process;
  }

  private <T extends AutoCloseable> T closeLater(T resource) {
    opened.push(resource);
    return resource;
  }

  private void log(String line) {
    System.out.printf("chaos %4d s: %s%n", (System.nanoTime() - began) / 1_000_000_000, line);
  }
}
