package io.lrss.export;

import io.lrss.export.fit.FaultSample;
import io.lrss.export.fit.ReferenceModel;
import io.lrss.network.DenoisedStep.Flag;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Flags each run of a stuck sensor whole, and fills it. The incident also spans the good readings
 * between relapses and before it resolves, which stay good.
 */
final class StuckRevision implements Revision {
  private final IncidentRow incident;
  private final List<String> candidates;
  private final Optional<ReferenceModel> model;

  StuckRevision(IncidentRow incident, IncidentSample around) {
    this.incident = incident;
    candidates = around.candidates();
    FaultSample sample = around.sample();
    model =
        ReferenceModel.learn(
            sample.readings(), sample.others(), t -> !span().contains(sample.times()[t]));
  }

  @Override
  public TimeSpan span() {
    return incident.stated();
  }

  @Override
  public void flag(SensorStretch stretch, BiConsumer<Integer, ExportRow> flagged) {
    Flag[] flags = flags(stretch);
    double[] known = stretch.readings();
    Arrays.setAll(known, t -> flags[t] == Flag.GOOD ? known[t] : Double.NaN);
    Optional<ReferenceModel.Estimates> fills =
        model.map(found -> found.fill(known, stretch.readings(candidates, found.neighbours())));
    for (int t = 0; t < flags.length; t++) {
      if (flags[t] != Flag.GOOD) {
        ExportRow row = stretch.rows.get(t);
        if (fills.isPresent()) {
          row = row.estimated(fills.get().values()[t], fills.get().errors()[t]);
        } else if (Double.isNaN(row.error())) {
          row = row.estimated(Double.NaN, Double.NaN);
        }
        boolean sent = !Double.isNaN(row.raw());
        flagged.accept(
            t, sent ? row.flagged(flags[t], incident.reason(), incident.incident()) : row);
      }
    }
  }

  /** Each row's flag, which is that of the run of one value that it lies in. */
  private Flag[] flags(SensorStretch stretch) {
    List<ExportRow> rows = stretch.rows;
    Flag[] flags = new Flag[rows.size()];
    for (int from = 0, to = 1; from < rows.size(); from = to++) {
      double value = rows.get(from).raw();
      while (to < rows.size() && !Double.isNaN(value) && !differs(rows.get(to), value)) {
        to++;
      }
      Flag flag = Double.isNaN(value) ? Flag.GOOD : flagOfRun(stretch, from, to);
      for (int t = from; t < to; t++) {
        flags[t] = span().contains(stretch.times[t]) ? flag : Flag.GOOD;
      }
    }
    return flags;
  }

  private Flag flagOfRun(SensorStretch stretch, int from, int to) {
    for (ExportRow row : stretch.rows.subList(from, to)) {
      // A released message has no incident, and says only that a reading was left out.
      boolean leftOut = row.isSpike() && row.incident().isEmpty() && to - from > 2;
      if (!Double.isNaN(row.raw()) && (stretch.owns(row) || leftOut)) {
        return row.flag();
      }
    }
    // A run that the stretch's end cuts off may go on until the incident fires.
    long last = to == stretch.times.length ? IncidentRow.OPEN : stretch.times[to - 1];
    return stretch.times[from] <= incident.fired() && incident.fired() <= last
        ? Flag.BAD
        : Flag.GOOD;
  }

  private static boolean differs(ExportRow row, double value) {
    return !Double.isNaN(row.raw()) && row.raw() != value;
  }
}
