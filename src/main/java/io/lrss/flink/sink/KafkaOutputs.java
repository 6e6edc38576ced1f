package io.lrss.flink.sink;

import io.lrss.kafka.OutputTopics;
import io.lrss.pipeline.OutputRecord;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends each message to its own topic, so that one producer and one transaction serve several. */
public final class KafkaOutputs
    implements KafkaRecordSerializationSchema<OutputRecord>, KafkaDatasetFacetProvider {
  private static final long serialVersionUID = 1L;

  /** Kafka's default batch holds two graphs, and every request costs a good part of a solve. */
  private static final int BATCH_BYTES = 1 << 18;

  private final Map<Topic, String> topics = new EnumMap<>(Topic.class);

  private KafkaOutputs(KafkaSettings kafka) {
    for (Topic topic : Topic.values()) {
      topics.put(topic, kafka.topic(topic));
    }
  }

  /** A sink whose transactions are named after a topic; no two sinks may share one. */
  public static Sink<OutputRecord> sink(Settings settings, OutputTopics allowed, Topic namesake) {
    KafkaSettings kafka = settings.kafka();
    Properties properties = kafka.clientProperties();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    // A topic's limit holds for a whole batch.
    int batch = allowed.limits().values().stream().reduce(BATCH_BYTES, Math::min);
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, Integer.toString(batch));
    properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, "10");
    // The connector's default, an hour, is more than a stock broker allows.
    properties.setProperty(
        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
        Long.toString(kafka.transactionTimeout().toMillis()));
    // An unused sink stays in the dataflow, for the sake of savepoints, but opens no transaction.
    boolean transactional =
        kafka.exactlyOnce() && (namesake != Topic.FAULTS || allowed.writesFaults());
    return new PooledTransactionsSink(
        settings,
        transactional,
        KafkaSink.<OutputRecord>builder()
            .setKafkaProducerConfig(properties)
            .setRecordSerializer(new KafkaOutputs(kafka))
            .setDeliveryGuarantee(
                transactional ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
            .setTransactionalIdPrefix(kafka.transactionalPrefix(namesake))
            // The default makes a new id at each checkpoint, which the broker keeps for days.
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .build());
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(
      OutputRecord record, KafkaSinkContext context, Long timestamp) {
    ProducerRecord<byte[], byte[]> message =
        new ProducerRecord<>(topics.get(record.topic()), record.key(), record.json());
    if (record.history()) {
      message.headers().add(OutputRecord.HISTORY_HEADER, new byte[0]);
    }
    return message;
  }

  /**
   * Names no topic. The connector uses the topics only to narrow its search for open transactions,
   * which takes permission to read them. With none, it finds ours by their prefix.
   */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of())));
  }
}
