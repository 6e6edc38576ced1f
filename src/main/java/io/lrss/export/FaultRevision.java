package io.lrss.export;

import io.lrss.export.fit.FaultFit;
import io.lrss.network.DenoisedStep.Flag;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Flags a fault or a swap from its onset to its end, and corrects it. */
final class FaultRevision implements Revision {
  private final IncidentRow incident;
  private final List<String> candidates;
  private final Optional<FaultFit> fit;

  FaultRevision(IncidentRow incident, IncidentSample around) {
    this.incident = incident;
    candidates = around.candidates();
    fit = FaultFit.of(around.sample());
  }

  @Override
  public TimeSpan span() {
    return fit.map(found -> new TimeSpan(found.start(), found.end()))
        .orElse(new TimeSpan(incident.since(), incident.until()));
  }

  @Override
  public void flag(SensorStretch stretch, BiConsumer<Integer, ExportRow> flagged) {
    if (fit.isEmpty()) {
      flagAsStated(stretch, flagged);
      return;
    }
    double[] readings = stretch.readings();
    FaultFit.Verdicts verdicts =
        fit.get()
            .judge(
                stretch.times,
                readings,
                stretch.readings(candidates, fit.get().neighbours()),
                stretch.partner());
    for (int t = 0; t < stretch.times.length; t++) {
      ExportRow row = stretch.rows.get(t);
      Flag flag = verdicts.flags()[t];
      if (flag != Flag.GOOD) {
        // A reading that the fit did not see keeps its flag, but its live fill had the fault in it.
        boolean judged = stretch.judges(row) && !(stretch.owns(row) && Double.isNaN(readings[t]));
        flagged.accept(
            t,
            (judged ? row.flagged(flag, incident.reason(), incident.incident()) : row)
                .estimated(verdicts.values()[t], verdicts.errors()[t]));
      }
    }
  }

  /** With no sound steps to learn from, there are only the live estimates. */
  private void flagAsStated(SensorStretch stretch, BiConsumer<Integer, ExportRow> flagged) {
    TimeSpan span = span();
    for (int t = 0; t < stretch.times.length; t++) {
      ExportRow row = stretch.rows.get(t);
      if (span.contains(row.time()) && stretch.owns(row)) {
        flagged.accept(t, row);
      } else if (span.contains(row.time()) && stretch.judges(row)) {
        flagged.accept(
            t,
            row.flagged(Flag.SUSPECT, incident.reason(), incident.incident())
                .estimated(Double.NaN, Double.NaN));
      }
    }
  }
}
