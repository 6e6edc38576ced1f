import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import java.io.DataOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringSerializer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Records what a release stores and offers, for the tests in {@code io.lrss.compatibility}. It runs
 * on that release's classes, so Maven does not compile it: record.sh starts it.
 */
public final class RecordRelease {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

  /** The first step that is sent after the stop. The warm-ups take 240 steps. */
  private static final int STOP = 300;

  /** Every fault that is under way at the stop lasts until this step. */
  private static final int REPAIR = STOP + 25;

  private static final int END = 450;

  /** The first step of the network with faults, early enough for one of them to settle. */
  private static final int MILL_START = -520;

  private static final List<String> TOPICS =
      List.of("readings", "graphs", "denoised", "alerts", "faults", "rejected");
  private static final String SETTINGS =
      """
      silence: 1h
      retire-after: 60
      graph-every: 5
      networks:
        calm:
          window: 40
          slide: 2
          lag: 3
        mill:
          graph-every: 20
      """;

  private final Path launcher;
  private final Path out;
  private final Path work = Files.createTempDirectory("lrss-release");
  private final List<String> before = new ArrayList<>();
  private final List<String> after = new ArrayList<>();

  private RecordRelease(Path release, Path out) throws Exception {
    this.launcher = release.resolve("bin/lrss");
    this.out = Files.createDirectories(out);
  }

  /** Takes a built checkout of the release, and the folder to fill. */
  public static void main(String[] arguments) throws Exception {
    Path release = Path.of(arguments[0]).toAbsolutePath();
    RecordRelease recorder = new RecordRelease(release, Path.of(arguments[1]).toAbsolutePath());
    recorder.simulateFeed();
    recorder.recordState();
    recorder.recordWarmStart();
    recorder.recordOpenTransactions();
    recorder.recordFlags();
    copyFiles(release.resolve("docs/schemas"), recorder.out.resolve("schemas"));
  }

  private void simulateFeed() throws Exception {
    SimulatedNetwork plant = new SimulatedNetwork(Scenario.of(24, 5));
    SimulatedNetwork calm = new SimulatedNetwork(Scenario.of(8, 2).withRank(3));
    SimulatedNetwork young = new SimulatedNetwork(Scenario.of(3, 3).withRank(2));
    List<String> swapped = new SimulatedNetwork(Scenario.of(24, 5).withRewiringAt(0)).rewired();
    List<String> others = plant.sensors().stream().filter(s -> !swapped.contains(s)).toList();
    SimulatedNetwork mill = new SimulatedNetwork(Scenario.of(16, 7).withRank(3));
    for (int step = MILL_START; step < END; step++) {
      List<String> feed = step < STOP ? before : after;
      feed.add(reading("mill", step, withWrongValues(next(mill), step)));
      if (step < 0) {
        continue;
      }
      Map<String, Double> values = withFaults(next(plant), step, swapped, others);
      if (step == STOP - 2 || step == STOP - 1) {
        // Two steps stay open for a value that comes after the stop. The first gets a late one too.
        after.add(reading("plant", step, take(values, others.get(5))));
        String late = reading("plant", step, take(values, others.get(6)));
        feed.add(step == STOP - 2 ? feed.size() : feed.size() - 2, reading("plant", step, values));
        feed.add(late);
      } else {
        feed.add(reading("plant", step, values));
      }
      feed.add(reading("calm", step, next(calm)));
      if (step >= STOP - 3) {
        // Three steps are too few to settle a grid.
        feed.add(reading("young", step, next(young)));
      }
    }
    // A reading from a wrong clock, which is held until the feed goes on.
    before.add(reading("calm", 9000, Map.of(calm.sensors().get(0), 1.0)));
    Files.writeString(out.resolve("settings.yaml"), SETTINGS);
    Files.write(out.resolve("after.jsonl"), after);
  }

