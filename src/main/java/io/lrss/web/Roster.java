package io.lrss.web;

import io.lrss.network.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sensors of a graph or a step. They seldom change, so frames share one roster. */
record Roster(List<String> ids, long bytes) {
  static final Roster EMPTY = new Roster(List.of(), 0);

  static Roster of(List<String> ids) throws Json.Foreign {
    if (ids.size() > Limits.SENSORS) {
      throw new Json.Foreign("too many sensors");
    }
    return new Roster(List.copyOf(ids), bytesOf(ids));
  }

  /** An upper bound on the heap that texts take. */
  static long bytesOf(List<String> texts) {
    long bytes = 48;
    for (String text : texts) {
      bytes += 52 + 2L * text.length();
    }
    return bytes;
  }

  Map<String, Integer> indices() {
    Map<String, Integer> indices = new HashMap<>(2 * ids.size());
    for (int i = 0; i < ids.size(); i++) {
      indices.put(ids.get(i), i);
    }
    return indices;
  }
}
