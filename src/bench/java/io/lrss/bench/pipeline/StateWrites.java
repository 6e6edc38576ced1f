package io.lrss.bench.pipeline;

import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Collection;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.state.rocksdb.RocksDBOptions;
import org.apache.flink.state.rocksdb.RocksDBOptionsFactory;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Statistics;
import org.rocksdb.TickerType;

/** Counts, by RocksDB's own statistics, the bytes that the job writes to it for each step. */
public final class StateWrites implements RocksDBOptionsFactory {
  private static final long serialVersionUID = 1L;
  private static final Duration CHECKPOINTS = Duration.ofSeconds(1);
  private static final int BURST = 30;

  /** Apart, so that it is made only once Flink has loaded RocksDB's native library. */
  private static final class Shared {
    private static final Statistics STATISTICS = new Statistics();
  }

  @Override
  public DBOptions createDBOptions(DBOptions options, Collection<AutoCloseable> toClose) {
    return options.setStatistics(Shared.STATISTICS);
  }

  @Override
  public ColumnFamilyOptions createColumnOptions(
      ColumnFamilyOptions options, Collection<AutoCloseable> toClose) {
    return options;
  }

  /** Takes pairs of sensors and window steps. */
  static void print(PrintWriter out, int[][] sizes) throws IOException, InterruptedException {
    Settings settings =
        Settings.DEFAULTS
            .with("parallelism", "1")
            .with("checkpoint-interval", CHECKPOINTS.toSeconds() + "s");
    for (int[] size : sizes) {
      settings = settings.withFor(name(size) + "0", "window", Integer.toString(size[1]));
    }
    Figures table =
        new Figures(
            "Bytes written to RocksDB for one network",
            "N x M",
            "the state: M steps and one checkpoint",
            "each step",
            "each checkpoint that follows a step");
    try (LocalDeployment rig = new LocalDeployment(settings, 1)) {
      rig.start(
          new Configuration()
              .set(StateBackendOptions.STATE_BACKEND, "rocksdb")
              .set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true)
              .set(RocksDBOptions.OPTIONS_FACTORY, StateWrites.class.getName()));
      for (int[] size : sizes) {
        SimulatedFeeds fleet = new SimulatedFeeds(name(size), 1, size[0]);
        long filled = feed(rig, fleet, size[1] + 200);
        long afterOne = feed(rig, fleet, 1);
        long one = afterOne - filled;
        long burst = feed(rig, fleet, 1 + BURST) - afterOne;
        long perStep = (burst - one) / BURST;
        table.add(
            size[0] + " x " + size[1], one - perStep + size[1] * perStep, perStep, one - perStep);
      }
    }
    table.print(out);
  }

  private static String name(int[] size) {
    return size[0] + "x" + size[1] + "-";
  }

  /** Feeds steps, waits for the checkpoint that stores them, and gives the bytes so far. */
  private static long feed(LocalDeployment rig, SimulatedFeeds fleet, int steps)
      throws IOException, InterruptedException {
    rig.send(fleet.burst(0, steps));
    rig.catchUp();
    Thread.sleep(3 * CHECKPOINTS.toMillis());
    return Shared.STATISTICS.getTickerCount(TickerType.BYTES_WRITTEN);
  }
}
