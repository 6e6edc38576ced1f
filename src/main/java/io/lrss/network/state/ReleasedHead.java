package io.lrss.network.state;

import static io.lrss.network.StoredValues.readNames;
import static io.lrss.network.StoredValues.readTime;

import io.lrss.network.StateVersion;
import io.lrss.solver.WarmStart;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reads a network's head in formats 1 and 2, as the sections of format 3. This is frozen: it knows
 * none of the classes that load the result, and they know nothing of the old bytes.
 *
 * <p>A sensor's slot is its place in the stored list.
 */
final class ReleasedHead {
  private static final List<String> INCIDENT_KINDS =
      List.of("SENSOR_JOINED", "SENSOR_SILENT", "SENSOR_STUCK");
  private static final List<String> QUANTITIES = List.of("LEVEL", "ANGLE", "COUNTER");

  private final String network;
  private final DataInput in;
  private final boolean first;
  private final ReleasedFields head;
  private final ReleasedFields health;
  private final ReleasedFields neighbours;
  private final ReleasedFields denoise;
  private final Map<String, Integer> slots = new HashMap<>();
  private final List<Section> incidents = new ArrayList<>();

  private ReleasedHead(String network, DataInput in) throws IOException {
    this.network = network;
    this.in = in;
    first = StateVersion.read(in) == StateVersion.V1;
    head = new ReleasedFields(in, new Section());
    health = head.section("health");
    neighbours = head.section("neighbours");
    denoise = head.section("denoise");
  }

  static Section read(String network, byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    Section head = new ReleasedHead(network, in).read();
    if (in.available() > 0) {
      head.section("faults").field("format2", in.readAllBytes());
    }
    return head;
  }

  private Section read() throws IOException {
    ReleasedFields window = head.section("window");
    window.copy("long first, int size");
    head.copy("long unsent, long solves, int stepsSinceSolve");
    int[] breaks = new int[in.readInt()];
    for (int k = 0; k < breaks.length; k++) {
      breaks[k] = in.readInt();
    }
    window.out().field("breaks", breaks);
    sensors();
    if (!first) {
      nights(health);
      sensorIncidents();
      neighbours.copy("long updatedAt");
      List<String> noted = new ArrayList<>();
      for (String quantity : QUANTITIES) {
        if (in.readBoolean()) {
          noted.add(quantity);
        }
      }
      head.out().field("noted", noted);
    }
    if (in.readBoolean()) {
      ReleasedFields solver = head.section("solver");
      solver.copy("long warmFirst, int warmRows");
      solver.out().bytes("warm", WarmStart.read(in)::write, unused -> {});
    }
    denoise
        .section("smoother")
        .copy("double cells, double agreement, double distance, double residual");
    Section log = head.out().section("incidents");
    new ReleasedTopology(network, in, slots).read(head.section("topology"), log, incidents);
    log.field("open", incidents.toArray(new Section[0]));
    return head.out();
  }

  private void sensors() throws IOException {
    ReleasedFields table = head.section("sensors");
    table.copy("int nextSerial");
    int count = in.readInt();
    List<ReleasedFields> sensors = table.list("sensors", count);
    List<ReleasedFields> healths = bySlot(health, count);
    List<ReleasedFields> outputs = bySlot(denoise, count);
    for (int slot = 0; slot < count; slot++) {
      ReleasedFields sensor = sensors.get(slot);
      sensor.out().field("slot", slot);
      sensor.copy("text id, int serial, long joinedAt, int row");
      slots.put(sensor.get("id", String.class), slot);
      outputs.get(slot).copy("double lastSmoothed");
      for (ReleasedFields reading : sensor.list("leftOut", in.readInt())) {
        reading.copy("long step, double value, boolean credible");
      }
      double last = health(healths.get(slot), sensor.get("id", String.class));
      ReleasedFields guess = sensor.section("guess");
      guess.out().field("last", last);
      if (!first) {
        guess.copy("byte wraps, byte rises, short readings");
        if (!sensor.out().field("quantity", QUANTITIES.get(in.readByte())).equals("LEVEL")) {
          sensor
              .section("converter")
              .copy(
                  "double last, double beforeLast, long lastStep, double total, double totalError");
        }
        for (ReleasedFields step : sensor.list("pending", in.readInt())) {
          step.copy("long step, double raw, double expected, double expectedError");
        }
      }
    }
    List<ReleasedFields> correlated = bySlot(neighbours, first ? 0 : count);
    for (int slot = 0; slot < correlated.size(); slot++) {
      correlated(correlated.get(slot));
      if (in.readBoolean()) {
        ReleasedFields model = outputs.get(slot).section("gapModel");
        for (ReleasedFields term : model.list("terms", in.readByte())) {
          term.copy("int sensor, double weight, double mean, double spread");
        }
        model.copy("double mean, long lastStep, int lagSteps, double offset, double persistence");
        model.copy("double lastImplied, double error");
      }
    }
  }

