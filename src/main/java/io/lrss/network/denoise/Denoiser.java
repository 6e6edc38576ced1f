package io.lrss.network.denoise;

import io.lrss.network.DenoisedStep;
import io.lrss.network.denoise.GapModel.Fill;
import io.lrss.network.health.HealthMonitor;
import io.lrss.network.health.ObservedRange;
import io.lrss.network.health.SensorHealth;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.quantity.Quantity;
import io.lrss.network.quantity.QuantityConverter;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes each output value. A reading is moved towards the solver's value, smoothed through time
 * where that pays, but no further than its own sensor's noise explains. One that is missing or not
 * believed comes from the {@link GapFiller}.
 */
public final class Denoiser {
  /**
   * The most that a reading is moved, in its sensor's typical moves. White noise alone makes those
   * 1.13 standard deviations, whatever the noise of the other sensors is.
   */
  private static final double MAX_CORRECTION_MOVES = 2.5;

  private final String network;
  private final SensorTable table;
  private final HealthMonitor monitor;
  private final PerSensor<SensorOutput> outputs;
  private final TemporalSmoother smoother = new TemporalSmoother();
  private final GapFiller filler;
  private final Flagger flagger;
  private final boolean plain;
  private final boolean selfTuned;

  /** A denoiser that has output nothing. */
  public Denoiser(
      String network,
      SolverSettings settings,
      SensorTable table,
      HealthMonitor monitor,
      Neighbourhoods neighbours) {
    this.network = network;
    this.table = table;
    this.monitor = monitor;
    outputs = new PerSensor<>(table, SensorOutput::new);
    table.on(SensorTable.Event.RESTART, outputs::discard);
    filler = new GapFiller(table.window(), monitor, neighbours);
    flagger = new Flagger(table);
    plain = settings.plain();
    // Whoever states alpha has chosen how much to smooth.
    selfTuned = !plain && settings.alpha().isEmpty();
  }

  /** Takes the incidents that are open at the newest step, which may be output much later. */
  public void onStep(IncidentLog log) {
    flagger.onStep(log);
  }

  /** The next step in order. The solution is null where no sensor had a usable reading. */
  public DenoisedStep denoise(long step, @Nullable Solution solution) {
    List<SensorOutput> sensors = outputs.all();
    double[] solved = new double[sensors.size()];
    for (int i = 0; i < solved.length; i++) {
      Sensor sensor = sensors.get(i).sensor;
      solved[i] =
          solution != null && sensor.isSolved()
              ? solution.value(sensor.row(), table.window().column(step))
              : Double.NaN;
    }
    if (solution != null && selfTuned) {
      smoother.smooth(sensors, table.window(), step, solution, solved);
    }
    List<Sensor> listed = new ArrayList<>(solved.length);
    List<Sensor> unfilled = new ArrayList<>(0);
    for (Sensor sensor : table.named()) {
      if (sensor.isOutputAt(step)) {
        listed.add(sensor);
      } else if (sensor.joinedAt() <= step || !sensor.hasJoined()) {
        unfilled.add(sensor);
      }
    }
    DenoisedStep result =
        DenoisedStep.blank(
            network,
            table.window().time(step),
            listed.size() == solved.length ? table.ids() : listed.stream().map(Sensor::id).toList(),
            unfilled.stream().map(Sensor::id).toList());
    for (int i = 0, place = 0; i < solved.length; i++) {
      SensorOutput output = sensors.get(i);
      output.lastSmoothed = selfTuned ? solved[i] : Double.NaN;
      if (output.sensor.isOutputAt(step)) {
        output(output, step, solved[i], result, place++);
      }
    }
    listed.addAll(unfilled);
    flagger.flag(step, listed, result);
    table.named().forEach(sensor -> sensor.onOutput(step));
    return result;
  }

  private void output(
      SensorOutput output, long step, double solved, DenoisedStep result, int place) {
    Sensor sensor = output.sensor;
    QuantityConverter converter = sensor.converter();
    double kept = sensor.series().kept(step);
    double sent = sensor.series().sent(step);
    if (!Double.isNaN(kept)) {
      output.gapModel = null;
      result.values()[place] = converter.toOutput(sensor.raw(step), denoised(sensor, kept, solved));
    } else if (sensor.isOutputAsSent(step)) {
      result.values()[place] = converter.toOutput(sensor.raw(step), sent);
    } else {
      Fill fill = filler.fill(output, step, solved);
      if (plain && !Double.isNaN(solved)) {
        fill = new Fill(solved, Math.hypot(fill.error(), solved - fill.value()));
      }
      output.lastSmoothed = Double.isNaN(output.lastSmoothed) ? Double.NaN : fill.value();
      result.values()[place] = converter.fillToOutput(fill.value(), fill.error());
      result.error()[place] = converter.outputError(fill.error());
      result.imputed()[place] = true;
    }
    Sensor.Pending pending = sensor.pending(step);
    if (!Double.isNaN(pending.expected())) {
      result.expected()[place] = converter.expectedToOutput(pending.expected(), sent);
      result.expectedError()[place] = pending.expectedError();
    }
  }

  private double denoised(Sensor sensor, double reading, double solved) {
    if (Double.isNaN(solved)) {
      return reading;
    }
    if (plain) {
      return solved;
    }
    SensorHealth health = monitor.of(sensor);
    ObservedRange range = health.range();
    // None of these is a smooth signal plus white noise.
    if (health.isRest(reading)
        || range.isIntermittent()
        || sensor.guess().kind() != Quantity.Kind.LEVEL) {
      return reading;
    }
    // Noise widens the range of the readings, so the signal lies within it.
    double reach = MAX_CORRECTION_MOVES * health.typicalMove();
    double least = Math.max(reading - reach, Math.min(reading, range.low()));
    double most = Math.min(reading + reach, Math.max(reading, range.high()));
    return Math.max(least, Math.min(most, solved));
  }

  /** Saves or loads it. */
  public void store(Section state) {
    smoother.store(state.section("smoother"));
    outputs.store(state, (output, own) -> output.store(own, table));
    flagger.store(state);
  }
}
