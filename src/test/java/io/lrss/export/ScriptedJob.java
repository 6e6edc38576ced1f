package io.lrss.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lrss.settings.Topic;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The messages of a job whose findings the test dictates, so that they can also be wrong. */
public final class ScriptedJob {
  private static final Instant START = Instant.parse("2026-03-31T12:00:00Z");

  /** An incident, which flags the steps from its firing to its resolving. */
  public final class Script {
    private final ObjectNode message = JsonNodeFactory.instance.objectNode();
    private final String id;
    private final String kind;
    private final int[] members;
    private final int fired;
    private int until;
    private int resolved = Integer.MAX_VALUE;
    private String outcome = "";

    private Script(String kind, int since, int fired, int[] members) {
      this.kind = kind;
      this.fired = fired;
      this.members = members;
      id = network + "/" + kind + "/" + sensors.get(members[0]) + "/" + time(since);
      message.put("id", id).put("incident", id).put("network", network).put("kind", kind);
      message.put("since", time(since).toString()).put("summary", "it's wrong; --");
      var list = message.putArray("sensors");
      IntStream.of(members).forEach(i -> list.addObject().put("id", sensors.get(i)));
    }

    public Script with(String member) {
      message.put(member, true);
      return this;
    }

    public Script ends(String how, int statedEnd, int step) {
      outcome = how;
      until = statedEnd;
      resolved = step;
      return this;
    }

    public String id() {
      return id;
    }

    public Topic topic() {
      return kind.matches("sensor-.*|topology-change") ? Topic.ALERTS : Topic.FAULTS;
    }

    public String firing() {
      return message
          .deepCopy()
          .put("status", "firing")
          .put("time", time(fired).toString())
          .toString();
    }

    public String resolving() {
      ObjectNode last = message.deepCopy().put("status", "resolved").put("outcome", outcome);
      return last.put("time", time(resolved).toString())
          .put("until", time(until).toString())
          .toString();
    }

    private boolean flags(int sensor, int t) {
      boolean repeats = t > 0 && sent[sensor][t] == sent[sensor][t - 1];
      return t >= fired
          && t < resolved
          && IntStream.of(members).anyMatch(i -> i == sensor)
          && (repeats || !kind.equals("sensor-stuck"));
    }
  }

  public final String network;
  public final List<String> sensors;
  public final double[][] truth;
  public final double[][] sent;
  private final List<Script> scripts = new ArrayList<>();

  /** Sensors that share two waves, each with noise and a slow wander of its own. */
  public ScriptedJob(String network, List<String> sensors, int steps) {
    this.network = network;
    this.sensors = sensors;
    truth = new double[sensors.size()][steps];
    sent = new double[sensors.size()][];
    Random random = new Random(7);
    for (int i = 0; i < truth.length; i++) {
      double own = 0;
      for (int t = 0; t < steps; t++) {
        own = 0.97 * own + 0.04 * random.nextGaussian();
        double shared = 3 * Math.sin(t / 15.0) + (i % 3 - 1) * 2 * Math.sin(t / 37.0);
        truth[i][t] = 20 + i + shared + own + 0.03 * random.nextGaussian();
      }
      sent[i] = truth[i].clone();
    }
  }

  public ScriptedJob(int steps) {
    this("pier", List.of("a", "b", "c", "d", "e", "f"), steps);
  }

  public static Instant time(int step) {
    return START.plusSeconds(60L * step);
  }

  public void spoil(int sensor, int from, int to, IntToDoubleFunction reading) {
    IntStream.range(from, to).forEach(t -> sent[sensor][t] = reading.applyAsDouble(t));
  }

  public Script fires(String kind, int since, int fired, int... members) {
    scripts.add(new Script(kind, since, fired, members));
    return scripts.get(scripts.size() - 1);
  }

  /** A denoised message, whose values are a hundredth above the readings that are not flagged. */
  public ObjectNode step(int t) {
    ObjectNode step = JsonNodeFactory.instance.objectNode();
    step.put("id", "step" + t).put("network", network).put("time", time(t).toString());
    for (int i = 0; i < sensors.size(); i++) {
      int sensor = i;
      String id = sensors.get(i);
      boolean missing = Double.isNaN(sent[i][t]);
      Script open = scripts.stream().filter(s -> s.flags(sensor, t)).findFirst().orElse(null);
      step.withObjectProperty("values")
          .put(id, missing ? 0 : sent[i][t] + (open == null ? 0.01 : 0));
      step.withObjectProperty("raw").put(id, missing ? null : (Double) sent[i][t]);
      if (missing) {
        flag(step, id, 9, "missing").withObjectProperty("error").put(id, 50);
      } else if (open != null) {
        flag(step, id, 4, open.kind.replace("sensor-", ""))
            .withObjectProperty("incidents")
            .put(id, open.id);
      }
    }
    return step;
  }

  /** Gives a sensor a flag in a denoised message. */
  public static ObjectNode flag(ObjectNode step, String sensor, int flag, String reason) {
    step.withObjectProperty("flags").put(sensor, flag);
    step.withObjectProperty("reasons").put(sensor, reason);
    return step;
  }

  /** All of a topic's messages. */
  public Stream<String> messages(Topic topic) {
    if (topic == Topic.DENOISED) {
      return IntStream.range(0, sent[0].length).mapToObj(t -> step(t).toString());
    }
    return scripts.stream()
        .filter(script -> script.topic() == topic)
        .flatMap(
            s ->
                s.outcome.isEmpty() ? Stream.of(s.firing()) : Stream.of(s.firing(), s.resolving()));
  }

  /** Writes the files of a replay. */
  public Path write(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Topic topic : List.of(Topic.DENOISED, Topic.ALERTS, Topic.FAULTS)) {
      try (Writer out = Files.newBufferedWriter(OutputReceiver.file(folder, topic), UTF_8)) {
        for (String message : (Iterable<String>) messages(topic)::iterator) {
          out.append(message).append('\n');
        }
      }
    }
    return folder;
  }
}
