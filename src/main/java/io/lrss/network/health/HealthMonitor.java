package io.lrss.network.health;

import io.lrss.network.GraphResult;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.util.List;

/**
 * Screens each of a network's steps by the sensors' own readings: for silence, repeats and spikes.
 */
public final class HealthMonitor {
  private final SensorTable table;
  private final SensorSettings settings;
  private final PerSensor<SensorHealth> health;
  private final HealthAlerts alerts;

  /** A monitor that has seen nothing. */
  public HealthMonitor(
      SensorTable table, IncidentLog log, Neighbourhoods neighbours, SensorSettings settings) {
    this.table = table;
    this.settings = settings;
    health =
        new PerSensor<>(
            table, sensor -> new SensorHealth(sensor, () -> close(neighbours.of(sensor))));
    alerts = new HealthAlerts(health, log, settings.silentAfter());
    table.on(SensorTable.Event.RESTART, sensor -> of(sensor).restart());
    table.on(SensorTable.Event.ACCEPT, sensor -> of(sensor).accept());
    table.on(SensorTable.Event.DISMISS, sensor -> of(sensor).dismiss());
  }

  private List<SensorHealth> close(Neighbourhood known) {
    return known.close().stream().map(this::of).toList();
  }

  /** What a sensor's own readings say about it. */
  public SensorHealth of(Sensor sensor) {
    return health.of(sensor);
  }

  /** What it raises. */
  public HealthAlerts alerts() {
    return alerts;
  }

  /**
   * Takes the newest step. It retires the sensors that are gone, finds the silent ones, and leaves
   * stuck readings and spikes out of the fit.
   *
   * @param room how many sensors the network may have
   * @param unsent how many of the newest steps are still to be output: their sensors must stay
   * @param running whether the network has been solved, so that a sensor that joins is a newcomer
   */
  public void screen(int room, long unsent, boolean running) {
    for (Sensor sensor : table.named()) {
      of(sensor).onStep();
    }
    retire(room, Math.max(1, unsent));
    List<SensorHealth> sensors = health.all();
    SilenceScreen.screen(sensors, settings.silentAfter());
    if (settings.screenSpikes()) {
      UnitScreen.screen(sensors);
    }
    StuckScreen.screen(sensors, settings.stuckAfter());
    SpikeScreen.screen(sensors, settings.screenSpikes());
    for (SensorHealth own : sensors) {
      own.publishStatus();
      own.newcomer |= running && own.sensor.joinedAt() == table.window().newest();
      own.newcomer &= own.sensor.status() == GraphResult.Status.ACTIVE;
    }
  }

  /** While the network is past its limits, those that have been gone longest go early. */
  private void retire(int room, long least) {
    long enough = Math.max(least, settings.retireAfter());
    if (table.named().size() > room) {
      long lastToGo =
          table.named().stream()
              .mapToLong(sensor -> of(sensor).missedSteps())
              .sorted()
              .toArray()[room];
      enough = Math.min(enough, Math.max(least, lastToGo));
    }
    long limit = enough;
    table.retireIf(sensor -> of(sensor).missedSteps() >= limit);
  }

  /** The sensors that have changed their unit together, and must now be restarted. */
  public List<Sensor> rescaled() {
    for (SensorHealth any : health.all()) {
      if (any.rescaledReadings >= UnitScreen.CONFIRMING_READINGS) {
        return health.all().stream()
            .filter(own -> own.rescaledReadings > 0)
            .map(own -> own.sensor)
            .toList();
      }
    }
    return List.of();
  }

  /** What to tell the user of them. */
  public String describeRescaling(List<Sensor> sensors) {
    return "%d sensors, such as %s, seem to have changed their unit by %s, and are learned anew."
        .formatted(
            sensors.size(), sensors.get(0).id(), table.window().time(table.window().newest()));
  }

  /** Takes word of a solve. A sensor that was in it is no longer new. */
  public void onSolve() {
    for (SensorHealth own : health.all()) {
      own.newcomer &= !own.sensor.isSolved();
    }
  }

  /** Saves or loads it, once the table has its readings. */
  public void store(Section state) {
    alerts.nights.store(state.section("nights"));
    health.store(
        state,
        (sensor, own) -> {
          sensor.store(own);
          if (!own.has("range")) {
            sensor.completeFormat1();
          }
        });
  }
}
