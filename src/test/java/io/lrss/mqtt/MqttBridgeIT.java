package io.lrss.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lrss.cli.Cli;
import io.lrss.cli.Lrss;
import io.lrss.cli.LrssProcess;
import io.lrss.cli.Mosquitto;
import io.lrss.format.message.ReadingDecoder;
import io.lrss.kafka.TopicSample;
import io.lrss.kafka.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.network.Origin;
import io.lrss.network.Rejection;
import io.lrss.pipeline.ProblemGauge;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the bridge copies, counts and says when a broker or its own settings let it down. */
class MqttBridgeIT {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final BridgeLimits QUICK =
      new BridgeLimits(
          1 << 20, Duration.ofMillis(50), Duration.ofMinutes(5), Duration.ofMinutes(5));
  private static final int KAFKA_PORT = LrssProcess.unusedPort();

  @TempDir static Path kafkaFolder;
  private static EmbeddedKafka kafka;

  private final List<String> notes = new CopyOnWriteArrayList<>();
  private final List<ProblemGauge> gauges = new CopyOnWriteArrayList<>();
  private final String prefix = "t" + UUID.randomUUID();
  private Settings settings =
      Settings.DEFAULTS
          .with("bootstrap-servers", kafka.bootstrapServers())
          .with("topic-prefix", prefix);

  @TempDir Path folder;

  @BeforeAll
  static void startKafka() {
    kafka = EmbeddedKafka.start(kafkaFolder, KAFKA_PORT);
  }

  @AfterAll
  static void stopKafka() {
    kafka.close();
  }

  private MqttBridge start(String url, String filters, BridgeLimits limits) {
    Topics.ensure(settings.kafka(), List.of(Topic.READINGS));
    return MqttBridge.start(
        settings.with("mqtt", url).with("mqtt-topic", filters).mqtt().orElseThrow(),
        settings.kafka(),
        limits,
        this::newGauge,
        notes::add);
  }

  private MqttBridge subscribe(String url, String filters) {
    MqttBridge bridge = start(url, filters, QUICK);
    eventually(() -> assertThat(bridge.poll()).isEqualTo(MqttBridge.Phase.SUBSCRIBED));
    return bridge;
  }

  private ProblemGauge newGauge() {
    ProblemGauge gauge = new ProblemGauge();
    gauges.add(gauge);
    return gauge;
  }

  private String problems() {
    return gauges.stream().flatMap(gauge -> gauge.cause().stream()).toList().toString();
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(PATIENCE).untilAsserted(assertion);
  }

  private static void awaitCopied(MqttBridge bridge, long count) {
    eventually(() -> assertThat(bridge.copied()).isEqualTo(count));
  }

  private static List<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  private static double dropped(MqttBridge bridge, String reason) {
    return bridge.metrics().get("lrss_mqtt_dropped_total").get("{reason=\"" + reason + "\"}");
  }

  /** Mosquitto 2.0.11 sends its whole queue at once, and starts the packet ids again at 65,535. */
  @Test
  void aBacklogThatIsSentWithoutWaitingForAcknowledgementsIsCopiedOnce() throws IOException {
    int count = 70_000;
    ScriptedBroker.Script flood =
        client -> {
          for (int i = 0; i < count; i++) {
            client.publish("site/hall/t", 1 + i % 65_535, "{\"ts\":1772359200,\"t\":" + i + "}");
          }
        };
    try (ScriptedBroker broker = new ScriptedBroker(flood);
        MqttBridge bridge = start(broker.url(), "#", QUICK)) {
      awaitCopied(bridge, count);
      assertThat(broker.connections()).isOne();
    }
  }

  @Test
  void aPacketIdThatIsReusedTooSoonIsNamedForAsLongAsItRepeats() throws IOException {
    ScriptedBroker.Script reuse =
        client -> {
          client.publish("a", 1, "1");
          client.publish("a", 1, "2");
        };
    try (ScriptedBroker broker = new ScriptedBroker(reuse);
        MqttBridge bridge = start(broker.url(), "#", QUICK)) {
      assertStaysNamed(broker::connections, "packet id", "Mosquitto 2.0.11");
    }
  }

