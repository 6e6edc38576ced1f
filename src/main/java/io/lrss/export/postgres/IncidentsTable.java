package io.lrss.export.postgres;

import io.lrss.export.IncidentRow;
import io.lrss.export.LookBack;
import io.lrss.export.RowStore.Held;
import io.lrss.export.TimeSpan;
import io.lrss.format.output.OutputMessage;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/**
 * The incidents in the database. Each row also says whether its values are still to be revised, so
 * that work survives a kill, and it does not matter which topic is ahead.
 */
record IncidentsTable(Sql sql) {
  private static final String COLUMNS = "i.*, lower(reach) AS reach_from, upper(reach) AS reach_to";
  private static final String KEY = "network = ? AND md5(incident) = md5(?)";

  /**
   * Takes an alert or a fault.
   *
   * @param reminder whether it is repeated every minute, and so no cause to revise unless it is
   *     news
   */
  void put(OutputMessage message, boolean reminder) {
    List<IncidentRow> known =
        select(KEY, message.name("network"), message.text("incident")).stream()
            .map(Held::incident)
            .toList();
    IncidentRow.merge(known, message).stream()
        .filter(row -> !reminder || !known.contains(row))
        .forEach(this::put);
  }

  private void put(IncidentRow row) {
    sql.run(
        """
        INSERT INTO lrss_incidents AS i (incident, network, sensor, kind, since, fired, until,
            resolved, outcome, intermittent, partner, size, neighbours, summary, note, reach)
        VALUES (?, ?, ?, ?, ?, ?, nullif(?::timestamptz, 'infinity'),
            nullif(?::timestamptz, 'infinity'), nullif(?, ''), ?, nullif(?, ''),
            nullif(?::float8, 'NaN'), ?, ?, nullif(?, ''), tstzrange(?, ?))
        ON CONFLICT (network, md5(incident), sensor) DO UPDATE
        SET (kind, since, fired, until, resolved, outcome, intermittent, partner, size, neighbours,
             summary, note, changed, settled, reach)
          = (excluded.kind, excluded.since, excluded.fired, excluded.until, excluded.resolved,
             excluded.outcome, excluded.intermittent, excluded.partner, excluded.size,
             excluded.neighbours, excluded.summary, excluded.note, true, false,
             -- Of an open reach, only the steps that it was revised through count.
             range_merge(excluded.reach, CASE WHEN upper(i.reach) < 'infinity' THEN i.reach ELSE
                 tstzrange(lower(i.reach), greatest(lower(i.reach), i.revised) + '1 us') END))""",
        row.incident(),
        row.network(),
        row.sensor(),
        row.kind(),
        Sql.time(row.since()),
        Sql.time(row.fired()),
        Sql.time(row.until()),
        Sql.time(row.resolved()),
        row.outcome(),
        row.intermittent(),
        row.partner(),
        row.size(),
        row.neighbours(),
        row.summary(),
        row.note(),
        Sql.time(row.stated().from()),
        Sql.time(row.stated().to()));
  }

  List<Held> overlapping(String network, TimeSpan span) {
    return select(
        "network = ? AND reach && tstzrange(?, ?)",
        network,
        Sql.time(span.from()),
        Sql.time(span.to()));
  }

  /**
   * The oldest incidents whose values are to be revised: after each message, as the steps up to its
   * end come in, and else whenever it has aged by an eighth, so that a fault of months is not
   * rewritten at every step.
   *
   * @param all whether one new step is enough
   */
  List<Held> due(boolean all, int limit) {
    return select(
        """
        NOT settled AND (
          SELECT newest >= since AND (changed OR newest > revised AND
                 (? OR revised < resolved OR newest - revised >= (revised - since) / 8))
          FROM (SELECT max(time) AS newest FROM lrss_values v
                WHERE v.network = i.network AND v.sensor = i.sensor) steps)
        ORDER BY since LIMIT ?""",
        all,
        limit);
  }

  /** Revises an incident's values, and notes that. */
  void revise(Held held) {
    IncidentRow incident = held.incident();
    ValuesTable values = new ValuesTable(sql, incident.network());
    TimeSpan reach = LookBack.revise(values, held);
    sql.run(
        """
        UPDATE lrss_incidents i SET reach = tstzrange(?, ?), changed = false, settled = ?, revised =
          (SELECT max(time) FROM lrss_values v WHERE v.network = i.network AND v.sensor = i.sensor)
        WHERE sensor = ? AND\s"""
            + KEY,
        Sql.time(reach.from()),
        Sql.time(reach.to()),
        LookBack.isSettled(values, incident),
        incident.sensor(),
        incident.network(),
        incident.incident());
  }

  private List<Held> select(String condition, Object... parameters) {
    return sql.query(
        "SELECT " + COLUMNS + " FROM lrss_incidents i WHERE " + condition,
        IncidentsTable::held,
        parameters);
  }

  private static Held held(ResultSet row) throws SQLException {
    return new Held(
        new IncidentRow(
            row.getString("network"),
            row.getString("sensor"),
            row.getString("incident"),
            row.getString("kind"),
            Sql.time(row, "since"),
            Sql.time(row, "fired"),
            Sql.time(row, "until"),
            Sql.time(row, "resolved"),
            Sql.text(row, "outcome"),
            row.getBoolean("intermittent"),
            Sql.text(row, "partner"),
            Sql.number(row, "size"),
            List.of((String[]) row.getArray("neighbours").getArray()),
            row.getString("summary"),
            Sql.text(row, "note")),
        new TimeSpan(Sql.time(row, "reach_from"), Sql.time(row, "reach_to")));
  }
}
