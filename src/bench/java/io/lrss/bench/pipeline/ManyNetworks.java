package io.lrss.bench.pipeline;

import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import org.apache.flink.configuration.Configuration;

/** Fills many networks' windows with all state on the heap, and then feeds them in turn. */
final class ManyNetworks {
  /** A full window. The state hardly grows after that. */
  private static final int STEPS = 100;

  /** The last of those steps is solved, and none of the rounds that follow. */
  private static final int SLIDE = 40;

  private static final int ROUNDS = 3;
  private static final String HEAP = "2g";

  private ManyNetworks() {}

  static void print(PrintWriter out, int networks) throws IOException, InterruptedException {
    ChildJvm.run(HEAP, ManyNetworks.class.getName(), Integer.toString(networks)).stream()
        .filter(line -> line.isEmpty() || line.startsWith("#") || line.startsWith("|"))
        .forEach(out::println);
    out.flush();
  }

  /** The child process; it takes the number of networks. */
  public static void main(String[] arguments) throws IOException {
    int networks = Integer.parseInt(arguments[0]);
    // Fewer solves shorten the filling, and leave the same state.
    Settings settings =
        Settings.DEFAULTS
            .with("parallelism", "2")
            .with("slide", Integer.toString(SLIDE))
            .with("checkpoint-interval", "15s");
    try (LocalDeployment rig = new LocalDeployment(settings, 1)) {
      rig.start(new Configuration());
      SimulatedFeeds fleet = new SimulatedFeeds("n", networks, 30);
      long empty = liveBytes();
      for (int network = 0; network < networks; network++) {
        rig.send(fleet.burst(network, STEPS));
      }
      rig.catchUp();
      Rate.Mark start = Rate.Mark.at(0);
      for (int round = 0; round < ROUNDS; round++) {
        rig.send(fleet.inTurn(1));
      }
      rig.catchUp();
      Rate inTurn = start.until(Rate.Mark.at((long) ROUNDS * networks));
      long full = liveBytes();
      new Figures(
              "Networks of 30 x 100 with state on a heap of "
                  + HEAP
                  + ", solved every 40th step, with a checkpoint every 15 s",
              "networks",
              "live as objects",
              "heap in use, MB",
              "kB per network",
              "unsolved steps per CPU-second, in turn")
          .add(
              fleet.size(),
              rig.metric("lrss_cached_networks"),
              full >> 20,
              (full - empty) / networks / 1024,
              inTurn.perCpuSecond())
          .print(new PrintWriter(System.out, true, Charset.defaultCharset()));
    }
  }

  /** The broker and the simulators are in this heap too. */
  private static long liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