  /** From the first time that it is named, through two further connections. */
  private void assertStaysNamed(IntSupplier connections, String... words) {
    eventually(() -> assertThat(problems()).contains(words));
    int first = connections.getAsInt();
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(2))
        .failFast(() -> assertThat(problems()).contains(words))
        .until(() -> connections.getAsInt() >= first + 2);
  }

  @Test
  void whatDoesNotFitInMemoryWhileKafkaIsAwayIsCountedAndTheRestIsCopied() throws IOException {
    int count = 3000;
    CompletableFuture<Void> kafkaIsAway = new CompletableFuture<>();
    ScriptedBroker.Script atMostOnce =
        client -> {
          kafkaIsAway.join();
          for (int i = 0; i < count; i++) {
            client.publish("a", 0, "%1000d".formatted(i));
          }
        };
    try (ScriptedBroker broker = new ScriptedBroker(atMostOnce);
        MqttBridge bridge = subscribe(broker.url(), "#")) {
      kafka.close();
      try {
        kafkaIsAway.complete(null);
        eventually(
            () -> {
              bridge.poll();
              assertThat(notes).anyMatch(note -> note.matches(".*dropped \\d+ MQTT.*QoS 0.*"));
              assertThat(problems()).contains("takes no records", "QoS 0");
            });
      } finally {
        startKafka();
      }

      eventually(
          () -> assertThat(bridge.copied() + dropped(bridge, "queue-full")).isEqualTo(count));
      assertThat(bridge.copied()).isBetween(500L, 2000L);
    }
  }

  @Test
  void aSessionThatWasLostWhileTheBridgeWasDownIsNoted() throws IOException {
    try (Mosquitto mosquitto = new Mosquitto(folder, "persistence false")) {
      for (int start = 0; start < 2; start++) {
        try (MqttBridge bridge = subscribe(mosquitto.url(), "site/#")) {
          mosquitto.publish("site/t", List.of("1"));
          eventually(() -> assertThat(bridge.copied()).isPositive());
        }
      }
      assertThat(notes).isEmpty();

      mosquitto.close();
      mosquitto.start();
      subscribe(mosquitto.url(), "site/#").close();
      assertThat(notes).singleElement().asString().contains("has no session", "is lost");
    }
  }

  @Test
  void aSharedFilterKeepsAllItsMessagesWhenAnotherIsAddedOrInspectListens() throws IOException {
    try (Mosquitto mosquitto = new Mosquitto(folder)) {
      subscribe(mosquitto.url(), "$share/g/site/#").close();
      try (MqttBridge bridge = subscribe(mosquitto.url(), "roof/#,$share/g/site/#")) {
        mosquitto.publish("site/t", numbers(10));
        awaitCopied(bridge, 10);

        CompletableFuture<Cli> inspect = inspect(mosquitto.url(), "$share/g/site/#", 4);
        int sent = 10;
        for (; !inspect.isDone(); sent++) {
          mosquitto.publish("site/t", List.of("1"));
        }
        assertThat(inspect.join().out()).as(inspect.join().err()).contains("site/t");
        awaitCopied(bridge, sent);
      }
    }
  }

  /** Release 0.2.0 named a session after all of its filters, shared or not. */
  @Test
  void aSharedSessionThatAnEarlierReleaseNamedIsTakenUp() throws IOException {
    Topics.ensure(settings.kafka(), List.of(Topic.READINGS));
    String seed = Topics.readingsId(settings.kafka()) + new TreeSet<>(List.of("b", "$share/g/a"));
    String id =
        ("lrss" + UUID.nameUUIDFromBytes(seed.getBytes(UTF_8))).replace("-", "").substring(0, 23);
    try (Mosquitto mosquitto = new Mosquitto(folder)) {
      Settings upgraded = settings;
      settings = settings.with("mqtt-client-id", id);
      subscribe(mosquitto.url(), "b,$share/g/a").close();
      mosquitto.publish("a", numbers(10));
      settings = upgraded;
      try (MqttBridge bridge = subscribe(mosquitto.url(), "b,$share/g/a")) {
        awaitCopied(bridge, 10);
        assertThat(notes).anyMatch(note -> note.contains("--mqtt-client-id " + id));
      }
    }
  }

  private static CompletableFuture<Cli> inspect(String url, String filter, int count) {
    return CompletableFuture.supplyAsync(
        () ->
            Cli.run(
                "inspect",
                "--mqtt",
                url,
                "--mqtt-topic",
                filter,
                "--count",
                count,
                "--listen",
                100));
  }

  @Test
  void emqxsQueuePrefixIsNoPartOfTheTopicAndWhatMatchesNoFilterIsCounted() throws IOException {
    ScriptedBroker.Script script =
        client -> {
          client.publish("cellar/t", 1, "1");
          client.publish("site/t", 2, "2");
        };
    try (ScriptedBroker broker = new ScriptedBroker(script);
        MqttBridge bridge = subscribe(broker.url(), "$queue/site/#")) {
      awaitCopied(bridge, 1);
      bridge.poll();
      assertThat(dropped(bridge, "no-filter")).isOne();
      assertThat(notes).anyMatch(note -> note.matches(".*dropped 1 MQTT.*cellar/t.*"));
    }
  }

  @Test
  void aSecondClientWithTheSameIdIsNamed() throws IOException {
    settings = settings.with("mqtt-client-id", "twin");
    try (Mosquitto mosquitto = new Mosquitto(folder);
        MqttBridge one = subscribe(mosquitto.url(), "a");
        MqttBridge other = start(mosquitto.url(), "a", QUICK)) {
      assertStaysNamed(mosquitto::connections, "another client", "twin", "--mqtt-client-id");
    }
  }

  @Test
  void tlsAgainstAPlainPortIsNamed() throws IOException {
    try (Mosquitto mosquitto = new Mosquitto(folder)) {
      assertThat(inspect(mosquitto.url().replace("mqtt:", "mqtts:"), "#", 1).join().err())
          .contains("TLS handshake", "mqtt://")
          .doesNotContain("cannot reach");
    }
  }

  @Test
  void aMessageThatIsTooLargeForTheHeapIsNamedAndTheBridgeGoesOnTrying() throws IOException {
    ScriptedBroker.Script huge =
        client -> {
          client.header("a", 1, 120 << 20);
          for (int i = 0; i < 120; i++) {
            client.out().write(new byte[1 << 20]);
          }
        };
    try (ScriptedBroker broker = new ScriptedBroker(huge);
        LrssProcess bridge =
            new LrssProcess(
                folder,
                new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-Xmx64m",
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Lrss.class.getName(),
                    "bridge",
                    "--mqtt=" + broker.url(),
                    "--topic-prefix=" + prefix,
                    "--bootstrap-servers=" + kafka.bootstrapServers()))) {
      eventually(() -> assertThat(broker.connections()).as(bridge.err()).isGreaterThan(1));
      eventually(() -> assertThat(bridge.err()).contains("too large for", "max_packet_size"));
      assertThat(bridge.err()).doesNotContain("cannot reach");
    }
  }

  @Test
  void aMessagePastTheLimitIsRejectedAsThat() throws IOException {
    try (ScriptedBroker broker = new ScriptedBroker(c -> c.publish("a", 1, "7".repeat(2 << 20)));
        MqttBridge bridge = subscribe(broker.url(), "#")) {
      awaitCopied(bridge, 1);
    }
    List<Rejection> rejections = new ArrayList<>();
    ReadingDecoder decoder = new ReadingDecoder(settings.messages(), note -> {});
    TopicSample.read(
        settings.kafka(),
        1,
        copy ->
            rejections.add(decoder.decode(null, copy.value(), new Origin("", 0, 0)).rejection()));

    assertThat(rejections).map(Rejection::reason).containsExactly(Rejection.Reason.LIMIT);
    assertThat(rejections.get(0).payload()).contains("2097152 bytes on a");
  }

  @Test
  void inspectShowsItsSampleSoFarWhenTheBrokerStops() throws IOException {
    ScriptedBroker.Script stops =
        client -> {
          client.publish("site/t", 0, "7.25");
          client.out().close();
        };
    try (ScriptedBroker broker = new ScriptedBroker(stops)) {
      Cli result = inspect(broker.url(), "#", 100).join();

      assertThat(result.out()).as(result.err()).containsPattern("site/t .* 7.25");
      assertThat(result.err()).contains("closed the connection");
      assertThat(result.exit()).isZero();
    }
  }

  @Test
  void aSharedFilterWithoutAGroupOrATopicIsRefusedByName() throws IOException {
    try (ScriptedBroker broker = new ScriptedBroker(client -> {})) {
      for (String filter : List.of("$share/site", "$share//site", "$share/+/a", "$share/g/")) {
        Cli result = inspect(broker.url(), filter, 1).join();

        assertThat(result.err()).contains("--mqtt-topic", "$share/GROUP/FILTER");
        assertThat(result.exit()).isEqualTo(2);
      }
    }
  }

  @Test
  void oneRefusedFilterAmongSeveralEndsTheStart() throws IOException {
    try (ScriptedBroker broker = new ScriptedBroker(client -> {});
        MqttBridge bridge = start(broker.url(), "a," + ScriptedBroker.REFUSED, QUICK)) {
      eventually(
          () -> assertThatThrownBy(bridge::poll).hasMessageContaining("refused a subscription"));
    }
  }

  @Test
  void aSubscriptionOnWhichTheAclDeliversNothingIsNoted() throws IOException {
    Files.writeString(folder.resolve("acl"), "topic write site/#\n");
    BridgeLimits impatient =
        new BridgeLimits(1 << 20, QUICK.firstRetry(), QUICK.stable(), Duration.ofMillis(500));
    try (Mosquitto mosquitto = new Mosquitto(folder, "acl_file acl");
        MqttBridge bridge = start(mosquitto.url(), "site/#", impatient)) {
      eventually(
          () -> {
            mosquitto.publish("site/t", List.of("1"));
            assertThat(notes).singleElement().asString().contains("no MQTT message", "ACL");
          });
    }
  }
}
