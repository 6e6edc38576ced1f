package io.lrss.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.connect.Mqtt3Connect;
import com.hivemq.client.mqtt.mqtt3.message.connect.Mqtt3ConnectBuilder;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.lrss.settings.MqttSettings;
import io.reactivex.Flowable;
import io.reactivex.disposables.Disposable;
import io.reactivex.schedulers.Schedulers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.utils.KafkaThread;

/**
 * One connection to the broker, subscribed at QoS 1. It speaks MQTT 3.1.1, which every broker does.
 * What is not acknowledged when it ends, the broker sends again on the session's next connection.
 */
public final class MqttConnection implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int KEEP_ALIVE_SECONDS = 20;

  private final MqttSettings mqtt;
  private final Mqtt3AsyncClient client;
  private final MessageQueue queue;
  private final Disposable listening;
  private final List<MqttTopicFilter> filters;
  private final CompletableFuture<MqttFailure> end = new CompletableFuture<>();
  private final CompletableFuture<Void> subscribed = new CompletableFuture<>();
  private boolean resumed;
  private long lastHeard = System.nanoTime();

  /** The broker cannot be used. */
  public static final class ConnectException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient MqttFailure failure;

    private ConnectException(MqttFailure failure) {
      super(failure.text());
      this.failure = failure;
    }

    MqttFailure failure() {
      return failure;
    }
  }

  private MqttConnection(MqttSettings mqtt, String clientId, MessageQueue queue) {
    this.mqtt = mqtt;
    this.queue = queue;
    filters = mqtt.unsharedFilters().stream().map(MqttTopicFilter::of).toList();
    client =
        MqttClient.builder()
            .useMqttVersion3()
            .identifier(clientId)
            .serverHost(mqtt.host())
            .serverPort(mqtt.port())
            .sslConfig(mqtt.usesTls() ? PemFiles.tls(mqtt) : null)
            .transportConfig()
            .socketConnectTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
            .mqttConnectTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
            .applyTransportConfig()
            // The thread that reads the socket fills the queue, so a full queue stops the reading.
            .executorConfig()
            .nettyExecutor(task -> KafkaThread.daemon("lrss-mqtt-" + clientId, task).start())
            .nettyThreads(1)
            .applicationScheduler(Schedulers.from(Runnable::run))
            .applyExecutorConfig()
            .addDisconnectedListener(context -> onEnd(context.getCause()))
            .buildAsync();
    // Listen before connecting, or the client acknowledges the stored messages by itself.
    listening =
        client
            .toRx()
            .publishes(MqttGlobalPublishFilter.ALL, true)
            // A temporary session ends in an error, whose stack Rx would print if it came after
            // close.
            .onErrorResumeNext(Flowable.empty())
            .subscribe(queue::add, this::onEnd);
  }

  private void onEnd(Throwable cause) {
    end.complete(MqttFailure.disconnected(mqtt, cause));
  }

  /**
   * Connects and subscribes in a session that ends with the connection. It joins no shared
   * subscription, whose members would lose the messages that it took.
   */
  public static MqttConnection openTemporary(MqttSettings mqtt)
      throws ConnectException, InterruptedException {
    String clientId = "lrss" + UUID.randomUUID().toString().substring(0, 8);
    MqttConnection connection = connect(mqtt, clientId, false, uncountedQueue());
    connection.subscribe(mqtt.unsharedFilters());
    return connection;
  }

  /** Connects in a session whose messages the broker keeps between connections, and subscribes. */
  static MqttConnection open(MqttSettings mqtt, String clientId, MessageQueue queue)
      throws ConnectException, InterruptedException {
    MqttConnection connection = connect(mqtt, clientId, true, queue);
    connection.subscribe(mqtt.filters());
    return connection;
  }

  /** Whether the broker stores a session of this name. Asking makes one, which is deleted again. */
  static boolean hasSession(MqttSettings mqtt, String clientId)
      throws ConnectException, InterruptedException {
    try (MqttConnection connection = connect(mqtt, clientId, true, uncountedQueue())) {
      if (connection.resumed) {
        return true;
      }
    }
    connect(mqtt, clientId, false, uncountedQueue()).close();
    return false;
  }

  private static MessageQueue uncountedQueue() {
    return new MessageQueue(BridgeLimits.DEFAULTS.queueBytes(), new DroppedMessages());
  }

  private static MqttConnection connect(
      MqttSettings mqtt, String clientId, boolean persistent, MessageQueue queue)
      throws ConnectException, InterruptedException {
    Mqtt3ConnectBuilder connect =
        Mqtt3Connect.builder().cleanSession(!persistent).keepAlive(KEEP_ALIVE_SECONDS);
    if (mqtt.user().isPresent()) {
      var login = Mqtt3SimpleAuth.builder().username(mqtt.user().get());
      connect =
          connect.simpleAuth(
              mqtt.password().map(p -> login.password(p.getBytes(UTF_8))).orElse(login).build());
    }
    MqttConnection connection = new MqttConnection(mqtt, clientId, queue);
    try {
      connection.resumed = connection.client.connect(connect.build()).get().isSessionPresent();
      connection.lastHeard = System.nanoTime();
      return connection;
    } catch (ExecutionException e) {
      connection.close();
      throw new ConnectException(MqttFailure.connecting(mqtt, e));
    }
  }

  /**
   * Does not wait, because the answer may come after a backlog that must be taken first. It asks
   * for one filter at a time, since the client fails a request only if all its filters are refused.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Its outcome goes to the two futures.
  private void subscribe(List<String> wanted) {
    if (wanted.isEmpty()) {
      subscribed.complete(null);
      return;
    }
    client
        .subscribeWith()
        .topicFilter(wanted.get(0))
        .qos(MqttQos.AT_LEAST_ONCE)
        .send()
        .whenComplete(
            (granted, failure) -> {
              if (failure == null) {
                subscribe(wanted.subList(1, wanted.size()));
              } else if (failure instanceof Mqtt3SubAckException) {
                end.complete(MqttFailure.subscribing(mqtt, failure));
              }
            });
  }

  /** Whether the broker still had the session. */
  boolean isResumed() {
    return resumed;
  }

  /** Whether the broker has granted every filter. */
  boolean isSubscribed() {
    return subscribed.isDone();
  }

  /**
   * The messages that have come, after waiting a while for the first.
   *
   * @throws ConnectException if the connection has ended, once all its messages have been taken
   */
  public List<Mqtt3Publish> receive(Duration wait) throws ConnectException, InterruptedException {
    // Read before the queue, so that nothing can be added between an empty queue and the end.
    Optional<MqttFailure> ended = Optional.ofNullable(end.getNow(null));
    List<Mqtt3Publish> batch = queue.take(ended.isPresent() ? Duration.ZERO : wait);
    if (!batch.isEmpty()) {
      lastHeard = System.nanoTime();
    } else if (ended.isPresent()) {
      throw new ConnectException(ended.get());
    } else if (!isSubscribed() && System.nanoTime() - lastHeard > TIMEOUT.toNanos()) {
      throw new ConnectException(MqttFailure.subscribing(mqtt, new TimeoutException()));
    }
    return batch;
  }

  /**
   * Whether a message is a fresh reading. A retained one may be days old, an empty one only clears
   * a retained one, and a stored session still has the subscriptions of earlier runs.
   */
  public boolean isReading(Mqtt3Publish message) {
    return !message.isRetain()
        && message.getPayload().filter(ByteBuffer::hasRemaining).isPresent()
        && matches(message);
  }

  boolean matches(Mqtt3Publish message) {
    return filters.stream().anyMatch(filter -> filter.matches(message.getTopic()));
  }

  @Override
  public void close() {
    queue.close();
    client
        .disconnect()
        .exceptionally(alreadyGone -> null)
        .completeOnTimeout(null, TIMEOUT.toSeconds(), TimeUnit.SECONDS)
        .join();
    // While it is connected, the client would acknowledge whatever nobody listens for any more.
    if (!client.getState().isConnected()) {
      listening.dispose();
    }
  }
}
