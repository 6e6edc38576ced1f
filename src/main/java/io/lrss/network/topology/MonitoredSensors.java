package io.lrss.network.topology;

import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.util.List;
import java.util.Set;

/** A network's monitored sensors, in the order of the readings. */
final class MonitoredSensors {
  private final PerSensor<MonitoredSensor> states;
  private final Neighbourhoods graph;

  /** One that has left stays behind, blank, wherever it is still referred to. */
  MonitoredSensors(SensorTable table, Neighbourhoods graph) {
    this.graph = graph;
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

  /** A sensor's neighbours in the solver's graph as it is now. */
  Neighbours neighbours(MonitoredSensor sensor) {
    return Neighbours.of(graph.of(sensor.sensor), this);
  }

  /** Its strongest neighbour in that graph, or itself if it has none. */
  MonitoredSensor closest(MonitoredSensor sensor) {
    Neighbourhood known = graph.of(sensor.sensor);
    return known.size() == 0 ? sensor : of(known.sensor(0));
  }

  /** Its correlation with that neighbour. */
  double correlation(MonitoredSensor sensor) {
    return graph.of(sensor.sensor).correlation(0);
  }

  boolean mayCompare(MonitoredSensor one, MonitoredSensor other) {
    return graph.mayCompare(one.sensor, other.sensor);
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
    sensors().forEach(sensor -> sensor.acceptChange(changed, onset, now, this));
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
