package io.lrss.kafka;

import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Writes annotations to their topic. They are rare, so it keeps no connection. */
public final class AnnotationSender {
  /** The job reads only this partition, since annotations must keep their order. */
  static final int PARTITION = 0;

  private static final int TIMEOUT_MILLIS = 15_000;

  private AnnotationSender() {}

  /**
   * Creates the topic if it is missing, and returns once the broker has every annotation.
   *
   * @return their offsets
   * @throws OperationException with the cause, if the broker is away or refuses them
   */
  public static List<Long> send(KafkaSettings kafka, List<Annotation> annotations) {
    return sendRecords(kafka, annotations.stream().map(AnnotationJson::write).toList());
  }

  /** The same for the values of records, which the job is left to judge. */
  public static List<Long> sendRecords(KafkaSettings kafka, List<byte[]> values) {
    Topics.ensure(kafka, List.of(Topic.ANNOTATIONS));
    String topic = kafka.topic(Topic.ANNOTATIONS);
    Properties properties = kafka.clientProperties();
    properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, TIMEOUT_MILLIS);
    properties.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
    properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
    properties.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      List<Future<RecordMetadata>> sent = new ArrayList<>();
      for (byte[] value : values) {
        sent.add(producer.send(new ProducerRecord<>(topic, PARTITION, null, value)));
      }
      List<Long> offsets = new ArrayList<>();
      for (Future<RecordMetadata> answer : sent) {
        offsets.add(answer.get().offset());
      }
      return offsets;
    } catch (ExecutionException | KafkaException e) {
      throw new OperationException(
          "cannot write to " + topic + ": " + OperationException.rootMessage(e), e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
