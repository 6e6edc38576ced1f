package io.lrss.mqtt;

import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt3.message.connect.connack.Mqtt3ConnAckReturnCode;
import io.lrss.format.Excerpt;
import io.lrss.settings.MqttSettings;
import io.lrss.settings.OperationException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/**
 * Why a connection could not be made or has ended.
 *
 * @param text the stage and the likely cause, in words that stay the same while it repeats
 */
record MqttFailure(Kind kind, String text) {
  /** What the bridge can expect of another try. */
  enum Kind {
    /** Nothing answers, as during a restart. */
    AWAY,
    /** A setting is wrong, such as a password. */
    REFUSED,
    /** The broker has closed a working connection. MQTT 3.1.1 gives no reason. */
    CLOSED,
    /** The same is likely to happen again. */
    BROKEN
  }

  /** Of a connection that the broker has not accepted. */
  static MqttFailure connecting(MqttSettings mqtt, Throwable failure) {
    String broker = broker(mqtt);
    Optional<Mqtt3ConnAckReturnCode> code =
        find(failure, Mqtt3ConnAckException.class).map(e -> e.getMqttMessage().getReturnCode());
    if (code.isPresent()) {
      return code.get() == Mqtt3ConnAckReturnCode.SERVER_UNAVAILABLE
          ? new MqttFailure(Kind.AWAY, broker + " says that it is unavailable")
          : new MqttFailure(
              Kind.REFUSED,
              "%s refused the login (%s). Check --mqtt-user, its password and --mqtt-client-id"
                  .formatted(broker, code.get()));
    } else if (find(failure, UnknownHostException.class).isPresent()) {
      return new MqttFailure(Kind.AWAY, "cannot reach " + broker + ": unknown host");
    } else if (find(failure, ConnectException.class).isPresent()
        || find(failure, NoRouteToHostException.class).isPresent()
        || says(failure, "unreachable")) {
      return new MqttFailure(Kind.AWAY, "cannot reach " + broker);
    }
    Optional<SSLException> tls = find(failure, SSLException.class);
    if (tls.isPresent() && !says(failure, "timed out", "not an SSL/TLS record", "closed")) {
      return new MqttFailure(
          Kind.REFUSED,
          "TLS with %s failed: %s. Check --mqtt-ca, --mqtt-cert and the host's name"
              .formatted(broker, Excerpt.plain(OperationException.rootMessage(tls.get()), 200)));
    }
    // A proxy whose broker is down does the same, so this is no refusal.
    return new MqttFailure(
        Kind.AWAY,
        mqtt.usesTls()
            ? broker
                + " took the connection, but did not complete the TLS handshake and the login. If that port has no TLS, use mqtt://"
            : broker
                + " took the connection, but did not answer the login. If that port has TLS, use mqtts://");
  }

  /** Of a subscription that was refused or got no answer. */
  static MqttFailure subscribing(MqttSettings mqtt, Throwable failure) {
    return find(failure, Mqtt3SubAckException.class).isPresent()
        ? new MqttFailure(
            Kind.REFUSED,
            broker(mqtt) + " refused a subscription. Check --mqtt-topic and the user's rights")
        : new MqttFailure(Kind.BROKEN, broker(mqtt) + " does not answer a subscription");
  }

  /** Of a connection that had been accepted. The client tells its causes apart only in words. */
  static MqttFailure disconnected(MqttSettings mqtt, Throwable failure) {
    String broker = broker(mqtt);
    if (find(failure, OutOfMemoryError.class).isPresent()) {
      return new MqttFailure(
          Kind.BROKEN,
          broker
              + " sends a message that is too large for lrss's memory. Raise -Xmx in JAVA_OPTS to get past it, and limit the size at the broker (max_packet_size in Mosquitto)");
    } else if (says(failure, "DUP flag", "Receive Maximum", "packet identifier")) {
      return new MqttFailure(
          Kind.BROKEN,
          broker
              + " reuses a packet id before it is acknowledged, as Mosquitto 2.0.11 does with over 65,535 queued messages. Upgrade it, or keep max_queued_messages below that");
    } else if (says(failure, "PINGRESP", "PINGREQ")) {
      return new MqttFailure(Kind.AWAY, broker + " has stopped answering");
    } else if (says(failure, "while decoding")) {
      return new MqttFailure(
          Kind.BROKEN,
          "%s sends what is not MQTT 3.1.1: %s"
              .formatted(broker, Excerpt.plain(OperationException.rootMessage(failure), 200)));
    }
    return new MqttFailure(Kind.CLOSED, broker + " closed the connection");
  }

  /** Of a broker that accepts each connection and soon closes it. */
  static MqttFailure takenOver(MqttSettings mqtt, String clientId) {
    return new MqttFailure(
        Kind.BROKEN,
        "%s keeps closing the connection, probably because another client also has the id %s. Stop that one, or give each its own --mqtt-client-id"
            .formatted(broker(mqtt), clientId));
  }

  private static String broker(MqttSettings mqtt) {
    return "the MQTT broker at " + mqtt;
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }

  private static <T> Optional<T> find(Throwable failure, Class<T> type) {
    return causes(failure).filter(type::isInstance).map(type::cast).findFirst();
  }

  private static boolean says(Throwable failure, String... phrases) {
    List<String> messages = causes(failure).map(e -> String.valueOf(e.getMessage())).toList();
    return Stream.of(phrases).anyMatch(p -> messages.stream().anyMatch(m -> m.contains(p)));
  }
}
