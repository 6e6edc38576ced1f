package io.lrss.flink.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.pipeline.ProblemGauge;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class OpenTransactionsTest {
  private static final TopicPartition PARTITION = new TopicPartition("t", 1);

  private final ProblemGauge problem = new ProblemGauge();
  private final OpenTransactions transactions = new OpenTransactions(problem);

  private long awaited(long second, long stable, long written) {
    return transactions
        .awaited(Map.of(PARTITION, written), Map.of(PARTITION, stable), 1000 * second)
        .get(PARTITION);
  }

  @Test
  void oneThatLastsIsNamedThenPassedOverAndForgottenWhenItEnds() {
    assertThat(awaited(0, 10, 11)).isEqualTo(11);
    assertThat(problem.cause()).isEmpty();

    assertThat(awaited(65, 10, 140)).isEqualTo(140);
    assertThat(problem.cause().orElseThrow()).contains("open transaction", "t-1", "waits");
    assertThat(transactions.passedOver()).isZero();

    assertThat(awaited(OpenTransactions.MAX_WAIT.toSeconds(), 10, 2000)).isEqualTo(10);
    assertThat(problem.cause().orElseThrow()).contains("goes on without");
    assertThat(transactions.passedOver()).isEqualTo(1990);

    assertThat(awaited(2000, 2001, 2001)).isEqualTo(2001);
    assertThat(problem.cause()).isEmpty();
    assertThat(transactions.passedOver()).isZero();
    assertThat(transactions.partitions()).isEmpty();
  }

  @Test
  void aProducerThatAlwaysHasAShortOneOpenIsNoProblem() {
    for (long second = 0; second < 2000; second++) {
      assertThat(awaited(second, second - second % 20, second + 1)).isEqualTo(second + 1);
      assertThat(problem.cause()).isEmpty();
    }
  }
}
