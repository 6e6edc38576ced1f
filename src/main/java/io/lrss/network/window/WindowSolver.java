package io.lrss.network.window;

import io.lrss.network.GraphResult;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Graph;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Solves a network's windows one after another, carrying the warm start along. */
final class WindowSolver {
  /**
   * The share of the mean number of readings at which a sensor enters the fit. Below it, a row is
   * mostly the solver's own smooth filling, which sits close to every sensor and captures edges.
   */
  private static final double MIN_SHARE_TO_ENTER = 0.3;

  /** Lower than {@link #MIN_SHARE_TO_ENTER}, so that a patchy sensor does not flit in and out. */
  private static final double MIN_SHARE_TO_STAY = 0.2;

  /** Readings that a newcomer needs even where newcomers are so many that they set the mean. */
  private static final int MIN_READINGS = 10;

  /**
   * The longest gap with which a sensor stays in the solve. No reading holds the end of its row,
   * and from one warm start to the next that would drift, and take the low-rank components with it.
   */
  private static final int MAX_GAP_STEPS = 10;

  /** One for each thread, since a copy for each network would double the memory of its window. */
  private static final ThreadLocal<DMatrixRMaj> READINGS =
      ThreadLocal.withInitial(() -> new DMatrixRMaj(0, 0));

  /** The memory where none is stated. */
  private static final int MEMORY_WINDOWS = 6;

  private final SolverSettings settings;
  private final boolean remembers;
  private final boolean grouped;
  private final SensorTable table;
  private final Neighbourhoods neighbours;
  private @Nullable WarmStart warm;
  private long warmFirst;

  /**
   * The rows of the latest solve. With a memory they are all sensors, so that none loses its past.
   */
  private List<Sensor> rows = List.of();

  /** {@link #settings} for those rows, and the table that they were chosen for. */
  private SolverSettings rowSettings;

  private List<Sensor> rowSettingsSensors = List.of();

  WindowSolver(WindowSettings all, SensorTable table, Neighbourhoods neighbours) {
    this.table = table;
    this.neighbours = neighbours;
    int memory = memory(all);
    settings = all.solver().withMemory(memory);
    remembers = memory > 0;
    grouped = !all.graph().groups().isEmpty();
    rowSettings = settings;
    table.on(SensorTable.Event.RESTART, this::forget);
    table.on(SensorTable.Event.ACCEPT, this::forget);
    table.on(SensorTable.Event.RENAME, sensor -> rowSettingsSensors = List.of());
  }

  /** A stated beta is in the terms of one window's distances, so it has no memory unless asked. */
  private static int memory(WindowSettings all) {
    Integer stated = all.graph().memory();
    int usual = all.solver().beta().isPresent() ? 0 : MEMORY_WINDOWS * all.window();
    return all.solver().plain() ? 0 : Objects.requireNonNullElse(stated, usual);
  }

  /**
   * Solves the window, and sets each sensor's row and its neighbours. Null where no sensor has a
   * usable reading.
   *
   * @param unsent the oldest step that is still to be output
   */
  @Nullable Solution solve(GlLrss solver, long unsent) {
    SlidingWindow window = table.window();
    List<Sensor> members = members(table.joined(), unsent);
    if (members.isEmpty()) {
      return null;
    }
    useRows(remembers ? table.joined() : members);
    for (int row = 0; row < members.size(); row++) {
      members.get(row).setRow(remembers ? members.get(row).index() : row);
    }
    WarmStart start =
        warm == null
            ? null
            : warm.slide((int) Math.min(window.first() - warmFirst, Integer.MAX_VALUE));
    Solution solution;
    try {
      solution = solveRows(solver, start);
    } catch (ArithmeticException e) {
      skip(members, e);
      return null;
    }
    warm = solution.warmStart();
    warmFirst = window.first();
    if (neighbours.isDue()) {
      // Only with a memory does a row that is flat or not fitted have edges.
      neighbours.update(
          solution.graph(),
          solution.correlations(),
          rows,
          row ->
              rows.get(row).status() == GraphResult.Status.ACTIVE
                  && (remembers || solution.noise(row) > 0));
    }
    return solution;
  }

