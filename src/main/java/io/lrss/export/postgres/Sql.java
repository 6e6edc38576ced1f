package io.lrss.export.postgres;

import io.lrss.export.ExportRow;
import io.lrss.export.IncidentRow;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

/** Statements on one connection. Users' text reaches the database only as a parameter. */
record Sql(Connection connection) {
  /** A statement failed, inside code that knows nothing of SQL. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The standard's code for what went wrong. */
    final String state;

    Failure(SQLException cause) {
      super(cause.getMessage(), cause);
      state = Objects.requireNonNullElse(cause.getSQLState(), "");
    }
  }

  /** Makes something of a result's current row. */
  interface Reader<T> {
    T read(ResultSet row) throws SQLException;
  }

  <T> List<T> query(String sql, Reader<T> reader, Object... parameters) {
    try (PreparedStatement statement = prepare(sql, parameters);
        ResultSet rows = statement.executeQuery()) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(reader.read(rows));
      }
      return results;
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  void run(String sql, Object... parameters) {
    try (PreparedStatement statement = prepare(sql, parameters)) {
      statement.execute();
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  /** Starts a transaction. Two exports into one schema take turns, and so double nothing. */
  void begin() {
    run("SELECT pg_advisory_xact_lock(hashtext('lrss export'), hashtext(current_schema()))");
  }

  void commit() {
    try {
      connection.commit();
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int k = 0; k < parameters.length; k++) {
      Object value = parameters[k];
      if (value instanceof String text) {
        value = storable(text);
      } else if (value instanceof Collection<?> texts) {
        value = texts.stream().map(text -> storable(text.toString())).toArray(String[]::new);
      }
      statement.setObject(k + 1, value);
    }
    return statement;
  }

  /** PostgreSQL's text cannot hold a NUL. */
  static String storable(String text) {
    return text.replace('\0', '\uFFFD');
  }

  /** A time as a parameter; an open end is infinity. */
  static OffsetDateTime time(long micros) {
    return micros == IncidentRow.OPEN
        ? OffsetDateTime.MAX
        : ExportRow.instant(micros).atOffset(ZoneOffset.UTC);
  }

  /** A time of a result; null and infinity are an open end. */
  static long time(ResultSet row, String column) throws SQLException {
    OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
    return time == null || time.equals(OffsetDateTime.MAX)
        ? IncidentRow.OPEN
        : ExportRow.micros(time.toInstant());
  }

  static String text(ResultSet row, String column) throws SQLException {
    return Objects.requireNonNullElse(row.getString(column), "");
  }

  static double number(ResultSet row, String column) throws SQLException {
    double number = row.getDouble(column);
    return row.wasNull() ? Double.NaN : number;
  }
}
