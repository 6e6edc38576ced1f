package io.lrss.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.Programs;
import io.lrss.Recipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} and {@code inspect} on a Mosquitto that wants TLS and a password. */
class MqttIT {
  private static final String PASSWORD = "open-sesame-81";
  private static final int TLS_PORT = LrssProcess.unusedPort();
  private static final String URL = "mqtts://127.0.0.1:" + TLS_PORT;

  @TempDir static Path folder;

  private static Mosquitto mosquitto;

  @BeforeAll
  static void startMosquitto() throws Exception {
    for (String name : List.of("broker", "client")) {
      call(
          "openssl",
          "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=%1$s -addext subjectAltName=IP:127.0.0.1 -keyout %1$s.key -out %1$s.pem"
              .formatted(name));
    }
    call("mosquitto_passwd", "-c -b passwords ann " + PASSWORD);
    Files.writeString(folder.resolve("password"), PASSWORD + "\n");
    mosquitto =
        new Mosquitto(
            folder,
            "listener " + TLS_PORT + " 127.0.0.1",
            "certfile broker.pem",
            "keyfile broker.key",
            "cafile client.pem",
            "require_certificate true",
            "password_file passwords");
  }

  private static void call(String program, String arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(Programs.require(program).toString()));
    command.addAll(List.of(arguments.split(" ")));
    try (LrssProcess process = new LrssProcess(folder, new ProcessBuilder(command))) {
      assertThat(process.awaitExit()).as(process.err()).isZero();
    }
  }

  @AfterAll
  static void stopMosquitto() {
    if (mosquitto != null) {
      mosquitto.close();
    }
  }

  /** The flags of a login, less its address and password. */
  private static String login(String trusted) {
    return " --mqtt-user ann --mqtt-ca %s --mqtt-cert %s --mqtt-key %s "
        .formatted(
            folder.resolve(trusted), folder.resolve("client.pem"), folder.resolve("client.key"));
  }

  private static String recipe(String start) {
    return Recipe.of("Connect MQTT", start).with("mqtt://localhost", URL).flags();
  }

  private static Cli inspect(String flags) {
    return Cli.run((Object[]) ("inspect " + flags).split(" +"));
  }

  @Test
  void oneCommandGoesFromMosquittoToThePage(@TempDir Path home) throws Exception {
    String flags =
        recipe("lrss run") + login("broker.pem") + "--mqtt-password " + PASSWORD + " --verbose";
    try (LrssProcess lrss = LrssProcess.run(home, flags)) {
      lrss.awaitLine("ready");
      for (int step = 0; step < 30; step++) {
        for (int sensor = 0; sensor < 3; sensor++) {
          mosquitto.publish(
              "site/barn/p" + sensor,
              List.of(
                  "{\"ts\":%s,\"temp\":%s,\"rssi\":-70}"
                      .formatted(1772359200 + 60 * step, 20 + Math.sin(step + sensor))));
        }
      }
      await()
          .atMost(LrssProcess.TIMEOUT)
          .untilAsserted(
              () ->
                  assertThat(lrss.get("/api/network?network=barn").body())
                      .contains("\"sensors\":3,"));

      lrss.awaitMetric("lrss_mqtt_copied_total", 90);

      mosquitto.saveAndKill();
      try {
        await()
            .atMost(LrssProcess.TIMEOUT)
            .until(
                () ->
                    lrss.get("/health").body().contains("cannot reach the MQTT broker at " + URL));
        assertThat(lrss.get("/health").statusCode()).isEqualTo(503);
      } finally {
        mosquitto.start();
      }
      await().atMost(LrssProcess.TIMEOUT).until(() -> lrss.get("/health").statusCode() == 200);
      assertThat(lrss.stop()).isZero();
    }
    // Its output is in that folder too.
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file :
          files
              .filter(file -> Files.isRegularFile(file) && !file.toString().endsWith("index"))
              .toList()) {
        assertThat(Files.readString(file, ISO_8859_1).contains(PASSWORD)).as("%s", file).isFalse();
      }
    }
  }

  @Test
  void inspectListensAndSkipsWhatIsRetained() {
    mosquitto.publish("site/hall/old", List.of("3"), true);
    CompletableFuture<Cli> run =
        CompletableFuture.supplyAsync(
            () ->
                inspect(
                    recipe("lrss inspect")
                        + login("broker.pem")
                        + "--mqtt-password-file "
                        + folder.resolve("password")
                        + " --count 2 --listen 300"));
    await()
        .atMost(LrssProcess.TIMEOUT)
        .until(
            () -> {
              mosquitto.publish("site/hall/t", List.of("7.25"));
              return run.isDone();
            });

    assertThat(run.join().out())
        .as(run.join().err())
        .containsPattern("site/hall/t .* 7.25")
        .doesNotContain("site/hall/old");
  }

  @Test
  void aRefusalNamesItsCauseAndNotThePassword() {
    String wrong = "--mqtt-password not-" + PASSWORD;
    assertRefused("--mqtt " + URL + login("broker.pem") + wrong, "refused the login");
    assertRefused("--mqtt " + URL + login("client.pem") + wrong, "Check --mqtt-ca");
    assertRefused(
        "--mqtt mqtts://localhost:" + TLS_PORT + login("broker.pem") + wrong, "the host's name");
    assertRefused("--mqtt " + URL + login("password") + wrong, "must hold certificates");
    assertRefused("--mqtt mqtt://127.0.0.1:" + TLS_PORT, "use mqtts://");
    assertRefused("--mqtt http://ann:" + PASSWORD + "@127.0.0.1", "must be mqtt://");
    assertRefused("--mqtt " + URL + " --mqtt-pasword=" + PASSWORD, "Unknown option");
    assertRefused("--mqtt " + URL + " --mqtt-topic a/#/b", "must be topic filters");
  }

  private static void assertRefused(String flags, String cause) {
    Cli result = inspect(flags);
    assertThat(result.exit()).isPositive();
    assertThat(result.err()).contains(cause).doesNotContain(PASSWORD);
  }
}
