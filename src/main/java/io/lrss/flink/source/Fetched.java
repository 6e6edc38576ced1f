package io.lrss.flink.source;

import io.lrss.flink.stages.Input;
import io.lrss.network.steps.Arrival;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decoded record that waits for its turn.
 *
 * @param sentAt Kafka's timestamp, which orders records that share no network
 */
record Fetched(long offset, long sentAt, List<Input> inputs) {

  /** The reading that stands for the record in the merge; null if it cannot be read. */
  @Nullable Arrival lead() {
    return inputs.get(0) instanceof Input.Parsed parsed ? parsed.arrival() : null;
  }

  /** Roughly the heap that it holds on to, in bytes. */
  long weight() {
    long weight = 0;
    for (Input input : inputs) {
      weight += input instanceof Input.Parsed parsed ? parsed.arrival().weight() : 2048;
    }
    return weight;
  }
}