  /** Fits the warm start and the settings to these rows. */
  @SuppressWarnings("ReferenceEquality") // The table hands out a new list only when it changes.
  private void useRows(List<Sensor> next) {
    boolean same = next.equals(rows);
    if (!same && warm != null) {
      Map<Sensor, Integer> former = new HashMap<>();
      for (int row = 0; row < rows.size(); row++) {
        former.put(rows.get(row), row);
      }
      warm =
          warm.reorder(next.stream().mapToInt(sensor -> former.getOrDefault(sensor, -1)).toArray());
    }
    if (!same || rowSettingsSensors != table.named()) {
      rows = List.copyOf(next);
      rowSettingsSensors = table.named();
      rowSettings = CorrelationOrder.forRows(settings, rowSettingsSensors, rows);
      if (grouped) {
        rowSettings = rowSettings.withGroups(rows.stream().mapToInt(neighbours::groupOf).toArray());
      }
    }
  }

  /**
   * A sensor that reports, but too seldom or wrongly, still has its remembered edges. One that is
   * silent, stuck or new gets an empty row, and leaves its share of the weight to others.
   */
  private Solution solveRows(GlLrss solver, @Nullable WarmStart start) {
    SlidingWindow window = table.window();
    int steps = window.size();
    DMatrixRMaj readings = READINGS.get();
    readings.reshape(rows.size(), steps);
    BitSet unfitted = new BitSet();
    for (int row = 0; row < rows.size(); row++) {
      Sensor sensor = rows.get(row);
      boolean reports =
          sensor.status() == GraphResult.Status.ACTIVE && sensor.joinedAt() <= window.first();
      unfitted.set(row, !sensor.isSolved() && reports);
      if (sensor.isSolved() || reports) {
        sensor.series().copyTo(readings.data, row * steps);
      } else {
        Arrays.fill(readings.data, row * steps, (row + 1) * steps, Double.NaN);
      }
    }
    return solver.solve(rowSettings.withUnfitted(unfitted), readings, window.breaks(), start);
  }

  /** The latest solve's graph, over the joined sensors. */
  Graph graph(Solution solution) {
    return SensorGraph.of(solution.graph(), rows, table.joined().size(), settings.plain());
  }

  /** Has the coming windows replace what is remembered of a sensor whose relations have changed. */
  void forget(Sensor sensor) {
    int row = rows.indexOf(sensor);
    if (warm != null && row >= 0) {
      warm = warm.forget(row);
    }
  }

  /**
   * No input is known to come here, so a test that does fails. But in a job the same window would
   * come again after every restart and stop all networks, so there its readings pass through.
   */
  private void skip(List<Sensor> members, ArithmeticException cause) {
    assert members.isEmpty() : cause;
    System.getLogger(WindowSolver.class.getName())
        .log(System.Logger.Level.WARNING, "a window was not solved: " + cause.getMessage());
    members.forEach(sensor -> sensor.setRow(Sensor.NONE));
    warm = null;
  }

  /** The sensors with enough readings. The others lose their row. */
  private List<Sensor> members(List<Sensor> sensors, long unsent) {
    long total = 0;
    int most = 0;
    int reporting = 0;
    for (Sensor sensor : sensors) {
      int count = sensor.series().keptCount();
      total += count;
      most = Math.max(most, count);
      reporting += count > 0 ? 1 : 0;
    }
    double mean = (double) total / Math.max(1, reporting);
    double toEnter = Math.max(MIN_SHARE_TO_ENTER * mean, Math.min(MIN_READINGS, most / 2.0));
    double toStay = toEnter * MIN_SHARE_TO_STAY / MIN_SHARE_TO_ENTER;
    List<Sensor> members = new ArrayList<>(sensors.size());
    for (Sensor sensor : sensors) {
      int count = sensor.series().keptCount();
      double needed = sensor.isSolved() ? toStay : toEnter;
      boolean recent =
          sensor.series().keptAtOrBefore(sensor.series().newest()) >= unsent - MAX_GAP_STEPS;
      if (count > 0 && ((count >= needed && recent) || settings.plain())) {
        members.add(sensor);
      } else {
        sensor.setRow(Sensor.NONE);
      }
    }
    return members;
  }

  /** Saves or loads its section of the head. */
  void store(Section head) {
    Section state = head.section("solver");
    warmFirst = state.field("warmFirst", warmFirst);
    state.bytes("warm", warm == null ? null : warm::write, in -> warm = WarmStart.read(in));
    if (!state.isLoading() || state.has("rows")) {
      rows = table.references(state, "rows", rows);
    } else if (warm != null) {
      // Formats 1 and 2 have only each sensor's row.
      warm = warm.reorder(table.joined().stream().mapToInt(Sensor::row).toArray());
      warm = ReleasedMemory.seed(warm, head.section("neighbours"), table);
      rows = List.copyOf(table.joined());
    }
  }
}
