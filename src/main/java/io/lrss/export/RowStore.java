package io.lrss.export;

import java.util.List;

/**
 * One network's rows and incidents. It keeps each row both as it was flagged live and as revised.
 * Reading gives the live one, so revising can be repeated and undone, in any order.
 */
public interface RowStore {
  /** The highest flag, by its number, of a reading that others may be judged by. */
  int TRUSTED_CODE = 2;

  /**
   * An incident, and where it may have a say in rows.
   *
   * @param reach its stated span, and whatever it has ever been found to flag
   */
  record Held(IncidentRow incident, TimeSpan reach) {}

  /** The sensors that have rows. */
  List<String> sensors();

  /** A sensor's last rows before a time, in order of time. */
  List<ExportRow> before(String sensor, long time, int limit);

  /** A sensor's first rows at or after a time. */
  List<ExportRow> from(String sensor, long time, int limit);

  /** Each sensor's readings at these rising times; NaN where one is absent, suspect or bad. */
  double[][] trusted(List<String> sensors, long[] times);

  /** The incidents whose reach overlaps a span. */
  List<Held> incidents(TimeSpan span);

  /** Sets the revised form of some of a sensor's rows, which are in order of time. */
  void revise(String sensor, List<ExportRow> rows);
}
