package io.lrss.bench.pipeline;

import io.lrss.kafka.Outgoing;
import io.lrss.network.Origin;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import org.apache.flink.configuration.Configuration;

/**
 * Works off one backlog without Kafka and Flink and with them. Timing starts once every window is
 * full and the JIT compiler has had its turn; from then on each step is one window.
 */
final class Throughput {
  private final SimulatedFeeds fleet;
  private final int warmUp;
  private final List<Outgoing> backlog;

  Throughput(int networks, int warmUpSteps, int timedSteps) {
    fleet = new SimulatedFeeds("n", networks, 30);
    warmUp = networks * warmUpSteps;
    backlog = fleet.inTurn(warmUpSteps + timedSteps);
  }

  void print(PrintWriter out, boolean rehearse) throws IOException {
    if (rehearse) {
      // Kafka and Flink take longer to compile than one warm-up lasts. One task leaves the
      // compiler a core.
      throughKafka(1);
    }
    Rate direct = direct();
    Rate one = throughKafka(1);
    Rate two = throughKafka(2);
    Figures table =
        new Figures(
            fleet.size()
                + " networks of 30 x 100, with checkpoints; all CPU is counted, the broker's too",
            "run",
            "windows per CPU-second",
            "against direct",
            "the broker's share",
            "GC and JIT's share",
            "windows per second",
            "against parallelism 1");
    add(table, "direct", direct, direct, one);
    add(table, "Kafka and Flink, parallelism 1", one, direct, one);
    add(table, "Kafka and Flink, parallelism 2", two, direct, one);
    table.print(out);
  }

  private static void add(Figures table, String name, Rate rate, Rate direct, Rate one) {
    table.add(
        name,
        rate.perCpuSecond(),
        rate.perCpuSecond() / direct.perCpuSecond(),
        rate.brokerShare(),
        rate.runtimeShare(),
        rate.perSecond(),
        rate.perSecond() / one.perSecond());
  }

  private Rate direct() {
    DirectPipeline pipeline = new DirectPipeline(Settings.DEFAULTS, (topic, key, json) -> {});
    Origin origin = new Origin("readings", 0, 0);
    backlog.subList(0, warmUp).forEach(r -> pipeline.accept(r.key(), r.value(), origin));
    Rate.Mark start = Rate.Mark.at(warmUp);
    backlog
        .subList(warmUp, backlog.size())
        .forEach(r -> pipeline.accept(r.key(), r.value(), origin));
    return start.until(Rate.Mark.at(backlog.size()));
  }

  private Rate throughKafka(int parallelism) throws IOException {
    try (LocalDeployment rig =
        new LocalDeployment(Settings.DEFAULTS.with("parallelism", "" + parallelism), 1)) {
      return workOff(rig);
    }
  }

  /** Starts a rig's job on the backlog, and leaves it running. */
  Rate workOff(LocalDeployment rig) throws IOException {
    rig.send(backlog);
    rig.flush();
    rig.start(new Configuration());
    // The backlog of a quick run can be gone between two looks, and a rate must not be zero.
    Rate.Mark start = Rate.Mark.at(Math.min(rig.await(warmUp), backlog.size() - 1));
    return start.until(Rate.Mark.at(rig.await(backlog.size())));
  }

  /** The networks, at the step after the backlog. */
  SimulatedFeeds fleet() {
    return fleet;
  }
}
