package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** An {@code lrss} command in a process of its own, which a test can signal or kill. */
public final class LrssProcess implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofMinutes(5);

  /** For a JVM that ends before the optimising compiler would pay for itself. */
  static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts any command in a folder, which also takes its output. */
  public LrssProcess(Path folder, ProcessBuilder builder) throws IOException {
    out = Files.createTempFile(folder, "out", ".log");
    err = Files.createTempFile(folder, "err", ".log");
    process =
        builder
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  /** Starts {@code lrss} in a folder, on the test's own classes. */
  public static LrssProcess start(Path folder, Object... arguments) throws IOException {
    return start(List.of("-XX:+UseSerialGC"), folder, Lrss.class, arguments);
  }

  /** Starts another of the test's own classes, for a small job. */
  public static LrssProcess java(Path folder, Class<?> main, Object... arguments)
      throws IOException {
    return start(QUICK_START, folder, main, arguments);
  }

  /** The same, with a heap of this size. */
  public static LrssProcess java(Path folder, String heap, Class<?> main) throws IOException {
    return start(List.of("-Xmx" + heap, "-XX:+UseSerialGC"), folder, main, new Object[0]);
  }

  private static LrssProcess start(
      List<String> options, Path folder, Class<?> main, Object[] arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-Xmx512m",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(options);
    command.add(main.getName());
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    return new LrssProcess(folder, new ProcessBuilder(command));
  }

  /** Starts {@code lrss run} for a small feed, on free ports and with these further flags. */
  public static LrssProcess run(Path folder, String flags) throws IOException {
    Object[] arguments = ("run --kafka-port 0 --http-port 0 " + flags).split(" ");
    return java(folder, Lrss.class, arguments);
  }

  /** The same, with a heap of this size. */
  static LrssProcess run(Path folder, String heap, String flags) throws IOException {
    Object[] arguments = ("run --kafka-port 0 --http-port 0 " + flags).split(" ");
    List<String> options = new ArrayList<>(QUICK_START);
    options.add("-Xmx" + heap);
    return start(options, folder, Lrss.class, arguments);
  }

  /**
   * A free port on loopback. It is below those that the system hands to clients, so that it stays
   * free while its server is down.
   */
  public static int unusedPort() {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
        return socket.getLocalPort();
      } catch (BindException e) {
        // Another program has it.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Waits for a line of stdout that starts so. */
  public String awaitLine(String start) {
    await()
        .atMost(TIMEOUT)
        .failFast(
            "it ended", () -> assertThat(isAlive() || line(start).isPresent()).as(err()).isTrue())
        .until(() -> line(start).isPresent());
    return line(start).orElseThrow();
  }

  /** Waits for these words on stderr. */
  void awaitNote(String words) {
    await().atMost(TIMEOUT).until(() -> !isAlive() || err().contains(words));
    assertThat(err()).contains(words);
  }

  private Optional<String> line(String start) {
    String text = out();
    String finished = text.substring(0, text.lastIndexOf('\n') + 1);
    return finished.lines().filter(line -> line.startsWith(start)).findFirst();
  }

  /** The page's address, once it is ready. */
  public URI page() {
    return URI.create(awaitLine("ready").split(" ")[2]);
  }

  /** The broker's address, once it is ready. */
  public String kafka() {
    return awaitLine("ready").split(" ")[4];
  }

  HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(page().resolve(path)).build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Waits until a metric has reached a value. */
  void awaitMetric(String name, double least) {
    await()
        .atMost(TIMEOUT)
        .until(
            () ->
                get("/metrics")
                    .body()
                    .lines()
                    .map(line -> line.split(" "))
                    .anyMatch(w -> w[0].equals(name) && Double.parseDouble(w[1]) >= least));
  }

  /** Sends a signal such as STOP or CONT, unless the process has ended. */
  public void signal(String name) throws IOException, InterruptedException {
    if (isAlive()) {
      int exit =
          new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
      assertThat(exit == 0 || !isAlive()).as("kill -%s", name).isTrue();
    }
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Sends SIGTERM, and gives the exit code. */
  public int stop() throws InterruptedException {
    process.destroy();
    return awaitExit();
  }

  int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS)).as(err()).isTrue();
    return process.exitValue();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  private static String read(Path file) {
    try {
      // The process may be in the midst of a character, which readString would refuse.
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    // A script is killed first, so that it starts nothing more.
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
