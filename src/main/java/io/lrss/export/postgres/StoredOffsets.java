package io.lrss.export.postgres;

import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** How far the topics have been written, kept in the same transactions as the rows. */
final class StoredOffsets {
  private final KafkaSettings kafka;
  private final Map<String, String> topicIds = new HashMap<>();

  StoredOffsets(KafkaSettings kafka) {
    this.kafka = kafka;
  }

  /** Moves the consumer to where the database has got to. */
  void restore(Sql sql, KafkaConsumer<byte[], byte[]> consumer, Consumer<String> log)
      throws InterruptedException {
    identify(consumer.assignment());
    for (var oldest : consumer.beginningOffsets(consumer.assignment()).entrySet()) {
      TopicPartition partition = oldest.getKey();
      List<Long> stored =
          sql.query(
              "SELECT next_offset FROM lrss_offsets WHERE (topic, topic_id, partition) = (?, ?, ?)",
              row -> row.getLong(1),
              partition.topic(),
              topicIds.getOrDefault(partition.topic(), ""),
              partition.partition());
      long next = stored.isEmpty() ? oldest.getValue() : stored.get(0);
      if (next < oldest.getValue()) {
        log.accept(
            "up to %d records of %s expired before they were exported"
                .formatted(oldest.getValue() - next, partition));
      }
      consumer.seek(partition, Math.max(next, oldest.getValue()));
    }
  }

  void store(Sql sql, Map<TopicPartition, Long> next) throws InterruptedException {
    identify(next.keySet());
    next.forEach(
        (partition, offset) ->
            sql.run(
                """
                INSERT INTO lrss_offsets VALUES (?, ?, ?, ?)
                ON CONFLICT (topic, topic_id, partition) DO UPDATE SET next_offset = excluded.next_offset""",
                partition.topic(),
                topicIds.getOrDefault(partition.topic(), ""),
                partition.partition(),
                offset));
  }

  private void identify(Collection<TopicPartition> partitions) throws InterruptedException {
    List<String> unknown =
        partitions.stream()
            .map(TopicPartition::topic)
            .filter(topic -> !topicIds.containsKey(topic))
            .distinct()
            .toList();
    if (unknown.isEmpty()) {
      return;
    }
    try (Admin admin = Admin.create(kafka.clientProperties())) {
      admin
          .describeTopics(unknown)
          .allTopicNames()
          .get()
          .forEach((name, topic) -> topicIds.put(name, topic.topicId().toString()));
    } catch (ExecutionException e) {
      throw new OperationException(
          "cannot describe " + unknown + ": " + OperationException.rootMessage(e), e);
    }
  }
}
