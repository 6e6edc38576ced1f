package io.lrss.flink.sink;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.lrss.kafka.OutputTopics;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import org.junit.jupiter.api.Test;

class PooledTransactionsSinkTest {
  /** The connector's committer for at-least-once stands for one of another class. */
  @Test
  void aTransactionalSinkRefusesACommitterThatItDoesNotKnow() {
    PooledTransactionsSink plain =
        (PooledTransactionsSink)
            KafkaOutputs.sink(Settings.DEFAULTS, OutputTopics.DEFAULTS, Topic.GRAPHS);
    PooledTransactionsSink sink =
        new PooledTransactionsSink(Settings.DEFAULTS, true, plain.kafka());

    assertThatIllegalStateException()
        .isThrownBy(() -> sink.createCommitter(null))
        .withMessageContaining(plain.createCommitter(null).getClass().getName());
  }
}
