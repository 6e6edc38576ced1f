package io.lrss.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.MessageWriter;
import io.lrss.kafka.Topics;
import io.lrss.local.EmbeddedKafka;
import io.lrss.network.Alert;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** An alerts topic of its own, written as the job writes it. */
public final class AlertFeed implements AutoCloseable {
  public static final String NETWORK = "côte \"nord\"\\{1}";

  /** A network's clock need not agree with the receiver's. */
  private static final Instant TIME = Instant.parse("2200-01-01T00:00:00Z");

  private static final AtomicInteger COUNT = new AtomicInteger();

  private final String prefix = "notify" + COUNT.incrementAndGet();
  private final KafkaSettings kafka;
  private final KafkaProducer<byte[], byte[]> producer;
  private int partition;
  private Topic topic = Topic.ALERTS;

  public AlertFeed(EmbeddedKafka broker) {
    kafka =
        Settings.DEFAULTS
            .with("bootstrap-servers", broker.bootstrapServers())
            .with("topic-prefix", prefix)
            .kafka();
    Topics.ensure(kafka, List.of(Topic.ALERTS));
    ByteArraySerializer bytes = new ByteArraySerializer();
    producer = new KafkaProducer<>(kafka.clientProperties(), bytes, bytes);
  }

  public String prefix() {
    return prefix;
  }

  public KafkaSettings kafka() {
    return kafka;
  }

  /** Gives the topic a second partition, and writes to that from now on. */
  public AlertFeed addPartition() throws Exception {
    try (Admin admin = Admin.create(kafka.clientProperties())) {
      admin
          .createPartitions(Map.of(kafka.topic(Topic.ALERTS), NewPartitions.increaseTo(2)))
          .all()
          .get();
    }
    return toPartition(1);
  }

  public AlertFeed toPartition(int number) {
    partition = number;
    return this;
  }

  /** Creates the faults topic, and writes offset faults to that from now on. */
  public AlertFeed toFaults() {
    topic = Topic.FAULTS;
    Topics.ensure(kafka, List.of(topic));
    return toPartition(0);
  }

  public AlertFeed fire(String incident) {
    return send(incident, Alert.Status.FIRING, "brest", "brest now moves with nantes");
  }

  public AlertFeed resolve(String incident) {
    return send(incident, Alert.Status.RESOLVED, "nantes", "the topology has settled");
  }

  private AlertFeed send(String incident, Alert.Status status, String sensor, String summary) {
    List<Alert.Affected> sensors = List.of(new Alert.Affected(sensor, 7, List.of(), List.of()));
    // A fault's kind may be revised while it is open.
    Alert.Kind fault = status == Alert.Status.FIRING ? Alert.Kind.OFFSET : Alert.Kind.DRIFT;
    Alert.Kind kind = topic == Topic.FAULTS ? fault : Alert.Kind.TOPOLOGY_CHANGE;
    Alert alert =
        status == Alert.Status.FIRING
            ? new Alert(NETWORK, incident, kind, status, TIME, TIME, 7, sensors, summary)
            : new Alert(
                NETWORK,
                incident,
                kind,
                status,
                TIME,
                TIME,
                7,
                sensors,
                summary,
                Alert.Outcome.ACCEPTED,
                TIME,
                "moved",
                false,
                false);
    return send(new String(new MessageWriter().alert(alert), UTF_8));
  }

  public AlertFeed send(String message) {
    producer.send(
        new ProducerRecord<>(kafka.topic(topic), partition, null, message.getBytes(UTF_8)));
    producer.flush();
    return this;
  }

  /** Runs a forwarder, which repeats every second, until the result is closed. */
  public AutoCloseable forwardToAlertmanager(String url) {
    CountDownLatch stop = new CountDownLatch(1);
    Forwarder forwarder =
        Forwarder.toAlertmanager(
            Endpoint.of("--alertmanager", url, null), Duration.ofSeconds(1), kafka, line -> {});
    Forwarder.Options options = new Forwarder.Options(Optional.empty(), false, false, false, true);
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              forwarder.run(options, time -> stop.await(time.toNanos(), TimeUnit.NANOSECONDS));
              return true;
            });
    new Thread(task, "forwarder").start();
    return () -> {
      stop.countDown();
      task.get(1, TimeUnit.MINUTES);
    };
  }

  @Override
  public void close() {
    producer.close();
  }
}
