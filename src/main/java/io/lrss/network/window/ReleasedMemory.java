package io.lrss.network.window;

import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.state.Section;
import io.lrss.solver.Graph;
import io.lrss.solver.WarmStart;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Seeds the solver's memory from the running correlations that state format 2 has in its place. */
final class ReleasedMemory {
  private ReleasedMemory() {}

  /**
   * A start whose rows are the joined sensors, with those correlations as its memory.
   *
   * @param neighbours the loaded section of that name. Format 1 has none, and then the memory
   *     starts from the window.
   */
  static WarmStart seed(WarmStart start, Section neighbours, SensorTable table) {
    int size = table.joined().size();
    Map<Integer, Double> means = new TreeMap<>();
    int past = 0;
    for (Section own : neighbours.sections("sensors", 0)) {
      int i = table.bySlot(own.field("slot", Sensor.NONE)).index();
      List<Sensor> others = table.references(own, "sensors", List.of());
      float[] values = own.field("means", new float[0]);
      for (int k = 0; k < values.length && i != Sensor.NONE; k++) {
        int j = others.get(k).index();
        if (j != Sensor.NONE) {
          means.merge(Math.min(i, j) * size + Math.max(i, j), (double) values[k], Math::max);
        }
      }
      // It counted each step before the window twice.
      past = Math.max(past, (own.field("steps", 0) - table.window().size()) / 2);
    }
    Graph correlations =
        Graph.of(
            size,
            means.keySet().stream().mapToInt(pair -> pair / size).toArray(),
            means.keySet().stream().mapToInt(pair -> pair % size).toArray(),
            means.values().stream().mapToDouble(mean -> mean).toArray());
    return means.isEmpty() ? start : start.remember(correlations, past);
  }
}
