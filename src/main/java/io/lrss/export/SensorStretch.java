package io.lrss.export;

import java.util.Arrays;
import java.util.List;

/** Consecutive rows of an incident's sensor, and the readings that it can be judged by there. */
final class SensorStretch {
  final List<ExportRow> rows;
  final long[] times;
  private final RowStore store;
  private final IncidentRow incident;
  private final List<IncidentRow> others;

  SensorStretch(RowStore store, IncidentRow incident, List<ExportRow> rows) {
    this.store = store;
    this.incident = incident;
    this.rows = rows;
    times = rows.stream().mapToLong(ExportRow::time).toArray();
    others =
        rows.isEmpty()
            ? List.of()
            : store.incidents(new TimeSpan(times[0], times[times.length - 1] + 1)).stream()
                .map(RowStore.Held::incident)
                .filter(other -> other.accuses() && !other.incident().equals(incident.incident()))
                .toList();
  }

  /** Whether the incident is what flagged a row live. */
  boolean owns(ExportRow row) {
    return row.incident().equals(incident.incident());
  }

  /** Whether a row has a reading against which nothing is known but the incident. */
  boolean judges(ExportRow row) {
    return row.isTrusted()
        || row.isOutlier()
        || (owns(row) && !row.isSpike() && !Double.isNaN(row.raw()));
  }

  /** The sensor's readings, less those that are wrong for another reason than the incident. */
  double[] readings() {
    return withoutAccused(
        incident.sensor(),
        rows.stream().mapToDouble(r -> judges(r) ? r.raw() : Double.NaN).toArray());
  }

  /** The trusted readings of other sensors. */
  double[][] readings(List<String> sensors) {
    double[][] readings =
        rows.isEmpty() ? new double[sensors.size()][0] : store.trusted(sensors, times);
    Arrays.setAll(readings, k -> withoutAccused(sensors.get(k), readings[k]));
    return readings;
  }

  /** As {@link #readings(List)}, of only some of them. The others' places are empty. */
  double[][] readings(List<String> sensors, int[] wanted) {
    double[][] read = readings(Arrays.stream(wanted).mapToObj(sensors::get).toList());
    double[][] placed = new double[sensors.size()][0];
    for (int k = 0; k < wanted.length; k++) {
      placed[wanted[k]] = read[k];
    }
    return placed;
  }

  /** What the other sensor of a swap sent; empty if the incident is no swap. */
  double[] partner() {
    if (incident.partner().isEmpty() || rows.isEmpty()) {
      return new double[0];
    }
    double[] readings = new double[times.length];
    Arrays.fill(readings, Double.NaN);
    for (ExportRow row : store.from(incident.partner(), times[0], times.length)) {
      int t = Arrays.binarySearch(times, row.time());
      if (t >= 0 && judges(row)) {
        readings[t] = row.raw();
      }
    }
    return readings;
  }

  /** Live flags begin only when an incident fires, so its stated span is taken out as well. */
  private double[] withoutAccused(String sensor, double[] readings) {
    for (IncidentRow other : others) {
      if (other.sensor().equals(sensor)) {
        TimeSpan span = new TimeSpan(other.since(), other.until());
        Arrays.setAll(readings, t -> span.contains(times[t]) ? Double.NaN : readings[t]);
      }
    }
    return readings;
  }
}
