package io.lrss.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.message.MessageWriter;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Results;
import io.lrss.network.window.NetworkTracker;
import io.lrss.settings.Topic;
import io.lrss.solver.GlLrss;
import io.lrss.solver.SolverSettings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.slf4j.LoggerFactory;

/** The last stage: steps into messages. All networks of a thread share its solver and writers. */
public final class Tracking implements Results {
  /**
   * What one event has caused.
   *
   * @param fills values that were filled in
   * @param alerts by how many the firing alerts changed
   * @param faults by how many the firing faults changed
   * @param newFaults faults that fired
   * @param matched whether it was an annotation of a sensor that is known
   */
  public record Tally(int fills, int alerts, int faults, int newFaults, boolean matched) {}

  private final GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
  private final Map<Topic, MessageWriter> writers = new EnumMap<>(Topic.class);
  private final ToIntFunction<Topic> maxBytes;
  private final Consumer<OutputRecord> out;
  private final Counter windows;
  private final Counter unconverged;
  private final Counter iterations;
  private final Counter solveMicros;
  private int fills;
  private int alerts;
  private int faults;
  private int newFaults;
  private long sendingNanos;

  /** A stage that counts in this group. */
  public Tracking(MetricGroup metrics, Consumer<OutputRecord> out) {
    this(metrics, out, topic -> MessageWriter.MAX_BYTES);
  }

  /** The same, with each topic's limit on the size of a message. */
  public Tracking(MetricGroup metrics, Consumer<OutputRecord> out, ToIntFunction<Topic> maxBytes) {
    this.out = out;
    this.maxBytes = maxBytes;
    windows = metrics.counter("windows");
    unconverged = metrics.counter("unconvergedWindows");
    iterations = metrics.counter("solverIterations");
    solveMicros = metrics.counter("solveMicros");
  }

  /** Moves a network on. */
  public Tally accept(StepEvent event, NetworkTracker tracker) {
    fills = 0;
    alerts = 0;
    faults = 0;
    newFaults = 0;
    sendingNanos = 0;
    boolean matched = false;
    long start = System.nanoTime();
    if (event instanceof StepEvent.Closed closed) {
      tracker.accept(closed.step(), solver, this);
    } else if (event instanceof StepEvent.Annotated annotated) {
      matched = tracker.annotate(annotated.annotation(), this);
    } else if (event instanceof StepEvent.Stopped stopped) {
      tracker.onStop(stopped.step(), stopped.steps(), this);
    } else if (event instanceof StepEvent.Ended ended && ended.retired()) {
      tracker.retire(solver, this);
    } else {
      tracker.finish(solver, this);
    }
    solveMicros.inc((System.nanoTime() - start - sendingNanos) / 1000);
    return new Tally(fills, alerts, faults, newFaults, matched);
  }

  @Override
  public void graph(GraphResult graph) {
    windows.inc();
    unconverged.inc(graph.solver().converged() ? 0 : 1);
    iterations.inc(graph.solver().iterations());
    send(Topic.GRAPHS, graph.network(), writer(Topic.GRAPHS).graph(graph));
  }

  @Override
  public void denoised(DenoisedStep step) {
    for (boolean imputed : step.imputed()) {
      fills += imputed ? 1 : 0;
    }
    send(Topic.DENOISED, step.network(), writer(Topic.DENOISED).denoised(step));
  }

  @Override
  public void alert(Alert alert) {
    boolean firing = alert.status() == Alert.Status.FIRING;
    Topic topic = alert.kind().isFault() ? Topic.FAULTS : Topic.ALERTS;
    if (topic == Topic.FAULTS) {
      faults += firing ? 1 : -1;
      newFaults += firing ? 1 : 0;
    } else {
      alerts += firing ? 1 : -1;
    }
    send(topic, alert.network(), List.of(writer(topic).alert(alert)));
  }

  private MessageWriter writer(Topic topic) {
    return writers.computeIfAbsent(topic, own -> new MessageWriter(maxBytes.applyAsInt(own)));
  }

  @Override
  public void note(String network, String text) {
    LoggerFactory.getLogger(Tracking.class).warn("network {}: {}", network, text);
  }

  /** Time spent waiting for a slow broker must not pass for solving. */
  private void send(Topic topic, String network, List<byte[]> parts) {
    long start = System.nanoTime();
    byte[] key = network.getBytes(UTF_8);
    for (byte[] part : parts) {
      out.accept(new OutputRecord(topic, key, part));
    }
    sendingNanos += System.nanoTime() - start;
  }
}
