package io.lrss.network.denoise;

import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.DenoisedStep.Flag;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.Series;
import io.lrss.network.state.Section;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives each reading its quality flag, from what screening made of it and the incidents of its
 * step.
 */
final class Flagger {
  /** An incident that was open for a sensor at a step that is still to be output. */
  private record Mark(
      long step, Sensor sensor, Alert.Kind kind, boolean intermittent, String incident) {}

  private record Verdict(Flag flag, @Nullable String reason, @Nullable String incident) {
    static final Verdict GOOD = new Verdict(Flag.GOOD, null, null);
    static final Verdict WARM_UP = new Verdict(Flag.NOT_EVALUATED, "warm-up", null);
    static final Verdict CHECKS_OFF = new Verdict(Flag.NOT_EVALUATED, "checks-off", null);
  }

  private final SensorTable table;
  private List<Mark> marks = new ArrayList<>();
  private boolean checksOff;

  Flagger(SensorTable table) {
    this.table = table;
  }

  void onStep(IncidentLog log) {
    checksOff = log.faultBudget().rate() == 0;
    for (OpenIncident incident : log.open()) {
      for (Sensor sensor : flagged(incident)) {
        marks.add(
            new Mark(
                table.window().newest(),
                sensor,
                incident.kind(),
                incident.report().intermittent(),
                incident.id()));
      }
    }
  }

  /** A sensor that joins or has other neighbours is not wrong, but each of a swapped pair is. */
  private static List<Sensor> flagged(OpenIncident incident) {
    return switch (incident.kind()) {
      case SENSOR_JOINED -> List.of();
      case TOPOLOGY_CHANGE ->
          incident.report().swap() ? incident.members().subList(0, 2) : List.of();
      default -> incident.members();
    };
  }

  /** Fills in the raw readings and the flags of the next step in order, for these sensors. */
  void flag(long step, List<Sensor> sensors, DenoisedStep result) {
    Map<Sensor, List<Mark>> bySensor = new HashMap<>();
    int due = 0;
    for (; due < marks.size() && marks.get(due).step <= step; due++) {
      bySensor
          .computeIfAbsent(marks.get(due).sensor, sensor -> new ArrayList<>())
          .add(marks.get(due));
    }
    marks.subList(0, due).clear();
    for (int i = 0; i < sensors.size(); i++) {
      Sensor sensor = sensors.get(i);
      result.raw()[i] = sensor.raw(step);
      Verdict verdict =
          judge(sensor, step, result.raw()[i], bySensor.getOrDefault(sensor, List.of()));
      result.flags()[i] = verdict.flag;
      result.reasons()[i] = verdict.reason;
      result.incidents()[i] = verdict.incident;
    }
  }

  private Verdict judge(Sensor sensor, long step, double raw, List<Mark> marks) {
    if (Double.isNaN(raw)) {
      return new Verdict(Flag.MISSING, "missing", incident(marks, Alert.Kind.SENSOR_SILENT));
    }
    if (!sensor.quantity().isValid(raw)) {
      return new Verdict(Flag.BAD, "out-of-range", incident(marks, Alert.Kind.SENSOR_SILENT));
    }
    Series.Cause cause = sensor.series().cause(step);
    Flag screened = sensor.isOutputAsSent(step) ? Flag.SUSPECT : Flag.BAD;
    if (cause == Series.Cause.MAINTENANCE) {
      return new Verdict(Flag.SUSPECT, "maintenance", null);
    }
    if (cause == Series.Cause.UNIT_CHANGE) {
      return new Verdict(Flag.SUSPECT, "unit-change", null);
    }
    if (cause == Series.Cause.STUCK) {
      return new Verdict(screened, "stuck", incident(marks, Alert.Kind.SENSOR_STUCK));
    }
    for (Mark mark : marks) {
      // Between the bouts of a fault that comes and goes, the readings are in the fit, and good.
      if (mark.kind.isFault() && (cause != null || !mark.intermittent)) {
        boolean vague = mark.kind == Alert.Kind.DISAGREES && sensor.isOutputAsSent(step);
        return new Verdict(vague ? Flag.SUSPECT : Flag.BAD, mark.kind.code(), mark.incident);
      }
    }
    String swap = incident(marks, Alert.Kind.TOPOLOGY_CHANGE);
    if (swap != null) {
      return new Verdict(
          screened == Flag.BAD && cause != null ? Flag.BAD : Flag.SUSPECT, "swap", swap);
    }
    if (cause != null) {
      return new Verdict(
          screened, cause == Series.Cause.SPIKE ? "spike" : Alert.Kind.DISAGREES.code(), null);
    }
    if (checksOff) {
      return Verdict.CHECKS_OFF;
    }
    return sensor.wasChecked(step) ? Verdict.GOOD : Verdict.WARM_UP;
  }

  private static @Nullable String incident(List<Mark> marks, Alert.Kind kind) {
    for (Mark mark : marks) {
      if (mark.kind == kind) {
        return mark.incident;
      }
    }
    return null;
  }

  void store(Section state) {
    checksOff = state.field("checksOff", checksOff);
    marks =
        state.list(
            "marks",
            marks,
            () -> new Mark(0, table.bySlot(Sensor.NONE), Alert.Kind.DISAGREES, false, ""),
            (mark, own) ->
                new Mark(
                    own.field("step", mark.step),
                    table.reference(own, "sensor", mark.sensor),
                    own.field("kind", mark.kind),
                    own.field("intermittent", mark.intermittent),
                    own.field("incident", mark.incident)));
  }
}
