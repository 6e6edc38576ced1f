package io.lrss.kafka;

import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Checks that the broker answers and has the topics, before anything waits on it in silence. */
public final class Topics {
  private static final Duration LEADER_ELECTION = Duration.ofSeconds(30);

  private Topics() {}

  /**
   * Creates those of the job's topics that are missing; those that it can do without only if it
   * may.
   */
  public static void ensure(KafkaSettings kafka) {
    ensure(kafka, List.of(Topic.READINGS));
    OutputTopics.prepare(kafka);
  }

  /** Creates those that are missing, with the broker's default replicas. */
  public static void ensure(KafkaSettings kafka, List<Topic> topics) {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      for (Topic topic : topics) {
        String name = kafka.topic(topic);
        if (describe(broker, name).isEmpty()) {
          // Only a leader that takes records answers this. A batch that comes sooner is refused
          // for good if the next one gets through (KAFKA-15591), and the caller may send at once.
          TopicMonitor.endOffsets(broker, create(broker, definition(name, topic)));
        }
      }
    }
  }

  static TopicDescription ensure(AdminConnection broker, KafkaSettings kafka, Topic topic) {
    String name = kafka.topic(topic);
    return describe(broker, name).orElseGet(() -> create(broker, definition(name, topic)));
  }

  /** Whether a failure of this class is the broker's answer, and not the lack of one. */
  static boolean isRefusal(OperationException failure) {
    return failure.getCause() instanceof KafkaException;
  }

  /** Fails, naming it, if one of these is missing. */
  public static void require(KafkaSettings kafka, List<Topic> topics) {
    List<String> missing = missing(kafka, topics);
    if (!missing.isEmpty()) {
      throw new OperationException(
          "the topic %s does not exist at %s. Start the job first, or check --topic-prefix"
              .formatted(missing.get(0), kafka.bootstrapServers()));
    }
  }

  /** The names of those that do not exist. */
  public static List<String> missing(KafkaSettings kafka, List<Topic> topics) {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      return topics.stream()
          .map(kafka::topic)
          .filter(name -> describe(broker, name).isEmpty())
          .toList();
    }
  }

  /** Whether the broker is known to refuse this account a topic's records, should it have any. */
  public static boolean deniesReading(KafkaSettings kafka, Topic topic) {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      return describe(broker, kafka.topic(topic))
          .filter(found -> denies(found, AclOperation.READ))
          .isPresent();
    } catch (OperationException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return true;
      }
      throw e;
    }
  }

  /** Whether a topic exists and this account may read it. */
  public static boolean isReadable(KafkaSettings kafka, Topic topic) {
    return !deniesReading(kafka, topic) && missing(kafka, List.of(topic)).isEmpty();
  }

  static boolean denies(TopicDescription topic, AclOperation operation) {
    // Null where the broker does not tell.
    Set<AclOperation> allowed = topic.authorizedOperations();
    return allowed != null && !allowed.contains(operation);
  }

  /** What tells the readings topic from any other, also from an earlier one of the same name. */
  public static String readingsId(KafkaSettings kafka) {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      return describe(broker, kafka.topic(Topic.READINGS)).orElseThrow().topicId().toString();
    }
  }

  private static NewTopic definition(String name, Topic topic) {
    NewTopic onePartition = new NewTopic(name, Optional.of(1), Optional.empty());
    NewTopic usual = new NewTopic(name, Optional.empty(), Optional.empty());
    return switch (topic) {
      // Graphs are the bulk of the output and are soon superseded; alerts are few and are history.
      case GRAPHS -> usual.configs(keptFor(Duration.ofDays(2)));
      case READINGS, DENOISED, REJECTED -> usual.configs(keptFor(Duration.ofDays(7)));
      case ALERTS, FAULTS -> usual.configs(keptFor(Duration.ofDays(90)));
      case HISTORY -> onePartition.configs(keptFor(Duration.ofDays(7)));
      // The job places an annotation among the readings by its time of writing.
      case ANNOTATIONS ->
          onePartition.configs(
              Map.of(
                  TopicConfig.RETENTION_MS_CONFIG, "-1",
                  TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime"));
      case STATUS -> {
        Map<String, String> configs = new HashMap<>(keptFor(Duration.ofDays(90)));
        configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, "compact,delete");
        // The newest segment is never compacted, and every new reader has to get through it.
        configs.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Duration.ofHours(6).toMillis()));
        yield onePartition.configs(configs);
      }
    };
  }

  private static Map<String, String> keptFor(Duration retention) {
    return Map.of(
        TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis()),
        // Only closed segments expire, so they must close well within the retention.
        TopicConfig.SEGMENT_MS_CONFIG, Long.toString(retention.toMillis() / 4));
  }

  static Optional<TopicDescription> describe(AdminConnection broker, String name) {
    try {
      DescribeTopicsOptions options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
      return Optional.ofNullable(
          broker
              .await(broker.admin().describeTopics(List.of(name), options).allTopicNames())
              .get(name));
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    } catch (KafkaException e) {
      throw new OperationException(
          "cannot use the topic " + name + ": " + OperationException.rootMessage(e), e);
    }
  }

  private static TopicDescription create(AdminConnection broker, NewTopic topic) {
    String name = topic.name();
    try {
      broker.await(broker.admin().createTopics(List.of(topic)).all());
    } catch (KafkaException e) {
      if (!(e instanceof TopicExistsException)) {
        throw new OperationException(
            "the topic %s does not exist and cannot be created: %s. Create it, or allow this account to"
                .formatted(name, OperationException.rootMessage(e)),
            e);
      }
    }
    long deadline = System.nanoTime() + LEADER_ELECTION.toNanos();
    Optional<TopicDescription> created = describe(broker, name);
    while (created.isEmpty() && System.nanoTime() < deadline) {
      LockSupport.parkNanos(20_000_000);
      created = describe(broker, name);
    }
    return created.orElseThrow(
        () -> new OperationException("the new topic " + name + " has not appeared"));
  }
}
