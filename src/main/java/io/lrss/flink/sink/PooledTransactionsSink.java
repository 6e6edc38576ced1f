package io.lrss.flink.sink;

import io.lrss.kafka.Transactions;
import io.lrss.pipeline.OutputRecord;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Flink's {@link KafkaSink}, state and all, with one gap in its reuse of transactional ids closed.
 *
 * <p>On a restore the connector aborts all open transactions except under the ids that the
 * checkpoint is to commit. But such an id may since have been committed and used again. The later
 * transaction would stay open, and block read-committed consumers until it timed out.
 */
record PooledTransactionsSink(
    Settings settings, boolean transactional, KafkaSink<OutputRecord> kafka)
    implements Sink<OutputRecord>,
        SupportsWriterState<OutputRecord, KafkaWriterState>,
        SupportsCommitter<KafkaCommittable>,
        SupportsPostCommitTopology<KafkaCommittable> {

  private static final class AbortingCommitter implements Committer<KafkaCommittable> {
    private final Settings settings;
    private final Committer<KafkaCommittable> committer;
    private @Nullable Transactions transactions;

    AbortingCommitter(Settings settings, Committer<KafkaCommittable> committer) {
      this.settings = settings;
      this.committer = committer;
    }

    @Override
    public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
        throws IOException, InterruptedException {
      for (CommitRequest<KafkaCommittable> request : requests) {
        KafkaCommittable own = request.getCommittable();
        // A restored one has no producer. This run does not use its id until the commit is over.
        if (own.getProducer().isEmpty()) {
          transactions = transactions == null ? new Transactions(settings.kafka()) : transactions;
          transactions.abortUnless(own.getTransactionalId(), own.getProducerId(), own.getEpoch());
        }
      }
      committer.commit(requests);
    }

    @Override
    public void close() throws Exception {
      IOUtils.closeAll(committer, transactions);
    }
  }

  @Override
  public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
    Committer<KafkaCommittable> committer = kafka.createCommitter(context);
    if (!transactional) {
      return committer;
    }
    if (!(committer instanceof KafkaCommitter)) {
      throw new IllegalStateException(
          "the Kafka connector commits with %s, for which lrss cannot abort the transactions that a crash left open. Use the connector in lrss-job.jar"
              .formatted(committer.getClass().getName()));
    }
    return new AbortingCommitter(settings, committer);
  }

  @Override
  public StatefulSinkWriter<OutputRecord, KafkaWriterState> createWriter(
      WriterInitContext context) {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<OutputRecord, KafkaWriterState> restoreWriter(
      WriterInitContext context, Collection<KafkaWriterState> state) {
    return kafka.restoreWriter(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
    return kafka.getWriterStateSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
    return kafka.getCommittableSerializer();
  }

  @Override
  public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
    kafka.addPostCommitTopology(committed);
  }
}
