package io.lrss.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.kafka.Topics;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Sends each alert and fault to one receiver, at least once. It stores nothing but its place in
 * their topics: which incidents are firing is worked out again at each start, from those and from
 * the status topic.
 */
public final class Forwarder {
  /** A broker drops offsets that have not been committed for a week. */
  private static final Duration OFFSET_REFRESH_INTERVAL = Duration.ofMinutes(1);

  /**
   * How to forward.
   *
   * @param name tells this receiver from others; without it, the URL does
   * @param fromStart whether to send alerts that were delivered before, too
   * @param once whether to return as soon as the alerts that exist now are delivered
   * @param skipRefused whether a 400 is about the alert, even before the receiver has accepted any
   * @param faults whether to send faults as well as alerts
   */
  public record Options(
      Optional<String> name,
      boolean fromStart,
      boolean once,
      boolean skipRefused,
      boolean faults) {}

  private final Receiver receiver;
  private final KafkaSettings kafka;
  private final Consumer<String> log;
  private final FiringIncidents incidents = new FiringIncidents();
  private boolean brokerUnreachable;

  private Forwarder(Receiver receiver, KafkaSettings kafka, Consumer<String> log) {
    this.receiver = receiver;
    this.kafka = kafka;
    this.log = log;
  }

  /** A forwarder that reminds Alertmanager of the firing alerts at that interval. */
  public static Forwarder toAlertmanager(
      Endpoint endpoint, Duration repeat, KafkaSettings kafka, Consumer<String> log) {
    return new Forwarder(
        new Alertmanager(endpoint.withPath(Alertmanager.PATH), repeat), kafka, log);
  }

  /** A forwarder that posts each alert by itself. */
  public static Forwarder toWebhook(Endpoint endpoint, KafkaSettings kafka, Consumer<String> log) {
    return new Forwarder(new Webhook(endpoint), kafka, log);
  }

  /** Forwards until the user asks to stop. */
  public void run(Options options, StopSignal stop) throws InterruptedException {
    RetryingSender sender = new RetryingSender(receiver, options, stop, log);
    String group = kafka.groupId() + ".notify." + options.name().orElseGet(this::nameFromUrl);
    try (AlertTopic topic = new AlertTopic(kafka, topics(options), group, log)) {
      boolean resumed = topic.replayHistory(options.fromStart(), incidents::onAlert);
      if (resumed && options.name().isEmpty() && receiver.endpoint().hasQuery()) {
        log.accept(
            "URLs that differ only after '?' count as one receiver. If they are several, give each"
                + " a --name");
      }
      // A new receiver gets no past incidents, only those that are still firing.
      if (resumed || sender.deliver(incidents.firing())) {
        commitOffsets(topic);
        log.accept("ready: forwarding alerts to " + receiver.endpoint());
        forward(topic, sender, resumed, options.once(), stop);
      }
    } catch (AuthorizationException e) {
      throw new OperationException(
          "Kafka refused notify: %s The account needs READ on its topics and on the group %s"
              .formatted(e.getMessage(), group),
          e);
    } catch (KafkaException e) {
      throw new OperationException(
          "cannot follow the alerts at %s: %s"
              .formatted(kafka.bootstrapServers(), OperationException.rootMessage(e)),
          e);
    }
  }

  private List<Topic> topics(Options options) {
    List<Topic> topics = new ArrayList<>(List.of(Topic.ALERTS));
    if (options.faults() && mayRead(Topic.FAULTS, "faults")) {
      topics.add(Topic.FAULTS);
    }
    if (mayRead(Topic.STATUS, "open incidents whose messages have expired")) {
      topics.add(Topic.STATUS);
    }
    return topics;
  }

  private boolean mayRead(Topic topic, String content) {
    if (Topics.deniesReading(kafka, topic)) {
      log.accept(
          "warning: going on without %s, because this account may not read %s"
              .formatted(content, kafka.topic(topic)));
      return false;
    }
    return true;
  }

  /** The broker holds offsets under this name, so it must not change from release to release. */
  private String nameFromUrl() {
    return UUID.nameUUIDFromBytes(receiver.endpoint().identity().getBytes(UTF_8)).toString();
  }

  private void forward(
      AlertTopic topic, RetryingSender sender, boolean overdue, boolean once, StopSignal stop)
      throws InterruptedException {
    long interval = receiver.repeat().orElse(OFFSET_REFRESH_INTERVAL).toNanos();
    long due = System.nanoTime() + (overdue ? 0 : interval);
    boolean caughtUp = false;
    while (!stop.await(Duration.ZERO) && !(once && caughtUp)) {
      List<AlertMessage> alerts = topic.poll();
      if (!sender.deliver(alerts.stream().flatMap(a -> incidents.onAlert(a).stream()).toList())) {
        return;
      }
      caughtUp = caughtUp || topic.caughtUp();
      // Not before the backlog is read: it may resolve what seems to be firing.
      boolean renew = caughtUp && System.nanoTime() - due >= 0;
      if (renew || !alerts.isEmpty()) {
        commitOffsets(topic);
      }
      if (renew) {
        due = System.nanoTime() + interval;
        if (receiver.repeat().isPresent() && !sender.deliver(incidents.firing())) {
          return;
        }
      }
    }
  }

  private void commitOffsets(AlertTopic topic) {
    boolean unreachable = !topic.commitOffsets();
    if (unreachable != brokerUnreachable) {
      log.accept(
          unreachable
              ? "cannot reach Kafka at " + kafka.bootstrapServers() + "; trying again"
              : "reached Kafka again");
    }
    brokerUnreachable = unreachable;
  }
}
