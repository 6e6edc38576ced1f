package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import io.lrss.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A real Mosquitto on loopback, set up as in the compose file. Tests publish on its plain port. */
public final class Mosquitto implements AutoCloseable {
  private final Path program = Programs.require("mosquitto");
  private final int port = LrssProcess.unusedPort();
  private final Path folder;
  private LrssProcess process;

  /** Starts it with further lines of configuration. */
  public Mosquitto(Path folder, String... lines) throws IOException {
    this.folder = folder;
    List<String> config =
        new ArrayList<>(
            List.of(
                // With one listener's settings, a stored session from another port gets nothing.
                "per_listener_settings " + (lines.length > 0),
                "user " + System.getProperty("user.name"),
                "listener " + port + " 127.0.0.1"));
    Files.readAllLines(Path.of("docker/mosquitto.conf")).stream()
        .filter(line -> !line.matches("(listener|persistence_location) .*"))
        .forEach(config::add);
    config.addAll(List.of(lines));
    Files.write(folder.resolve("mosquitto.conf"), config);
    start();
  }

  public String url() {
    return "mqtt://127.0.0.1:" + port;
  }

  public void start() throws IOException {
    process =
        new LrssProcess(folder, new ProcessBuilder(program.toString(), "-c", "mosquitto.conf"));
    process.awaitNote(" running");
  }

  /** Kills it once it has written its messages to disk. */
  void saveAndKill() throws IOException, InterruptedException {
    long saves = saves();
    process.signal("USR1");
    await().atMost(LrssProcess.TIMEOUT).until(() -> saves() > saves);
    // It has one thread, so an answer means that the file is complete.
    publish("ping", List.of("1"));
    process.close();
  }

  /** How many times a client has connected. */
  public int connections() {
    return (int) process.err().lines().filter(line -> line.contains("New client")).count();
  }

  private long saves() {
    return process.err().lines().filter(line -> line.contains("Saving in-memory")).count();
  }

  public void publish(String topic, List<String> messages) {
    publish(topic, messages, false);
  }

  public void publish(String topic, List<String> messages, boolean retain) {
    assertThat(process.isAlive()).as(process.err()).isTrue();
    Mqtt3BlockingClient client =
        MqttClient.builder()
            .useMqttVersion3()
            .serverHost("127.0.0.1")
            .serverPort(port)
            .buildBlocking();
    client.connect();
    for (String message : messages) {
      client
          .publishWith()
          .topic(topic)
          .qos(MqttQos.AT_LEAST_ONCE)
          .retain(retain)
          .payload(message.getBytes(UTF_8))
          .send();
    }
    client.disconnect();
  }

  @Override
  public void close() {
    process.close();
  }
}
