package io.lrss.bench.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.settings.OperationException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs one of our main classes in a heap of a fixed size, which it must not exhaust. */
final class ChildJvm {
  private ChildJvm() {}

  /** Waits for it, and gives the lines that it printed. */
  static List<String> run(String heap, String mainClass, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx" + heap,
            "-XX:+ExitOnOutOfMemoryError",
            "--add-modules=jdk.incubator.vector",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            mainClass));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new OperationException("the run in a heap of " + heap + " failed: " + output);
      }
      return output.lines().toList();
    } finally {
      process.destroy();
    }
  }
}
