package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.Recipe;
import io.lrss.kafka.TopicReader;
import io.lrss.local.EmbeddedKafka;
import io.lrss.notify.AlertFeed;
import io.lrss.notify.MockReceiver;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotifyCommandIT {
  @TempDir private static Path folder;
  private static EmbeddedKafka broker;

  private final AlertFeed feed = new AlertFeed(broker);
  private final MockReceiver receiver = new MockReceiver();

  @BeforeAll
  static void startBroker() {
    broker = EmbeddedKafka.start(folder.resolve("kafka"), 0);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @AfterEach
  void close() {
    receiver.close();
    feed.close();
  }

  private Cli once(Object... arguments) {
    Stream<Object> common =
        Stream.of(
            "notify",
            "--once",
            "--bootstrap-servers=" + broker.bootstrapServers(),
            "--topic-prefix=" + feed.prefix());
    return Cli.run(Stream.concat(common, Stream.of(arguments)).toArray());
  }

  private List<String> idsAfterOneRun(Object... more) {
    receiver.requests().clear();
    Cli run =
        once(Stream.concat(Stream.of("--webhook", receiver.url()), Stream.of(more)).toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return receiver.requests().stream().map(r -> r.json().get("id").asText()).toList();
  }

  @Test
  void aWebhookFirstLearnsWhatIsFiringAndLaterCatchesUpOnEverythingOnce() {
    feed.fire("old").resolve("old").fire("a");
    assertThat(idsAfterOneRun()).containsExactly("a/firing");

    feed.fire("a").fire("b").resolve("b").send("{\"id\":").fire("b").resolve("b").resolve("a");
    assertThat(idsAfterOneRun()).containsExactly("b/firing", "b/resolved", "a/resolved");
    assertThat(idsAfterOneRun()).isEmpty();
    assertThat(idsAfterOneRun("--from-start")).hasSize(6).startsWith("old/firing");
  }

  @Test
  void theManualsRecipeSendsAFaultWithItsToken() throws IOException {
    feed.toFaults().fire("a");
    Path headers = Files.writeString(folder.resolve("token.txt"), "Authorization: Bearer abc\n");
    Recipe recipe =
        Recipe.of("Get alerts", "lrss notify --bootstrap-servers localhost:9092 --webhook")
            .with("localhost:9092", broker.bootstrapServers())
            .with("https://hooks.example.org/lrss", receiver.url())
            .with("headers.txt", headers);

    Cli run = Cli.run(recipe.arguments("--once", "--topic-prefix", feed.prefix()));

    assertThat(receiver.requests()).as(run.err()).hasSize(1);
    assertThat(receiver.requests().get(0).json().get("kind").asText()).isEqualTo("offset");
    assertThat(receiver.requests().get(0).header("Authorization")).isEqualTo("Bearer abc");
  }

  @Test
  void aFailedDeliveryIsTriedAgainAndARefusedAlertHoldsUpNoOther() {
    feed.fire("a").fire("b").fire("c");
    receiver.answerNextWith(503, 429, 200, 400);

    assertThat(idsAfterOneRun())
        .containsExactly("a/firing", "a/firing", "a/firing", "b/firing", "c/firing");
    assertThat(receiver.requests().stream().map(r -> r.header("Idempotency-Key")).distinct())
        .hasSize(3);
  }

  @Test
  void aWrongLoginIsReportedWithoutItsSecretAndLosesNothing() throws IOException {
    assertThat(idsAfterOneRun()).isEmpty();
    feed.fire("a").resolve("a");
    receiver.answerNextWith(401);

    Cli refused = once("--webhook", receiver.url().replace("//", "//me:hunter2@"));

    assertThat(refused.exit()).isOne();
    assertThat(refused.err()).contains("HTTP 401").doesNotContain("hunter2", "/hook");
    assertThat(receiver.requests().get(0).header("Authorization"))
        .isEqualTo("Basic bWU6aHVudGVyMg==");
    Path headers = folder.resolve("headers.txt");
    Files.write(headers, "\uFEFF# token\r\nAuthorization: Bearer abc\r\n".getBytes(UTF_8));
    assertThat(idsAfterOneRun("--headers", headers)).containsExactly("a/firing", "a/resolved");
    assertThat(receiver.requests().get(0).header("Authorization")).isEqualTo("Bearer abc");
  }

  @Test
  void alertmanagerIsRemindedOfAnAlertUntilItResolvesUnderTheSameLabels() throws Exception {
    feed.fire("a");
    try (AutoCloseable running = feed.forwardToAlertmanager(receiver.url())) {
      await().atMost(Duration.ofMinutes(1)).until(() -> receiver.requests().size() >= 3);
      feed.resolve("a");
      await().atMost(Duration.ofMinutes(1)).until(() -> lastAlert().toString().contains("settled"));
    }

    JsonNode first = receiver.requests().get(0).json().get(0);
    assertThat(receiver.requests()).allMatch(r -> r.path().equals("/hook/api/v2/alerts"));
    assertThat(first.at("/labels/network").asText()).isEqualTo(AlertFeed.NETWORK);
    assertThat(lastAlert().get("labels")).isEqualTo(first.get("labels"));
    assertThat(Instant.parse(lastAlert().get("endsAt").asText())).isBeforeOrEqualTo(Instant.now());
    int sent = receiver.requests().size();
    assertThat(once("--alertmanager", receiver.url()).exit()).isZero();
    assertThat(receiver.requests()).hasSize(sent);
  }

  @Test
  void notifyAndTailFindAPartitionThatIsAddedWhileTheyRun() throws Exception {
    feed.fire("a");
    List<String> tailed = new ArrayList<>();
    try (AutoCloseable running = feed.forwardToAlertmanager(receiver.url());
        TopicReader tail = new TopicReader(feed.kafka(), List.of(Topic.ALERTS), false)) {
      await().atMost(Duration.ofMinutes(1)).until(() -> !receiver.requests().isEmpty());
      feed.addPartition().resolve("a");

      await()
          .atMost(Duration.ofMinutes(1))
          .pollInSameThread()
          .until(
              () -> {
                tail.poll((topic, json) -> tailed.add(new String(json, UTF_8)));
                return !tailed.isEmpty() && lastAlert().toString().contains("settled");
              });
    }

    assertThat(tailed).singleElement().asString().contains("a/resolved");
  }

  @Test
  void anIncidentThatEndsInAnotherPartitionIsNotLeftFiring() throws Exception {
    // Whichever partition is read first, one of the two incidents ends before it starts.
    feed.fire("a").addPartition().resolve("a").fire("b").toPartition(0).resolve("b").fire("c");

    assertThat(idsAfterOneRun()).containsExactly("c/firing");
  }

  @Test
  void aBadRequestBeforeAnySuccessIsFatalUnlessTheUserSaysToSkipIt() {
    assertThat(idsAfterOneRun()).isEmpty();
    feed.fire("a").fire("b");
    receiver.answerNextWith(400, 400);

    Cli refused = once("--webhook", receiver.url());

    assertThat(refused.exit()).isOne();
    assertThat(refused.err()).contains("HTTP 400", "https://", "a/firing", "--skip-refused");
    assertThat(idsAfterOneRun("--skip-refused")).containsExactly("a/firing", "b/firing");
    assertThat(idsAfterOneRun()).isEmpty();
  }

  @Test
  @Timeout(120)
  void aReplyThatStallsInItsBodyCountsByItsStatus() {
    feed.fire("a").fire("b");
    receiver.answerNextWith(MockReceiver.STALLED_BODY);

    assertThat(idsAfterOneRun()).containsExactly("a/firing", "b/firing");
  }

  @Test
  void receiversThatDifferOnlyInTheQueryAreToldApartByName() {
    feed.fire("a");
    String hook = "--webhook=" + receiver.url();

    assertThat(once(hook + "?team=A").err()).doesNotContain("--name");
    assertThat(once(hook + "?team=B").err()).contains("give each a --name");
    assertThat(receiver.requests()).hasSize(1);
    assertThat(once(hook + "?team=B", "--name=b").exit()).isZero();
    assertThat(receiver.requests()).hasSize(2);
  }

  @Test
  void aReceiverWithoutANameGoesOnFromTheOffsetsThatTheReleaseCommitted() throws Exception {
    feed.fire("a").fire("b");
    String group =
        feed.prefix() + ".notify." + UUID.nameUUIDFromBytes(receiver.url().getBytes(UTF_8));
    TopicPartition alerts = new TopicPartition(feed.kafka().topic(Topic.ALERTS), 0);
    try (Admin admin = Admin.create(feed.kafka().clientProperties())) {
      admin.alterConsumerGroupOffsets(group, Map.of(alerts, new OffsetAndMetadata(1))).all().get();
    }

    assertThat(idsAfterOneRun()).containsExactly("b/firing");
  }

  @Test
  void faultsAreSentTooUnlessTheUserDeclinesAndTailPrintsThem() {
    feed.fire("a");
    assertThat(idsAfterOneRun()).containsExactly("a/firing");
    feed.toFaults().fire("b").resolve("b");

    assertThat(idsAfterOneRun("--no-faults")).isEmpty();
    assertThat(idsAfterOneRun()).containsExactly("b/firing", "b/resolved");
    assertThat(idsAfterOneRun()).isEmpty();
    Cli tail =
        Cli.run(
            "tail",
            "faults",
            "--from-start",
            "--until-idle=0",
            "--bootstrap-servers=" + broker.bootstrapServers(),
            "--topic-prefix=" + feed.prefix());
    assertThat(tail.out().lines())
        .satisfiesExactly(
            firing -> assertThat(firing).contains("b/firing", "\"offset\""),
            resolved -> assertThat(resolved).contains("b/resolved", "\"drift\""));
  }

  @Test
  void aFaultsTopicThatAppearsLaterReachesAlertmanager() throws Exception {
    feed.fire("a");
    try (AutoCloseable running = feed.forwardToAlertmanager(receiver.url())) {
      await().atMost(Duration.ofMinutes(1)).until(() -> !receiver.requests().isEmpty());
      feed.toFaults().fire("b");

      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(receiver.requests())
                      .flatMap(request -> request.json().findValuesAsText("alertname"))
                      .contains("offset"));
    }
  }

  @Test
  void aFaultWhoseKindWasRevisedResolvesUnderItsFirstLabelsAfterARestart() {
    feed.toFaults().fire("a");
    once("--alertmanager", receiver.url());
    JsonNode firing = lastAlert();

    feed.resolve("a");
    once("--alertmanager", receiver.url());

    assertThat(lastAlert().get("labels")).isEqualTo(firing.get("labels"));
    assertThat(lastAlert().at("/annotations/outcome").asText()).isEqualTo("accepted");
    assertThat(lastAlert().at("/annotations/note").asText()).isEqualTo("moved");
  }

  private JsonNode lastAlert() {
    return receiver.requests().get(receiver.requests().size() - 1).json().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "--from-start, either --alertmanager URL or --webhook URL",
    "--webhook=localhost:9093, --webhook must be a URL",
    "--alertmanager=http://a b, --alertmanager must be a URL",
    "--name=a b, --name must be",
    "--repeat=0s, --repeat must be from 1s"
  })
  void badUsageIsRefusedByName(String argument, String message) {
    Cli run = once(argument);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
