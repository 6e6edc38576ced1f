package io.lrss.kafka;

import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.KafkaThread;
import org.slf4j.LoggerFactory;

/**
 * Checks the job's topics on a thread of its own, so that it still sees them when the job is stuck.
 * Kafka's clients wait in silence for a deleted topic or for a partition's leader.
 */
public final class TopicMonitor implements AutoCloseable {
  private static final long INTERVAL_MILLIS = 2000;

  private final KafkaSettings kafka;
  private final Consumer<String> notes;
  private final AdminConnection broker;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(task -> KafkaThread.daemon("lrss-topics", task));
  private final Map<Topic, Uuid> ids = new EnumMap<>(Topic.class);
  private List<String> lastFound = List.of();
  private volatile List<String> problems = List.of();
  private volatile long endOffsets;
  private volatile boolean readingsReplaced;

  /** Starts to check. It creates an output topic again if that is deleted, and notes it. */
  @SuppressWarnings("FutureReturnValueIgnored") // A check throws nothing.
  public TopicMonitor(KafkaSettings kafka, Consumer<String> notes) {
    this.kafka = kafka;
    this.notes = notes;
    broker = new AdminConnection(kafka);
    thread.scheduleWithFixedDelay(this::check, 0, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void check() {
    try {
      List<String> found = new ArrayList<>();
      Optional<TopicDescription> readings = check(Topic.READINGS, found);
      Topic.OUTPUTS.forEach(topic -> check(topic, found));
      // What only one check finds is a leader's election, or a broker that is behind the others.
      problems = found.stream().filter(lastFound::contains).toList();
      lastFound = found;
      readings.ifPresent(topic -> endOffsets = endOffsets(broker, topic));
    } catch (RuntimeException e) {
      // The last findings stand. BrokerMonitor reports a broker that does not answer.
      LoggerFactory.getLogger(TopicMonitor.class).info("cannot check the topics", e);
    }
  }

  private Optional<TopicDescription> check(Topic topic, List<String> found) {
    String name = kafka.topic(topic);
    Optional<TopicDescription> description;
    try {
      boolean creates =
          topic != Topic.READINGS && (topic != Topic.FAULTS || ids.containsKey(topic));
      description =
          creates
              ? Optional.of(Topics.ensure(broker, kafka, topic))
              : Topics.describe(broker, name);
    } catch (OperationException e) {
      if (!Topics.isRefusal(e)) {
        throw e;
      } else if (topic != Topic.FAULTS) {
        found.add(String.valueOf(e.getMessage()));
      }
      return Optional.empty();
    }
    if (description.isPresent()) {
      checkIdentity(topic, description.get().topicId());
      description.get().partitions().stream()
          .filter(partition -> partition.leader() == null || partition.leader().isEmpty())
          .forEach(p -> found.add(noLeader(new TopicPartition(name, p.partition()))));
    } else if (topic == Topic.READINGS) {
      found.add("the topic " + name + " has been deleted");
    }
    return description;
  }

  /** The words for that problem. */
  public static String noLeader(TopicPartition partition) {
    return "partition " + partition + " has no leader";
  }

  private void checkIdentity(Topic topic, Uuid id) {
    Uuid before = ids.put(topic, id);
    if (before == null || before.equals(id)) {
      return;
    }
    if (topic == Topic.READINGS) {
      readingsReplaced = true;
    } else {
      notes.accept(
          "warning: the topic " + kafka.topic(topic) + " was deleted, and has been created again");
    }
  }

  /** Records in an open transaction count too: the job has yet to read them, or to pass them. */
  static long endOffsets(AdminConnection broker, TopicDescription readings) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    readings.partitions().stream()
        .filter(partition -> partition.leader() != null && !partition.leader().isEmpty())
        .forEach(
            p ->
                request.put(
                    new TopicPartition(readings.name(), p.partition()), OffsetSpec.latest()));
    return broker.await(broker.admin().listOffsets(request).all()).values().stream()
        .mapToLong(ListOffsetsResultInfo::offset)
        .sum();
  }

  /** Whether anything was ever written to the readings topic. It needs no right to read it. */
  public static boolean hasHadReadings(KafkaSettings kafka) {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      return Topics.describe(broker, kafka.topic(Topic.READINGS))
          .filter(readings -> endOffsets(broker, readings) > 0)
          .isPresent();
    }
  }

  /** What is wrong with the topics, each in words that stay the same while it lasts. */
  public List<String> problems() {
    return problems;
  }

  /** The sum of the end offsets of the readings topic's partitions. */
  public long endOffsets() {
    return endOffsets;
  }

  /** Throws if the readings topic is no longer the one that the job's offsets belong to. */
  public void requireSameReadings() {
    if (readingsReplaced) {
      throw new OperationException(
          "the topic %s was deleted and created again, so the job's offsets do not apply. Start with another --data-dir"
              .formatted(kafka.topic(Topic.READINGS)));
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    broker.close();
  }
}
