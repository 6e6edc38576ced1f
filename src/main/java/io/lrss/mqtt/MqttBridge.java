package io.lrss.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.lrss.kafka.TopicMonitor;
import io.lrss.kafka.Topics;
import io.lrss.pipeline.ProblemGauge;
import io.lrss.settings.Durations;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.MqttSettings;
import io.lrss.settings.OperationException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Copies MQTT messages into the readings topic, on a thread of its own. A message is acknowledged
 * only after Kafka has it, so a crash of any party can repeat a message but not lose it.
 */
public final class MqttBridge implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration LAST_BATCH = Duration.ofSeconds(2);

  /** How far the start has got. */
  public enum Phase {
    STARTING,
    /** The broker could not be reached so far. */
    RETRYING,
    /** It has subscribed at least once, so the broker keeps messages for it. */
    SUBSCRIBED
  }

  private final MqttSettings mqtt;
  private final BridgeLimits limits;
  private final String topicId;
  private final boolean topicWasUsed;
  private final KafkaWriter writer;
  private final Reconnection reconnection;
  private final Consumer<String> notes;
  private final Thread thread = new Thread(this::run, "lrss-mqtt-bridge");
  private final CountDownLatch closing = new CountDownLatch(1);
  private final AtomicLong copied = new AtomicLong();
  private final DroppedMessages dropped = new DroppedMessages();
  private volatile Phase phase = Phase.STARTING;
  private volatile @Nullable RuntimeException failure;

  /** Empty until the broker has been asked which it should be. */
  private String clientId;

  private boolean connectedBefore;
  private boolean awaitsFirstMessage = true;
  private boolean qos0Seen;

  private MqttBridge(
      MqttSettings mqtt,
      KafkaSettings kafka,
      BridgeLimits limits,
      Supplier<ProblemGauge> problems,
      Consumer<String> notes) {
    this.mqtt = mqtt;
    this.limits = limits;
    this.notes = notes;
    clientId = mqtt.clientId().orElse("");
    topicId = Topics.readingsId(kafka);
    topicWasUsed = TopicMonitor.hasHadReadings(kafka);
    reconnection = new Reconnection(limits, problems.get());
    writer = new KafkaWriter(kafka, problems.get());
  }

  /** Starts copying into a readings topic that exists. {@code problems} makes health checks. */
  public static MqttBridge start(
      MqttSettings mqtt,
      KafkaSettings kafka,
      Supplier<ProblemGauge> problems,
      Consumer<String> notes) {
    return start(mqtt, kafka, BridgeLimits.DEFAULTS, problems, notes);
  }

  static MqttBridge start(
      MqttSettings mqtt,
      KafkaSettings kafka,
      BridgeLimits limits,
      Supplier<ProblemGauge> problems,
      Consumer<String> notes) {
    MqttBridge bridge = new MqttBridge(mqtt, kafka, limits, problems, notes);
    bridge.thread.setDaemon(true);
    bridge.thread.start();
    return bridge;
  }

  /**
   * Says how far it has got, and throws what has ended it. It also notes what was dropped, which
   * the bridge's own thread cannot while it waits for Kafka.
   */
  public Phase poll() {
    dropped.note(false, notes);
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
    return phase;
  }

  /** How many messages Kafka has taken. */
  public long copied() {
    return copied.get();
  }

  /** Its counts, by Prometheus family and then by labels. */
  public Map<String, Map<String, Double>> metrics() {
    return Map.of(
        "lrss_mqtt_copied_total",
        Map.of("", (double) copied()),
        "lrss_mqtt_dropped_total",
        dropped.totals());
  }

  private void run() {
    try (writer) {
      Duration wait = Duration.ZERO;
      while (!closing.await(wait.toMillis(), TimeUnit.MILLISECONDS)) {
        try {
          connectAndCopy();
        } catch (MqttConnection.ConnectException e) {
          wait = onFailure(e.failure());
        }
      }
    } catch (InterruptedException | InterruptException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      failure = e;
    } catch (OutOfMemoryError e) {
      failure = new IllegalStateException(e);
    }
  }

  private Duration onFailure(MqttFailure cause) {
    if (phase != Phase.SUBSCRIBED) {
      if (cause.kind() == MqttFailure.Kind.REFUSED) {
        throw new OperationException(cause.text());
      }
      phase = Phase.RETRYING;
    }
    return reconnection.onFailure(cause, MqttFailure.takenOver(mqtt, clientId));
  }

  /** Returns when the bridge is closed. */
  private void connectAndCopy() throws MqttConnection.ConnectException, InterruptedException {
    if (clientId.isEmpty()) {
      clientId = ClientId.choose(mqtt, topicId, notes);
    }
    MessageQueue queue = new MessageQueue(limits.queueBytes(), dropped);
    try (MqttConnection connection = MqttConnection.open(mqtt, clientId, queue)) {
      long start = System.nanoTime();
      if (!connection.isResumed()) {
        noteNewSession();
      }
      connectedBefore = true;
      while (closing.getCount() > 0) {
        List<Mqtt3Publish> batch = connection.receive(POLL);
        awaitsFirstMessage &= batch.isEmpty();
        if (connection.isSubscribed()) {
          Duration age = Duration.ofNanos(System.nanoTime() - start);
          phase = Phase.SUBSCRIBED;
          reconnection.onWorking(age);
          noteSilence(age);
        }
        try {
          copy(batch, connection);
        } catch (InterruptedException | RuntimeException e) {
          batch.forEach(queue::abandon);
          throw e;
        }
      }
    }
  }

  /**
   * The bridge keeps no state, so after a start only the topic shows that it may have run before.
   */
  private void noteNewSession() {
    String advice =
        "In Mosquitto, set 'persistence true'; other brokers let a session expire, often within hours";
    if (phase == Phase.SUBSCRIBED) {
      notes.accept(
          "warning: the MQTT broker has forgotten the session, so what was published meanwhile is lost. "
              + advice);
    } else if (topicWasUsed && !connectedBefore) {
      notes.accept(
          "warning: the MQTT broker has no session %s. If lrss has copied from it before, what was published since then is lost. %s"
              .formatted(clientId, advice));
    }
  }

  /** Mosquitto grants a subscription even if its ACL lets nothing through. */
  private void noteSilence(Duration age) {
    if (awaitsFirstMessage && age.compareTo(limits.quiet()) >= 0) {
      awaitsFirstMessage = false;
      notes.accept(
          "no MQTT message has come in %s. If some were published, check --mqtt-topic, and that the broker's ACL lets this user read those topics"
              .formatted(Durations.format(limits.quiet())));
    }
  }

  private void copy(List<Mqtt3Publish> batch, MqttConnection connection)
      throws InterruptedException {
    List<Mqtt3Publish> readings = batch.stream().filter(connection::isReading).toList();
    writer.write(readings);
    for (Mqtt3Publish message : batch) {
      if (message.isRetain()) {
        dropped.add(DroppedMessages.Reason.RETAINED, message);
      } else if (!connection.matches(message)) {
        dropped.add(DroppedMessages.Reason.NO_FILTER, message);
      }
      message.acknowledge();
    }
    copied.addAndGet(readings.size());
    if (!qos0Seen && !readings.stream().allMatch(MessageQueue::isStored)) {
      qos0Seen = true;
      notes.accept(
          "some MQTT messages are published at QoS 0, which the broker does not keep while lrss is away");
    }
  }

  /** Lets the batch under way finish, unless Kafka is away. */
  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join(LAST_BATCH.toMillis());
      thread.interrupt();
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    dropped.note(true, notes);
  }
}
