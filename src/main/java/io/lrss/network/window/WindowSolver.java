package io.lrss.network.window;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.util.ArrayList;
import java.util.List;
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

  private final SolverSettings settings;
  private @Nullable WarmStart warm;
  private long warmFirst;
  private int warmRows;

  /** {@link #settings} for the present rows, and the table that they were chosen for. */
  private SolverSettings rowSettings;

  private List<Sensor> rowSettingsSensors = List.of();

  WindowSolver(SolverSettings settings) {
    this.settings = settings;
    rowSettings = settings;
  }

  /**
   * Solves the window and sets each sensor's row. Null where no sensor has a usable reading.
   *
   * @param unsent the oldest step that is still to be output
   */
  @SuppressWarnings("ReferenceEquality") // The table hands out a new list only when it changes.
  @Nullable Solution solve(GlLrss solver, SensorTable table, long unsent) {
    SlidingWindow window = table.window();
    List<Sensor> members = members(table.joined(), unsent);
    int[] oldRows = new int[members.size()];
    boolean sameRows = members.size() == warmRows;
    for (int row = 0; row < oldRows.length; row++) {
      oldRows[row] = members.get(row).row();
      sameRows &= oldRows[row] == row;
      members.get(row).setRow(row);
    }
    if (members.isEmpty()) {
      return null;
    }
    if (!sameRows || rowSettingsSensors != table.named()) {
      rowSettingsSensors = table.named();
      rowSettings = CorrelationOrder.forRows(settings, rowSettingsSensors, members);
    }
    WarmStart start = warm;
    if (start != null) {
      start = start.slide((int) Math.min(window.first() - warmFirst, Integer.MAX_VALUE));
      start = sameRows ? start : start.reorder(oldRows);
    }
    DMatrixRMaj readings = READINGS.get();
    readings.reshape(members.size(), window.size());
    for (Sensor sensor : members) {
      sensor.series().copyTo(readings.data, sensor.row() * window.size());
    }
    Solution solution;
    try {
      solution = solver.solve(rowSettings, readings, window.breaks(), start);
    } catch (ArithmeticException e) {
      skip(members, e);
      return null;
    }
    warm = solution.warmStart();
    warmFirst = window.first();
    warmRows = members.size();
    return solution;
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

  void store(Section state) {
    warmFirst = state.field("warmFirst", warmFirst);
    warmRows = state.field("warmRows", warmRows);
    state.bytes("warm", warm == null ? null : warm::write, in -> warm = WarmStart.read(in));
  }
}
