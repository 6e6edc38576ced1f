package io.lrss.export.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.export.OutputReceiver;
import io.lrss.export.RowStore.Held;
import io.lrss.export.StepRows;
import io.lrss.format.output.OutputMessage;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/** Writes messages over one connection. After a failure, all since the last commit is undone. */
final class DatabaseSession implements OutputReceiver, AutoCloseable {
  static final List<Topic> TOPICS =
      List.of(Topic.DENOISED, Topic.ALERTS, Topic.FAULTS, Topic.STATUS, Topic.GRAPHS);

  private static final int BATCH_BYTES = 4 << 20;
  private static final int REVISIONS_IN_A_TRANSACTION = 16;

  final Sql sql;
  private final CopyBatch values = new CopyBatch();
  private final IncidentsTable incidents;
  private final EdgesTable edges;
  private boolean begun;
  private long rows;

  DatabaseSession(DatabaseAddress address, Duration edgesEvery) {
    try {
      sql = new Sql(address.connect());
    } catch (SQLException e) {
      throw new Sql.Failure(e);
    }
    incidents = new IncidentsTable(sql);
    edges = new EdgesTable(sql, edgesEvery);
  }

  /**
   * Creates the tables unless the last of them is there: an account may be allowed only to write.
   */
  void createTables() {
    begin();
    if (sql.query("SELECT to_regclass('lrss_offsets') IS NULL", row -> row.getBoolean(1)).get(0)) {
      try (InputStream script = DatabaseSession.class.getResourceAsStream("tables.sql")) {
        sql.run(new String(Objects.requireNonNull(script).readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    // Planning would compile the larger queries, which takes longer than running them.
    sql.run("SET jit = off");
    commit();
  }

  @Override
  public List<Topic> topics() {
    return TOPICS;
  }

  @Override
  public void accept(Topic topic, byte[] message) {
    begin();
    switch (topic) {
      case DENOISED -> {
        StepRows step = StepRows.parse(message);
        values.add(step);
        rows += step.rows().size();
      }
      case GRAPHS -> edges.put(message);
      default -> {
        if (OutputReceiver.isIncident(topic, message)) {
          incidents.put(OutputMessage.parse(message), topic == Topic.STATUS);
        }
      }
    }
    if (values.size() >= BATCH_BYTES) {
      values.write(sql);
    }
  }

  /** The rows of values that it has been given. */
  long rows() {
    return rows;
  }

  void begin() {
    if (!begun) {
      sql.begin();
      begun = true;
    }
  }

  void commit() {
    values.write(sql);
    sql.commit();
    begun = false;
  }

  /** Revises some of the incidents that are due, commits, and says whether more may be. */
  boolean revise(boolean all) {
    begin();
    List<Held> due = incidents.due(all, REVISIONS_IN_A_TRANSACTION);
    due.forEach(incidents::revise);
    commit();
    return due.size() == REVISIONS_IN_A_TRANSACTION;
  }

  /** Revises every incident that has had a message or a step since its last revision. */
  void reviseAll() {
    for (boolean more = true; more; ) {
      more = revise(true);
    }
  }

  @Override
  public void close() {
    try {
      sql.connection().close();
    } catch (SQLException e) {
      throw new Sql.Failure(e);
    }
  }
}