  /** Each fault but the churn is under way at the stop, and is repaired soon after it. */
  private static Map<String, Double> withFaults(
      Map<String, Double> values, int step, List<String> swapped, List<String> others) {
    if (step >= 255 && step < REPAIR) {
      values.put(swapped.get(0), values.put(swapped.get(1), values.get(swapped.get(0))));
    }
    if (step >= 265 && step < REPAIR) {
      values.put(others.get(0), 15.0);
    }
    boolean silent = step >= 270 && step < REPAIR;
    boolean[] absent = {silent, step >= 100, step < 150, step < STOP - 6};
    for (int i = 0; i < absent.length; i++) {
      if (absent[i]) {
        values.remove(others.get(1 + i));
      }
    }
    return values;
  }

  /** At the stop, one fault has settled, two are open, and one is still to come. */
  private static Map<String, Double> withWrongValues(Map<String, Double> values, int step) {
    if (step >= MILL_START + 280) {
      values.merge("s03", 4.0, Double::sum);
    }
    if (step >= 220 && step < REPAIR) {
      values.merge("s08", -4.0, Double::sum);
    }
    if (step >= 280 && step < REPAIR) {
      values.merge("s12", 150.0, Double::sum);
    }
    if (step >= STOP + 60) {
      values.merge("s15", 5.0, Double::sum);
    }
    return values;
  }

