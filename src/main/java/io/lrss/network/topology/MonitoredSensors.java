package io.lrss.network.topology;

import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.solver.Graph;
import java.util.List;
import java.util.Set;

/** A network's monitored sensors, in the order of the readings. */
final class MonitoredSensors {
  private final PerSensor<MonitoredSensor> states;

  /** One that has left stays behind, blank, wherever it is still referred to. */
  MonitoredSensors(SensorTable table) {
    states = new PerSensor<>(table, MonitoredSensor::new, MonitoredSensor::leave);
  }

  List<MonitoredSensor> sensors() {
    return states.all();
  }

  MonitoredSensor of(Sensor sensor) {
    return states.of(sensor);
  }

  void store(Section state) {
    states.store(state, (sensor, own) -> sensor.store(own, this));
  }

  List<MonitoredSensor> references(Section state, String name, List<MonitoredSensor> sensors) {
    return states.references(state, name, sensors, monitored -> monitored.sensor);
  }

  /** Takes in a graph that stands for that many steps. */
  void learn(Graph graph, int steps) {
    Neighbours[] neighbours = Neighbours.in(graph, sensors());
    sensors().forEach(sensor -> sensor.learn(neighbours[sensor.index()], steps));
  }

  /** Has the neighbours of sensors that have just changed predicted without them. */
  void isolate(Set<MonitoredSensor> changed, long now) {
    for (MonitoredSensor sensor : sensors()) {
      if (sensor.isPredictedFrom(changed)) {
        sensor.startAfresh(now);
      }
    }
  }

  /** Takes a change that began at {@code onset} as the new normal. */
  void acceptChange(Set<MonitoredSensor> changed, long onset, long now) {
    changed.forEach(sensor -> sensor.innovations.erase(Long.MIN_VALUE, onset, now));
    sensors().forEach(sensor -> sensor.acceptChange(changed, onset, now));
  }

  /** Forgets a change that has been undone, so that it is neither learned nor found again. */
  void dismissChange(Set<MonitoredSensor> changed, long onset, long now) {
    changed.forEach(sensor -> sensor.innovations.erase(onset, now + 1, now));
    for (MonitoredSensor sensor : sensors()) {
      if (sensor.isAdjacentTo(changed)) {
        sensor.startAfresh(now);
      }
    }
  }
}
