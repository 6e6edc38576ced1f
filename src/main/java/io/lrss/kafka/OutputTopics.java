package io.lrss.kafka;

import io.lrss.format.message.MessageWriter;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What the broker lets the job do.
 *
 * @param limits bytes in a batch of records, for each topic whose limit is known
 * @param warnings why the job goes on without a topic, for each that it does
 */
public record OutputTopics(Map<Topic, Integer> limits, Map<Topic, String> warnings) {
  /** A broker with its default settings and no access rules. */
  public static final OutputTopics DEFAULTS = new OutputTopics(Map.of(), Map.of());

  /** More than the longest key and the headers of a record and its batch. */
  private static final int FRAMING_BYTES = 2048;

  /** The topics that an account from an earlier release may lack, and what is lost without each. */
  private static final Map<Topic, String> OPTIONAL =
      Map.of(
          Topic.FAULTS, "faults are counted but not sent",
          Topic.ANNOTATIONS, "annotations have no effect",
          Topic.STATUS, "an open incident is known only until its message expires");

  /** Creates the topics that are missing, and asks the broker about each. */
  public static OutputTopics prepare(KafkaSettings kafka) {
    try (AdminConnection broker = new AdminConnection(kafka)) {
      Topic.REQUIRED_OUTPUTS.forEach(topic -> Topics.ensure(broker, kafka, topic));
      Map<Topic, String> warnings = new EnumMap<>(Topic.class);
      OPTIONAL.forEach(
          (topic, loss) ->
              refusal(broker, kafka, topic)
                  .map(
                      why ->
                          "going on without %s until the job is started again, so %s: %s"
                              .formatted(kafka.topic(topic), loss, why))
                  .ifPresent(warning -> warnings.put(topic, warning)));
      String request = kafka.clientProperties().getProperty(ProducerConfig.MAX_REQUEST_SIZE_CONFIG);
      Map<Topic, Integer> limits = new EnumMap<>(Topic.class);
      for (Topic topic : Stream.concat(Topic.OUTPUTS.stream(), Stream.of(Topic.STATUS)).toList()) {
        topicLimit(broker, kafka.topic(topic)).ifPresent(limit -> limits.put(topic, limit));
        if (request != null && request.strip().matches("\\d{1,9}")) {
          limits.merge(topic, Integer.parseInt(request.strip()), Math::min);
        }
      }
      return new OutputTopics(limits, warnings);
    }
  }

  private static Optional<String> refusal(
      AdminConnection broker, KafkaSettings kafka, Topic topic) {
    TopicDescription found;
    try {
      found = Topics.ensure(broker, kafka, topic);
    } catch (OperationException e) {
      if (!Topics.isRefusal(e)) {
        throw e;
      }
      return Optional.of(String.valueOf(e.getMessage()));
    }
    if (topic == Topic.ANNOTATIONS) {
      return Topics.denies(found, AclOperation.READ)
          ? Optional.of("this account may not read it")
          : Optional.empty();
    }
    if (Topics.denies(found, AclOperation.WRITE)) {
      return Optional.of("this account may not write to it");
    }
    String prefix = kafka.transactionalPrefix(Topic.FAULTS);
    return topic == Topic.FAULTS
            && kafka.exactlyOnce()
            && !Transactions.isAllowed(broker, prefix + "-0-0")
        ? Optional.of("this account may not use transactional ids that start with " + prefix)
        : Optional.empty();
  }

  private static Optional<Integer> topicLimit(AdminConnection broker, String name) {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
    try {
      return Optional.ofNullable(
              broker.await(broker.admin().describeConfigs(List.of(topic)).all()).get(topic))
          .map(config -> config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
          .map(ConfigEntry::value)
          .map(Integer::valueOf);
    } catch (KafkaException e) {
      // Reading it takes a permission that writing does not.
      return Optional.empty();
    }
  }

  /** Whether the job writes the faults topic. */
  public boolean writesFaults() {
    return uses(Topic.FAULTS);
  }

  /** Why it does not, if it does not. */
  public Optional<String> faultsWarning() {
    return Optional.ofNullable(warnings.get(Topic.FAULTS));
  }

  /** Whether the job may use a topic. */
  public boolean uses(Topic topic) {
    return !warnings.containsKey(topic);
  }

  /** A copy in which the job goes without one more topic. */
  public OutputTopics without(Topic topic, String warning) {
    Map<Topic, String> more = new TreeMap<>(warnings);
    more.put(topic, warning);
    return new OutputTopics(limits, more);
  }

  /** The most that a message's value may take in a topic. */
  public int maxMessageBytes(Topic topic) {
    return Math.min(
        MessageWriter.MAX_BYTES, limits.getOrDefault(topic, Integer.MAX_VALUE) - FRAMING_BYTES);
  }
}