  private static List<ReleasedFields> bySlot(ReleasedFields parent, int count) {
    List<ReleasedFields> sensors = parent.list("sensors", count);
    for (int slot = 0; slot < count; slot++) {
      sensors.get(slot).out().field("slot", slot);
    }
    return sensors;
  }

  /** Returns the sensor's last reading. */
  private double health(ReleasedFields sensor, String id) throws IOException {
    ReleasedFields presence = sensor.section("presence");
    ReleasedFields flatline = sensor.section("flatline");
    ReleasedFields jumps = sensor.section("jumps");
    presence.copy("long missed, long lastGap, long usualGap, time since");
    flatline.copy(
        "double value, long firstStep, time since, int count, double longestHealthy, boolean stuck");
    jumps.copy("double last, double typical, int count, long suspectStep, double suspect");
    if (first) {
      // Each incident was one sensor's own, and stood for its state too.
      presence.out().field("unexpected", presence.get("missed", Long.class));
      sensor.out().field("newcomer", ownIncident("SENSOR_JOINED", id));
      presence.out().field("silent", ownIncident("SENSOR_SILENT", id));
      ownIncident("SENSOR_STUCK", id);
    } else {
      jumps.copy("boolean suspectReplaced");
      sensor.copy("boolean newcomer");
      presence.copy("long unexpected, boolean silent");
      nights(presence);
      flatline.copy("boolean atRest, boolean restedBefore, double meanHealthy, byte runs");
      nights(flatline);
      ReleasedFields range = sensor.section("range");
      range.copy("double low, double high, byte lowVisits, byte highVisits, short count");
      range.copy("double mean, double deviation, double restShare");
      sensor.section("silent").copy("long lastAffected, int waitSteps");
      sensor.section("stuck").copy("long lastAffected, int waitSteps");
    }
    return flatline.get("value", Double.class);
  }

  private static void nights(ReleasedFields parent) throws IOException {
    parent.section("nights").copy("long start, int length");
  }

  private void correlated(ReleasedFields sensor) throws IOException {
    sensor.copy("long since, int steps");
    int[] others = new int[in.readUnsignedShort()];
    float[] correlations = new float[others.length];
    float[] means = new float[others.length];
    for (int k = 0; k < others.length; k++) {
      others[k] = in.readUnsignedShort();
      correlations[k] = in.readFloat();
      means[k] = in.readFloat();
    }
    sensor.out().field("sensors", others);
    sensor.out().field("correlations", correlations);
    sensor.out().field("means", means);
  }

  private boolean ownIncident(String kind, String id) throws IOException {
    boolean open = in.readBoolean();
    if (open) {
      sensorIncident(kind, readTime(in), List.of(id), List.of(id));
    }
    return open;
  }

  private void sensorIncidents() throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      sensorIncident(INCIDENT_KINDS.get(in.readByte()), readTime(in), readNames(in), readNames(in));
    }
  }

  private void sensorIncident(
      String kind, Instant since, List<String> named, List<String> members) {
    String code = kind.toLowerCase(Locale.ROOT).replace('_', '-');
    String subject = named.get(0) + (named.size() == 1 ? "" : "+" + (named.size() - 1));
    Section incident = new Section();
    incident.field("id", String.join("/", network, code, subject, since.toString()));
    incident.field("kind", kind);
    incident.field("since", since);
    incident.field("fired", since);
    incident.field("members", members.stream().mapToInt(slots::get).toArray());
    Section[] sensors = incident.sections("sensors", named.size());
    for (int k = 0; k < sensors.length; k++) {
      sensors[k].field("id", named.get(k));
    }
    incidents.add(incident);
  }
}
