package io.lrss.web.history;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The graphs on either side of a topology change. */
final class ChangeGraphs {
  private final AlertFrame alert;
  private @Nullable GraphFrame before;
  private @Nullable GraphFrame after;
  private boolean afterIsFinal;

  ChangeGraphs(AlertFrame alert) {
    this.alert = alert;
  }

  /**
   * Keeps a graph if it shows one side better than the one held. The graph follows a change slowly,
   * so "after" moves on until its window starts at the onset and it has the edges that were gained.
   */
  void offer(GraphFrame graph, double resolved) {
    if (graph.time() < alert.since()) {
      if (before == null || graph.time() > before.time()) {
        before = graph;
      }
    } else if (graph.time() <= resolved
        && (after == null || (!afterIsFinal && graph.time() > after.time()))) {
      after = graph;
      afterIsFinal = graph.from() >= alert.since() && hasGainedEdges(graph);
    }
  }

  private boolean hasGainedEdges(GraphFrame graph) {
    return alert.sensors().stream()
        .limit(2)
        .allMatch(sensor -> graph.neighbours(sensor.id()).containsAll(sensor.gained()));
  }

  @Nullable GraphFrame before() {
    return before;
  }

  @Nullable GraphFrame after() {
    return after;
  }

  List<GraphFrame> both() {
    return Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after)).toList();
  }

  /** The heap that they take, beside a sensor list that is paid for elsewhere. */
  long bytes(SensorList shared) {
    return bytes(before, shared) + bytes(after, shared);
  }

  @SuppressWarnings("ReferenceEquality") // An equal copy would take heap of its own.
  private static long bytes(@Nullable GraphFrame graph, SensorList shared) {
    if (graph == null) {
      return 0;
    }
    return graph.bytes() + (graph.sensors() == shared ? 0 : graph.sensors().bytes());
  }
}
