package io.lrss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.GlobalConfiguration;

/**
 * A Flink installation as the Docker image has it: Flink's own jars, the job jar in usrlib, and
 * flink-conf. Its processes are started as Flink's scripts would, on loopback.
 */
final class FlinkHome {
  private static final Path CONF = Path.of("flink-conf").toAbsolutePath();

  /** What Flink's distribution holds. The job jar must bring whatever else it needs. */
  private static final Pattern DISTRIBUTED =
      Pattern.compile(
          "(?!.*(test|kafka))(flink-|frocksdb|log4j-|slf4j-api|commons-|kryo|minlog|reflectasm"
              + "|objenesis|javassist|snappy|lz4|jsr305|async-profiler|snakeyaml-engine).*");

  /** What Flink's scripts would derive from the process size, for a small machine. */
  private static final List<String> TASK_MANAGER_SIZE =
      List.of(
          "numberOfTaskSlots=1",
          "cpu.cores=1",
          "memory.task.heap.size=256m",
          "memory.task.off-heap.size=0b",
          "memory.framework.heap.size=128m",
          "memory.framework.off-heap.size=128m",
          "memory.managed.size=64m",
          "memory.network.min=32m",
          "memory.network.max=32m",
          "memory.jvm-metaspace.size=256m",
          "memory.jvm-overhead.min=192m",
          "memory.jvm-overhead.max=192m");

  private final Path home;
  private final Map<String, String> jobSettings;
  private final int rpcPort;

  /** The settings are LRSS_ variables. */
  FlinkHome(Path home, Map<String, String> jobSettings) throws IOException {
    this.home = home;
    this.jobSettings = jobSettings;
    Path jar = Path.of("target", "lrss-job.jar");
    assertThat(jar).as("the job jar, which mvn package makes").exists();
    Files.copy(jar, Files.createDirectories(home.resolve("usrlib")).resolve(jar.getFileName()));
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      rpcPort = free.getLocalPort();
    }
  }

  Path state() {
    return home.resolve("state");
  }

  LrssProcess startJobManager() throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of("docker", "resume.sh").toAbsolutePath().toString());
    command.add(state().toString());
    command.addAll(
        java("org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint"));
    command.addAll(List.of("--job-classname", "io.lrss.flink.LrssJob"));
    return start(command);
  }

  LrssProcess startTaskManager() throws IOException {
    List<String> command = java("org.apache.flink.runtime.taskexecutor.TaskManagerRunner");
    TASK_MANAGER_SIZE.forEach(setting -> command.add("-Dtaskmanager." + setting));
    return start(command);
  }

  private List<String> java(String mainClass) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    String options =
        GlobalConfiguration.loadConfiguration(CONF.toString()).get(CoreOptions.FLINK_JVM_OPTIONS);
    command.addAll(List.of(options.split(" ")));
    command.addAll(
        List.of(
            "-Xmx512m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + home,
            "-Dlog4j.configurationFile=" + CONF.resolve("log4j-console.properties").toUri(),
            "-cp",
            distributedJars(),
            mainClass,
            "--configDir",
            CONF.toString(),
            "-Djobmanager.rpc.port=" + rpcPort,
            "-Drest.bind-port=0",
            "-Dtaskmanager.host=127.0.0.1",
            "-Dexecution.checkpointing.dir=" + state().resolve("checkpoints").toUri(),
            "-Dexecution.checkpointing.savepoint-dir=" + state().resolve("savepoints").toUri(),
            // The Prometheus reporter would listen on every interface.
            "-Dmetrics.reporters=none",
            // The rest only shortens waits.
            "-Dexecution.checkpointing.interval=1s",
            "-Dexecution.checkpointing.min-pause=0s",
            "-Dheartbeat.interval=1s",
            "-Dcluster.registration.error-delay=1s",
            "-Djobmanager.adaptive-scheduler.submission.resource-stabilization-timeout=2s"));
    return command;
  }

  private static String distributedJars() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(jar -> DISTRIBUTED.matcher(Path.of(jar).getFileName().toString()).matches())
        .collect(Collectors.joining(File.pathSeparator));
  }

  private LrssProcess start(List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(jobSettings);
    // Flink looks for usrlib beside this folder.
    builder.environment().put("FLINK_LIB_DIR", home.resolve("lib").toString());
    return new LrssProcess(home, builder);
  }
}
