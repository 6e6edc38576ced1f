package io.lrss.network.fault;

import io.lrss.network.Alert;
import io.lrss.network.incident.IncidentLog;
import io.lrss.network.incident.OpenIncident;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.network.topology.TopologyChangeDetector;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** Runs the {@link FaultDetector} on a network's table, and puts what it finds in the log. */
public final class Faults {
  private final String network;
  private final SensorTable table;
  private final IncidentLog log;
  private final TopologyChangeDetector topology;
  private FaultDetector detector;

  /** A detector that has seen nothing. */
  public Faults(
      String network, SensorTable table, IncidentLog log, TopologyChangeDetector topology) {
    this.network = network;
    this.table = table;
    this.log = log;
    this.topology = topology;
    detector = new FaultDetector(network);
    table.on(SensorTable.Event.RESTART, this::learnAnew);
    table.on(SensorTable.Event.ACCEPT, this::learnAnew);
    table.on(SensorTable.Event.DISMISS, this::learnAnew);
  }

  private void learnAnew(Sensor sensor) {
    for (SensorRecord known : detector.sensors.all()) {
      if (known.id.equals(sensor.id())) {
        known.setIncident(null);
        detector.forget(known.id, Integer.MAX_VALUE);
      }
    }
    for (OpenIncident incident : log.open()) {
      if (incident.kind().isFault() && incident.members().contains(sensor)) {
        log.resolve(incident, Alert.Outcome.UNCERTAIN, null, sensor.id() + " is learned anew");
      }
    }
  }

  /** Looks for faults in the newest step, before it is solved, and marks the faulty readings. */
  public void observe(boolean hole) {
    List<Sensor> sensors = table.joined();
    double[] readings = new double[sensors.size()];
    for (Sensor sensor : sensors) {
      // A sensor that has other neighbours for now must not be blamed again, nor learned from.
      readings[sensor.index()] =
          topology.inIncident(sensor) ? Double.NaN : sensor.comparableReading();
    }
    FaultDetector.Topology known =
        new FaultDetector.Topology() {
          @Override
          public int[] neighbours(int sensor) {
            return topology.neighbours(sensors.get(sensor));
          }

          @Override
          public boolean isChanged(int sensor) {
            return sensors.get(sensor).inMaintenance() || topology.isChanged(sensors.get(sensor));
          }
        };
    detector.observe(
        log.time(), table.ids(), readings, hole, log.faultBudget().rate(), known, this::report);
    for (Sensor sensor : sensors) {
      sensor.setChecked(
          !sensor.isComparable() || detector.sensors.all().get(sensor.index()).model(0) != null);
      Expected expected = detector.expected(sensor.index());
      if (expected != null) {
        sensor.markFaulty();
        sensor.expect(expected.value(), expected.error());
      }
    }
  }

  private void report(Alert alert) {
    if (alert.status() == Alert.Status.FIRING) {
      log.fire(reportOf(alert), List.of(sensorOf(alert)), alert.summary());
      return;
    }
    Alert.Outcome ended =
        alert.summary().endsWith("normal") ? Alert.Outcome.ACCEPTED : Alert.Outcome.RETIRED;
    Alert.Outcome outcome = alert.summary().endsWith("again") ? Alert.Outcome.RECOVERED : ended;
    log.open().stream()
        .filter(incident -> incident.id().equals(alert.incident()))
        .forEach(incident -> log.resolve(incident, outcome, null, alert.summary()));
  }

  private static OpenIncident.Report reportOf(Alert alert) {
    return new OpenIncident.Report(alert.kind(), alert.since(), alert.score(), alert.sensors());
  }

  private Sensor sensorOf(Alert alert) {
    return Objects.requireNonNull(table.byId(alert.sensors().get(0).id()));
  }

  /** Forgets the steps that the topology detector has just explained. */
  public void afterChanges() {
    topology.changes().forEach(change -> detector.forget(change.sensor().id(), change.steps()));
  }

  /** About how much memory it holds. */
  public long approximateBytes() {
    return detector.approximateBytes();
  }

  /** Saves or loads it, after the log. */
  public void store(Section state) {
    state.bytes("format2", detector::write, in -> detector = FaultDetector.read(network, in));
    if (!state.field("logged", !state.isLoading())) {
      for (SensorRecord known : detector.sensors.all()) {
        FaultIncident incident = known.incident();
        Instant fired = incident == null ? null : incident.fired();
        if (incident != null && fired != null) {
          Alert alert = FaultMessages.firing(network, known.id, incident.finding(), fired);
          log.reopen(fired, reportOf(alert), List.of(sensorOf(alert)));
        }
      }
    }
  }
}
