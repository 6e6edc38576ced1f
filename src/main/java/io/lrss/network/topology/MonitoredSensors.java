package io.lrss.network.topology;

import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A network's monitored sensors, in the order of the readings. */
final class MonitoredSensors {
  final Neighbourhoods graph;
  private final PerSensor<MonitoredSensor> states;
  private boolean anyLeft;

  /** One that has left stays behind, blank, wherever it is still referred to. */
  MonitoredSensors(SensorTable table, Neighbourhoods graph) {
    this.graph = graph;
    states = new PerSensor<>(table, MonitoredSensor::new, this::leave);
  }

  private void leave(MonitoredSensor gone) {
    gone.leave();
    anyLeft = true;
  }

  /** Records what their neighbours imply for all sensors at this step. */
  void predict(long now) {
    for (MonitoredSensor sensor : sensors()) {
      if (anyLeft && sensor.regression.inputs().stream().anyMatch(one -> one.sensor.isRetired())) {
        sensor.predictAgain(now);
      }
      sensor.predict(now, this);
    }
    anyLeft = false;
  }

  List<MonitoredSensor> sensors() {
    return states.all();
  }

  MonitoredSensor of(Sensor sensor) {
    return states.of(sensor);
  }

  /** A sensor's neighbours in the solver's graph as it is now, strongest first. */
  List<MonitoredSensor> neighbours(MonitoredSensor sensor) {
    Neighbourhood near = graph.of(sensor.sensor);
    return IntStream.range(0, near.size()).mapToObj(rank -> of(near.sensor(rank))).toList();
  }

  /**
   * Has two sensors take each other's past before an onset, so that all regressions fit again. The
   * undoing of their swap then shows as one more swap.
   *
   * @param settledAt the step by which the graph will have followed
   */
  void exchange(MonitoredSensor a, MonitoredSensor b, long onset, long now, long settledAt) {
    a.innovations.exchange(b.innovations, onset, now);
    NeighbourRegression ofA = a.regression;
    a.regression = b.regression;
    b.regression = ofA;
    a.range = new UsualRange();
    b.range = new UsualRange();
    List<MonitoredSensor> both = List.of(a, b);
    for (MonitoredSensor sensor : sensors()) {
      if (sensor.isAdjacentTo(both)) {
        sensor.regression = sensor.regression.exchanging(a, b);
        sensor.predictAgain(now);
        sensor.dropEvidence();
        sensor.keepsNeighboursTo = settledAt;
      }
    }
  }

  /** Fits these sensors and those next to them anew, on the steps from {@code from} on. */
  void refitAround(Set<MonitoredSensor> changed, long from, long now) {
    for (MonitoredSensor sensor : sensors()) {
      if (sensor.isAdjacentTo(changed)) {
        sensor.startAfresh(from, now, this);
      }
    }
  }

  /** Takes a change that began at {@code onset} as the new normal. */
  void acceptChange(Set<MonitoredSensor> changed, long onset, long now) {
    changed.forEach(sensor -> sensor.innovations.erase(Long.MIN_VALUE, onset, now));
    refitAround(changed, onset, now);
  }

  /** Forgets a change that has been undone, so that it is neither learned nor found again. */
  void dismissChange(Set<MonitoredSensor> changed, long onset, long now) {
    changed.forEach(sensor -> sensor.innovations.erase(onset, now + 1, now));
    refitAround(changed, 0, now);
  }

  void store(Section state, long now) {
    states.store(state, (sensor, own) -> sensor.store(own, this));
    if (state.isLoading()) {
      sensors().forEach(sensor -> sensor.predictAgain(now));
    }
  }

  List<MonitoredSensor> references(Section state, String name, List<MonitoredSensor> sensors) {
    return states.references(state, name, sensors, monitored -> monitored.sensor);
  }
}
