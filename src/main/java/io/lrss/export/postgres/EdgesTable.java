package io.lrss.export.postgres;

import io.lrss.export.StepRows;
import io.lrss.format.output.OutputMessage;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the first graph with edges that a network has in each interval of its own clock. */
final class EdgesTable {
  private final Sql sql;
  private final long interval;

  /** The time of each network's graph in the interval of its latest message. */
  private final Map<String, Long> kept = new HashMap<>();

  EdgesTable(Sql sql, Duration interval) {
    this.sql = sql;
    this.interval = interval.toSeconds() * 1_000_000;
  }

  /** Takes a graph, or a part of one. Of most, only the head is read. */
  void put(byte[] message) {
    OutputMessage head = OutputMessage.parseHeader(message);
    String network = head.name("network");
    long time = StepRows.time(head, "time");
    long start = Math.floorDiv(time, interval) * interval;
    Long chosen = kept.get(network);
    if (chosen == null || chosen < start || chosen >= start + interval) {
      chosen =
          sql
              .query(
                  "SELECT time FROM lrss_edges WHERE network = ? AND time >= ? AND time < ? LIMIT 1",
                  row -> Sql.time(row, "time"),
                  network,
                  Sql.time(start),
                  Sql.time(start + interval))
              .stream()
              .findFirst()
              .orElse(time);
    }
    if (chosen != time || write(network, time, OutputMessage.parse(message))) {
      kept.put(network, chosen);
    }
  }

  /** Says whether the message had edges. */
  private boolean write(String network, long time, OutputMessage graph) {
    List<OutputMessage> edges = graph.objects("edges");
    List<String> sources = edges.stream().map(edge -> edge.name("source")).toList();
    List<String> targets = edges.stream().map(edge -> edge.name("target")).toList();
    if (graph.part() == 1) {
      sql.run("DELETE FROM lrss_edges WHERE network = ? AND time = ?", network, Sql.time(time));
    }
    sql.run(
        """
        INSERT INTO lrss_edges (time, network, source, target, weight)
        SELECT ?, ?, * FROM unnest(?::text[], ?::text[], ?::float8[])""",
        Sql.time(time),
        network,
        sources,
        targets,
        edges.stream().mapToDouble(edge -> edge.number("weight", 0)).toArray());
    return !edges.isEmpty();
  }
}
