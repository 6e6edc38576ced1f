package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.kafka.Topics;
import io.lrss.notify.MockReceiver;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each command over SASL_SSL, with an account that has exactly the rights in the manual. */
@Tag("slow")
class SecuredKafkaIT {
  private static final int STEPS = 340;
  private static final int FAULT_STEP = 300;

  private final Map<String, Path> logins = new HashMap<>();

  @TempDir Path folder;

  @Test
  void theDocumentedRightsAreEnoughAndALackOfThemIsNamed() throws Exception {
    try (SecuredBroker broker = new SecuredBroker(folder)) {
      for (String command : List.of("run", "page", "tail", "notify", "publish", "annotate")) {
        logins.put(command, broker.addAccount(command, documentedRights(command, command)));
      }
      String flags = "--verbose --delivery exactly-once --checkpoint-interval 1s --step 1m";
      try (LrssProcess job =
              LrssProcess.run(folder, flags + " --kafka-properties " + logins.get("run"));
          LrssProcess page =
              LrssProcess.java(
                  folder,
                  Lrss.class,
                  "page",
                  "--http-port=0",
                  "--kafka-properties",
                  logins.get("page"))) {
        job.awaitLine("ready");
        Cli publish = as("publish", "publish", feed());
        assertThat(publish.exit()).as(publish.err()).isZero();
        for (LrssProcess server : List.of(job, page)) {
          await()
              .atMost(LrssProcess.TIMEOUT)
              .untilAsserted(
                  () ->
                      assertThat(server.get("/api/network?network=pier").body())
                          .contains("sensor-silent", "pier/fault/a/"));
        }
        Cli annotate =
            as(
                "annotate",
                "annotate",
                "maintenance",
                "b",
                "--network=pier",
                "--end=2030-01-01",
                "--wait=2m");
        assertThat(annotate.out()).as(annotate.err()).contains("the job has taken it");
        assertThat(job.get("/health").statusCode()).isEqualTo(200);
        assertThat(job.stop()).isZero();
        assertThat(job.err() + page.err())
            .contains("sasl.jaas.config = [hidden]")
            .doesNotContain(
                SecuredBroker.PASSWORD,
                "AuthorizationException",
                "ot authorized",
                "going on without");
      }
      logins.put(
          "history",
          broker.addAccount("history", documentedRights("publish --history", "history")));
      Topics.ensure(
          Settings.DEFAULTS.with("kafka-properties", logins.get("run").toString()).kafka(),
          List.of(Topic.HISTORY));
      assertThat(as("history", "publish", "--history", feed()).out()).contains("lrss.history");
      assertTailReads();
      assertNotifyForwardsOnce();
      assertALackOfRightsIsNamed(broker);
      assertAnAccountFromBeforeTheFaultsTopicGoesOn(broker);
      assertAPageFromBeforeTheFaultsTopicGoesOn(broker);
    }
  }

  private void assertTailReads() {
    assertThat(tail("tail", "denoised").out()).hasLineCount(STEPS).contains("\"pier\"");
    assertThat(tail("tail", "rejected").out()).hasLineCount(1);
    assertThat(tail("tail", "faults").out()).hasLineCount(1).contains("pier/fault/a/");
    assertThat(tail("tail", "graphs").out()).contains("\"edges\"");
    assertThat(as("tail", "tail", "denoised", "--until-idle=0")).isEqualTo(new Cli(0, "", ""));
  }

  private void assertNotifyForwardsOnce() {
    try (MockReceiver receiver = new MockReceiver()) {
      for (int run = 0; run < 2; run++) {
        Cli notify = as("notify", "notify", "--once", "--webhook", receiver.url());
        assertThat(notify.exit()).as(notify.err()).isZero();
        assertThat(notify.err()).hasLineCount(1);
      }
      assertThat(receiver.requests())
          .map(request -> request.json().get("kind").asText())
          .containsExactlyInAnyOrder("sensor-silent", "out-of-range");
    }
  }

  private void assertALackOfRightsIsNamed(SecuredBroker broker) throws Exception {
    List<AclBinding> topicsOnly =
        documentedRights("notify", "groupless").stream()
            .filter(right -> right.pattern().resourceType() == ResourceType.TOPIC)
            .toList();
    logins.put("groupless", broker.addAccount("groupless", topicsOnly));
    try (MockReceiver receiver = new MockReceiver()) {
      Cli notify = as("groupless", "notify", "--once", "--webhook", receiver.url());
      assertThat(notify.exit()).isOne();
      assertThat(notify.err()).hasLineCount(1).contains("READ", "group lrss.notify.");
    }
    // This account may see the topic, but not read it.
    Cli tail = tail("publish", "readings");
    assertThat(tail.exit()).isOne();
    assertThat(tail.err()).hasLineCount(1).contains("may not read lrss.readings");
  }

