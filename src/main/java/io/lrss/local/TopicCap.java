package io.lrss.local;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The most that a topic of the embedded broker keeps, whatever its retention in time.
 *
 * @param bytes Kafka deletes whole segments, so a topic can hold one segment more
 */
record TopicCap(long bytes) {
  /** Up to five topics grow large. The rest of the room is for the job's state. */
  private static final int SHARES = 8;

  /** A segment must hold the largest batch that the broker takes. */
  private static final long MIN_SEGMENT_BYTES = 16 << 20;

  private static final long MAX_SEGMENT_BYTES = 128 << 20;
  private static final String SEGMENT = ".log";

  /** A share of the room that a broker's folder has: what it holds and what its disk has free. */
  static TopicCap of(Path folder) {
    long used = partitions(folder).stream().mapToLong(own -> size(files(own))).sum();
    // The folder itself does not exist before the first start.
    long free = folder.resolveSibling(".").toFile().getUsableSpace();
    return new TopicCap(Math.max(MIN_SEGMENT_BYTES, (used + free) / SHARES));
  }

  /** The broker's defaults, which also hold for the topics that an earlier release made. */
  Map<String, String> brokerOptions() {
    long segment = Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, bytes / 4));
    return Map.of(
        "log.retention.bytes",
        Long.toString(bytes),
        "log.segment.bytes",
        Long.toString(segment),
        // Kafka's own waits, five minutes and one, would let a backfill run far past the cap.
        "log.retention.check.interval.ms",
        "5000",
        "log.segment.delete.delay.ms",
        "5000");
  }

  /**
   * Deletes the oldest segments of each topic down to the cap, as the broker would if the disk had
   * room for it to start. It must not be running. It takes a log's start from the segments it
   * finds.
   */
  void enforce(Path folder, Consumer<String> notes) {
    for (Path partition : partitions(folder)) {
      List<Path> files = files(partition);
      List<Path> segments = files.stream().filter(f -> name(f).endsWith(SEGMENT)).toList();
      long before = size(segments);
      long left = before;
      for (int i = 0; i < segments.size() - 1 && left > bytes; i++) {
        left -= size(List.of(segments.get(i)));
        // A segment's indexes have its name, which is its first offset.
        String stem = name(segments.get(i)).replace(SEGMENT, ".");
        files.stream().filter(file -> name(file).startsWith(stem)).forEach(TopicCap::delete);
      }
      if (left < before) {
        notes.accept(
            "warning: the disk is full, so the oldest %s MB of %s were deleted"
                .formatted((before - left) >> 20, name(partition)));
      }
    }
  }

  /** Kafka's own logs start with two underscores, and must stay whole. */
  private static List<Path> partitions(Path folder) {
    return !Files.isDirectory(folder)
        ? List.of()
        : files(folder).stream()
            .filter(path -> Files.isDirectory(path) && !name(path).startsWith("__"))
            .toList();
  }

  private static String name(Path path) {
    return path.getFileName().toString();
  }

  private static long size(List<Path> files) {
    return files.stream().mapToLong(file -> file.toFile().length()).sum();
  }

  private static List<Path> files(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void delete(Path file) {
    try {
      Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
