package io.lrss.web.history;

/**
 * How much history is held. Whichever bound is reached first applies.
 *
 * @param bytes of heap for all networks together
 * @param steps denoised steps, and scores, for one network
 * @param graphs for one network, beside those around its alerts
 * @param evenly whether graphs are spread over the whole span, not gathered towards the present
 */
public record Retention(long bytes, int steps, int graphs, boolean evenly) {
  static final int NETWORKS = 20_000;
  static final int INCIDENTS = 2000;
  static final int ANNOTATIONS = 1000;

  /** The page may share its heap with the broker and the job. */
  public static Retention live() {
    return new Retention(
        Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8), 1000, 240, false);
  }

  /** The most values in one answer. Where sensors come and go, it is far larger than its steps. */
  long cells() {
    return evenly ? Math.max(500_000, bytes / 8) : 500_000;
  }

  public static Retention report(long bytes) {
    return new Retention(bytes, 100_000, 300, true);
  }
}
