package io.lrss.web.feed;

import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import io.lrss.web.history.History;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a history up with the output topics, on a thread of its own, through any outage. */
public final class OutputFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutputFeed.class);
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final KafkaSettings kafka;
  private final OutputReader reader;
  private final Thread thread = new Thread(this::run, "lrss-page-feed");
  private final CountDownLatch closing = new CountDownLatch(1);
  private volatile String state = "catching-up";

  public OutputFeed(KafkaSettings kafka, History history) {
    this.kafka = kafka;
    reader = new OutputReader(kafka, history::accept);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  public History.Feed describe() {
    String graphs = kafka.topic(Topic.GRAPHS);
    return new History.Feed(
        state,
        kafka.bootstrapServers(),
        kafka.topic(Topic.READINGS),
        graphs.substring(0, graphs.lastIndexOf('.')),
        reader.isRefused(Topic.FAULTS),
        (double) System.currentTimeMillis());
  }

  private void run() {
    try {
      for (long pause = 0; !closing.await(pause, TimeUnit.MILLISECONDS); ) {
        pause = read() ? 0 : RETRY.toMillis();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean read() {
    try {
      state = reader.read() ? "live" : "catching-up";
      return true;
    } catch (RuntimeException e) {
      if (closing.getCount() > 0 && !state.equals("unreachable")) {
        LOG.warn(
            "the page cannot read Kafka at {} and keeps trying: {}",
            kafka.bootstrapServers(),
            OperationException.rootMessage(e));
      }
      state = "unreachable";
      return false;
    }
  }

  @Override
  public void close() {
    closing.countDown();
    reader.wakeup();
    try {
      thread.join();
      reader.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
