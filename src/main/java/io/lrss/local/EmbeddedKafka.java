package io.lrss.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.settings.JobSettings;
import io.lrss.settings.OperationException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Feature;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node KRaft broker inside this process, on loopback. */
public final class EmbeddedKafka implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  private static final int PORT_TRIES = 100;
  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedKafka(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts on a folder, which is new or an earlier broker's, and on a port, or any if 0. */
  public static EmbeddedKafka start(Path folder, int port) {
    return start(folder, port, Map.of());
  }

  /** As {@link #start(Path, int)}, with further broker settings. Its listener is named CLIENT. */
  public static EmbeddedKafka start(Path folder, int port, Map<String, String> overrides) {
    int clientPort;
    int controllerPort;
    try (ServerSocket client = reserve(port);
        ServerSocket controller = reserve(0)) {
      clientPort = client.getLocalPort();
      controllerPort = controller.getLocalPort();
    } catch (IOException e) {
      throw new OperationException(
          ("cannot start Kafka on port %d: %s. Choose another with --kafka-port, or use a running"
                  + " broker with --bootstrap-servers")
              .formatted(port, e.getMessage()),
          e);
    }
    Properties config = config(folder, clientPort, controllerPort);
    config.putAll(overrides);
    try {
      format(folder);
      KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(config), Time.SYSTEM);
      try {
        server.startup();
      } catch (RuntimeException e) {
        server.shutdown();
        throw e;
      }
      return new EmbeddedKafka(server, clientPort);
    } catch (Exception e) {
      throw new OperationException(
          "cannot start Kafka in " + folder + ": " + OperationException.rootMessage(e), e);
    }
  }

  /**
   * For 0, a free port below those that the system hands out. One of those could go to any other
   * socket in the seconds before the broker binds it.
   */
  private static ServerSocket reserve(int port) throws IOException {
    for (int tries = port == 0 ? PORT_TRIES : 1; ; tries--) {
      int chosen = port == 0 ? ThreadLocalRandom.current().nextInt(10_000, 20_000) : port;
      try {
        return new ServerSocket(chosen, 0, InetAddress.getAllByName(LOOPBACK)[0]);
      } catch (BindException e) {
        if (tries == 1) {
          throw e;
        }
      }
    }
  }

  private static void format(Path folder) throws Exception {
    if (Files.exists(folder.resolve("meta.properties"))) {
      return;
    }
    String directory = folder.toAbsolutePath().toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setSupportedFeatures(Feature.PRODUCTION_FEATURES)
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        // Under version 2, Flink's repeated commit after a restore is logged as a loss of data.
        .setFeatureLevel("transaction.version", (short) 1)
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(CONTROLLER)
        .setMetadataLogDirectory(directory)
        .addDirectory(directory)
        .run();
  }

  private static Properties config(Path folder, int clientPort, int controllerPort) {
    String client = "CLIENT://" + LOOPBACK + ":" + clientPort;
    String controller = LOOPBACK + ":" + controllerPort;
    Properties config = new Properties();
    config.put("process.roles", "broker,controller");
    config.put("node.id", Integer.toString(NODE));
    // As a list, so that a comma in the path does not split it.
    config.put("log.dirs", List.of(folder.toAbsolutePath().toString()));
    config.put("listeners", client + "," + CONTROLLER + "://" + controller);
    config.put("advertised.listeners", client + "," + CONTROLLER + "://" + controller);
    config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    config.put("inter.broker.listener.name", "CLIENT");
    config.put("controller.listener.names", CONTROLLER);
    config.put("controller.quorum.voters", NODE + "@" + controller);

    config.put("offsets.topic.num.partitions", "1");
    config.put("offsets.topic.replication.factor", "1");
    config.put("transaction.state.log.num.partitions", "1");
    config.put("transaction.state.log.replication.factor", "1");
    config.put("transaction.state.log.min.isr", "1");
    config.put("share.coordinator.state.topic.replication.factor", "1");
    config.put("share.coordinator.state.topic.min.isr", "1");
    config.put("group.initial.rebalance.delay.ms", "0");

    // A transaction that a crash left open must still be there when the job comes back.
    String longest = Long.toString(JobSettings.LONGEST_TRANSACTION.toMillis());
    config.put("transaction.max.timeout.ms", longest);
    config.put("transactional.id.expiration.ms", longest);
    // After a kill, the broker cannot register again until its old session has expired.
    config.put("broker.session.timeout.ms", "3000");
    config.put("broker.heartbeat.interval.ms", "500");
    // There is no other broker to hand anything over to.
    config.put("controlled.shutdown.enable", "false");
    config.put("auto.create.topics.enable", "false");
    // Above the job's own limit, so that the job, not the producer, reports a huge reading.
    config.put("message.max.bytes", Integer.toString(16 << 20));
    config.put("log.segment.bytes", Integer.toString(128 << 20));
    config.put("log.cleaner.dedupe.buffer.size", Integer.toString(2 << 20));
    config.put("num.network.threads", "2");
    config.put("num.io.threads", "2");
    config.put("background.threads", "2");
    return config;
  }

  /** Kafka ends the process when it cannot write its folder. This makes it say so first. */
  static void explainHalts(Path folder, Consumer<String> notes) {
    Exit.Procedure halt =
        (code, message) -> {
          notes.accept(
              "the embedded Kafka has failed. Check that %s can be written (%d MB free)"
                  .formatted(folder, folder.toFile().getUsableSpace() >> 20));
          Runtime.getRuntime().halt(1);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
  }

  /** Its address, for a client. */
  public String bootstrapServers() {
    return LOOPBACK + ":" + port;
  }

  /** The port that clients connect to. */
  public int port() {
    return port;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
