package io.lrss.bench.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.MessageWriter;
import io.lrss.kafka.Outgoing;
import io.lrss.simulation.Scenario;
import io.lrss.simulation.SimulatedNetwork;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Simulated networks of rank 5 that send a whole vector each minute. */
final class SimulatedFeeds {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

  private final String prefix;
  private final List<SimulatedNetwork> networks = new ArrayList<>();
  private final int[] sent;
  private final MessageWriter writer = new MessageWriter();

  SimulatedFeeds(String prefix, int size, int sensors) {
    this.prefix = prefix;
    sent = new int[size];
    for (int seed = 0; seed < size; seed++) {
      networks.add(new SimulatedNetwork(Scenario.of(sensors, seed).withRank(5)));
    }
  }

  int size() {
    return sent.length;
  }

  /** A network's next reading; its place is the id of the graph that it leads to. */
  Outgoing next(int network) {
    String name = prefix + network;
    Instant time = START.plusSeconds(60L * sent[network]++);
    byte[] json = writer.reading(networks.get(network).nextReading(name, time)).get(0);
    return new Outgoing(name.getBytes(UTF_8), json, name + "/graph/" + time);
  }

  /** The next steps as a live feed has them: every network's first, then every one's second. */
  List<Outgoing> inTurn(int steps) {
    List<Outgoing> records = new ArrayList<>();
    for (int i = 0; i < steps * size(); i++) {
      records.add(next(i % size()));
    }
    return records;
  }

  /** One network's next steps. */
  List<Outgoing> burst(int network, int steps) {
    List<Outgoing> records = new ArrayList<>();
    while (records.size() < steps) {
      records.add(next(network));
    }
    return records;
  }
}
