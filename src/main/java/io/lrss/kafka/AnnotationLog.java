package io.lrss.kafka;

import io.lrss.network.Origin;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The records of the annotations topic, from its start. Tests have a list in place of a broker. */
public interface AnnotationLog extends AutoCloseable {
  /**
   * One record.
   *
   * @param writtenAt Kafka's timestamp
   */
  record Entry(Origin origin, long writtenAt, byte @Nullable [] value) {}

  /** One that never has a record. */
  static AnnotationLog empty() {
    Queue<Entry> entries = new ArrayDeque<>();
    return () -> entries;
  }

  /** What tells the topic from an earlier one of the same name. */
  default String topicId() {
    return "";
  }

  /** The records that have been read and that the caller has not removed, oldest first. */
  Queue<Entry> entries();

  /** Waits until {@link #entries} has had all that was written before a moment that has passed. */
  default void awaitReadUpTo(long moment) throws InterruptedException {}

  @Override
  default void close() {}
}
