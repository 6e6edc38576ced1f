package io.lrss.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.InputException;
import io.lrss.settings.OperationException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A build of lrss to measure: this one, or another beside it.
 *
 * @param command what starts it as a process
 */
public record Build(List<String> command, ClassLoader loader) {
  /** The build that is running. */
  public static Build current() {
    String launcher = System.getProperty("lrss.launcher");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return new Build(
        launcher != null
            ? List.of(launcher)
            : List.of(
                java,
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                "io.lrss.cli.Lrss"),
        Build.class.getClassLoader());
  }

  /** An unpacked package, or a checkout, which builds itself if it must. */
  public static Build at(Path home) throws IOException, InterruptedException {
    Path launcher = home.toAbsolutePath().resolve("bin/lrss");
    if (!Files.isExecutable(launcher)) {
      throw new InputException(
          home + " has no bin/lrss. Give the folder of a package or a checkout");
    }
    run(List.of(launcher.toString(), "--version"));
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars(home)) {
      urls.add(jar.toUri().toURL());
    }
    // Last, so that it supplies only the driver.
    urls.add(BuildDriver.class.getProtectionDomain().getCodeSource().getLocation());
    return new Build(
        List.of(launcher.toString()),
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()));
  }

  private static List<Path> jars(Path home) throws IOException {
    if (Files.exists(home.resolve("pom.xml"))) {
      Path built = home.resolve("target/launcher");
      String[] libraries =
          Files.readString(built.resolve("classpath")).strip().split(File.pathSeparator);
      return Stream.concat(Stream.of(built.resolve("lrss.jar")), Stream.of(libraries).map(Path::of))
          .toList();
    }
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      return jars.toList();
    }
  }

  /** Runs one of its commands as a process, and returns what that printed. */
  public String execute(String... arguments) throws IOException, InterruptedException {
    return run(Stream.concat(command.stream(), Stream.of(arguments)).toList());
  }

  /** This build, started through another command. */
  Build under(String... wrapper) {
    return new Build(Stream.concat(Stream.of(wrapper), command.stream()).toList(), loader);
  }

  private static String run(List<String> command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new OperationException(command.get(0) + " failed: " + output);
      }
      return output;
    } finally {
      process.destroy();
    }
  }

  /** See {@link BuildDriver#wholeSteps}. */
  long[] wholeSteps(List<byte[]> messages) {
    return drive(BuildDriver.class, "wholeSteps", new Class<?>[] {List.class}, messages);
  }

  /** See {@link BuildDriver#windows}. */
  long[] windows(double[][] readings, int steps) {
    return drive(
        BuildDriver.class,
        "windows",
        new Class<?>[] {double[][].class, int.class},
        readings,
        steps);
  }

  /** See {@link StateDriver#stateBytes}. */
  long stateBytes(List<String> sensors, List<Instant> times, double[][] values) {
    Class<?>[] types = {List.class, List.class, double[][].class};
    return drive(StateDriver.class, "stateBytes", types, sensors, times, values)[0];
  }

  private long[] drive(Class<?> own, String method, Class<?>[] types, Object... arguments) {
    try {
      Class<?> driver = loader.loadClass(own.getName());
      return (long[]) driver.getMethod(method, types).invoke(null, arguments);
    } catch (ReflectiveOperationException e) {
      throw new OperationException(
          "cannot time " + command.get(0) + ": " + OperationException.rootMessage(e), e);
    }
  }
}
