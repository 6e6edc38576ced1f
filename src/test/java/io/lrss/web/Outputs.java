package io.lrss.web;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.format.message.MessageWriter;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Origin;
import io.lrss.network.Rejection;
import io.lrss.settings.Topic;
import io.lrss.solver.Graph;
import io.lrss.solver.Parameters;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A network's output messages, as the job writes them. Sensors are joined to the next few; the last
 * is silent and the one before it stuck.
 */
public record Outputs(String network, List<String> sensors, BiConsumer<Topic, byte[]> receiver) {
  public static final int WINDOW = 100;
  private static final JsonMapper JSON = new JsonMapper();
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  public Outputs(String network, int sensors, BiConsumer<Topic, byte[]> receiver) {
    this(network, IntStream.range(0, sensors).mapToObj(i -> "s" + i).toList(), receiver);
  }

  public static Instant time(int step) {
    return START.plusSeconds(60L * step);
  }

  public static double millis(int step) {
    return time(step).toEpochMilli();
  }

  /** Writes the files of a replay with what is sent to the receiver. */
  public static void writeFiles(Path folder, Consumer<BiConsumer<Topic, byte[]>> sender)
      throws IOException {
    Map<Topic, List<String>> lines = new EnumMap<>(Topic.class);
    Topic.OUTPUTS.forEach(topic -> lines.put(topic, new ArrayList<>()));
    sender.accept((topic, json) -> lines.get(topic).add(new String(json, StandardCharsets.UTF_8)));
    for (Topic topic : Topic.OUTPUTS) {
      Files.write(folder.resolve(topic.word() + ".jsonl"), lines.get(topic));
    }
  }

  public Outputs steps(int from, int to) {
    for (int step = from; step < to; step++) {
      graph(step, 3);
      denoised(step);
    }
    return this;
  }

  public void graph(int step, int reach) {
    int n = sensors.size();
    IntStream.Builder sources = IntStream.builder();
    IntStream.Builder targets = IntStream.builder();
    List<GraphResult.Node> nodes = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < Math.min(n, i + 1 + reach); j++) {
        sources.add(i);
        targets.add(j);
      }
      GraphResult.Status troubled =
          i == n - 1 ? GraphResult.Status.SILENT : GraphResult.Status.STUCK;
      nodes.add(
          new GraphResult.Node(sensors.get(i), i < n - 2 ? GraphResult.Status.ACTIVE : troubled));
    }
    int[] from = sources.build().toArray();
    double[] weights = new double[from.length];
    Arrays.fill(weights, 0.25);
    GraphResult result =
        new GraphResult(
            network,
            time(step),
            time(step - WINDOW + 1),
            WINDOW,
            WINDOW,
            nodes,
            Graph.of(n, from, targets.build().toArray(), weights),
            new Parameters(1, 1, 1, 1, false),
            new GraphResult.Effort(true, 3, true, 2),
            new GraphResult.Change(step % 7, 5, Math.min(1, step / 200.0)));
    new MessageWriter().graph(result).forEach(part -> receiver.accept(Topic.GRAPHS, part));
  }

  /**
   * Sensor i has the value step + i and sent a half more; at every tenth step, the first nothing.
   */
  public void denoised(int step) {
    denoised(step, -1);
  }

  /** The same, where a faulty sensor is expected to read 4.8 less, with a standard error of 0.3. */
  public void denoised(int step, int faulty) {
    double[] values = IntStream.range(0, sensors.size()).mapToDouble(i -> step + i).toArray();
    double[] raw = Arrays.stream(values).map(value -> value + 0.5).toArray();
    boolean[] imputed = new boolean[values.length];
    double[] expected = Arrays.stream(values).map(value -> Double.NaN).toArray();
    double[] error = expected.clone();
    double[] expectedError = expected.clone();
    if (faulty >= 0) {
      expected[faulty] = raw[faulty] - 4.8;
      expectedError[faulty] = 0.3;
    }
    if (step % 10 == 0) {
      error[0] = 0.25;
      raw[0] = Double.NaN;
      imputed[0] = true;
    }
    new MessageWriter()
        .denoised(
            new DenoisedStep(
                network, time(step), sensors, values, raw, imputed, error, expected, expectedError))
        .forEach(part -> receiver.accept(Topic.DENOISED, part));
  }

  /** The first sensor loses the second and gains the third. */
  public Outputs alert(Alert.Kind kind, Alert.Status status, int since, int step) {
    Alert.Affected sensor =
        new Alert.Affected(sensors.get(0), 8, List.of(sensors.get(1)), List.of(sensors.get(2)));
    Alert alert =
        new Alert(
            network,
            network + "/" + kind + "/" + since,
            kind,
            status,
            time(step),
            time(since),
            8,
            List.of(sensor),
            sensors.get(0) + " now moves with " + sensors.get(2));
    receiver.accept(Topic.ALERTS, new MessageWriter().alert(alert));
    return this;
  }

  /**
   * An alert or a fault of some sensors. A fault has the size 4.8, and relies on two neighbours.
   */
  public Outputs incident(
      Alert.Kind kind, Alert.Status status, int since, int step, double score, int... affected) {
    List<String> neighbours = kind.isFault() ? sensors.subList(3, 5) : List.of();
    double size = kind.isFault() ? 4.8 : Double.NaN;
    String first = sensors.get(affected[0]);
    Alert alert =
        new Alert(
            network,
            network + "/" + kind + "/" + affected[0] + "/" + since,
            kind,
            status,
            time(step),
            time(since),
            score,
            IntStream.of(affected)
                .mapToObj(
                    i ->
                        new Alert.Affected(
                            sensors.get(i), score, List.of(), List.of(), size, neighbours))
                .toList(),
            first + (status == Alert.Status.FIRING ? " is off" : " is back"));
    receiver.accept(kind.isFault() ? Topic.FAULTS : Topic.ALERTS, new MessageWriter().alert(alert));
    return this;
  }

  /** The same network, where each message is edited on its way. */
  public Outputs edited(Consumer<ObjectNode> edit) {
    return new Outputs(
        network,
        sensors,
        (topic, json) -> {
          try {
            ObjectNode message = (ObjectNode) JSON.readTree(json);
            edit.accept(message);
            receiver.accept(topic, JSON.writeValueAsBytes(message));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** The same network, where each step flags a sensor. The incident may be empty. */
  public Outputs flagging(String sensor, int flag, String reason, String incident) {
    return edited(
        message -> {
          if (message.has("values")) {
            message.withObjectProperty("flags").put(sensor, flag);
            message.withObjectProperty("reasons").put(sensor, reason);
            message.withObjectProperty("incidents").put(sensor, incident);
          }
        });
  }

  /** An incident of one sensor that fires ten steps after its onset, and resolves after twenty. */
  public Outputs ended(Alert.Kind kind, int since, int sensor, String outcome) {
    incident(kind, Alert.Status.FIRING, since, since + 10, 9, sensor);
    edited(message -> message.put("outcome", outcome))
        .incident(kind, Alert.Status.RESOLVED, since, since + 20, 9, sensor);
    return this;
  }

  public Outputs rewired(int since, int step) {
    return alert(Alert.Kind.TOPOLOGY_CHANGE, Alert.Status.FIRING, since, step);
  }

  public Outputs rejected(long offset, String payload) {
    Origin origin = new Origin("lrss.readings", 0, offset);
    Rejection rejection =
        new Rejection(Rejection.Reason.MALFORMED, "not JSON", network, origin, payload);
    receiver.accept(Topic.REJECTED, new MessageWriter().rejection(rejection));
    return this;
  }
}
