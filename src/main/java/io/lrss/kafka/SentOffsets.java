package io.lrss.kafka;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A set of a topic's records. It keeps runs of offsets, as one producer's are mostly in a row. */
final class SentOffsets {
  /** For each partition, the first offset of each run and the one after its last. */
  private final Map<Integer, NavigableMap<Long, Long>> runs = new HashMap<>();

  private long count;

  /** Says whether it was new. */
  synchronized boolean add(int partition, long offset) {
    if (contains(partition, offset)) {
      return false;
    }
    NavigableMap<Long, Long> own = runs.computeIfAbsent(partition, key -> new TreeMap<>());
    Map.Entry<Long, Long> before = own.floorEntry(offset);
    own.put(before != null && before.getValue() == offset ? before.getKey() : offset, offset + 1);
    count++;
    return true;
  }

  synchronized boolean contains(int partition, long offset) {
    Map.Entry<Long, Long> run =
        runs.getOrDefault(partition, Collections.emptyNavigableMap()).floorEntry(offset);
    return run != null && offset < run.getValue();
  }

  synchronized long count() {
    return count;
  }

  /** The lowest offset in a partition, or 0 if it has none. */
  synchronized long first(int partition) {
    NavigableMap<Long, Long> own = runs.get(partition);
    return own == null ? 0 : own.firstKey();
  }

  /** Whether a reader that has got to these offsets has passed some record. */
  synchronized boolean anyBefore(Map<Integer, Long> offsets) {
    return runs.entrySet().stream()
        .anyMatch(own -> own.getValue().firstKey() < offsets.getOrDefault(own.getKey(), 0L));
  }

  /** Whether it has passed them all. */
  synchronized boolean allBefore(Map<Integer, Long> offsets) {
    return runs.entrySet().stream()
        .allMatch(
            own -> own.getValue().lastEntry().getValue() <= offsets.getOrDefault(own.getKey(), 0L));
  }
}
