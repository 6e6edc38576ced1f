package io.lrss.web.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Every sensor's state at every step, from the steps and the incidents together. */
public final class StatusStrip {
  /** A pause of more than this many usual steps is a hole in time, with a column of its own. */
  private static final int MAX_PAUSE_STEPS = 3;

  private static final int MIN_FROZEN_STEPS = 12;

  private static final List<SensorState> STATES = List.of(SensorState.values());

  // What the steps say of a cell. It stays 0 while the sensor is absent.
  private static final int PRESENT = 1;
  private static final int READ = 2;
  private static final int FROZEN = 4;

  /**
   * The strip.
   *
   * @param times where each column starts, and then where the last one ends
   * @param states the names of the states
   */
  public record Answer(double[] times, List<String> states, List<Row> rows) {}

  /** {@code runs} holds in turn an index into the states, and the columns that it lasts. */
  record Row(String id, int[] runs) {}

  private static final class Cells {
    final byte[] flags;
    final SensorState[] states;
    double lastReading = Double.NaN;

    /** The length of the present run of equal readings, and its first column not yet marked. */
    int runLength;

    int unmarked;

    Cells(int columns) {
      flags = new byte[columns];
      states = new SensorState[columns];
      Arrays.fill(states, SensorState.ABSENT);
    }

    void raise(int column, SensorState state) {
      if (state.compareTo(states[column]) > 0) {
        states[column] = state;
      }
    }

    /** Healthy sensors repeat a value too, so a freeze is a run that is long or was left out. */
    void read(int column, double reading, boolean leftOut) {
      if (reading == lastReading) {
        runLength++;
        for (; (leftOut || runLength >= MIN_FROZEN_STEPS) && unmarked <= column; unmarked++) {
          flags[unmarked] |= FROZEN;
        }
      } else if (!Double.isNaN(reading)) {
        lastReading = reading;
        runLength = 1;
        unmarked = column;
      }
    }
  }

  private final double[] times;
  private final Map<String, Cells> sensors = new LinkedHashMap<>();

  private StatusStrip(double[] times) {
    this.times = times;
  }

  /** It runs on to {@code end}, if that is after the last step. */
  static Answer answer(List<StepFrame> steps, Collection<Incident> incidents, double end) {
    StatusStrip strip = new StatusStrip(edges(steps, end));
    strip.addSteps(steps);
    incidents.forEach(strip::addIncident);
    List<Row> rows = new ArrayList<>();
    strip.sensors.forEach((id, cells) -> rows.add(new Row(id, runs(cells.states))));
    List<String> names = STATES.stream().map(s -> s.name().toLowerCase(Locale.ROOT)).toList();
    return new Answer(strip.times, names, rows);
  }

  private static double[] edges(List<StepFrame> steps, double end) {
    double usual = StepFrame.usualPause(steps);
    DoubleStream.Builder edges = DoubleStream.builder();
    for (int t = 0; t < steps.size(); t++) {
      double time = steps.get(t).time();
      boolean last = t == steps.size() - 1;
      edges.add(time);
      if (last || steps.get(t + 1).time() - time > MAX_PAUSE_STEPS * usual) {
        edges.add(time + usual);
      }
      if (last && end > time + usual) {
        edges.add(end);
      }
    }
    return edges.build().toArray();
  }

  private void addSteps(List<StepFrame> steps) {
    SensorList listed = SensorList.EMPTY;
    List<Cells> rows = List.of();
    for (StepFrame step : steps) {
      if (!listed.equals(step.sensors())) {
        listed = step.sensors();
        rows = listed.ids().stream().map(this::cells).toList();
      }
      int column = firstColumnFrom(step.time());
      if (column < times.length - 1) {
        addStep(step, rows, column);
      }
    }
  }

  private static void addStep(StepFrame step, List<Cells> rows, int column) {
    for (int i = 0; i < rows.size(); i++) {
      Cells cells = rows.get(i);
      boolean read = !Double.isNaN(step.raw()[i]);
      if (read || !Double.isNaN(step.values()[i])) {
        cells.flags[column] = (byte) (PRESENT | (read ? READ : 0));
        cells.read(column, step.raw()[i], step.filled()[i]);
        cells.states[column] = step.filled()[i] ? SensorState.FILLED : SensorState.FINE;
      }
    }
    for (StepFrame.Flagged flagged : step.flagged()) {
      for (int sensor : flagged.sensors()) {
        rows.get(sensor).raise(column, stateOf(flagged));
      }
    }
  }

  /** An incident is drawn from its own messages, which know its onset and whether it was true. */
  private static SensorState stateOf(StepFrame.Flagged flagged) {
    if (flagged.isUnchecked()) {
      return flagged.isMaintenance() ? SensorState.MAINTENANCE : SensorState.UNCHECKED;
    }
    return flagged.isMissing() || !flagged.incident().isEmpty()
        ? SensorState.ABSENT
        : SensorState.FLAGGED;
  }

  private void addIncident(Incident incident) {
    SensorState state = incident.state();
    if (state == SensorState.FINE) {
      return;
    }
    for (String id : incident.sensorIds()) {
      addSpell(id, state, incident.since(), incident.until());
    }
    if (!incident.isFiring()) {
      SensorState since = state == SensorState.SILENT ? state : SensorState.FLAGGED;
      incident.troubled().forEach(id -> addSpell(id, since, incident.until(), Double.MAX_VALUE));
    }
  }

  private void addSpell(String id, SensorState state, double from, double to) {
    int first = firstColumnFrom(from);
    int end = Math.min(times.length - 1, firstColumnFrom(to));
    if (first < end) {
      Cells cells = cells(id);
      for (int column = first; column < end; column++) {
        if (shows(state, cells.flags[column])) {
          cells.raise(column, state);
        }
      }
    }
  }

  /** An incident lasts through the good spells of a sensor that flaps; the strip shows those. */
  private static boolean shows(SensorState state, int flags) {
    return switch (state) {
      case SILENT -> (flags & READ) == 0;
      case STUCK -> (flags & FROZEN) != 0 || flags == 0;
      default -> (flags & READ) != 0;
    };
  }

  private Cells cells(String id) {
    return sensors.computeIfAbsent(id, key -> new Cells(times.length - 1));
  }

  private int firstColumnFrom(double time) {
    int found = Arrays.binarySearch(times, time);
    return found < 0 ? -found - 1 : found;
  }

  private static int[] runs(SensorState[] states) {
    IntStream.Builder runs = IntStream.builder();
    int start = 0;
    for (int column = 1; column <= states.length; column++) {
      if (column == states.length || states[column] != states[start]) {
        runs.add(STATES.indexOf(states[start])).add(column - start);
        start = column;
      }
    }
    return runs.build().toArray();
  }
}
