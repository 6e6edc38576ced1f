package io.lrss.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.settings.MqttSettings;
import java.util.List;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Names the bridge's session where the user has not. The name is the same after a restart, and
 * different for each installation that shares the broker.
 */
final class ClientId {
  /** MQTT 3.1.1 obliges a broker to take ids of up to 23 letters and digits. */
  private static final int MAX_LENGTH = 23;

  private ClientId() {}

  /**
   * New filters get a new session, which leaves the old subscriptions behind. But a session that is
   * left in a shared subscription goes on taking its share. So with a shared filter, the name
   * depends on that one alone, unless the broker has a session under the name that 0.2.0 gave.
   */
  static String choose(MqttSettings mqtt, String topicId, Consumer<String> notes)
      throws MqttConnection.ConnectException, InterruptedException {
    String ofAll = of(topicId, mqtt.filters());
    List<String> shared = mqtt.filters().stream().filter(MqttSettings::isShared).limit(1).toList();
    if (shared.isEmpty()) {
      return ofAll;
    }
    String stable = of(topicId, shared);
    boolean inherited = !stable.equals(ofAll) && MqttConnection.hasSession(mqtt, ofAll);
    String id = inherited ? ofAll : stable;
    notes.accept(
        "before you change %s, add --mqtt-client-id %s. Otherwise this session stays in the shared subscription, and takes a share of its messages"
            .formatted(inherited ? "--mqtt-topic" : "the filter " + shared.get(0), id));
    return id;
  }

  private static String of(String topicId, List<String> filters) {
    UUID hash = UUID.nameUUIDFromBytes((topicId + new TreeSet<>(filters)).getBytes(UTF_8));
    return ("lrss" + hash.toString().replace("-", "")).substring(0, MAX_LENGTH);
  }
}
