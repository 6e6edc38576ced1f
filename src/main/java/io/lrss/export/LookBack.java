package io.lrss.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Revises the rows around an incident from all that is known now. It starts from the live rows each
 * time, and reads a bounded number at once.
 */
public final class LookBack {
  private static final int CHUNK_STEPS = 2000;

  /** Read on both sides of a chunk, for the estimates at its ends and for a delay's readings. */
  private static final int MARGIN_STEPS = 256;

  /** Where two flag a row, the later in this order has the last word. */
  private static final Comparator<IncidentRow> ORDER =
      Comparator.comparing(IncidentRow::isStuck)
          .thenComparingLong(IncidentRow::since)
          .thenComparing(IncidentRow::incident);

  private LookBack() {}

  /** Revises the rows that the incident reaches or once reached, and gives its new reach. */
  public static TimeSpan revise(RowStore store, RowStore.Held held) {
    IncidentRow incident = held.incident();
    if (!changesRows(incident)) {
      return incident.stated();
    }
    Map<IncidentRow, Revision> revisions = new LinkedHashMap<>();
    TimeSpan reach = incident.stated();
    if (incident.accuses()) {
      Revision own = revision(store, incident);
      revisions.put(incident, own);
      reach = reach.and(own.span());
    }
    TimeSpan range = reach.and(held.reach());
    List<IncidentRow> all =
        store.incidents(range).stream()
            .map(RowStore.Held::incident)
            .filter(other -> other.sensor().equals(incident.sensor()) && changesRows(other))
            .sorted(ORDER)
            .toList();
    all.stream()
        .filter(IncidentRow::accuses)
        .forEach(other -> revisions.computeIfAbsent(other, key -> revision(store, key)));
    for (long from = range.from(); from < range.to(); ) {
      List<ExportRow> before = store.before(incident.sensor(), from, MARGIN_STEPS);
      List<ExportRow> ahead = store.from(incident.sensor(), from, CHUNK_STEPS + MARGIN_STEPS);
      int count =
          (int) ahead.stream().limit(CHUNK_STEPS).filter(r -> r.time() < range.to()).count();
      if (count == 0) {
        break;
      }
      List<ExportRow> live =
          Stream.concat(before.stream(), ahead.stream().limit(count + MARGIN_STEPS)).toList();
      store.revise(
          incident.sensor(),
          revised(store, live, all, revisions).subList(before.size(), before.size() + count));
      from = count < CHUNK_STEPS ? range.to() : ahead.get(count - 1).time() + 1;
    }
    return reach;
  }

  /** Whether further steps can no longer change what the incident makes of its rows. */
  public static boolean isSettled(RowStore store, IncidentRow incident) {
    int needed = incident.accuses() ? IncidentSample.STEPS_AFTER : 1;
    return !changesRows(incident)
        || (incident.resolved() != IncidentRow.OPEN
            && store.from(incident.sensor(), incident.resolved(), needed).size() == needed);
  }

  private static boolean changesRows(IncidentRow incident) {
    return incident.accuses() || incident.isDismissed();
  }

  private static Revision revision(RowStore store, IncidentRow incident) {
    IncidentSample around = IncidentSample.read(store, incident);
    return incident.isStuck()
        ? new StuckRevision(incident, around)
        : new FaultRevision(incident, around);
  }

  private static ExportRow withoutLiveFlag(ExportRow row, IncidentRow incident) {
    boolean own = row.incident().equals(incident.incident());
    if (incident.isDismissed() && incident.concernsReadings()) {
      // It was never wrong, so screening was wrong too in the steps before it fired.
      boolean screened = row.incident().isEmpty() && (row.isOutlier() || row.isSpike());
      return own || (screened && incident.stated().contains(row.time())) ? row.cleared() : row;
    }
    if (!own) {
      return row;
    }
    return incident.concernsReadings() && !row.isSpike() ? row.cleared() : row.withoutIncident();
  }

  private static List<ExportRow> revised(
      RowStore store,
      List<ExportRow> live,
      List<IncidentRow> incidents,
      Map<IncidentRow, Revision> revisions) {
    List<String> ids = incidents.stream().map(IncidentRow::incident).toList();
    List<ExportRow> rows = new ArrayList<>(live);
    incidents.forEach(incident -> rows.replaceAll(row -> withoutLiveFlag(row, incident)));
    TimeSpan span = new TimeSpan(live.get(0).time(), live.get(live.size() - 1).time() + 1);
    for (IncidentRow incident : incidents) {
      Revision revision = revisions.get(incident);
      if (revision != null && revision.span().overlaps(span)) {
        SensorStretch stretch = new SensorStretch(store, incident, live);
        revision.flag(
            stretch,
            (t, row) -> {
              // A row that another incident flagged live is for that one to judge.
              boolean anothers = !stretch.owns(row) && ids.contains(row.incident());
              if (!anothers && !live.get(t).isMaintenance()) {
                rows.set(t, row);
              }
            });
      }
    }
    return rows;
  }
}
