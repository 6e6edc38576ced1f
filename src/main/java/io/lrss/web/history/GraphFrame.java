package io.lrss.web.history;

import io.lrss.format.output.OutputMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A graph message in an eighth of its size.
 *
 * @param status each node's index in {@link #STATUSES}
 * @param ends the source and then the target of each edge
 */
public record GraphFrame(
    double time,
    double from,
    int steps,
    SensorList sensors,
    byte[] status,
    char[] ends,
    float[] weights)
    implements Frame {
  private static final List<String> STATUSES = List.of("active", "silent", "stuck");

  /** Each edge is its source's index, its target's index and its weight. */
  public record Answer(
      double time, int steps, List<String> nodes, List<String> status, List<List<Number>> edges) {}

  static GraphFrame read(OutputMessage message) {
    OutputMessage.require(message.has("nodes") && message.has("edges"), "not a graph");
    List<OutputMessage> nodes = message.objects("nodes");
    byte[] status = new byte[nodes.size()];
    for (int i = 0; i < status.length; i++) {
      status[i] = (byte) Math.max(0, STATUSES.indexOf(nodes.get(i).text("status")));
    }
    SensorList sensors = SensorList.of(nodes.stream().map(node -> node.name("id")).toList());
    Map<String, Integer> indices = sensors.indices();
    OutputMessage.require(indices.size() == nodes.size(), "a node twice");

    List<OutputMessage> edges = message.objects("edges");
    char[] ends = new char[2 * edges.size()];
    float[] weights = new float[edges.size()];
    for (int e = 0; e < weights.length; e++) {
      int source = indices.getOrDefault(edges.get(e).text("source"), -1);
      int target = indices.getOrDefault(edges.get(e).text("target"), -1);
      weights[e] = (float) edges.get(e).number("weight", 0);
      OutputMessage.require(
          source >= 0 && target >= 0 && weights[e] > 0 && Float.isFinite(weights[e]),
          "not an edge");
      ends[2 * e] = (char) source;
      ends[2 * e + 1] = (char) target;
    }
    return new GraphFrame(0, 0, 0, sensors, status, ends, weights).at(message);
  }

  /** The same nodes and edges, at the time and with the window of a message. */
  GraphFrame at(OutputMessage message) {
    double time = PageJson.millis(message.time("time"));
    double from = PageJson.millis(message.object("window").time("from"));
    int steps = (int) message.object("window").number("steps", 0);
    return new GraphFrame(time, from, steps, sensors, status, ends, weights);
  }

  /** The same graph on a sensor list that equals its own. */
  GraphFrame sharing(SensorList shared) {
    return new GraphFrame(time, from, steps, shared, status, ends, weights);
  }

  /** The sensors that share an edge with one. */
  List<String> neighbours(String id) {
    int node = sensors.ids().indexOf(id);
    return IntStream.range(0, ends.length)
        .filter(end -> ends[end] == node)
        .mapToObj(end -> sensors.ids().get(ends[end ^ 1]))
        .toList();
  }

  /** The active sensors that have no edge. */
  List<String> alone() {
    boolean[] joined = new boolean[status.length];
    for (char node : ends) {
      joined[node] = true;
    }
    return IntStream.range(0, status.length)
        .filter(node -> status[node] == 0 && !joined[node])
        .mapToObj(sensors.ids()::get)
        .toList();
  }

  @Override
  public long bytes() {
    return 128L + status.length + 8L * weights.length;
  }

  Answer answer() {
    List<String> words = new ArrayList<>(status.length);
    for (byte index : status) {
      words.add(STATUSES.get(index));
    }
    List<List<Number>> edges = new ArrayList<>(weights.length);
    for (int e = 0; e < weights.length; e++) {
      edges.add(List.of((int) ends[2 * e], (int) ends[2 * e + 1], weights[e]));
    }
    return new Answer(time, steps, sensors.ids(), words, edges);
  }
}
