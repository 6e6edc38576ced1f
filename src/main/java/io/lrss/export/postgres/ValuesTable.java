package io.lrss.export.postgres;

import io.lrss.export.ExportRow;
import io.lrss.export.RowStore;
import io.lrss.export.TimeSpan;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;

/** One network's rows in the database. */
record ValuesTable(Sql sql, String network) implements RowStore {
  /** PostgreSQL counts microseconds from the year 2000. */
  static final long EPOCH = 946_684_800_000_000L;

  private static final String LIVE_ROWS =
      """
      SELECT r.time, r.raw, r.flag, r.reason, r.incident, r.value, r.error
      FROM (SELECT v FROM lrss_values v WHERE network = ? AND sensor = ? AND time %s ?
            ORDER BY time %s LIMIT ?) found,
           jsonb_populate_record(v, coalesce((v).live, '{}')) r
      ORDER BY r.time""";

  /** One step along the index for each sensor, where DISTINCT would read every row. */
  @Override
  public List<String> sensors() {
    return sql.query(
        """
        WITH RECURSIVE found(id) AS (
          SELECT min(sensor) FROM lrss_values WHERE network = ?
          UNION ALL
          SELECT (SELECT min(sensor) FROM lrss_values WHERE network = ? AND sensor > id)
          FROM found WHERE id IS NOT NULL)
        SELECT id FROM found WHERE id IS NOT NULL""",
        row -> row.getString(1),
        network,
        network);
  }

  @Override
  public List<ExportRow> before(String sensor, long time, int limit) {
    return sql.query(
        LIVE_ROWS.formatted("<", "DESC"), ValuesTable::row, network, sensor, Sql.time(time), limit);
  }

  @Override
  public List<ExportRow> from(String sensor, long time, int limit) {
    return sql.query(
        LIVE_ROWS.formatted(">=", "ASC"), ValuesTable::row, network, sensor, Sql.time(time), limit);
  }

  private static ExportRow row(ResultSet row) throws SQLException {
    return new ExportRow(
        Sql.time(row, "time"),
        Sql.number(row, "raw"),
        ExportRow.flagOf(row.getInt("flag")),
        Sql.text(row, "reason"),
        Sql.text(row, "incident"),
        Sql.number(row, "value"),
        Sql.number(row, "error"));
  }

  /** Each sensor's pairs of time and reading come as one value, which spares a row for each. */
  @Override
  public double[][] trusted(List<String> sensors, long[] times) {
    return sql.query(
            """
            SELECT (SELECT coalesce(string_agg(timestamptz_send(time) || float8send(raw), ''), '')
                    FROM lrss_values
                    WHERE network = ? AND sensor = id COLLATE "C" AND time BETWEEN ? AND ?
                      AND coalesce((live->'flag')::smallint, flag) <= ?)
            FROM unnest(?::text[]) WITH ORDINALITY wanted(id, place) ORDER BY place""",
            row -> series(ByteBuffer.wrap(row.getBytes(1)), times),
            network,
            Sql.time(times[0]),
            Sql.time(times[times.length - 1]),
            TRUSTED_CODE,
            sensors)
        .toArray(double[][]::new);
  }

  private static double[] series(ByteBuffer pairs, long[] times) {
    double[] series = new double[times.length];
    Arrays.fill(series, Double.NaN);
    while (pairs.hasRemaining()) {
      int step = Arrays.binarySearch(times, pairs.getLong() + EPOCH);
      double reading = pairs.getDouble();
      if (step >= 0) {
        series[step] = reading;
      }
    }
    return series;
  }

  @Override
  public List<Held> incidents(TimeSpan span) {
    return new IncidentsTable(sql).overlapping(network, span);
  }

  @Override
  public void revise(String sensor, List<ExportRow> rows) {
    sql.run(
        """
        UPDATE lrss_values v
        SET (flag, reason, incident, value, error) = (r.flag, r.reason, r.incident, r.value, r.error),
            live = coalesce(v.live, jsonb_build_object('flag', v.flag, 'reason', v.reason,
                            'incident', v.incident, 'value', v.value, 'error', v.error))
        FROM (SELECT t::timestamptz, f, nullif(r, ''), nullif(i, ''), nullif(x, 'NaN'), nullif(e, 'NaN')
              FROM unnest(?::text[], ?::int[], ?::text[], ?::text[], ?::float8[], ?::float8[])
                   AS given(t, f, r, i, x, e)) AS r(time, flag, reason, incident, value, error)
        WHERE v.network = ? AND v.sensor = ? AND v.time BETWEEN ? AND ? AND v.time = r.time
          AND (v.flag, v.reason, v.incident, v.value, v.error)
              IS DISTINCT FROM (r.flag, r.reason, r.incident, r.value, r.error)""",
        rows.stream().map(row -> ExportRow.instant(row.time())).toList(),
        rows.stream().mapToInt(row -> row.flag().code()).toArray(),
        rows.stream().map(ExportRow::reason).toList(),
        rows.stream().map(ExportRow::incident).toList(),
        rows.stream().mapToDouble(ExportRow::value).toArray(),
        rows.stream().mapToDouble(ExportRow::error).toArray(),
        network,
        sensor,
        Sql.time(rows.get(0).time()),
        Sql.time(rows.get(rows.size() - 1).time()));
  }
}
