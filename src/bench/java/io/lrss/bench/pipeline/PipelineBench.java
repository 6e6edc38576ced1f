package io.lrss.bench.pipeline;

import java.io.IOException;
import java.io.PrintWriter;

/** The whole job's figures, each as a Markdown table. The quick sizes only show that they run. */
public final class PipelineBench {
  private final PrintWriter out;
  private final boolean quick;

  /** Benchmarks that print here. */
  public PipelineBench(PrintWriter out, boolean quick) {
    this.out = out;
    this.quick = quick;
  }

  /** Kafka and Flink against the direct pipeline, and parallelism 2 against 1. */
  public void throughput() throws IOException {
    backlog().print(out, !quick);
  }

  /** The time from a reading to its graph, at half the rate at which a backlog is worked off. */
  public void latency() throws IOException {
    Latency.print(out, backlog(), quick ? new int[] {1} : new int[] {1, 3}, quick ? 1 : 15);
  }

  private Throughput backlog() {
    // The detector takes new paths, which must be compiled, until about step 320.
    return quick ? new Throughput(4, 30, 300) : new Throughput(200, 330, 470);
  }

  /** 10,000 networks in a heap of 2 GB. */
  public void networks() throws IOException, InterruptedException {
    ManyNetworks.print(out, quick ? 2 : 10_000);
  }

  /** The bytes of state and of messages, against the numbers of sensors and of window steps. */
  public void bytes() throws IOException, InterruptedException {
    int[][] sizes = {{30, 100}, {30, 400}, {100, 100}, {100, 400}, {300, 100}};
    StateWrites.print(out, quick ? new int[][] {{10, 30}} : sizes);
    MessageSizes.print(out, quick ? new int[] {10} : new int[] {30, 100, 300});
  }

  /** The time of a replay against the length of its file. */
  public void replay() throws IOException, InterruptedException {
    int[] lengths = quick ? new int[] {25} : new int[] {1_000, 10_000, 100_000};
    ReplayLength.print(out, true, lengths);
    if (!quick) {
      ReplayLength.print(out, false, lengths);
    }
  }
}