  private static Map<String, Double> next(SimulatedNetwork network) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (double value : network.next()) {
      values.put(network.sensors().get(values.size()), value);
    }
    return values;
  }

  private static Map<String, Double> take(Map<String, Double> values, String sensor) {
    return Map.of(sensor, values.remove(sensor));
  }

  private static String reading(String network, int step, Map<String, Double> values) {
    return values.entrySet().stream()
        .map(value -> String.format(Locale.ROOT, "\"%s\":%.2f", value.getKey(), value.getValue()))
        .collect(
            Collectors.joining(
                ",",
                "{\"network\":\"%s\",\"time\":\"%s\",\"values\":{"
                    .formatted(network, START.plus(Duration.ofHours(step))),
                "}}"));
  }

  private void recordState() throws Exception {
    Path log = work.resolve("run.log");
    String run = "run --kafka-port 0 --http-port 0 --parallelism 1 --savepoint-dir kept --config ";
    int port = freePort();
    Process mosquitto = startMosquitto(port);
    String mqtt = " --mqtt mqtt://127.0.0.1:" + port + " --mqtt-topic site/#";
    Process lrss = start(log, run + out.resolve("settings.yaml") + mqtt);
    try {
      await(() -> Files.readString(log).contains("\n"));
      String[] ready = Files.readString(log).strip().split(" ");
      String servers = " --bootstrap-servers " + ready[4];
      keepRecordsForEver(ready[4]);
      publishOverMqtt(port);
      URI metrics = URI.create(ready[2]).resolve("/metrics");
      await(() -> get(metrics).contains("lrss_records_total " + before.size() + "\n"));
      for (String topic : List.of("alerts", "faults", "denoised")) {
        String messages = lrss("tail " + topic + " --from-start --until-idle 5s" + servers);
        Files.writeString(work.resolve(topic + ".jsonl"), messages);
      }
      Files.copy(work.resolve("alerts.jsonl"), out.resolve("alerts.jsonl"));
      Files.copy(work.resolve("faults.jsonl"), out.resolve("faults.jsonl"));
      recordBuffered(Files.readString(work.resolve("denoised.jsonl")));
      Files.write(out.resolve("metrics.txt"), matches("(?m)^(\\w+(\\{\\w+)?)", get(metrics)));
      Files.writeString(out.resolve("health.json"), get(metrics.resolve("/health")));
    } finally {
      lrss.destroy();
      lrss.waitFor();
      mosquitto.destroy();
      mosquitto.waitFor();
    }
    Files.copy(work.resolve("mosquitto.db"), out.resolve("mosquitto.db"));
    copyFiles(list(work.resolve("kept")).get(0), out.resolve("savepoint"));
    zip(work.resolve("lrss-data"), out.resolve("data-folder.zip"));
  }

  /** A broker that stores the bridge's session in mosquitto.db when it stops. */
  private Process startMosquitto(int port) throws Exception {
    Path log = work.resolve("mosquitto.log");
    Files.write(
        work.resolve("mosquitto.conf"),
        List.of(
            "listener " + port + " 127.0.0.1",
            "user " + System.getProperty("user.name"),
            "allow_anonymous true",
            "persistence true",
            "max_queued_messages 0"));
    Process mosquitto =
        new ProcessBuilder("mosquitto", "-c", "mosquitto.conf")
            .directory(work.toFile())
            .redirectError(log.toFile())
            .start();
    await(() -> Files.readString(log).contains(" running"));
    return mosquitto;
  }

  private void publishOverMqtt(int port) {
    Mqtt3BlockingClient client =
        Mqtt3Client.builder().serverHost("127.0.0.1").serverPort(port).buildBlocking();
    client.connect();
    for (String reading : before) {
      client
          .publishWith()
          .topic("site/readings")
          .qos(MqttQos.AT_LEAST_ONCE)
          .payload(reading.getBytes(UTF_8))
          .send();
    }
    client.disconnect();
  }

  private static int freePort() throws Exception {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** The readings whose steps the release has not yet written. */
  private void recordBuffered(String denoised) throws Exception {
    Files.write(
        out.resolve("buffered.jsonl"),
        before.stream()
            .filter(line -> !denoised.contains(line.substring(1, line.indexOf("\"values\""))))
            .toList());
  }

  /**
   * A crash in exactly-once mode, as copies of a running service's folder. The broker's copy has
   * steps 10 to 19 in an open transaction. The data folder is copied before the checkpoint that
   * holds those steps and after it, so that one must abort that transaction and one commit it.
   */
  private void recordOpenTransactions() throws Exception {
    Path log = work.resolve("crash.log");
    Path data = work.resolve("crash-data");
    Path copies = work.resolve("crash");
    Process lrss =
        start(
            log,
            "run --kafka-port 0 --http-port 0 --parallelism 2 --delivery exactly-once --step 1h"
                + " --window 5 --checkpoint-interval 30s --data-dir crash-data");
    try {
      await(() -> Files.readString(log).contains("\n"));
      String servers = Files.readString(log).strip().split(" ")[4];
      keepRecordsForEver(servers);
      Path denoised = data.resolve("kafka/lrss.denoised-0/00000000000000000000.log");
      SimulatedNetwork network = new SimulatedNetwork(Scenario.of(3, 6).withRank(2));
      Map<String, Object> client = Map.of("bootstrap.servers", servers);
      try (KafkaProducer<String, String> producer =
          new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
        for (String snapshot : List.of("before-checkpoint", "before-commit")) {
          int first = snapshot.equals("before-checkpoint") ? 0 : 10;
          producer.send(new ProducerRecord<>("lrss.readings", "{\"cut off\":" + first));
          for (int step = first; step < first + 10; step++) {
            producer.send(
                new ProducerRecord<>("lrss.readings", reading("pier", step, next(network))));
          }
          String last = "pier/denoised/" + START.plus(Duration.ofHours(first + 9));
          await(() -> Files.readString(denoised, ISO_8859_1).contains(last));
          Thread.sleep(3000);
          Path seal = data.resolve("state.seal");
          String sealed = Files.exists(seal) ? Files.readString(seal) : "";
          if (first > 0) {
            copyTree(data.resolve("kafka"), copies.resolve("kafka"));
          }
          await(() -> Files.exists(seal) && !Files.readString(seal).equals(sealed));
          for (String part : List.of("lrss.properties", "state.seal", "state")) {
            copyTree(data.resolve(part), copies.resolve(snapshot).resolve(part));
          }
        }
      }
    } finally {
      lrss.destroyForcibly().waitFor();
    }
    zip(copies, out.resolve("open-transactions.zip"));
  }

  /** Leaves out Kafka's indexes, which are large while it runs, and which it makes again. */
  private static void copyTree(Path from, Path to) throws Exception {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith("index")) {
          Path copy = to.resolve(from.relativize(file));
          Files.createDirectories(copy.getParent());
          Files.copy(file, copy);
        }
      }
    }
  }

  /** Otherwise the broker of a later test would delete them as a week old. */
  private static void keepRecordsForEver(String servers) throws Exception {
    AlterConfigOp keep =
        new AlterConfigOp(new ConfigEntry("retention.ms", "-1"), AlterConfigOp.OpType.SET);
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
      for (String topic : TOPICS) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, "lrss." + topic);
        admin.incrementalAlterConfigs(Map.of(resource, List.of(keep))).all().get();
      }
    }
  }

  /** A warm start that has slid and lost a sensor, and the window that it is for. */
  private void recordWarmStart() throws Exception {
    DMatrixRMaj y = new SimulatedNetwork(Scenario.of(11, 4).withRank(3)).nextMatrix(71);
    y.set(3, 65, Double.NaN);
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    Solution last = solver.solve(CommonOps_DDRM.extract(y, 0, 11, 0, 50));
    for (int first = 1; first <= 20; first++) {
      DMatrixRMaj window = CommonOps_DDRM.extract(y, 0, 11, first, first + 50);
      last = solver.solve(window, last.warmStart().slide(1));
    }
    try (DataOutputStream bytes =
        new DataOutputStream(Files.newOutputStream(out.resolve("warm-start.bin")))) {
      last.warmStart().slide(1).reorder(new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}).write(bytes);
    }
    List<String> rows = new ArrayList<>();
    for (double[] row : CommonOps_DDRM.extract(y, 1, 11, 21, 71).get2DData()) {
      rows.add(
          Arrays.stream(row)
              .mapToObj(value -> String.format(Locale.ROOT, "%.4f", value))
              .collect(Collectors.joining(",")));
    }
    Files.write(out.resolve("warm-start-window.csv"), rows);
  }

  /** A line for each command: its name, a colon, and its flags, with = if they take a value. */
  private void recordFlags() throws Exception {
    List<String> lines = new ArrayList<>();
    List<String> commands = new ArrayList<>(List.of(""));
    for (int i = 0; i < commands.size(); i++) {
      String command = commands.get(i);
      String help = lrss((command + " --help").strip());
      String flags = String.join(" ", matches("(?m)^ {2,6}(?:-\\w, )?(--[\\w-]+=?)", help));
      lines.add(command + ": " + flags);
      if (help.contains("\nCommands:")) {
        String section = help.substring(help.indexOf("\nCommands:")).split("\n\n")[0];
        matches("(?m)^  (\\w+)", section).forEach(c -> commands.add((command + " " + c).strip()));
      }
    }
    Files.write(out.resolve("flags.txt"), lines);
  }

  private static TreeSet<String> matches(String regex, String text) {
    return Pattern.compile(regex)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private Process start(Path log, String arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(arguments.split(" ")));
    return new ProcessBuilder(command)
        .directory(work.toFile())
        .redirectOutput(log.toFile())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private String lrss(String arguments) throws Exception {
    Path log = work.resolve("command.log");
    if (start(log, arguments).waitFor() != 0) {
      throw new IllegalStateException("lrss " + arguments + " failed");
    }
    return Files.readString(log);
  }

  private static String get(URI uri) throws Exception {
    try (InputStream in = uri.toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static void await(Callable<Boolean> condition) throws Exception {
    for (int seconds = 0; !condition.call(); seconds++) {
      if (seconds == 300) {
        throw new IllegalStateException("lrss has made no progress for five minutes");
      }
      Thread.sleep(1000);
    }
  }

  private static List<Path> list(Path folder) throws Exception {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.skip(1).sorted().toList();
    }
  }

  private static void copyFiles(Path from, Path to) throws Exception {
    Files.createDirectories(to);
    for (Path file : list(from)) {
      Files.copy(file, to.resolve(file.getFileName()));
    }
  }

  private static void zip(Path folder, Path archive) throws Exception {
    try (OutputStream file = Files.newOutputStream(archive);
        ZipOutputStream zip = new ZipOutputStream(file)) {
      for (Path path : list(folder)) {
        if (Files.isRegularFile(path) && !path.startsWith(folder.resolve("tmp"))) {
          zip.putNextEntry(new ZipEntry(folder.relativize(path).toString()));
          Files.copy(path, zip);
        }
      }
    }
  }
}
