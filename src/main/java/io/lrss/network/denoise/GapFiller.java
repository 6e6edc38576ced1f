package io.lrss.network.denoise;

import io.lrss.network.denoise.GapModel.Fill;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.health.ObservedRange;
import io.lrss.network.health.SensorHealth;
import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SlidingWindow;

/** Fills a reading that is missing or left out, and says how far off the fill may be. */
final class GapFiller {
  /**
   * The solver's part in the fill of a gap of one step, times the correlation with the best
   * neighbour; it halves with each further step. The two estimates err differently, so their mean
   * beats both. But nothing holds the solver's value in a long gap, where it can drift without
   * limit.
   */
  private static final double SOLVER_SHARE = 0.5;

  /** The solver's value counts as if it were at most this many standard errors from the model's. */
  private static final double MAX_SOLVER_ERRORS = 1.5;

  /** How far a fill may lie outside the sensor's readings so far, as a share of their range. */
  private static final double MAX_NEW_RANGE = 0.2;

  /** The error of knowing nothing, in mean deviations, with room for a change of season. */
  private static final double MAX_ERROR_DEVIATIONS = 2;

  /** The gap after which what the neighbours do not explain is as uncertain as it ever is. */
  private static final double FORGETTING_STEPS = 100;

  private final SlidingWindow window;
  private final HealthMonitor monitor;
  private final Neighbourhoods neighbours;

  GapFiller(SlidingWindow window, HealthMonitor monitor, Neighbourhoods neighbours) {
    this.window = window;
    this.monitor = monitor;
    this.neighbours = neighbours;
  }

  /**
   * The fill of a sensor at a step. Steps must come in order.
   *
   * @param solved the solver's value, or NaN
   */
  Fill fill(SensorOutput output, long step, double solved) {
    Sensor sensor = output.sensor;
    SensorHealth health = monitor.of(sensor);
    Neighbourhood known = neighbours.of(sensor);
    long before = sensor.series().keptAtOrBefore(step);
    long after = sensor.series().keptAfter(step);
    long gap =
        Math.min(
            before < 0 ? Long.MAX_VALUE : step - before, after < 0 ? Long.MAX_VALUE : after - step);
    GapModel model = output.gapModel;
    if (model == null || gap <= GapRegression.MAX_LAG_STEPS) {
      if (gap == Long.MAX_VALUE) {
        return withoutReadings(health);
      }
      model = new GapRegression(sensor, known, monitor, window, step, gap).fit(before, step, after);
      // The readings that it was fitted to will leave the window, so a long gap keeps its model.
      output.gapModel = gap >= GapRegression.MAX_LAG_STEPS && after < 0 ? model : null;
    }
    Fill fill = model.predict(step);
    if (!Double.isFinite(fill.value() + fill.error())) {
      return withoutReadings(health);
    }
    double value = fill.value();
    if (before >= 0 && staysAtRest(sensor, model, before, step)) {
      value = sensor.series().kept(before);
    } else if (!Double.isNaN(solved)) {
      double reach = MAX_SOLVER_ERRORS * fill.error();
      double share = SOLVER_SHARE * known.best() * Math.pow(0.5, (double) (gap - 1));
      value += share * Math.max(-reach, Math.min(reach, solved - value));
    }
    ObservedRange range = health.range();
    value = plausible(value, health);
    double ignorance = Math.hypot(MAX_ERROR_DEVIATIONS * range.deviation(), value - range.mean());
    // The window may have been a quiet one, and in a long gap the sensor's longer past tells more.
    double lost = Math.min(1, Math.max(0, gap - GapRegression.MAX_LAG_STEPS) / FORGETTING_STEPS);
    double drift = Math.sqrt(lost * known.unexplained()) * range.deviation();
    double error = Math.hypot(fill.error(), drift);
    return new Fill(value, Math.min(error, Math.max(model.error(), ignorance)));
  }

  /** A sensor at rest stays there while none of its neighbours has moved. */
  private boolean staysAtRest(Sensor sensor, GapModel model, long before, long step) {
    double last = sensor.series().kept(before);
    // A shower does not last as a dry spell does, and one reading at a bound is not yet a rest.
    boolean rests =
        monitor.of(sensor).range().isIntermittent()
            ? last == 0
            : monitor.of(sensor).isRest(last)
                && last == sensor.series().kept(Math.max(before - 1, sensor.series().first()));
    return rests
        && model.terms().stream()
            .filter(term -> !term.sensor().isRetired())
            .map(term -> term.sensor().series())
            .noneMatch(series -> Math.abs(series.kept(step) - series.kept(before)) > 0);
  }

  /** Keeps a fill near what the sensor has read, on its side of zero and within its rests. */
  private static double plausible(double value, SensorHealth health) {
    double low = health.range().low();
    double high = health.range().high();
    if (!(low <= high)) {
      return value;
    }
    double room = MAX_NEW_RANGE * high - MAX_NEW_RANGE * low;
    double least = health.isRest(low) ? low : low - room;
    double most = health.isRest(high) ? high : high + room;
    return Math.max(low >= 0 ? Math.max(0, least) : least, Math.min(most, value));
  }

  private static Fill withoutReadings(SensorHealth health) {
    ObservedRange range = health.range();
    double last = Double.isNaN(health.lastReading()) ? 0 : health.lastReading();
    double error = Math.min(Double.MAX_VALUE, MAX_ERROR_DEVIATIONS * range.deviation());
    return new Fill(range.low() < range.high() ? range.mean() : last, error);
  }
}
