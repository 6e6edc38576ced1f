package io.lrss.bench.pipeline;

import io.lrss.table.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/** The whole job's figures, each as a Markdown table. The quick sizes only show that they run. */
public final class PipelineBench {
  /** The most steps of a network in a backlog. */
  private static final int STEPS = 1000;

  /** About 20 s of work, which spans several checkpoints. */
  private static final long BACKLOG_VALUES = 1_000_000;

  private final PrintWriter out;
  private final boolean quick;

  /** Benchmarks that print here. */
  public PipelineBench(PrintWriter out, boolean quick) {
    this.out = out;
    this.quick = quick;
  }

  /**
   * Kafka and Flink against the direct pipeline, and parallelism 2 against 1.
   *
   * @param files real networks; without any, simulated ones are used
   */
  public void throughput(List<Table> files) throws IOException {
    long values =
        files.stream()
            .mapToLong(one -> (long) one.sensors().size() * Math.min(STEPS, one.times().size()))
            .sum();
    int copies = (int) Math.max(1, BACKLOG_VALUES / Math.max(values, 1));
    Throughput backlog =
        files.isEmpty()
            ? backlog(feeds())
            : quick
                ? Throughput.of(files, 1, 30, 100)
                : Throughput.of(files, copies, Throughput.WARM_UP_STEPS, STEPS);
    backlog.print(out, !quick);
  }

  /** The time from a reading to its graph, at half the rate at which a backlog is worked off. */
  public void latency() throws IOException {
    SimulatedFeeds feeds = feeds();
    Latency.print(
        out, backlog(feeds), feeds, quick ? new int[] {1} : new int[] {1, 3}, quick ? 1 : 10);
  }

  private SimulatedFeeds feeds() {
    return new SimulatedFeeds("n", quick ? 4 : 60, 30);
  }

  private Throughput backlog(SimulatedFeeds feeds) {
    return new Throughput(
        feeds.size() + " networks of 30 x 100",
        feeds.inTurn(quick ? 330 : STEPS),
        feeds.size() * (quick ? 30 : Throughput.WARM_UP_STEPS));
  }

  /** 10,000 networks on RocksDB, in a heap of 2 GB. */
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
