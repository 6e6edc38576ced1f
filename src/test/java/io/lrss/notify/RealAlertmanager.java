package io.lrss.notify;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.cli.LrssProcess;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A real Alertmanager, on loopback and with its cluster port off. */
public final class RealAlertmanager {
  private final Path program = program();
  private final String url = "http://127.0.0.1:" + LrssProcess.unusedPort();
  private final Path folder;

  public RealAlertmanager(Path folder) {
    this.folder = folder;
  }

  public String url() {
    return url;
  }

  private static Path program() {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(
                dir ->
                    Stream.of("prometheus-alertmanager", "alertmanager")
                        .map(name -> Path.of(dir, name)))
            .filter(Files::isExecutable)
            .findFirst();
    if (System.getenv("REQUIRE_SHARED_DATA") == null) {
      assumeTrue(found.isPresent(), "skipped: prometheus-alertmanager is not installed");
    }
    return found.orElseThrow(() -> new AssertionError("CI must install prometheus-alertmanager"));
  }

  /** Starts it, with no alerts, until the result is closed. */
  public AutoCloseable start() throws IOException {
    Path config = folder.resolve("alertmanager.yml");
    Files.writeString(config, "route: {receiver: nobody}\nreceivers: [{name: nobody}]\n");
    Process process =
        new ProcessBuilder(
                program.toString(),
                "--config.file=" + config,
                "--storage.path=" + folder.resolve("alertmanager"),
                "--web.listen-address=" + URI.create(url).getAuthority(),
                "--cluster.listen-address=")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("alertmanager.log").toFile())
            .start();
    return () -> process.destroyForcibly().waitFor();
  }

  /** The alerts that are firing. */
  public JsonNode active() throws IOException {
    try (InputStream in = URI.create(url + Alertmanager.PATH).toURL().openStream()) {
      return new ObjectMapper().readTree(in);
    }
  }
}
