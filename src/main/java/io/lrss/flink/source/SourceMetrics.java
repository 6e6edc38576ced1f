package io.lrss.flink.source;

import io.lrss.network.Reading;
import io.lrss.pipeline.NetworkMetrics;
import io.lrss.pipeline.ProblemGauge;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;

/** A reader's metrics. Its health is judged from outside by them, as a stuck reader cannot tell. */
final class SourceMetrics {
  private final Counter forwarded;
  private final ExpiredRecords expired;
  private final ProblemGauge leaderless;
  private final OpenTransactions transactions;
  private final NetworkMetrics<AtomicLong> lagMillis;
  private volatile int partitions;
  private volatile long offsets;

  SourceMetrics(MetricGroup group, int maxNetworks) {
    forwarded = group.counter("forwardedRecords");
    expired = new ExpiredRecords(group.counter("expiredRecords", new ThreadSafeSimpleCounter()));
    leaderless = group.gauge("partitionLeaderless", new ProblemGauge());
    transactions = new OpenTransactions(group.gauge("transactionOpen", new ProblemGauge()));
    lagMillis = new NetworkMetrics<>(group, maxNetworks, SourceMetrics::lagGauge);
    group.gauge("partitions", () -> partitions);
    group.gauge("readOffsets", () -> offsets);
  }

  private static AtomicLong lagGauge(MetricGroup group) {
    AtomicLong millis = new AtomicLong(-1);
    group.gauge("lagSeconds", () -> millis.get() < 0 ? Double.NaN : millis.get() / 1e3);
    return millis;
  }

  ExpiredRecords expired() {
    return expired;
  }

  ProblemGauge leaderless() {
    return leaderless;
  }

  OpenTransactions transactions() {
    return transactions;
  }

  void onPositions(List<PartitionBuffer> buffers) {
    partitions = buffers.size();
    offsets = buffers.stream().mapToLong(PartitionBuffer::next).sum();
  }

  void onForwarded(BufferedRecord record) {
    forwarded.inc(record.events().isEmpty() ? 0 : 1);
    Reading reading = record.firstReading();
    if (reading != null && record.sentAt() >= 0) {
      lagMillis
          .of(reading.network())
          .lazySet(Math.max(0, System.currentTimeMillis() - record.sentAt()));
    }
  }
}
