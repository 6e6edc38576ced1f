package io.lrss.network.state;

import io.lrss.network.StateVersion;
import io.lrss.network.StoredValues;
import java.io.DataInput;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The topology detector's part of a {@link ReleasedHead}, and frozen as that is. */
final class ReleasedTopology {
  private static final int TIMES = 128;
  private static final int HISTORY_STEPS = 512;

  private final String network;
  private final DataInput in;
  private final boolean first;
  private final Map<String, Integer> slots;

  /** The detector had its own list of sensors, and referred to them by their places in that. */
  private List<String> ids = List.of();

  ReleasedTopology(String network, DataInput in, Map<String, Integer> slots) throws IOException {
    this.network = network;
    this.in = in;
    this.slots = slots;
    first = StateVersion.read(in) == StateVersion.V1;
  }

  /** Fills the detector's section, and adds its budget and its incidents to the log's. */
  void read(ReleasedFields topology, Section log, List<Section> logged) throws IOException {
    topology.copy("long now, long learnedAt, int warmUpSteps, double score");
    Instant[] times = new Instant[TIMES];
    for (int k = 0; k < TIMES; k++) {
      times[k] = StoredValues.readTime(in);
    }
    topology
        .out()
        .field("seconds", Arrays.stream(times).mapToLong(Instant::getEpochSecond).toArray());
    topology.out().field("nanos", Arrays.stream(times).mapToInt(Instant::getNano).toArray());
    topology.section("threshold").copy("double meanScore, int steps");
    topology.into(log).section("topologyBudget").copy("double surplus");
    topology.copy("double discount");
    topology.out().field("misfit", history(TIMES));
    ids = StoredValues.readNames(in);
    List<ReleasedFields> sensors = topology.list("sensors", ids.size());
    for (int k = 0; k < ids.size(); k++) {
      sensors.get(k).out().field("slot", slot(k));
      sensor(sensors.get(k));
    }
    for (ReleasedFields incident : topology.list("incidents", in.readInt())) {
      logged.add(incident(incident));
    }
  }

  private void sensor(ReleasedFields sensor) throws IOException {
    ReleasedFields filter = sensor.section("filter");
    filter.copy(
        "double last, double lastChange, double innovation, double scale, double curvature");
    filter.copy("double recentSize, byte missed, byte straight, short seen");
    sensor.out().field("innovations", history(HISTORY_STEPS));
    sensor.out().field("predictions", history(HISTORY_STEPS));
    neighbours(sensor.out().section("present"));
    neighbours(sensor.out().section("reference"));
    sensor.copy("short referenceSteps, long settledAt, boolean inIncident");
    ReleasedFields search = sensor.section("search");
    search.copy("double cusum, int waitedSteps");
    sensor.section("decoupling").copy("double retained, double score");
    if (in.readBoolean()) {
      ReleasedFields fit = sensor.section("regression");
      double[] coefficients = new double[neighbours(fit.out().section("inputs"))];
      for (int k = 0; k < coefficients.length; k++) {
        coefficients[k] = in.readDouble();
      }
      fit.out().field("coefficients", coefficients);
      fit.copy("double spread, double correlation, double independence, double maxImputedWeight");
    }
    if (in.readBoolean()) {
      search.out().field("partner", new int[] {slot(in.readInt())});
    }
  }

  /** Returns its entry in the log. */
  private Section incident(ReleasedFields incident) throws IOException {
    ReleasedFields logged = incident.into(new Section());
    incident.out().field("found", references());
    logged.out().field("score", incident.out().field("score", in.readDouble()));
    incident.copy("long onset, long firedAt");
    logged.copy("time fired, time since");
    logged.out().field("members", incident.out().field("sensors", references()));
    for (ReleasedFields sensor : logged.list("sensors", in.readByte())) {
      sensor.copy("text id, double score, texts lost, texts gained");
    }
    String id = network + "/topology-change/" + logged.get("fired", Instant.class);
    logged.out().field("id", incident.out().field("incident", id));
    logged.out().field("kind", "TOPOLOGY_CHANGE");
    return logged.out();
  }

  private int neighbours(Section neighbours) throws IOException {
    int[] sensors = new int[in.readByte()];
    float[] shares = new float[sensors.length];
    for (int k = 0; k < sensors.length; k++) {
      sensors[k] = slot(in.readInt());
      shares[k] = in.readFloat();
    }
    neighbours.field("sensors", sensors);
    neighbours.field("shares", shares);
    return sensors.length;
  }

  private int[] references() throws IOException {
    int[] sensors = new int[in.readInt()];
    for (int k = 0; k < sensors.length; k++) {
      sensors[k] = slot(in.readInt());
    }
    return sensors;
  }

  private int slot(int place) {
    return place < 0 ? -1 : slots.getOrDefault(ids.get(place), -1);
  }

  /** A byte for each step, in 40ths. Format 1 had two bytes, in 4,096ths. */
  private byte[] history(int steps) throws IOException {
    byte[] history = new byte[steps];
    if (!first) {
      in.readFully(history);
      return history;
    }
    for (int k = 0; k < steps; k++) {
      short stored = in.readShort();
      double units = Math.max(-127, Math.min(127, Math.rint(stored / 4096.0 / (1.0 / 40))));
      history[k] = stored == Short.MIN_VALUE ? Byte.MIN_VALUE : (byte) units;
    }
    return history;
  }
}
