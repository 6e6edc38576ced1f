package io.lrss.bench;

import io.lrss.export.FileExport;
import io.lrss.export.OutputReceiver;
import io.lrss.export.postgres.DatabaseAddress;
import io.lrss.export.postgres.PostgresExport;
import io.lrss.format.message.MessageWriter;
import io.lrss.format.output.Lines;
import io.lrss.kafka.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.postgresql.PGConnection;

/** The export against COPY of the same rows into the same table, in a schema of its own. */
public final class ExportBench {
  private static final int SENSORS = 50;
  private static final int FAULT_EVERY_STEPS = 1000;
  private static final int FAULT_STEPS = 150;
  private static final String COPY = "COPY of the finished CSV";

  private final String schema = "lrss_bench_" + UUID.randomUUID().toString().substring(0, 8);
  private final DatabaseAddress address;
  private final int steps;
  private final int rounds;

  /** On the database at a URL. */
  public ExportBench(String url, boolean quick) {
    String parameter = (url.contains("?") ? "&" : "?") + "currentSchema=" + schema;
    address = new DatabaseAddress(url + parameter, System.getenv());
    steps = quick ? FAULT_EVERY_STEPS : 10 * FAULT_EVERY_STEPS;
    rounds = quick ? 1 : 5;
  }

  /** Prints the best rate of each way, which take turns. */
  public void print(PrintWriter out) throws Exception {
    Path folder = Files.createTempDirectory("lrss-bench");
    try (Connection connection = address.connect();
        Statement sql = connection.createStatement();
        EmbeddedKafka broker = EmbeddedKafka.start(folder.resolve("kafka"), 0)) {
      connection.setAutoCommit(true);
      Path sound = simulate(folder.resolve("sound"), false);
      Path faulty = simulate(folder.resolve("faulty"), true);
      Path csv = folder.resolve(FileExport.FILE_NAME);
      FileExport.write(sound, csv);
      KafkaSettings kafka = publish(sound, broker);
      PostgresExport export = new PostgresExport(address, Duration.ofDays(1), line -> {});
      Map<String, Callable<?>> ways = new LinkedHashMap<>();
      ways.put("a folder", () -> export.load(sound));
      ways.put("the topics", () -> follow(export, kafka));
      ways.put("a folder with a fault in every 1,000 steps", () -> export.load(faulty));
      ways.put(COPY, () -> copy(connection, csv));
      Map<String, Double> rates = new LinkedHashMap<>();
      sql.execute("CREATE SCHEMA " + schema);
      try {
        for (int round = 0; round < rounds; round++) {
          for (Map.Entry<String, Callable<?>> way : ways.entrySet()) {
            long start = System.nanoTime();
            way.getValue().call();
            rates.merge(
                way.getKey(), 1e9 * SENSORS * steps / (System.nanoTime() - start), Math::max);
            sql.execute(
                "TRUNCATE %1$s.lrss_values, %1$s.lrss_incidents, %1$s.lrss_offsets"
                    .formatted(schema));
          }
        }
      } finally {
        sql.execute("DROP SCHEMA " + schema + " CASCADE");
      }
      MarkdownTable table =
          new MarkdownTable(out, "Into PostgreSQL", "from", "rows a second", "share of COPY's");
      rates.forEach((way, rate) -> table.add(way, rate, rate / rates.getOrDefault(COPY, rate)));
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private static KafkaSettings follow(PostgresExport export, KafkaSettings kafka)
      throws InterruptedException {
    export.follow(kafka, true, wait -> false);
    return kafka;
  }

  private static long copy(Connection connection, Path csv) throws SQLException, IOException {
    try (InputStream rows = Files.newInputStream(csv)) {
      return connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn(
              "COPY lrss_values (time, network, sensor, raw, flag, reason, incident, value, error)"
                  + " FROM STDIN (FORMAT csv, HEADER)",
              rows);
    }
  }

  private static KafkaSettings publish(Path folder, EmbeddedKafka broker) throws Exception {
    KafkaSettings kafka =
        Settings.DEFAULTS.with("bootstrap-servers", broker.bootstrapServers()).kafka();
    Topics.ensure(kafka);
    List<Future<?>> sent = new ArrayList<>();
    ByteArraySerializer bytes = new ByteArraySerializer();
    try (var producer = new KafkaProducer<>(kafka.clientProperties(), bytes, bytes)) {
      Lines.read(
          OutputReceiver.file(folder, Topic.DENOISED),
          line -> sent.add(producer.send(new ProducerRecord<>(kafka.topic(Topic.DENOISED), line))));
    }
    for (Future<?> one : sent) {
      one.get();
    }
    return kafka;
  }

  /** Writes a replay's files without the solver, whose time is measured elsewhere. */
  private Path simulate(Path folder, boolean withFaults) throws IOException {
    Files.createFile(OutputReceiver.file(Files.createDirectory(folder), Topic.ALERTS));
    SimulatedNetwork network = new SimulatedNetwork(Scenario.of(SENSORS, 1));
    MessageWriter writer = new MessageWriter();
    double[] none = new double[SENSORS];
    Arrays.fill(none, Double.NaN);
    try (OutputStream denoised = open(folder, Topic.DENOISED);
        OutputStream faults = open(folder, Topic.FAULTS)) {
      for (int t = 0; t < steps; t++) {
        double[] raw = network.next();
        int sensor = t / FAULT_EVERY_STEPS;
        int age = t % FAULT_EVERY_STEPS - FAULT_EVERY_STEPS / 2;
        raw[sensor] += withFaults && age >= 0 && age < FAULT_STEPS ? 4 : 0;
        if (withFaults && (age == FAULT_STEPS / 5 || age == FAULT_STEPS)) {
          var status = age == FAULT_STEPS ? Alert.Status.RESOLVED : Alert.Status.FIRING;
          var who =
              List.of(new Alert.Affected(network.sensors().get(sensor), 9, List.of(), List.of()));
          faults.write(
              writer.alert(
                  new Alert(
                      "bench",
                      "f" + sensor,
                      Alert.Kind.OFFSET,
                      status,
                      time(t),
                      time(t - age),
                      9,
                      who,
                      "")));
          faults.write('\n');
        }
        var step =
            new DenoisedStep(
                "bench",
                time(t),
                network.sensors(),
                network.truth(),
                raw,
                new boolean[SENSORS],
                none,
                none,
                none);
        denoised.write(writer.denoised(step).get(0));
        denoised.write('\n');
      }
    }
    return folder;
  }

  private static OutputStream open(Path folder, Topic topic) throws IOException {
    return new BufferedOutputStream(Files.newOutputStream(OutputReceiver.file(folder, topic)));
  }

  private static Instant time(int step) {
    return Instant.parse("2026-03-01T00:00:00Z").plusSeconds(60L * step);
  }
}
