package io.lrss.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.lrss.format.Excerpt;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Counts the messages that reach lrss and are not copied, and says so. Any thread may use it. */
final class DroppedMessages {
  /** Why a message was not copied. */
  enum Reason {
    QUEUE_FULL("queue-full", "Kafka is away or too slow, and no more of QoS 0 fit in memory"),
    STOPPED("stopped", "lrss stopped before Kafka had them, and QoS 0 does not send them again"),
    NO_FILTER(
        "no-filter",
        "they match no --mqtt-topic. A stored session keeps the subscriptions of earlier runs"),
    RETAINED("retained", "retained MQTT messages are skipped, since they may be old");

    private final String label;
    private final String words;

    Reason(String label, String words) {
      this.label = label;
      this.words = words;
    }
  }

  private static final Duration NOTE_INTERVAL = Duration.ofMinutes(1);

  private static final class Count {
    private long total;
    private long noted;
    private long nextNote = System.nanoTime();
    private Object lastTopic = "";
  }

  private final Map<Reason, Count> counts = new EnumMap<>(Reason.class);

  synchronized void add(Reason reason, Mqtt3Publish message) {
    Count count = counts.computeIfAbsent(reason, unused -> new Count());
    count.total++;
    count.lastTopic = message.getTopic();
  }

  /** Notes the new drops of each reason that has not been noted lately, or of all at the end. */
  synchronized void note(boolean last, Consumer<String> notes) {
    long now = System.nanoTime();
    counts.forEach(
        (reason, count) -> {
          if (count.total > count.noted && (last || now - count.nextNote >= 0)) {
            notes.accept(
                "dropped %s MQTT message(s), the last on %s: %s"
                    .formatted(
                        count.total - count.noted,
                        Excerpt.plain(count.lastTopic.toString(), 200),
                        reason.words));
            count.noted = count.total;
            count.nextNote = now + NOTE_INTERVAL.toNanos();
          }
        });
  }

  /** By Prometheus's labels. A count exists before its first rise, or that rise would be missed. */
  synchronized Map<String, Double> totals() {
    Map<String, Double> totals = new TreeMap<>();
    for (Reason reason : Reason.values()) {
      Count count = counts.get(reason);
      totals.put("{reason=\"" + reason.label + "\"}", count == null ? 0 : (double) count.total);
    }
    return totals;
  }
}
