package io.lrss.export.postgres;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.export.ExportRow;
import io.lrss.export.StepRows;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** New rows of values, in the binary format of COPY. */
final class CopyBatch {
  private static final String COLUMNS =
      "time, network, sensor, raw, flag, reason, incident, value, error";
  private static final byte[] HEADER = "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(ISO_8859_1);
  private static final byte[] TRAILER = {-1, -1};
  private static final short FIELDS = 9;
  private static final int NULL = -1;

  /** More than a row takes beside its texts. */
  private static final int FIXED_BYTES = 80;

  private static final String UNIQUE_VIOLATION = "23505";

  private ByteBuffer bytes = ByteBuffer.allocate(1 << 16);

  int size() {
    return bytes.position();
  }

  void add(StepRows step) {
    byte[] network = encoded(step.network());
    for (int k = 0; k < step.rows().size(); k++) {
      ExportRow row = step.rows().get(k);
      byte[] sensor = encoded(step.sensors().get(k));
      byte[] reason = encoded(row.reason());
      byte[] incident = encoded(row.incident());
      int most = FIXED_BYTES + network.length + sensor.length + reason.length + incident.length;
      if (bytes.remaining() < most) {
        bytes = ByteBuffer.allocate(2 * bytes.capacity() + most).put(bytes.flip());
      }
      bytes.putShort(FIELDS).putInt(Long.BYTES).putLong(row.time() - ValuesTable.EPOCH);
      bytes.putInt(network.length).put(network).putInt(sensor.length).put(sensor);
      number(row.raw());
      bytes.putInt(Short.BYTES).putShort((short) row.flag().code());
      bytes.putInt(reason.length == 0 ? NULL : reason.length).put(reason);
      bytes.putInt(incident.length == 0 ? NULL : incident.length).put(incident);
      number(row.value());
      number(row.error());
    }
  }

  private static byte[] encoded(String text) {
    return Sql.storable(text).getBytes(UTF_8);
  }

  private void number(double value) {
    if (Double.isNaN(value)) {
      bytes.putInt(NULL);
    } else {
      bytes.putInt(Double.BYTES).putDouble(value);
    }
  }

  /** Writes the rows and forgets them. Nearly always they are all new, so that is tried first. */
  void write(Sql sql) {
    if (size() == 0) {
      return;
    }
    sql.run("SAVEPOINT plain");
    try {
      copy(sql, "lrss_values");
    } catch (Sql.Failure e) {
      if (!e.state.equals(UNIQUE_VIOLATION)) {
        throw e;
      }
      sql.run("ROLLBACK TO plain");
      replace(sql);
    }
    sql.run("RELEASE plain");
    bytes.clear();
  }

  /** A step that comes again replaces its rows, which the incidents near them must revise anew. */
  private void replace(Sql sql) {
    sql.run("CREATE TEMPORARY TABLE lrss_again (LIKE lrss_values)");
    copy(sql, "lrss_again");
    sql.run(
        """
        INSERT INTO lrss_values AS v (%1$s)
        SELECT DISTINCT ON (network, sensor, time) %1$s FROM lrss_again
        ON CONFLICT (network, sensor, time) DO UPDATE
        SET (raw, flag, reason, incident, value, error, live) = (excluded.raw, excluded.flag,
            excluded.reason, excluded.incident, excluded.value, excluded.error, NULL)
        WHERE (v.raw, v.flag, v.reason, v.incident, v.value, v.error, v.live) IS DISTINCT FROM
            (excluded.raw, excluded.flag, excluded.reason, excluded.incident, excluded.value,
             excluded.error, NULL)"""
            .formatted(COLUMNS));
    sql.run(
        """
        UPDATE lrss_incidents i SET changed = true, settled = false
        FROM (SELECT network, tstzrange(min(time), max(time), '[]') AS span
              FROM lrss_again GROUP BY network) again
        WHERE i.network = again.network AND i.reach && again.span""");
    sql.run("DROP TABLE lrss_again");
  }

  private void copy(Sql sql, String table) {
    try {
      CopyIn in =
          sql.connection()
              .unwrap(PGConnection.class)
              .getCopyAPI()
              .copyIn("COPY %s (%s) FROM STDIN (FORMAT binary)".formatted(table, COLUMNS));
      in.writeToCopy(HEADER, 0, HEADER.length);
      in.writeToCopy(bytes.array(), 0, size());
      in.writeToCopy(TRAILER, 0, TRAILER.length);
      in.endCopy();
    } catch (SQLException e) {
      throw new Sql.Failure(e);
    }
  }
}
