package io.lrss.export;

/** The times from one to before another. */
public record TimeSpan(long from, long to) {
  boolean contains(long time) {
    return time >= from && time < to;
  }

  boolean overlaps(TimeSpan other) {
    return from < other.to && other.from < to;
  }

  /** The least span that holds both. */
  TimeSpan and(TimeSpan other) {
    return new TimeSpan(Math.min(from, other.from), Math.max(to, other.to));
  }
}
