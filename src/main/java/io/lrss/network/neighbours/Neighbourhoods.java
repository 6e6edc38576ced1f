package io.lrss.network.neighbours;

import io.lrss.network.sensor.PerSensor;
import io.lrss.network.sensor.Sensor;
import io.lrss.network.sensor.SensorTable;
import io.lrss.network.sensor.SlidingWindow;
import io.lrss.network.state.Section;
import io.lrss.solver.Graph;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;

/**
 * Who is near whom, from the solver's graph. A sensor that the solve does not see keeps the
 * neighbours that it had, since its fills and its checks need them most then.
 */
public final class Neighbourhoods {
  /** Graphs that are closer together differ too little. */
  private static final int UPDATES_PER_WINDOW = 10;

  private final SensorTable table;
  private final PerSensor<Neighbourhood> all;
  private final ToIntFunction<String> groups;

  /** The newest step at the latest update; negative before the first. */
  private long updatedAt = -1;

  /** For a network whose sensors are in groups with these numbers, by id. */
  public Neighbourhoods(SensorTable table, ToIntFunction<String> groups) {
    this.table = table;
    this.groups = groups;
    all = new PerSensor<>(table, sensor -> new Neighbourhood());
    table.on(
        SensorTable.Event.RETIRE, gone -> table.named().forEach(sensor -> of(sensor).remove(gone)));
  }

  /** A sensor's neighbours. The object stays the same as they change. */
  public Neighbourhood of(Sensor sensor) {
    return all.of(sensor);
  }

  /** The number of a sensor's group. */
  public int groupOf(Sensor sensor) {
    return groups.applyAsInt(sensor.id());
  }

  /** Whether two sensors are in one group, and so may be joined and compared. */
  public boolean mayCompare(Sensor one, Sensor other) {
    return groupOf(one) == groupOf(other);
  }

  /** Whether enough of the window is new for an {@link #update}. */
  public boolean isDue() {
    SlidingWindow window = table.window();
    return updatedAt < 0 || window.newest() - updatedAt >= window.size() / UPDATES_PER_WINDOW;
  }

  /**
   * Takes in a graph on these rows.
   *
   * @param pairs its edges and any other pairs, with their correlations
   * @param isSeen whether the graph speaks for a row
   */
  public void update(Graph graph, Graph pairs, List<Sensor> rows, IntPredicate isSeen) {
    updatedAt = table.window().newest();
    Neighbourhood[] seen = new Neighbourhood[rows.size()];
    for (int row = 0; row < seen.length; row++) {
      seen[row] = isSeen.test(row) ? of(rows.get(row)) : new Neighbourhood();
      seen[row].clear();
    }
    for (int pair = 0, e = 0; pair < pairs.edges(); pair++) {
      int i = pairs.source(pair);
      int j = pairs.target(pair);
      while (e < graph.edges()
          && (graph.source(e) < i || (graph.source(e) == i && graph.target(e) < j))) {
        e++;
      }
      boolean isEdge = e < graph.edges() && graph.source(e) == i && graph.target(e) == j;
      float weight = isEdge ? (float) graph.weight(e) : 0;
      seen[i].offer(rows.get(j), weight, (float) pairs.weight(pair));
      seen[j].offer(rows.get(i), weight, (float) pairs.weight(pair));
    }
  }

  /** Saves or loads them, after the table. */
  public void store(Section state) {
    updatedAt = state.field("updatedAt", updatedAt);
    all.store(state, (known, own) -> known.store(own, table));
  }
}
