package io.lrss.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lrss.kafka.TopicMonitor;
import io.lrss.settings.Settings;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Another producer's open transaction hides all that follows it in a partition of the readings. */
@ExtendWith(SharedBroker.Resolver.class)
class ForeignTransactionIT {
  @Test
  void whatItHidesCountsAsLagAndIsAwaited(SharedBroker broker) throws Exception {
    List<byte[]> records = Traffic.json(Traffic.rows("net", 8, 40));
    try (JobRun run = broker.prepare(Settings.DEFAULTS.with("window", "30"), 2);
        KafkaProducer<byte[], byte[]> other = run.producer(true);
        TopicMonitor monitor = new TopicMonitor(run.settings().kafka(), note -> {})) {
      run.start(1, null);
      other.initTransactions();
      other.beginTransaction();
      other.send(new ProducerRecord<>(run.topic(), 1, null, new byte[1])).get();
      run.send(records, i -> i % 2);

      run.awaitOutputs(any -> run.metric("lrss_lag") == 41 || run.metric("lrss_records_total") > 0);
      await().atMost(Duration.ofMinutes(1)).until(() -> monitor.endOffsets() == 41);
      assertThat(run.metric("lrss_records_total")).as("records that overtook it").isZero();

      other.abortTransaction();
      run.assertOutputs(Outputs.direct(run.settings(), records));
    }
  }
}
