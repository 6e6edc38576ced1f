package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.kafka.TopicSample;
import io.lrss.local.EmbeddedKafka;
import io.lrss.network.Limits;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge, Mosquitto and Kafka, each in a process that can be killed. */
class BridgeCommandIT {
  private final int kafkaPort = LrssProcess.unusedPort();
  private final String servers = "127.0.0.1:" + kafkaPort;
  private final List<LrssProcess> processes = new ArrayList<>();
  private final Set<String> published = new LinkedHashSet<>();

  @TempDir Path folder;

  /** Kafka's process. */
  static final class Broker {
    private Broker() {}

    public static void main(String[] args) throws InterruptedException {
      EmbeddedKafka.start(Path.of("kafka"), Integer.parseInt(args[0]));
      System.out.println("ready");
      Thread.currentThread().join();
    }
  }

  @AfterEach
  void killAll() {
    processes.forEach(LrssProcess::close);
  }

  @Test
  void nothingThatMosquittoStoredIsLostWhoeverIsKilled() throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder)) {
      mosquitto.publish("hall/t", List.of("stale"), true);
      LrssProcess kafka = start(Broker.class, kafkaPort);
      LrssProcess bridge = bridge(mosquitto);
      mosquitto.publish(
          "hall/t",
          List.of("x".repeat(Limits.MESSAGE_BYTES + 1), "x".repeat(Limits.MESSAGE_BYTES)));
      mosquitto.publish("cellar/t", List.of("unwanted"));
      publish(mosquitto);

      bridge.close();
      publish(mosquitto);
      bridge = bridge(mosquitto);
      awaitCopies();

      bridge.signal("STOP");
      publish(mosquitto);
      mosquitto.saveAndKill();
      bridge.signal("CONT");
      bridge.awaitNote("cannot reach the MQTT broker");
      mosquitto.start();
      publish(mosquitto);
      awaitCopies();

      kafka.close();
      publish(mosquitto);
      bridge.awaitNote("takes no records");
      kafka = start(Broker.class, kafkaPort);
      awaitCopies();

      // These are lost if the bridge acknowledges what Kafka does not have yet.
      kafka.close();
      String before = bridge.err();
      LrssProcess waiting = bridge;
      publish(mosquitto);
      await()
          .atMost(LrssProcess.TIMEOUT)
          .until(() -> waiting.err().substring(before.length()).contains("unhealthy: Kafka"));
      bridge.close();
      start(Broker.class, kafkaPort);
      bridge = bridge(mosquitto);
      awaitCopies();

      bridge.awaitNote("retained MQTT messages are skipped");
      assertThat(bridge.stop()).isZero();
      assertThat(copies())
          .filteredOn(value -> !published.contains(value))
          .containsOnly(
              "(too large: 1048577 bytes on hall/t)", "(too large: 1048576 bytes on hall/t)");
      assertThat(Cli.run("inspect", "--bootstrap-servers", servers, "--count", 100).out())
          .containsPattern("hall/t +100 ");
    }
  }

  private LrssProcess bridge(Mosquitto from) throws IOException {
    return start(
        Lrss.class,
        "bridge",
        "--bootstrap-servers",
        servers,
        "--mqtt",
        from.url(),
        "--mqtt-topic",
        "hall/#",
        "--mqtt-topic",
        "roof/+");
  }

  private LrssProcess start(Class<?> main, Object... arguments) throws IOException {
    LrssProcess process = LrssProcess.java(folder, main, arguments);
    processes.add(process);
    process.awaitLine("ready");
    return process;
  }

  /** More than Mosquitto has in flight at one time. */
  private void publish(Mosquitto to) {
    List<String> numbers =
        IntStream.range(0, 600).mapToObj(i -> Integer.toString(published.size() + i)).toList();
    to.publish("hall/t", numbers);
    published.addAll(numbers);
  }

  /** Repeats are allowed, but each first copy must come in its order. */
  private void awaitCopies() {
    await()
        .atMost(LrssProcess.TIMEOUT)
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(copies().stream().filter(published::contains).distinct())
                    .isEqualTo(List.copyOf(published)));
  }

  private List<String> copies() {
    List<String> values = new ArrayList<>();
    TopicSample.read(
        Settings.DEFAULTS.with("bootstrap-servers", servers).kafka(),
        Integer.MAX_VALUE,
        record -> values.add(new String(record.value(), UTF_8)));
    return values;
  }
}