  private void assertAnAccountFromBeforeTheFaultsTopicGoesOn(SecuredBroker broker)
      throws Exception {
    logins.put("older", accountWithoutFaults(broker, "notify", "older"));
    try (MockReceiver receiver = new MockReceiver()) {
      Cli notify = as("older", "notify", "--once", "--webhook", receiver.url());
      assertThat(notify.exit()).as(notify.err()).isZero();
      assertThat(notify.err()).contains("may not read lrss.faults");
      assertThat(receiver.requests()).hasSize(1);
    }
  }

  private void assertAPageFromBeforeTheFaultsTopicGoesOn(SecuredBroker broker) throws Exception {
    Path login = accountWithoutFaults(broker, "page", "viewer");
    try (LrssProcess page =
        LrssProcess.java(
            folder, Lrss.class, "page", "--http-port=0", "--kafka-properties", login)) {
      await()
          .atMost(LrssProcess.TIMEOUT)
          .untilAsserted(
              () ->
                  assertThat(page.get("/api/overview").body())
                      .contains("\"state\":\"live\"", "\"faultsRefused\":true", "pier"));
      // The steps' flags still tell it of the fault, but not what its message says.
      assertThat(page.get("/api/network?network=pier").body())
          .contains("sensor-silent", "pier/fault/")
          .doesNotContain("is far outside its usual range");
      assertThat(page.err()).contains("may not read lrss.faults");
    }
  }

  private static Path accountWithoutFaults(SecuredBroker broker, String command, String account)
      throws Exception {
    return broker.addAccount(
        account,
        documentedRights(command, account).stream()
            .filter(right -> !right.pattern().name().matches("lrss.(faults|status|annotations)"))
            .toList());
  }

  /** Of four sensors, one stops and one starts to read too high. One record is cut off. */
  private Path feed() throws IOException {
    List<String> lines = new ArrayList<>(List.of("{\"network\":"));
    Random noise = new Random(1);
    for (int t = 0; t < STEPS; t++) {
      double tide = 10 * Math.sin(t / 9.0);
      lines.add(
          "{\"network\":\"pier\",\"time\":%d,\"values\":{\"a\":%s,\"b\":%s,\"c\":%s,\"d\":%s}}"
              .formatted(
                  1_600_000_020 + 60 * t,
                  tide + noise.nextGaussian() + (t < FAULT_STEP ? 0 : 200),
                  tide + noise.nextGaussian(),
                  tide + noise.nextGaussian(),
                  t < FAULT_STEP ? tide + noise.nextGaussian() : "null"));
    }
    return Files.write(folder.resolve("feed.jsonl"), lines);
  }

  private Cli tail(String account, String topic) {
    return as(account, "tail", topic, "--from-start", "--until-idle=0");
  }

  private Cli as(String account, Object... arguments) {
    Stream<Object> login = Stream.of("--kafka-properties", logins.get(account));
    return Cli.run(Stream.concat(Stream.of(arguments), login).toArray());
  }

  private static List<AclBinding> documentedRights(String command, String account)
      throws IOException {
    List<AclBinding> rights = new ArrayList<>();
    for (String row : Files.readAllLines(Path.of("docs/operations.md"))) {
      String[] cells = row.split(" *\\| *");
      if (cells.length < 5 || !cells[1].contains("`" + command + "`")) {
        continue;
      }
      ResourceType type = ResourceType.valueOf(cells[2].toUpperCase(Locale.ROOT).replace(' ', '_'));
      for (String name : cells[3].replace("`", "").split(", ")) {
        PatternType match = name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL;
        for (String operation : cells[4].split(", ")) {
          rights.add(
              new AclBinding(
                  new ResourcePattern(type, name.replace("*", ""), match),
                  new AccessControlEntry(
                      "User:" + account,
                      "*",
                      AclOperation.valueOf(operation),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    assertThat(rights).as("the manual's rights for " + command).isNotEmpty();
    return rights.stream().distinct().toList();
  }
}
