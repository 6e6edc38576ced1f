package io.lrss.export.postgres;

import io.lrss.export.OutputReceiver;
import io.lrss.format.output.ForeignMessageException;
import io.lrss.kafka.PartitionDiscovery;
import io.lrss.kafka.TopicReader;
import io.lrss.notify.StopSignal;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Exports to PostgreSQL. Whatever is written twice leaves the same rows. */
public final class PostgresExport {
  private static final Duration POLL = Duration.ofMillis(100);

  /** The longest that records are gathered for one transaction. */
  private static final Duration BATCH = Duration.ofSeconds(1);

  /** Behind the topics, revising waits this long, since the next records may call for it again. */
  private static final Duration REVISION_DELAY = Duration.ofSeconds(30);

  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration LAST_RETRY = Duration.ofSeconds(8);

  private final DatabaseAddress address;
  private final Duration edgesEvery;
  private final Consumer<String> log;

  /** An export that keeps one graph for each such interval, of a second or more. */
  public PostgresExport(DatabaseAddress address, Duration edgesEvery, Consumer<String> log) {
    this.address = address;
    this.edgesEvery = edgesEvery;
    this.log = log;
  }

  /** Writes a replay's folder, whole or not at all, and gives the number of its values. */
  public long load(Path folder) throws IOException {
    try (DatabaseSession session = new DatabaseSession(address, edgesEvery)) {
      session.createTables();
      session.read(folder);
      session.commit();
      session.reviseAll();
      return session.rows();
    } catch (Sql.Failure e) {
      throw refusal(e);
    }
  }

  /**
   * Follows the topics from where the database has got to. Once it has reached the database, it
   * waits out any outage.
   *
   * @param once whether to end after the records that are there at the start
   */
  public void follow(KafkaSettings kafka, boolean once, StopSignal stop)
      throws InterruptedException {
    try (KafkaConsumer<byte[], byte[]> consumer = TopicReader.consumer(kafka)) {
      Follower follower = new Follower(kafka, consumer);
      Duration wait = Duration.ZERO;
      for (boolean reached = false; !stop.await(wait); ) {
        try (DatabaseSession session = new DatabaseSession(address, edgesEvery)) {
          session.createTables();
          log.accept((reached ? "writing again to " : "writing to ") + address);
          reached = true;
          follower.run(session, once, stop);
          return;
        } catch (Sql.Failure e) {
          if (!reached || !mayPass(e)) {
            throw refusal(e);
          }
          boolean fresh = follower.hasCommitted() || wait.isZero();
          if (fresh) {
            log.accept("waiting for PostgreSQL at " + address + ": " + firstLine(e));
          }
          wait = fresh ? FIRST_RETRY : wait.compareTo(LAST_RETRY) < 0 ? wait.multipliedBy(2) : wait;
        } catch (TimeoutException e) {
          // Only the search for the place in the topics fails so. Polling waits by itself.
          if (once) {
            throw new OperationException(
                "cannot reach Kafka at " + kafka.bootstrapServers() + " any more", e);
          }
          log.accept("waiting for Kafka at " + kafka.bootstrapServers());
        }
      }
    }
  }

  /** A lost connection, a conflict, a full disk, a lock, a shutdown, or a standby in a failover. */
  private static boolean mayPass(Sql.Failure failure) {
    return Stream.of("08", "40", "53", "55", "57", "58", "25006")
        .anyMatch(failure.state::startsWith);
  }

  private OperationException refusal(Sql.Failure failure) {
    return new OperationException("PostgreSQL at " + address + ": " + firstLine(failure), failure);
  }

  private static String firstLine(Sql.Failure failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }

  /** The reading side, which outlives a connection to the database. */
  private final class Follower {
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<String, Topic> topics = new HashMap<>();
    private final PartitionDiscovery discovery;
    private final StoredOffsets offsets;
    private boolean committed;
    private long foreign;

    Follower(KafkaSettings kafka, KafkaConsumer<byte[], byte[]> consumer) {
      this.consumer = consumer;
      OutputReceiver.readable(kafka, DatabaseSession.TOPICS, log)
          .forEach(topic -> topics.put(kafka.topic(topic), topic));
      discovery = new PartitionDiscovery(consumer, topics.keySet());
      offsets = new StoredOffsets(kafka);
    }

    /** Whether any records were written since this was last asked. */
    boolean hasCommitted() {
      boolean answer = committed;
      committed = false;
      return answer;
    }

    void run(DatabaseSession session, boolean once, StopSignal stop) throws InterruptedException {
      session.begin();
      offsets.restore(session.sql, consumer, log);
      session.commit();
      Map<TopicPartition, Long> ends = once ? consumer.endOffsets(consumer.assignment()) : Map.of();
      boolean unrevised = true;
      long revisedAt = System.nanoTime();
      while (!stop.await(Duration.ZERO)) {
        unrevised |= transfer(session);
        if (once
            && ends.entrySet().stream()
                .allMatch(e -> consumer.position(e.getKey()) >= e.getValue())) {
          session.reviseAll();
          return;
        }
        if (unrevised
            && (isCaughtUp() || System.nanoTime() - revisedAt > REVISION_DELAY.toNanos())) {
          unrevised = session.revise(false);
          revisedAt = unrevised ? revisedAt : System.nanoTime();
        }
      }
    }

    private boolean isCaughtUp() {
      return consumer.assignment().stream().allMatch(p -> consumer.currentLag(p).orElse(0) <= 0);
    }

    /** Writes the records that are waiting in one transaction, and says whether there were any. */
    private boolean transfer(DatabaseSession session) throws InterruptedException {
      discovery.refresh();
      Map<TopicPartition, Long> next = new HashMap<>();
      long deadline = System.nanoTime() + BATCH.toNanos();
      for (boolean more = true; more; ) {
        var records = consumer.poll(POLL);
        records.forEach(record -> accept(session, record));
        records.nextOffsets().forEach((partition, at) -> next.put(partition, at.offset()));
        more = !records.isEmpty() && System.nanoTime() < deadline;
      }
      if (next.isEmpty()) {
        return false;
      }
      session.begin();
      offsets.store(session.sql, next);
      session.commit();
      committed = true;
      return true;
    }

    private void accept(DatabaseSession session, ConsumerRecord<byte[], byte[]> record) {
      try {
        if (record.value() != null) {
          session.accept(Objects.requireNonNull(topics.get(record.topic())), record.value());
        }
      } catch (ForeignMessageException e) {
        // Said of the first, second, fourth and so on, in case there are millions.
        if (Long.bitCount(++foreign) == 1) {
          log.accept(
              "skipped offset %d of %s-%d, which lrss did not write: %s (%d so far)"
                  .formatted(
                      record.offset(),
                      record.topic(),
                      record.partition(),
                      e.getMessage(),
                      foreign));
        }
      }
    }
  }
}
