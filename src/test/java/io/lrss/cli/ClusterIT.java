package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.Recipe;
import io.lrss.compatibility.Release;
import io.lrss.compatibility.ResumedFeed;
import io.lrss.local.EmbeddedKafka;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The job jar on a session cluster of Flink's own distribution, driven by the flink command. */
@Tag("slow")
class ClusterIT {
  private static final String SECRET = "correct-horse";

  private static FlinkHome flink;
  private static LrssProcess jobManager;
  private static LrssProcess taskManager;

  @TempDir Path folder;

  @BeforeAll
  static void startCluster(@TempDir Path home) throws IOException {
    flink = new FlinkHome(home);
    jobManager = flink.startJobManager();
    taskManager = flink.startTaskManager();
  }

  @AfterAll
  static void stopCluster() {
    try (LrssProcess first = jobManager;
        LrssProcess second = taskManager) {
      // Closing them is all.
    }
  }

  @Test
  void aJobIsStoppedWithASavepointAndResumedAtAnotherParallelism() throws Exception {
    Story story = new Story(folder, 150);
    Path client = Files.writeString(folder.resolve("client"), "ssl.key.password=" + SECRET);
    try (EmbeddedKafka broker = EmbeddedKafka.start(folder.resolve("kafka"), 0)) {
      String servers = broker.bootstrapServers();
      List<Object> flags = new ArrayList<>(List.of(Story.FLAGS.split(" ")));
      flags.addAll(List.of("--kafka-properties", client));
      flags.addAll(List.of("--delivery", "exactly-once"));
      story.publish(servers, 0, 2);

      String job = run(Recipe.of("Run on a Flink cluster", "flink run"), servers, 1, flags);
      story.awaitOutput(servers);
      assertThat(whatTheUiShows(job) + jobManager.out() + taskManager.out()).doesNotContain(SECRET);
      String savepoint =
          find(
              "Path: (\\S+)",
              flink.flink(Recipe.of("Upgrade", "flink stop").with("JOB", job).arguments()));

      story.publish(servers, 1, 2);
      String resumed = run(resume(savepoint), servers, 3, flags);
      story.assertOutputs(servers, false);
      assertThat(taskManager.out()).containsPattern("track.*\\(3/3\\).* to RUNNING");
      assertThat(taskManager.out()).contains("RocksDB", "No metrics reporter configured");
      assertThat(taskManager.err()).contains("jdk.incubator.vector");
      cancel(resumed);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aJobStartsFromTheSavepointOfARelease(Release release) throws Exception {
    Path topics = release.unzip("data-folder.zip", folder).resolve("kafka");
    try (EmbeddedKafka broker = EmbeddedKafka.start(topics, 0)) {
      String servers = broker.bootstrapServers();

      String job =
          run(
              resume(release.path("savepoint").toUri()),
              servers,
              1,
              List.of("--config", release.path("settings.yaml")));

      new ResumedFeed(release).sendAndCheck(servers, LrssProcess.TIMEOUT);
      cancel(job);
    }
  }

  private static Recipe resume(Object savepoint) {
    return Recipe.of("Upgrade", "flink run").with("SAVEPOINT", savepoint);
  }

  /** Submits the job, and returns its id. */
  private static String run(Recipe command, String servers, int parallelism, List<Object> flags)
      throws Exception {
    await()
        .atMost(LrssProcess.TIMEOUT)
        .until(() -> !jobManager.isAlive() || jobManager.out().contains("Rest endpoint listening"));
    assertThat(jobManager.isAlive()).as(() -> jobManager.out() + jobManager.err()).isTrue();
    Recipe filled = command.with("lrss-job.jar", FlinkHome.JOB_JAR).with("kafka-1:9092", servers);
    List<Object> arguments = new ArrayList<>(List.of(filled.arguments(flags.toArray())));
    arguments.addAll(1, List.of("-p", parallelism));
    return find("JobID (\\w+)", flink.flink(arguments.toArray()));
  }

  /** By REST, which spares a JVM. */
  private static void cancel(String job) throws IOException {
    get("/jobs/" + job + "/yarn-cancel");
    await()
        .atMost(LrssProcess.TIMEOUT)
        .until(() -> get("/jobs/" + job + "/status").contains("CANCELED"));
  }

  private static String whatTheUiShows(String id) throws IOException {
    String job = "/jobs/" + id;
    StringBuilder shown = new StringBuilder();
    for (String path :
        List.of(
            "/jobmanager/config",
            "/jobmanager/environment",
            job,
            job + "/config",
            job + "/jobmanager/config",
            job + "/exceptions")) {
      shown.append(get(path));
    }
    return shown.toString();
  }

  private static String get(String path) throws IOException {
    try (InputStream in = URI.create(flink.rest() + path).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static String find(String regex, String text) {
    assertThat(text).containsPattern(regex);
    return Pattern.compile(regex).matcher(text).results().findFirst().orElseThrow().group(1);
  }
}
