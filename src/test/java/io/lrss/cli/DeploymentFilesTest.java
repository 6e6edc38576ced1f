package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lrss.flink.LrssJob;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import kafka.server.KafkaConfig;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MetricOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.metrics.prometheus.PrometheusReporterFactory;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.util.NetUtils;
import org.apache.kafka.common.utils.AppInfoParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** What can be checked of docker/ and flink-conf/ without a Docker engine. */
class DeploymentFilesTest {
  private static final String DOCKERFILE = read("docker/Dockerfile");
  private static final JsonNode COMPOSE =
      new ObjectMapper().valueToTree(new Yaml().load(read("docker/compose.yaml")));
  private static final JsonNode SERVICES = COMPOSE.get("services");
  private static final String REPORTER = "metrics.reporter.prometheus.";
  private static final List<Class<?>> FLINK_OPTIONS =
      List.of(
          CheckpointingOptions.class,
          CoreOptions.class,
          JobManagerOptions.class,
          MetricOptions.class,
          RestOptions.class,
          RestartStrategyOptions.class,
          RocksDBConfigurableOptions.class,
          StateBackendOptions.class,
          TaskManagerOptions.class,
          WebOptions.class);

  private static String read(String path) {
    try {
      return Files.readString(Path.of(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> list(String service, String key) {
    return SERVICES.get(service).path(key).valueStream().map(JsonNode::asText).toList();
  }

  private static Map<String, String> environment(String service) {
    Map<String, String> variables = new HashMap<>();
    SERVICES.get(service).get("environment").forEachEntry((k, v) -> variables.put(k, v.asText()));
    return variables;
  }

  /** flink-conf with the compose file's changes, as the image's entry point makes it. */
  private static Configuration flinkConfiguration() {
    Configuration config = GlobalConfiguration.loadConfiguration("flink-conf");
    for (String line : environment("jobmanager").get("FLINK_PROPERTIES").split("\n")) {
      assertThat(line).as("the entry point drops a value's spaces").matches("\\S+: \\S+");
      config.setString(line.split(": ")[0], line.split(": ")[1]);
    }
    return config;
  }

  @Test
  void flinkKnowsEveryKeyAndAcceptsEveryValue() throws IllegalAccessException {
    Map<String, ConfigOption<?>> known = new HashMap<>();
    for (Class<?> options : FLINK_OPTIONS) {
      for (Field field : options.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option) {
          known.put(option.key(), option);
        }
      }
    }
    Configuration config = flinkConfiguration();
    for (String key : config.keySet()) {
      if (!key.startsWith(REPORTER)) {
        assertThat(known).containsKey(key);
        assertThat(config.getOptional(known.get(key))).as(key).isPresent();
      }
    }
    assertThat(
            TaskExecutorProcessUtils.processSpecFromConfig(config).getTaskHeapSize().getMebiBytes())
        .isGreaterThan(1000);

    int slots = config.get(TaskManagerOptions.NUM_TASK_SLOTS);
    assertThat(config.get(CoreOptions.DEFAULT_PARALLELISM))
        .isEqualTo(slots * SERVICES.at("/taskmanager/deploy/replicas").asInt());
  }

  /** Flink only logs a reporter that it cannot load, and goes on without metrics. */
  @Test
  void theReporterIsEnabledAndNamesFlinksOwnFactory() {
    Configuration config = flinkConfiguration();
    Configuration reporter =
        MetricOptions.forReporter(config, config.get(MetricOptions.REPORTERS_LIST));

    assertThat(reporter.keySet()).containsExactlyInAnyOrder("factory.class", "port");
    assertThat(reporter.get(MetricOptions.REPORTER_FACTORY_CLASS))
        .isEqualTo(PrometheusReporterFactory.class.getName());
    assertThat(NetUtils.getPortRangeFromString(reporter.getString("port", "")))
        .toIterable()
        .startsWith(9249, 9250);
  }

  @Test
  void kafkaKnowsEverySettingAndKeepsItsLogInAVolume() {
    Properties properties = new Properties();
    environment("kafka")
        .forEach(
            (name, value) ->
                properties.put(
                    name.substring(6).toLowerCase(Locale.ROOT).replace('_', '.'), value));

    assertThat(KafkaConfig.configDef().names()).containsAll(properties.stringPropertyNames());
    assertThat(KafkaConfig.fromProps(properties, false).nodeId()).isOne();
    assertThat(list("kafka", "volumes")).containsExactly("kafka:" + properties.get("log.dirs"));
  }

  @Test
  void theImagesAreTheVersionsThatTheJobIsTestedWith() {
    assertThat(DOCKERFILE)
        .contains("FROM flink:" + EnvironmentInformation.getVersion() + "-java17");
    assertThat(SERVICES.at("/kafka/image").asText())
        .isEqualTo("apache/kafka:" + AppInfoParser.getVersion());
  }

  @Test
  void portsArePublishedOnLoopbackOnly() {
    assertThat(SERVICES.findValues("ports").stream().flatMap(JsonNode::valueStream))
        .hasSize(5)
        .allMatch(port -> port.asText().matches("127\\.0\\.0\\.1:(\\d+):\\1"));
  }

  @Test
  void allFlinkProcessesShareTheVolumeThatStateIsWrittenToAndResumedFrom() {
    String folder = list("jobmanager", "entrypoint").get(1);
    Configuration config = flinkConfiguration();

    assertThat(config.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY))
        .isEqualTo("file://" + folder + "/checkpoints");
    assertThat(config.get(CheckpointingOptions.SAVEPOINT_DIRECTORY))
        .isEqualTo("file://" + folder + "/savepoints");
    assertThat(list("jobmanager", "volumes"))
        .isEqualTo(list("taskmanager", "volumes"))
        .containsExactly("state:" + folder);
    assertThat(COMPOSE.get("volumes").fieldNames()).toIterable().contains("state", "kafka");
    assertThat(DOCKERFILE).contains("chown flink:flink " + folder);
    assertThat(list("jobmanager", "command")).endsWith(LrssJob.class.getName());
  }

  @Test
  void whatTheDockerfileCopiesIsInItsContext() {
    List<String> context =
        read("docker/Dockerfile.dockerignore")
            .lines()
            .filter(line -> line.startsWith("!"))
            .map(line -> line.substring(1))
            .toList();
    assertThat(context).allMatch(path -> Files.exists(Path.of(path)));
    assertThat(Pattern.compile("COPY (?:--chown\\S+ )?(\\w\\S*?)/? ").matcher(DOCKERFILE).results())
        .map(match -> match.group(1))
        .isNotEmpty()
        .isSubsetOf(context);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jobmanager", "page", "feed", "bridge", "export"})
  void servicesUseSettingsAndFlagsThatExist(String service) {
    String servers =
        Settings.fromArguments(new String[0], environment(service)).kafka().bootstrapServers();
    assertThat(environment("kafka").get("KAFKA_ADVERTISED_LISTENERS")).contains("//" + servers);
    if (list(service, "entrypoint").equals(List.of("lrss"))) {
      List<String> command = list(service, "command");
      assertThat(Cli.run(command.get(0), "--help").out())
          .contains(command.stream().filter(word -> word.startsWith("--")).toList());
    }
  }

  @Test
  void theJobManagerResumesFromTheNewestCompleteSnapshot(@TempDir Path parent) throws IOException {
    Path folder = parent.resolve("my state");
    assertThat(resume(folder)).isEqualTo("job");

    snapshot(folder.resolve("checkpoints/old-job/chk-90"), 1);
    snapshot(folder.resolve("checkpoints/new-job/chk-9"), 2);
    snapshot(folder.resolve("checkpoints/new-job/chk-10"), 3);
    Files.createDirectories(folder.resolve("checkpoints/new-job/chk-11"));
    assertThat(resume(folder))
        .isEqualTo("job --fromSavepoint " + folder + "/checkpoints/new-job/chk-10");

    snapshot(folder.resolve("savepoints/savepoint-1"), 4);
    assertThat(resume(folder)).endsWith("/savepoints/savepoint-1");
  }

  private static void snapshot(Path folder, int minute) throws IOException {
    Path metadata = Files.createFile(Files.createDirectories(folder).resolve("_metadata"));
    Files.setLastModifiedTime(metadata, FileTime.fromMillis(60_000L * minute));
  }

  private static String resume(Path folder) throws IOException {
    Process process =
        new ProcessBuilder("docker/resume.sh", folder.toString(), "echo", "job").start();
    return new String(process.getInputStream().readAllBytes(), UTF_8).strip();
  }
}
