package io.lrss.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A connection's messages between the network and Kafka, in bounded memory. The client's own queue
 * drops messages of QoS 0 without a count, and has no bound in bytes.
 */
final class MessageQueue {
  /**
   * Above any broker's usual in-flight limit, and far below the 65,535 packet ids. Mosquitto 2.0.11
   * ignores its limit and sends a whole backlog, which must then wait in the socket: the client
   * ends a connection on which an id comes again before it has been acknowledged.
   */
  private static final int MAX_STORED_MESSAGES = 4000;

  /** What the client holds of a message beside its payload. */
  private static final int OVERHEAD_BYTES = 300;

  private static final int MAX_BATCH_MESSAGES = 500;
  private static final int MAX_BATCH_BYTES = 4 << 20;

  private final Deque<Mqtt3Publish> messages = new ArrayDeque<>();
  private final long maxBytes;
  private final DroppedMessages dropped;
  private long qos0Bytes;
  private long storedBytes;
  private int stored;
  private boolean closed;

  MessageQueue(long maxBytes, DroppedMessages dropped) {
    this.maxBytes = maxBytes;
    this.dropped = dropped;
  }

  /** Whether the broker keeps the message until it is acknowledged. */
  static boolean isStored(Mqtt3Publish message) {
    return message.getQos() != MqttQos.AT_MOST_ONCE;
  }

  /**
   * Waits for room if the broker stores the message, and otherwise drops it. To wait for one of QoS
   * 0 would only make the broker drop them, where nobody counts.
   */
  synchronized void add(Mqtt3Publish message) throws InterruptedException {
    while (isStored(message)
        && !closed
        && (stored >= MAX_STORED_MESSAGES || storedBytes >= maxBytes)) {
      wait();
    }
    if (closed) {
      abandon(message);
    } else if (!isStored(message) && qos0Bytes >= maxBytes) {
      dropped.add(DroppedMessages.Reason.QUEUE_FULL, message);
    } else {
      messages.add(message);
      count(message, 1);
      notifyAll();
    }
  }

  /** The oldest messages, after waiting a while for the first. */
  @SuppressWarnings("WaitNotInLoop") // An early return only gives an empty batch.
  synchronized List<Mqtt3Publish> take(Duration wait) throws InterruptedException {
    if (messages.isEmpty()) {
      TimeUnit.NANOSECONDS.timedWait(this, wait.toNanos());
    }
    List<Mqtt3Publish> batch = new ArrayList<>();
    long bytes = 0;
    while (!messages.isEmpty() && batch.size() < MAX_BATCH_MESSAGES && bytes < MAX_BATCH_BYTES) {
      Mqtt3Publish message = messages.remove();
      count(message, -1);
      bytes += KafkaWriter.size(message);
      batch.add(message);
    }
    notifyAll();
    return batch;
  }

  private void count(Mqtt3Publish message, int change) {
    long bytes = (long) change * (KafkaWriter.size(message) + OVERHEAD_BYTES);
    if (isStored(message)) {
      stored += change;
      storedBytes += bytes;
    } else {
      qos0Bytes += bytes;
    }
  }

  /** Gives up a message that will not be copied in this connection. */
  void abandon(Mqtt3Publish message) {
    if (!isStored(message)) {
      dropped.add(DroppedMessages.Reason.STOPPED, message);
    }
  }

  /** Gives up what it holds, and all that follows. */
  synchronized void close() {
    closed = true;
    messages.forEach(this::abandon);
    messages.clear();
    notifyAll();
  }
}
