package io.lrss.network.fault;

import io.lrss.network.neighbours.Neighbourhood;
import io.lrss.network.neighbours.Neighbourhoods;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.topology.TopologyChangeDetector;
import java.util.ArrayList;
import java.util.List;

/** Takes a sensor's surroundings from the solver's graph and from the topology detector. */
record GraphSurroundings(SensorTable table, Neighbourhoods graph, TopologyChangeDetector topology)
    implements Surroundings {
  private static final int MAX_CANDIDATES = 20;

  /**
   * Breadth first through the graph. Room that is left goes to the sensors beside it by id, since
   * the graph does not join those that move against each other.
   */
  @Override
  public List<Sensor> candidates(Sensor sensor) {
    List<Sensor> all = table.joined();
    List<Sensor> found = new ArrayList<>(List.of(sensor));
    for (int k = 0; k < found.size() && found.size() <= MAX_CANDIDATES; k++) {
      Neighbourhood near = graph.of(found.get(k));
      for (int rank = 0; rank < near.size(); rank++) {
        add(found, near.sensor(rank));
      }
    }
    int first =
        Math.max(0, Math.min(sensor.index() - MAX_CANDIDATES / 2, all.size() - MAX_CANDIDATES - 1));
    all.subList(first, Math.min(all.size(), first + MAX_CANDIDATES + 1))
        .forEach(other -> add(found, other));
    return found.subList(1, found.size());
  }

  private void add(List<Sensor> found, Sensor other) {
    if (found.size() <= MAX_CANDIDATES
        && !found.contains(other)
        && mayCompare(found.get(0), other)) {
      found.add(other);
    }
  }

  @Override
  public boolean mayCompare(Sensor one, Sensor other) {
    return !other.isRetired() && graph.mayCompare(one, other);
  }

  @Override
  public boolean isChanged(Sensor sensor) {
    return topology.isChanged(sensor);
  }

  @Override
  public boolean mayHaveChanged(Sensor sensor) {
    return topology.mayHaveChanged(sensor);
  }

  @Override
  public boolean isUpset(Sensor sensor) {
    return topology.isUpset(sensor);
  }
}
