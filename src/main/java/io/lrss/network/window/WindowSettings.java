package io.lrss.network.window;

import io.lrss.network.Limits;
import io.lrss.network.health.SensorSettings;
import io.lrss.network.incident.DetectorSettings;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.solver.SolverSettings;

/**
 * How one network's steps become windows, graphs and denoised steps. Lengths are in steps.
 *
 * @param window the length that the window grows to
 * @param minWindow the length at the first solve; a shorter {@code window} takes its place
 * @param slide steps between solves
 * @param graphEvery solves between graph results
 * @param lag steps by which denoised output waits for later readings
 */
public record WindowSettings(
    int window,
    int minWindow,
    int slide,
    int graphEvery,
    int lag,
    SensorSettings sensors,
    SolverSettings solver,
    DetectorSettings detector,
    QuantitySettings quantities,
    GraphSettings graph) {

  /** Settings that need no tuning. */
  public static final WindowSettings DEFAULTS =
      new WindowSettings(
          100,
          20,
          1,
          1,
          0,
          SensorSettings.DEFAULTS,
          SolverSettings.DEFAULTS,
          DetectorSettings.DEFAULTS,
          QuantitySettings.NONE,
          GraphSettings.DEFAULTS);

  /** Refuses a value out of range, by the name of its setting. */
  public WindowSettings {
    Limits.requireAtLeast(2, "window", window);
    Limits.requireAtLeast(1, "min-window", minWindow);
    Limits.requireAtLeast(1, "slide", slide);
    Limits.requireAtLeast(1, "graph-every", graphEvery);
    Limits.requireAtLeast(0, "lag", lag);
    if (window > Limits.WINDOW_CELLS) {
      throw new IllegalArgumentException(
          "window must be at most " + Limits.WINDOW_CELLS + ", not " + window);
    }
    if ((long) slide + lag > window) {
      throw new IllegalArgumentException(
          "slide (%d) plus lag (%d) must be at most window (%d), or steps would leave it unsolved"
              .formatted(slide, lag, window));
    }
  }

  /** A copy with another {@link #window()} and {@link #minWindow()}. */
  public WindowSettings withWindow(int full, int first) {
    return new WindowSettings(
        full, first, slide, graphEvery, lag, sensors, solver, detector, quantities, graph);
  }

  /** A copy with another {@link #slide()}. */
  public WindowSettings withSlide(int value) {
    return new WindowSettings(
        window, minWindow, value, graphEvery, lag, sensors, solver, detector, quantities, graph);
  }

  /** A copy with another {@link #graphEvery()}. */
  public WindowSettings withGraphEvery(int value) {
    return new WindowSettings(
        window, minWindow, slide, value, lag, sensors, solver, detector, quantities, graph);
  }

  /** A copy with another {@link #lag()}. */
  public WindowSettings withLag(int value) {
    return new WindowSettings(
        window, minWindow, slide, graphEvery, value, sensors, solver, detector, quantities, graph);
  }

  /** A copy with other {@link #sensors()} settings. */
  public WindowSettings withSensors(SensorSettings value) {
    return new WindowSettings(
        window, minWindow, slide, graphEvery, lag, value, solver, detector, quantities, graph);
  }

  /** A copy with other {@link #solver()} settings. */
  public WindowSettings withSolver(SolverSettings value) {
    return new WindowSettings(
        window, minWindow, slide, graphEvery, lag, sensors, value, detector, quantities, graph);
  }

  /** A copy with other {@link #detector()} settings. */
  public WindowSettings withDetector(DetectorSettings value) {
    return new WindowSettings(
        window, minWindow, slide, graphEvery, lag, sensors, solver, value, quantities, graph);
  }

  /** A copy with other {@link #quantities()}. */
  public WindowSettings withQuantities(QuantitySettings value) {
    return new WindowSettings(
        window, minWindow, slide, graphEvery, lag, sensors, solver, detector, value, graph);
  }

  /** A copy with other {@link #graph()} settings. */
  public WindowSettings withGraph(GraphSettings value) {
    return new WindowSettings(
        window, minWindow, slide, graphEvery, lag, sensors, solver, detector, quantities, value);
  }
}
