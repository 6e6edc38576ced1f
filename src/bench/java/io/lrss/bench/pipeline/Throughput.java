package io.lrss.bench.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.MessageWriter;
import io.lrss.kafka.Outgoing;
import io.lrss.network.Origin;
import io.lrss.network.Reading;
import io.lrss.pipeline.DirectPipeline;
import io.lrss.settings.Settings;
import io.lrss.settings.Topic;
import io.lrss.table.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Works off one backlog without Kafka and Flink and with them. Timing starts once every window is
 * full and the JIT compiler has had its turn.
 */
final class Throughput {
  /** The detectors take new paths, which must be compiled, until about this step. */
  static final int WARM_UP_STEPS = 330;

  private final String label;
  private final int warmUp;
  private final List<Outgoing> backlog;
  private long windows;

  /** Takes the backlog, and how many of its records are not timed. */
  Throughput(String label, List<Outgoing> backlog, int warmUp) {
    this.label = label;
    this.backlog = backlog;
    this.warmUp = warmUp;
  }

  /** A backlog of each table's first steps, under so many names each, with the networks in turn. */
  static Throughput of(List<Table> tables, int copies, int warmUpSteps, int steps) {
    MessageWriter writer = new MessageWriter();
    List<Outgoing> backlog = new ArrayList<>();
    int warmUp = 0;
    for (int t = 0; t < steps; t++) {
      for (int k = 0; k < copies * tables.size(); k++) {
        Table table = tables.get(k % tables.size());
        if (t < table.times().size()) {
          String name = table.network() + "-" + k;
          double[] values = CommonOps_DDRM.extractColumn(table.values(), t, null).data;
          writer
              .reading(new Reading(name, table.times().get(t), table.sensors(), values))
              .forEach(json -> backlog.add(new Outgoing(name.getBytes(UTF_8), json, name)));
        }
      }
      warmUp = t < warmUpSteps ? backlog.size() : warmUp;
    }
    String names = tables.stream().map(Table::network).collect(Collectors.joining(", "));
    return new Throughput(copies + " copies of " + names, backlog, warmUp);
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
            label + ", with checkpoints; all CPU is counted, the broker's too",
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
    DirectPipeline pipeline =
        new DirectPipeline(
            Settings.DEFAULTS, (topic, key, json) -> windows += topic == Topic.GRAPHS ? 1 : 0);
    Origin origin = new Origin("readings", 0, 0);
    backlog.subList(0, warmUp).forEach(r -> pipeline.accept(r.key(), r.value(), origin));
    Rate.Mark start = Rate.Mark.at(windows);
    backlog
        .subList(warmUp, backlog.size())
        .forEach(r -> pipeline.accept(r.key(), r.value(), origin));
    return start.until(Rate.Mark.at(windows));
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
    rig.awaitRecords(warmUp);
    Rate.Mark start = Rate.Mark.at(rig.metric("lrss_windows_total"));
    rig.catchUp();
    // The backlog of a quick run can be gone between two looks, and a rate must not be zero.
    return start.until(
        Rate.Mark.at(Math.max(rig.metric("lrss_windows_total"), start.windows() + 1)));
  }
}
