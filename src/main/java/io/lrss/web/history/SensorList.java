package io.lrss.web.history;

import io.lrss.format.output.OutputMessage;
import io.lrss.network.Limits;
import io.lrss.table.SensorInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sensors of a graph or a step. They seldom change, so frames share one sensor list. */
record SensorList(List<String> ids, long bytes) {
  static final SensorList EMPTY = new SensorList(List.of(), 0);

  static SensorList of(List<String> ids) {
    OutputMessage.require(ids.size() <= Limits.SENSORS, "too many sensors");
    return new SensorList(List.copyOf(ids), bytesOf(ids));
  }

  /** An upper bound on the heap that texts take. */
  static long bytesOf(List<String> texts) {
    long bytes = 48;
    for (String text : texts) {
      bytes += 52 + 2L * text.length();
    }
    return bytes;
  }

  /** The names that a sensors file gives, by id. */
  static Map<String, String> names(List<SensorInfo> sensors) {
    Map<String, String> names = new HashMap<>();
    for (SensorInfo sensor : sensors) {
      String name = sensor.name();
      if (name != null && !name.isEmpty()) {
        names.put(sensor.id(), name);
      }
    }
    return names;
  }

  Map<String, Integer> indices() {
    Map<String, Integer> indices = new HashMap<>(2 * ids.size());
    for (int i = 0; i < ids.size(); i++) {
      indices.put(ids.get(i), i);
    }
    return indices;
  }
}
