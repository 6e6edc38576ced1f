package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.Recipe;
import io.lrss.compatibility.Release;
import io.lrss.compatibility.ResumedFeed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An upgrade as the manual gives it: a release was stopped, and this build is started. */
class ReleasedDataFolderIT {
  private static final List<String> ROUTES =
      List.of(
          "/",
          "/api/overview",
          "/api/network?network=plant",
          "/api/graph?network=plant&time=1579132800000",
          "/api/readings?network=plant&sensor=s01",
          "/api/incidents",
          "/api/strip?network=plant");

  @ParameterizedTest
  @EnumSource
  void theServiceGoesOnAndAnswersAsBefore(Release release, @TempDir Path folder) throws Exception {
    release.unzip("data-folder.zip", folder.resolve("lrss-data"));
    Files.copy(release.path("settings.yaml"), folder.resolve("settings.yaml"));

    try (LrssProcess copy =
        new LrssProcess(folder, new ProcessBuilder(Recipe.of("Upgrade", "cp").words()))) {
      assertThat(copy.awaitExit()).as(copy.err()).isZero();
    }

    ResumedFeed feed = new ResumedFeed(release);
    String flags = Recipe.of("Upgrade", "lrss run").flags();
    try (Mosquitto mqtt = release.hasFaultsAndMqtt() ? queueTheFeed(release, folder) : null;
        LrssProcess lrss =
            LrssProcess.run(
                folder,
                mqtt == null ? flags : flags + " --mqtt-topic site/# --mqtt " + mqtt.url())) {
      if (mqtt == null) {
        feed.sendAndCheck(lrss.kafka(), LrssProcess.TIMEOUT);
      } else {
        feed.check(lrss.kafka(), LrssProcess.TIMEOUT);
      }

      for (String route : ROUTES) {
        await()
            .atMost(LrssProcess.TIMEOUT)
            .untilAsserted(() -> assertThat(lrss.get(route).statusCode()).as(route).isEqualTo(200));
      }
      ObjectMapper json = new ObjectMapper();
      assertThat(json.readTree(lrss.get("/health").body()).fieldNames())
          .toIterable()
          .containsAll(json.readTree(release.path("health.json").toFile())::fieldNames);
      await()
          .atMost(LrssProcess.TIMEOUT)
          .untilAsserted(() -> assertHasTheReleasedMetrics(release, lrss.get("/metrics").body()));
      assertThat(bytesKeptOfReadings(lrss.kafka())).as("the cap on an old topic").isPositive();
      assertThat(lrss.stop()).isZero();
      assertThat(lrss.err())
          .contains("resuming from")
          .doesNotContain("failed", "warning", "session");
    }
  }

  /** Sent during the upgrade, the feed arrives only if the bridge takes up the stored session. */
  private static Mosquitto queueTheFeed(Release release, Path folder) throws Exception {
    Files.copy(release.path("mosquitto.db"), folder.resolve("mosquitto.db"));
    Mosquitto mosquitto = new Mosquitto(folder);
    mosquitto.publish("site/readings", release.lines("after.jsonl"));
    return mosquitto;
  }

  private static long bytesKeptOfReadings(String servers) throws Exception {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, "lrss.readings");
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
      Config config = admin.describeConfigs(List.of(topic)).all().get().get(topic);
      return Long.parseLong(config.get("retention.bytes").value());
    }
  }

  /** A further label would change what a released query or alert rule gives. */
  private static void assertHasTheReleasedMetrics(Release release, String metrics) {
    assertThat(metrics.lines().map(line -> line.replaceFirst("(=\"[^\"]*\"})? \\S+$", "")))
        .containsAll(release.lines("metrics.txt"));
  }
}
